package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

const (
	// From manyPairs on, the LP does not wait for a solution better than goodEnough times the bound.
	manyPairs  = 1000
	goodEnough = 1.5
	// routingWork is about what routing takes for each terminal pair.
	routingWork = 40_000

	// Where there is no LP, up to restarts further tries follow the first, within restartWork.
	restarts    = 12
	restartWork = 500_000_000
)

// cheaper returns the cheaper of two solutions, either of which may be nil.
func cheaper(arcs *branchcut.Arcs, a, b []int32) []int32 {
	if a == nil || b != nil && arcs.Total(b) < arcs.Total(a) {
		return b
	}
	return a
}

// firstSolution returns the cheapest of the start and of what the ascent leads to, or nil if the
// grace period ends before there is any.
func (o *oracle) firstSolution(
	ctx, grace context.Context, a *ascent, start []int32,
) (best []int32, work branchcut.Work) {
	if o.search != nil {
		best, work = o.firstTree(ctx, grace, a)
	} else {
		best, work = o.firstForest(ctx, grace, a)
	}
	return cheaper(&o.Arcs, start, best), work
}

// restart takes the place of the LP: it rounds guesses at a point, which the ascent suggests.
func (o *oracle) restart(ctx context.Context, a *ascent, problem *branchcut.Problem) {
	for try := 0; try < restarts && problem.IncumbentWork < restartWork && ctx.Err() == nil; try++ {
		// An arc is the more likely the more of its cost the duals explain.
		guess := branchcut.Point{Arcs: o.Arcs}.With(problem.Core)
		for j, arc := range guess.Columns {
			explained := 1 - float64(a.slack[arc])/float64(o.Arcs.Cost[arc]+1)
			guess.Values[j] = (0.5 + 0.4*o.rng.Float64()) * explained
		}
		solution, work := o.Improve(ctx, guess, problem.Incumbent, 0)
		problem.IncumbentWork += work
		problem.Incumbent = cheaper(&o.Arcs, problem.Incumbent, solution)
	}
}

// guidedPrice is c(a) + 2·slack(a), which favours the arcs that the ascent has paid for.
func (a *ascent) guidedPrice(arc int32) float64 {
	return float64(a.Arcs.Cost[arc]) + 2*float64(a.slack[arc]) + priceMargin
}

func (o *oracle) firstTree(ctx, grace context.Context, a *ascent) ([]int32, branchcut.Work) {
	found := o.search.build(ctx, grace, a.guidedPrice)
	if !found {
		return o.spanningTrees(a.guidedPrice), o.search.work
	}
	return o.search.solution(), o.search.work
}

// firstForest takes the better of two tries. Arborescences suit a solution that is strongly
// connected, however long its cycles are. Routing one terminal pair after another suits the others.
func (o *oracle) firstForest(ctx, grace context.Context, a *ascent) (best []int32, work branchcut.Work) {
	route := func(subset []int32) bool {
		g := newRouting(newLinkGraph(o.Free, &o.Arcs, subset), o.demands)
		price := func(link int32) float64 { return a.guidedPrice(subset[link]) }
		routed := g.construct(grace, o.shuffledPairs(), price)
		if routed {
			g.polish(ctx, 2*g.work)
			best = cheaper(&o.Arcs, best, g.solution())
		}
		work = max(work, g.work)
		return routed
	}
	if !o.options.Nested && !o.isDense() {
		best = o.spanningTrees(a.guidedPrice)
	}
	if o.canLeaveToLP(a, best) {
		return best, routingWork * workOf(len(o.Pairs))
	}
	if best != nil {
		grace = ctx
		route(best)
	}
	if !route(a.saturated()) {
		route(graph.Sequence(0, o.Arcs.Len()))
	}
	if best == nil {
		best = o.spanningTrees(a.guidedPrice) // The time is up, and this is quicker.
	}
	return best, work
}

func (o *oracle) canLeaveToLP(a *ascent, solution []int32) bool {
	if solution == nil || o.options.Backend == nil || len(o.Pairs) < manyPairs {
		return false
	}
	return float64(o.Arcs.Total(solution)) <= goodEnough*float64(a.bound())
}
