package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// A region is solved exactly while the incumbent stays as it is elsewhere: a large-neighbourhood
// search. It starts from the rows of the main LP, so most regions take only a few rounds. Those in
// which the incumbent differs most from the LP's point come first.

const (
	// The regions of the first pass have at most firstRegionSize vertices, and a fewestRegions-th of all.
	firstRegionSize = 1500
	fewestRegions   = 3
	regionGrowth    = 1.15
	// regionWork limits the search of a region, for each vertex that it may have.
	regionWork = 300_000
	// mostMisses is the number of passes in a row that may find nothing.
	mostMisses = 2
)

// regions is a copy of what they need of the main search. It is never run, so its rows stay pending.
type regions struct {
	*search
	borders *borders
	// values has the LP's point.
	values []float64
	size   float64
}

// newRegions returns nil if the problem is not of a kind to have any.
func (s *search) newRegions() *regions {
	if !s.isDivisible() {
		return nil
	}
	settings := graph.Filled(s.Arcs.Len(), excluded)
	for _, arc := range s.live {
		settings[arc] = free
	}
	g := &regions{
		search:  s.restricted(s.Incumbent, settings, s.lp.rows),
		borders: s.newBorders(),
		values:  slices.Clone(s.values),
		size:    min(firstRegionSize, float64(s.Vertices)/fewestRegions),
	}
	g.Core = slices.Clone(s.lp.columns)
	return g
}

// improveRegions passes over the regions, with other borders each time, while that finds something.
func (r *primalRun) improveRegions(ctx context.Context, g *regions) {
	for misses := 0; misses < mostMisses; g.size *= regionGrowth {
		before := r.arcs.Total(r.incumbent)
		p := g.borders.draw(int(g.size))
		r.work += p.work
		if !p.isLoose(g.Core) {
			return
		}
		for _, region := range g.byDisagreement(&p, r.incumbent) {
			if r.dismissed || ctx.Err() != nil {
				return
			}
			solution, work := g.solve(ctx, &p, region, r.incumbent)
			r.work += work
			r.report(r.work, solution)
		}
		misses++
		if r.arcs.Total(r.incumbent) < before {
			misses = 0
		}
	}
}

// byDisagreement lists the regions in which the incumbent differs from the point, by Σ c·|difference|.
// The differences on the borders are disputed.
func (g *regions) byDisagreement(p *partition, incumbent []int32) (order []int32) {
	difference := slices.Clone(g.values)
	for _, arc := range incumbent {
		difference[arc]--
	}
	disagreement := make([]float64, p.parts)
	for arc, amount := range difference {
		switch {
		case amount == 0:
		case p.crosses(int32(arc)):
			g.borders.dispute(int32(arc))
		default:
			disagreement[p.partOf[p.arcs.Tail[arc]]] += math.Abs(amount) * float64(p.arcs.Cost[arc])
		}
	}
	for region, amount := range disagreement {
		if amount > 0 {
			order = append(order, int32(region))
		}
	}
	mostFirst := func(a, b int32) int { return cmp.Compare(disagreement[b], disagreement[a]) }
	slices.SortStableFunc(order, mostFirst)
	return order
}

// solve returns the best solution that it finds among those which differ only within a region.
func (g *regions) solve(ctx context.Context, p *partition, region int32, incumbent []int32) ([]int32, Work) {
	isInside := func(arc int32) bool { return p.endsIn(region, arc) == 2 }
	settings := slices.Clone(g.setting)
	for _, arc := range g.live {
		if !isInside(arc) {
			settings[arc] = excluded
		}
	}
	for _, arc := range incumbent {
		if !isInside(arc) {
			settings[arc] = included
		}
	}
	s := g.restricted(incumbent, settings, g.pending)
	s.Core = slices.Clone(g.Core)
	s.isPart = true
	s.Budget = Work(regionWork * g.size)
	s.forgoHeuristics() // They would not keep to the region.
	defer s.lp.close()
	_ = s.resume(ctx) // Only a chance is lost; the main search reports a broken back end.
	return s.Incumbent, s.work
}
