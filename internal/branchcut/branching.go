package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// The branching arc is the one with the largest product down·up, where down and up estimate what
// the LP's objective gains if the arc is excluded or included:
//
//	down = pseudocost(excluded)·x[a],  up = pseudocost(included)·(1 − x[a]).
//
// A pseudocost with no history is measured by strong branching. The choice affects only speed.

// strongCandidates is the number of arcs that strong branching may try at a node.
const strongCandidates = 8

// pseudocosts remember how much the LP rose for each unit by which an arc was moved.
type pseudocosts struct {
	byFixing map[fixing]mean
	// overall has the mean of all arcs for each setting.
	overall [3]mean
}

type mean struct {
	sum   float64
	count int
}

func (m mean) with(value float64) mean { return mean{m.sum + value, m.count + 1} }

func (p *pseudocosts) record(f fixing, rise float64) {
	if p.byFixing == nil {
		p.byFixing = map[fixing]mean{}
	}
	rise = max(rise, 0)
	if math.IsNaN(rise) || math.IsInf(rise, 0) {
		return
	}
	p.byFixing[f] = p.byFixing[f].with(rise)
	p.overall[f.to] = p.overall[f.to].with(rise)
}

func (p *pseudocosts) estimate(f fixing) float64 {
	m := p.byFixing[f]
	if m.count == 0 {
		m = p.overall[f.to]
	}
	if m.count == 0 {
		return 1
	}
	return m.sum / float64(m.count)
}

// rises estimates what leaving out an arc and buying it would add to the LP's value.
func (s *search) rises(arc int32) (down, up float64) {
	const floor = 1e-6
	down = s.pseudocosts.estimate(fixing{arc, excluded}) * s.values[arc]
	up = s.pseudocosts.estimate(fixing{arc, included}) * (1 - s.values[arc])
	return max(down, floor), max(up, floor)
}

func (s *search) score(arc int32) float64 {
	down, up := s.rises(arc)
	return down * up
}

// chooseArc picks the fractional arc to branch on. It returns absent if the fractional arcs have
// been fixed since the LP was solved.
func (s *search) chooseArc(ctx context.Context) (int32, error) {
	var candidates []int32
	for _, j := range s.fractionalColumns() {
		if arc := s.lp.columns[j]; s.setting[arc] == free {
			candidates = append(candidates, arc)
		}
	}
	// A waiver decides many rows at once, and the purchases follow from those.
	if slices.ContainsFunc(candidates, func(arc int32) bool { return s.isWaiver[arc] }) {
		candidates = slices.DeleteFunc(candidates, func(arc int32) bool { return !s.isWaiver[arc] })
	}
	if len(candidates) == 0 {
		if s.isFixedSinceLP() {
			return absent, nil
		}
		return absent, errWrongLP
	}
	scores := make(map[int32]float64, len(candidates))
	for _, arc := range candidates {
		scores[arc] = s.score(arc)
	}
	byScore := func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) }
	slices.SortStableFunc(candidates, byScore)
	candidates = s.withoutRepeats(candidates)
	candidates = candidates[:min(len(candidates), strongCandidates)]
	for _, arc := range candidates {
		for _, f := range []fixing{{arc, excluded}, {arc, included}} {
			if s.pseudocosts.byFixing[f].count > 0 {
				continue
			}
			if err := s.strongBranch(ctx, f); err != nil {
				return absent, err
			}
		}
		scores[arc] = s.score(arc)
	}
	return slices.MinFunc(candidates, byScore), nil
}

// withoutRepeats keeps the first arc of each unusual value. Those that share one mostly lie on the
// same chain, and would branch alike.
func (s *search) withoutRepeats(arcs []int32) (kept []int32) {
	const digits, quarter = 100_000, 25_000
	seen := map[int]bool{}
	for _, arc := range arcs {
		distance := int(math.Round(digits * min(s.values[arc], 1-s.values[arc])))
		if !seen[distance] || distance%quarter == 0 {
			kept = append(kept, arc)
		}
		seen[distance] = true
	}
	return kept
}

// isFixedSinceLP says that some column has been fixed since the LP was solved.
func (s *search) isFixedSinceLP() bool {
	for j, arc := range s.lp.columns {
		if s.lp.applied[j] != s.setting[arc] {
			return true
		}
	}
	return false
}

// strongBranch solves the LP with one more fixing, only to learn its pseudocost.
func (s *search) strongBranch(ctx context.Context, f fixing) error {
	s.setting[f.arc] = f.to
	solution, err := s.resolveLP(ctx)
	s.setting[f.arc] = free
	objective := float64(s.upperBound)
	if solution.Status == solver.Optimal {
		objective = min(objective, s.lp.objective(solution))
	}
	moved := s.values[f.arc]
	if f.to == included {
		moved = 1 - moved
	}
	s.pseudocosts.record(f, (objective-s.current.objective())/moved)
	return err
}
