package branchcut

import "context"

// Once the LPs at the root get slow, a sweep follows each second round. It divides the problem anew,
// and searches each zone (zones.go). A zone's LP is small, so it gets through many rounds of cuts in
// the time of one here, and the main LP adopts the rows that mattered (adopt.go). The zones grow from
// sweep to sweep. If one of them holds much of the gap, little would multiply, and branching begins.
//
// A sweep that gains little has met cuts that reach across the borders. The main LP then seeks those
// itself, and the next sweep comes later and is shorter.

const (
	// The zones of the first sweep have at most firstZoneSize vertices, and a fewestZones-th of all.
	firstZoneSize = 2400
	fewestZones   = 4
	// mostWholeZones limits their number if the oracle works on the whole problem for each.
	mostWholeZones = 8
	zoneGrowth     = 1.04
	// largestZoneShare is the share of all vertices beyond which a zone saves nothing.
	largestZoneShare = 0.6
	// A zone's first turn is turnWork times the square of the size.
	turnWork       = 70
	roundsPerSweep = 2
	// A sweep is poor if it adds less than poorGain of the LP's objective. Each such sweep in a row
	// doubles the pause after it and halves the next first turn, up to so many times.
	poorGain      = 1e-5
	mostDoublings = 3
	mostHalvings  = 2
	// Sweeps end when a zone has been left more than loneShare of its reach mostLoneSweeps times.
	loneShare      = 0.6
	mostLoneSweeps = 2
)

// sweeps is what the search knows of them.
type sweeps struct {
	haveBegun, haveEnded bool
	// foundNoBorders says that too many columns would cross any.
	foundNoBorders bool
	// size is that of the next zones, and due the round of the next sweep.
	size float64
	due  int
	// lone counts those in which one zone had much of the gap.
	lone int
	// poor counts the last ones in a row that gained little.
	poor int
}

// noteLPWork begins the sweeps if an LP was slow although it had few new cuts.
func (s *search) noteLPWork(work Work) {
	w := &s.sweeps
	isSlow := work >= divisible.slowLP && s.cutsAreFew
	if w.haveBegun || w.haveEnded || !isSlow || s.current != s.root || !s.isDivisible() {
		return
	}
	if len(s.fractionalColumns()) < divisible.fewestFractional {
		return
	}
	w.haveBegun = true
	vertices := float64(s.Vertices)
	w.size = min(firstZoneSize, vertices/fewestZones+1)
	if _, isConfinable := s.Oracle.(Confinable); !isConfinable {
		w.size = max(w.size, vertices/mostWholeZones)
	}
}

func (s *search) isSweeping() bool {
	return s.sweeps.haveBegun && !s.sweeps.haveEnded && s.current == s.root
}

// sweepIsDue takes whether the LP would be the same in the next round.
func (s *search) sweepIsDue(isStuck bool) bool {
	return s.isSweeping() && (isStuck || s.cutsAreFew && s.rounds >= s.sweeps.due)
}

// sweep searches the zones of a new division, and takes their bound and their rows.
func (s *search) sweep(ctx context.Context) error {
	w := &s.sweeps
	d := &division{search: s, partition: s.newBorders().draw(int(w.size)), y: s.rootDuals}
	s.work += d.partition.work
	w.foundNoBorders = !d.isLoose(s.lp.columns)
	if w.foundNoBorders || d.y.shift < zoneShift {
		w.haveBegun = false
		w.haveEnded = true
		return nil
	}
	zones := d.zones()
	firstTurn := max(Work(turnWork*w.size*w.size)>>min(w.poor, mostHalvings), headStart)
	if err := s.searchZones(ctx, zones, firstTurn); err != nil {
		return err
	}
	s.adoptRows(zones)
	if s.primal.hasDived {
		s.primal.stitched = new(d.stitch(zones))
		s.countLoneZone(zones)
	}
	s.scheduleSweep(zones)
	w.size *= zoneGrowth
	w.haveEnded = w.lone >= mostLoneSweeps || w.size > largestZoneShare*float64(s.Vertices)
	s.zeroHalfStalled = w.haveEnded
	return nil
}

// scheduleSweep sets the round of the next sweep by what the zones of this one have gained.
func (s *search) scheduleSweep(zones []*zone) {
	w := &s.sweeps
	var bound int64
	for _, z := range zones {
		bound += z.bound
	}
	w.due = s.rounds + roundsPerSweep
	if float64(bound)/(1<<zoneShift) >= (1+poorGain)*s.root.objective() {
		w.poor = 0
		return
	}
	w.poor++
	w.due += roundsPerSweep << min(w.poor, mostDoublings)
}

func (s *search) countLoneZone(zones []*zone) {
	for _, z := range zones {
		if float64(z.cost-z.bound) > loneShare*zoneReach*s.rootGap() {
			s.sweeps.lone++
			return
		}
	}
}
