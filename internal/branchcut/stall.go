package branchcut

import (
	"context"
	"math"
)

// These rules decide when to stop cutting and branch, by comparing the recent rise of the LP's
// objective with the gap to the incumbent. They affect only speed: a point of zeros and ones is
// always separated.

const (
	// Cutting ends when so many rounds have closed less than leastGain of the gap.
	rootWindow    = 30
	settledWindow = 8
	treeWindow    = 3
	leastGain     = 0.1

	// Zero-half cuts are not questioned while they promise to finish in fewRounds,
	// and are given up if they would take endlessRounds, or if nodes are quick.
	fewRounds     = 30
	endlessRounds = 3000
	// roundsPerNode weighs a round of cuts, which is slow and loses force, against a node.
	roundsPerNode = 0.1
)

// rise is what the last rounds have added to the LP's objective.
func (n *node) rise(rounds int) float64 {
	return n.objective() - n.objectives[len(n.objectives)-1-rounds]
}

// isTailingOff says that more cuts at a fractional point are unlikely to pay.
func (s *search) isTailingOff(hasSettledWaivers bool) bool {
	n := s.current
	window := treeWindow
	branchesEarly := s.isPart && !s.staysAtRoot
	if n == s.root && !branchesEarly {
		if !s.zeroHalfStalled {
			return false
		}
		if !s.sweeps.haveBegun && !s.hasQuickNodes() {
			window = rootWindow
		}
	}
	if hasSettledWaivers {
		window = settledWindow
	}
	if len(n.objectives) <= window {
		return false
	}
	gap := float64(s.upperBound) - n.objective()
	return n.rise(window) < leastGain*gap
}

// hasQuickNodes says that the LP is so small that even a large tree costs less than many dense cuts.
func (s *search) hasQuickNodes() bool {
	const smallSide = 500
	return max(len(s.lp.rows), len(s.lp.columns)) < smallSide
}

// hasSettledWaivers says that branching on waivers alone has led to a point whose waivers are whole.
// What is left is like a problem without any, and gets the cuts of a root.
func (s *search) hasSettledWaivers(point Point) bool {
	return s.current != s.root && s.current.purchases == 0 && !point.hasFractionalWaiver()
}

// judgeZeroHalf gives up zero-half cuts at the root once branching promises to
// close the gap sooner. Where the gap is a sum of small ones that lie far
// apart, branching multiplies them, and the cuts stay on.
func (s *search) judgeZeroHalf(ctx context.Context, point Point) error {
	n := s.root
	done := len(n.objectives)
	isDue := s.current == n && !s.zeroHalfStalled && done >= max(s.nextJudgement, 8)
	if !isDue || s.isSweeping() || !point.IsFractional() {
		return nil
	}
	gap := float64(s.upperBound-1) - n.objective()
	rounds := s.promisedRounds()
	if rounds < fewRounds {
		return nil
	}
	s.nextJudgement = done * 3 / 2
	s.zeroHalfStalled = s.hasQuickNodes() || done > rootWindow && rounds > endlessRounds
	// Before the first dive has ended, the gap says more about the incumbent than about the LP.
	if s.zeroHalfStalled || !s.primal.hasDived {
		return nil
	}
	arc, err := s.chooseArc(ctx)
	if arc == absent {
		return err
	}
	down, up := s.rises(arc)
	nodes := math.Exp2(gap / math.Sqrt(down*up))
	s.zeroHalfStalled = nodes*roundsPerNode < rounds
	return nil
}

// promisedRounds is how long the cuts at the root would take to close the gap at their present pace.
func (s *search) promisedRounds() float64 {
	n := s.root
	done := len(n.objectives)
	window := min(max(4, done/5), done-1)
	risePerRound := max(n.rise(window)/float64(max(window, 1)), integralityTolerance)
	return (float64(s.upperBound-1) - n.objective()) / risePerRound
}

// hasLevelledOff says that the LP is close enough to its final value to guide a dive.
func (s *search) hasLevelledOff() bool {
	const earliest, latest, lastShare = 5, 25, 1.0 / 150
	n := s.root
	if s.current != n || s.rounds > latest {
		return true
	}
	done := len(n.objectives)
	return done > earliest && n.rise(2) <= lastShare*n.rise(done-1)
}
