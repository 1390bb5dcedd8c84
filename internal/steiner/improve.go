package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// The heuristics round a point x of the LP at the prices c(a)·(1.001 − x(a)).

const (
	// spanningDiscount is the share of its price that an arc of the arborescences keeps.
	spanningDiscount = 0.1
	// A point is repaired if all but one in repairShare of the terminal pairs are joined without that.
	repairShare = 4
	// annealingShare gives annealing one part in so many of the work on a tree, and recombination the rest.
	annealingShare = 6
	// repairBudget limits the work of that search.
	repairBudget = 100_000_000
)

func discounted(cost int64, value float64) float64 {
	return (float64(cost) + priceMargin) * (1.001 - value)
}

// Improve rounds the point, and crosses the result with the incumbent. It returns nil if the point's
// columns and the incumbent hold no solution, or if the context ends before there is one.
func (o *oracle) Improve(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	if o.search != nil {
		return o.improveTree(ctx, point, incumbent, budget)
	}
	point = point.With(incumbent)
	g := newRouting(newLinkGraph(o.Free, &point.Arcs, point.Columns), o.demands)
	price := make([]float64, len(point.Columns))
	for link, value := range point.Values {
		price[link] = discounted(g.cost[link], value)
	}
	var repaired []int32
	if !o.options.Nested && o.options.Backend != nil {
		repaired = o.repair(ctx, g, point)
	}
	if !o.options.Nested {
		o.favourSpanningTrees(g, point, price)
	}
	routed := g.construct(ctx, o.shuffledPairs(), func(link int32) float64 { return price[link] })
	if !routed {
		return repaired, g.work
	}
	g.polish(ctx, 3*g.work)
	incumbent = cheaper(&point.Arcs, incumbent, repaired)
	if incumbent != nil && !o.options.Nested {
		g = o.crossed(ctx, g, &point.Arcs, incumbent)
	}
	return cheaper(&point.Arcs, g.solution(), repaired), g.work
}

// repair keeps the arcs above one half, and joins the terminal pairs that those leave apart by a
// small search. It returns nil if they are many.
func (o *oracle) repair(ctx context.Context, g *routing, point branchcut.Point) []int32 {
	var kept, others []int32
	for j, arc := range point.Columns {
		if point.Values[j] > 0.5 {
			kept = append(kept, arc)
		} else {
			others = append(others, arc)
		}
	}
	rest := &Forest{Free: o.with(&point.Arcs, kept), Arcs: point.Arcs.Subset(others), Pairs: o.Pairs}
	rest = rest.withoutJoinedPairs()
	g.work += 50 * workOf(len(g.weight))
	if len(rest.Pairs)*repairShare > len(o.Pairs) || !rest.IsOnCycles() {
		return nil
	}
	joining, work := o.solveNested(ctx, rest, others, nil, repairBudget)
	g.work += work
	if joining == nil {
		return nil
	}
	return append(kept, joining...)
}

// solveNested searches a forest that has a subset of some arcs, and returns its solution in their
// numbers. It returns nil on an error: only a chance is lost, and the main search reports a broken back end.
func (o *oracle) solveNested(
	ctx context.Context, f *Forest, subset, start []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	small := branchcut.Options{Backend: o.options.Backend, Nested: true, Budget: budget}
	result, err := Solve(ctx, f, Options{Options: small, Start: start})
	if err != nil {
		return nil, result.Work
	}
	solution := make([]int32, len(result.Chosen))
	for i, arc := range result.Chosen {
		solution[i] = subset[arc]
	}
	return solution, result.Work
}

// favourSpanningTrees lowers the prices of the links of two arborescences. One of those closes a
// long cycle, where each terminal pair on it would by itself prefer a short one.
func (o *oracle) favourSpanningTrees(g *routing, point branchcut.Point, price []float64) {
	columns := &Forest{Free: o.Free, Arcs: point.Arcs.Subset(point.Columns), Pairs: o.Pairs}
	for _, link := range columns.spanningTrees(func(link int32) float64 { return price[link] }) {
		price[link] *= spanningDiscount
	}
	g.work += 300 * workOf(len(g.weight))
}

// improveTree grows a tree. With work to spare, it anneals that or the incumbent, and
// recombines the result with earlier ones.
func (o *oracle) improveTree(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	l := o.search
	l.work = 0
	value := point.ByArc()
	found := l.build(ctx, ctx, func(arc int32) float64 { return discounted(o.Arcs.Cost[arc], value[arc]) })
	if found && l.work >= budget {
		return l.solution(), l.work
	}
	if found && incumbent != nil && l.total > o.Arcs.Total(incumbent) && o.rng.IntN(2) == 0 {
		found = l.load(ctx, incumbent)
	}
	if !found {
		return nil, l.work
	}
	if o.options.Nested || o.options.Backend == nil {
		annealed := l.anneal(ctx, max(budget-l.work, 1))
		return annealed, l.work
	}
	annealed := l.anneal(ctx, max(budget/annealingShare-l.work, 1))
	best, work := o.recombine(ctx, point, annealed, incumbent, max(budget-l.work, 1))
	return best, l.work + work
}

// crossed routes and polishes the incumbent, and returns it with all that is cheaper in g.
func (o *oracle) crossed(ctx context.Context, g *routing, arcs *branchcut.Arcs, incumbent []int32) *routing {
	price := graph.Filled(arcs.Len(), unlimited)
	for _, arc := range incumbent {
		price[arc] = 0
	}
	other := newRouting(g.linkGraph, o.demands)
	incumbentOnly := func(link int32) float64 { return price[g.arcOf[link]] }
	routed := other.construct(ctx, o.shuffledPairs(), incumbentOnly)
	if routed {
		other.polish(ctx, g.work+branchcut.Work(1000*len(g.arcOf)))
		other.borrow(g)
		g = other
	}
	g.reprice(g.plainPrice)
	return g
}
