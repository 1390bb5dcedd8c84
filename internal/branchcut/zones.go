package branchcut

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/rmaopt/rmaopt/internal/parallel"
)

// On a large instance the gap is often a sum of small ones that lie far apart. One tree would
// multiply them. So the costs are shared out among zones, c ≥ Σ c_Z (division.go), and each zone has a
// search of its own: the same problem at the costs c_Z, in which all arcs elsewhere are free. Then
//
//	optimum ≥ Σ T_Z,  where T_Z is the bound of zone Z.
//
// The shares follow the LP's duals, so this is about the LP's bound or more. It falls short of the
// optimum where two zones dispute an arc.

// leastTurnGain is the share of the gap that a turn must close to earn another.
const leastTurnGain = 0.1

// zone is a share of the costs and the search at that share.
type zone struct {
	// arcs are those that it pays for, and costs has an entry for each, with zoneShift binary places.
	arcs  []int32
	costs []int64
	// fractional counts the main LP's columns in it that are so.
	fractional int
	// search is nil until its first turn. Its vectors are dropped when it ends, and its tree stays.
	search *search
	start  func(context.Context) *search
	ended  bool
	// bound is T_Z, and cost the most that it can rise to: at most that of the solution chosen.
	chosen      []int32
	cost, bound int64
	work        Work
	// activeRows had a positive dual in the last LP of its root, and allRows are those of its LP and
	// its pool. Neither has any that it was lent.
	activeRows, allRows []*row
}

// searchZones gives the zones turns, each twice as long as the last, while they may close the gap.
func (s *search) searchZones(ctx context.Context, zones []*zone, firstTurn Work) error {
	defer func() {
		for _, z := range zones {
			z.end()
		}
	}()
	gap := s.rootGap()
	for budget := firstTurn; ; budget *= 2 {
		open := slices.DeleteFunc(slices.Clone(zones), func(z *zone) bool { return z.ended })
		if err := s.takeTurns(ctx, open, budget); err != nil {
			return err
		}
		e := s.evaluate(multipliers{shift: zoneShift, zones: boundsOf(zones)})
		s.raiseBound(e)
		reachable := e.scaled
		for _, z := range zones {
			reachable += z.cost - z.bound
		}
		allEnded := !slices.ContainsFunc(zones, func(z *zone) bool { return !z.ended })
		if allEnded || s.mustStop(ctx) || reachable <= (s.upperBound-1)<<zoneShift {
			return nil
		}
		before := gap
		gap = float64(s.upperBound<<zoneShift - e.scaled)
		if gap > (1-leastTurnGain)*before {
			return nil
		}
		s.reportBounds()
	}
}

// rootGap is in the fixed point of a zone's costs.
func (s *search) rootGap() float64 { return float64((s.upperBound - s.root.bound) << zoneShift) }

// takeTurns lets each zone search until it has done so much work. Two lanes share them out as they
// come free, the hardest first, which changes no zone's result.
func (s *search) takeTurns(ctx context.Context, zones []*zone, budget Work) error {
	const lanes = 2
	slices.SortFunc(zones, func(a, b *zone) int { return cmp.Compare(b.fractional, a.fractional) })
	var next atomic.Int32
	errs := make([]error, len(zones))
	for _, z := range zones {
		s.work -= z.work
	}
	parallel.Each(s.Parallel, lanes, func(int) {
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
		z.search = z.start(ctx)
	}
	z.search.Budget = budget
	err = z.search.resume(ctx)
	s := z.search
	z.chosen, z.cost, z.bound, z.work = s.Incumbent, s.upperBound, s.lowerBound(), s.work
	isLent := func(r *row) bool { return r.original != nil }
	z.activeRows = slices.DeleteFunc(slices.Clone(s.rootDuals.rows), isLent)
	z.allRows = slices.DeleteFunc(slices.Concat(s.lp.rows, s.pool), isLent)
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
