package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/parallel"
)

// On a large instance the gap is often a sum of small ones that lie far apart. One tree would
// multiply them. So the costs are shared out among zones, c ≥ Σ c_Z (division.go), and each zone has a
// search of its own: the same problem at the costs c_Z, in which all arcs elsewhere are free. Then
//
//	optimum ≥ Σ T_Z,  where T_Z is the bound of zone Z.
//
// The shares follow the LP's duals, so this is at least the LP's bound. It falls short of the optimum
// where two zones dispute an arc. The next sweep has larger zones, with those arcs well inside.

const (
	// The zones of the first sweep have at most firstZoneSize vertices, and a fewestZones-th of all.
	firstZoneSize    = 2500
	smallestZoneSize = 500
	fewestZones      = 4
	zoneGrowth       = 1.4
	// largestZoneShare is the share of all vertices beyond which a zone saves nothing.
	largestZoneShare = 0.6
	// A zone's first turn is one part in turnShare of the search's work so far. Each further one doubles.
	turnShare = 8
	// While cuts still raise the bound, a turn must close leastTurnGain of the gap to earn another.
	leastTurnGain = 0.1
	// A gap of less than leastZoneGap units is no sum, and one above this share of the cost says
	// more about the incumbent than about the bound.
	leastZoneGap  = 3
	widestZoneGap = 3e-4
)

// zone is a share of the costs and the search at that share.
type zone struct {
	// arcs are those that it pays for, and costs has an entry for each, with zoneShift binary places.
	arcs  []int32
	costs []int64
	// search is nil until its first turn. Its vectors are dropped when it ends, and its tree stays.
	search *search
	start  func() *search
	ended  bool
	// cost is that of the solution chosen, and bound is T_Z.
	chosen      []int32
	cost, bound int64
	work        Work
}

func (s *search) zonesAreDue(beforeBranching bool) bool {
	_, isZoned := s.Oracle.(Zoned)
	isPlain := s.Unlisted == nil && len(s.limitRows) == 0 && s.Cutoff == 0
	isAtRoot := s.current == s.root && !s.hasSweptLast
	return isZoned && isPlain && isAtRoot && !s.Nested && isWorthSweeping(s, beforeBranching)
}

// isWorthSweeping says that a large problem is past the rounds in which its bound rises quickly. Sweeps
// take turns with the cuts, and come once more before the first branching. Tests put in their own rule.
var isWorthSweeping = func(s *search, beforeBranching bool) bool {
	gap := float64(s.upperBound - s.root.bound)
	isLarge := s.Vertices >= fewestZones*smallestZoneSize
	if !isLarge || gap < leastZoneGap || gap > widestZoneGap*float64(s.upperBound) {
		return false
	}
	return beforeBranching || s.work >= s.nextSweeps && s.promisedRounds() > fewRounds/2
}

// sweepZones sweeps with ever larger zones, while that raises the bound. With nothing left to do but
// to branch, it gives each division as long as it takes, unless it is seen to fall short.
func (s *search) sweepZones(ctx context.Context, m multipliers, beforeBranching bool) error {
	s.hasSweptLast = beforeBranching
	s.finishPrimal()
	d := s.newDivision(m)
	size := min(firstZoneSize, float64(s.Vertices)/fewestZones+1)
	for ; d != nil && size < largestZoneShare*float64(s.Vertices); size *= zoneGrowth {
		zones := d.divide(int(size))
		finished, err := s.searchZones(ctx, zones, beforeBranching)
		if err != nil {
			return err
		}
		s.stitch(ctx, d, zones)
		s.reportBounds()
		if !finished || s.mustStop(ctx) {
			break
		}
	}
	s.nextSweeps = 2 * s.work
	return nil
}

// searchZones gives the zones their turns, and takes their bound. It reports false if it has given
// up a division that might have closed the gap.
func (s *search) searchZones(ctx context.Context, zones []*zone, isPatient bool) (finished bool, err error) {
	defer func() {
		for _, z := range zones {
			z.end()
		}
	}()
	budget := s.work / turnShare
	gap := math.Inf(1)
	for turn := 0; ; turn++ {
		open := slices.DeleteFunc(slices.Clone(zones), func(z *zone) bool { return z.ended })
		if err := s.takeTurns(ctx, open, budget<<turn); err != nil {
			return false, err
		}
		e := s.evaluate(multipliers{shift: zoneShift, zones: boundsOf(zones)})
		s.raiseBound(e)
		reachable := e.scaled
		for _, z := range zones {
			reachable += z.cost - z.bound
		}
		allEnded := !slices.ContainsFunc(zones, func(z *zone) bool { return !z.ended })
		if allEnded || s.mustStop(ctx) || reachable <= (s.upperBound-1)<<zoneShift {
			return true, nil
		}
		before := gap
		gap = float64(s.upperBound<<zoneShift - e.scaled)
		if !isPatient && gap > (1-leastTurnGain)*before {
			return false, nil
		}
		s.reportBounds()
	}
}

// takeTurns lets each zone search until it has done so much work. Two lanes share them out as they
// come free, which changes no zone's result.
func (s *search) takeTurns(ctx context.Context, zones []*zone, budget Work) error {
	var next atomic.Int32
	errs := make([]error, len(zones))
	for _, z := range zones {
		s.work -= z.work
	}
	parallel.Each(s.Parallel, 2, func(int) {
		for i := int(next.Add(1)) - 1; i < len(zones); i = int(next.Add(1)) - 1 {
			errs[i] = zones[i].takeTurn(ctx, budget)
		}
	})
	for _, z := range zones {
		s.work += z.work
	}
	return cmp.Or(errs...)
}

func (z *zone) takeTurn(ctx context.Context, budget Work) (err error) {
	if z.search == nil {
		z.search = z.start()
		z.search.Budget = budget
		err = z.search.run(ctx)
	} else {
		z.search.Budget = budget
		err = z.search.resume(ctx)
	}
	s := z.search
	z.chosen, z.cost, z.bound, z.work = s.Incumbent, s.upperBound, s.lowerBound(), s.work
	if z.bound == z.cost || s.current == nil {
		z.end()
	}
	return err
}

// end frees all of the search but what a proof needs.
func (z *zone) end() {
	if z.search != nil && !z.ended {
		z.search.dismissPrimal(false)
		z.search.lp.close()
		z.search = &search{tree: tree{root: z.search.root}}
	}
	z.ended = true
}

// zoneBound is what a zone has proved: c_Z·x ≥ bound.
type zoneBound struct {
	arcs  []int32
	costs []int64
	bound int64
	// root is that of its tree. The tree may grow on, and proves no less then.
	root *node
}

func boundsOf(zones []*zone) (bounds []zoneBound) {
	for _, z := range zones {
		bounds = append(bounds, zoneBound{z.arcs, z.costs, z.bound, z.search.root})
	}
	return bounds
}

// stitch rounds the point in which each arc has the mean of what the zones at its ends have chosen.
// It marks the arcs that some zone would have had otherwise as disputed.
func (s *search) stitch(ctx context.Context, d *division, zones []*zone) {
	values := make([]float64, s.Arcs.Len())
	for i, z := range zones {
		for _, arc := range z.chosen {
			values[arc] += float64(d.endsIn(int32(i), arc)) / 2
		}
	}
	isChosen := graph.NewMarks(s.Arcs.Len())
	for _, z := range zones {
		isChosen.Reset(z.chosen)
		for _, arc := range z.arcs {
			if isFractional(values[arc]) || isChosen.Has(arc) != (values[arc] == 1) {
				d.warm(arc, disputedHeat)
			}
		}
	}
	if s.canPrune() {
		return
	}
	point := Point{Arcs: s.Arcs}
	for _, arc := range s.live {
		if values[arc] > 0 || s.lp.has(arc) {
			point.Append(arc, values[arc], values[arc])
		}
	}
	solution, work := s.Oracle.Improve(ctx, point, s.Incumbent, 0)
	s.work += work
	if solution != nil && s.improves(solution) {
		s.updateIncumbent(solution)
	}
}
