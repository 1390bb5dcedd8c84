package konig

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
)

// In the plain case a solution is a matching of size k together with edges that protect it. The
// heuristic fixes the matching first (matching.go). Protecting it is then a Directed Steiner Forest.

// matchingWork is about what completing a matching takes for each vertex and arc.
const matchingWork branchcut.Work = 1000

// farBetter is the share of the incumbent's cost below which a solution has little to learn from it.
const farBetter = 0.99

// improveMatching tries the matching that the LP prefers, and then one within the better solution.
func (o *oracle) improveMatching(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	point = point.With(incumbent)
	fresh, work := o.completeAndProtect(ctx, point, nil, 0)
	if fresh != nil && float64(point.Arcs.Total(fresh)) < farBetter*float64(point.Arcs.Total(incumbent)) {
		return fresh, work
	}
	if fresh != nil && point.Arcs.Total(fresh) <= point.Arcs.Total(incumbent) {
		incumbent = fresh
	}
	better, more := o.completeAndProtect(ctx, point, incumbent, budget-work)
	if better != nil && point.Arcs.Total(better) <= point.Arcs.Total(incumbent) {
		incumbent = better
	}
	return incumbent, work + more
}

// listSomeUnlisted lists a few unlisted pairs at each vertex and returns them, if
// the start pays more than their price for an edge. They pair up exposed vertices first.
func listSomeUnlisted(n *residual.Network, matching graph.Matching, start []int32) (arcs []int32) {
	isDearer := func(arc int32) bool { return n.Offers.Cost[arc] > n.Unlisted.Cost }
	if n.Unlisted == nil || !slices.ContainsFunc(start, isDearer) {
		return nil
	}
	listed := listedPairs(n)
	lefts, rights := exposedFirst(matching.RightOf), exposedFirst(matching.LeftOf)
	for i, u := range lefts {
		for j := range min(2*coreDegree, len(rights)) {
			w := n.Right(rights[(i+j)%len(rights)])
			if n.Unlisted.Exists(u, w) && !listed[[2]int32{u, w}] {
				arcs = append(arcs, n.Offers.Add(u, w, n.Unlisted.Cost))
			}
		}
	}
	return arcs
}

func exposedFirst(partners []int32) []int32 {
	vertices := graph.Sequence(0, len(partners))
	slices.SortStableFunc(vertices, func(a, b int32) int {
		return cmp.Compare(partners[a], partners[b])
	})
	return vertices
}

// startFromMatching gives the problem its first solution, unless the grace period ends before.
func (o *oracle) startFromMatching(ctx, grace context.Context, problem *branchcut.Problem, seeds []int32) {
	problem.IncumbentWork = 30 * matchingWork * branchcut.Work(o.Vertices())
	if problem.Incumbent == nil {
		o.startFromForest(ctx, grace, problem)
	}
	if problem.Incumbent == nil {
		all := branchcut.Point{Arcs: o.Offers}.With(graph.Sequence(0, o.Offers.Len()))
		problem.Incumbent, _ = o.completeAndProtect(grace, all, nil, 0)
	}
	if problem.Incumbent != nil && len(seeds) > 0 {
		point := branchcut.Point{Arcs: o.Offers}.With(problem.Core).With(seeds)
		problem.Incumbent, _ = o.improveMatching(ctx, point, problem.Incumbent, 0)
	}
}

// mostSeededVertices limits the sets of the first rows, in all.
const mostSeededVertices = 1 << 24

// startFromForest completes the matching from all offers, and protects it by the start of the Steiner
// engine, whose cuts become first rows. It does nothing if that matching cannot be protected.
func (o *oracle) startFromForest(ctx, grace context.Context, problem *branchcut.Problem) {
	point := branchcut.Point{Arcs: o.Offers}.With(graph.Sequence(0, o.Offers.Len()))
	matching, bought, ok := o.complete(grace, &o.Offers, point.Columns, o.guidedWeights(point))
	if !ok {
		return
	}
	isBought := graph.NewMarks(o.Offers.Len())
	isBought.Reset(bought)
	others := slices.DeleteFunc(point.Columns, isBought.Has)
	forest := o.Forest(matching, o.Offers.Subset(others))
	if !forest.IsOnCycles() {
		return
	}
	options := steiner.Options{Options: branchcut.Options{KeepLP: true}, Grace: grace, OnlyStart: true}
	result, err := steiner.Solve(ctx, forest, options)
	if err != nil {
		return // The grace period has ended.
	}
	problem.Incumbent = bought
	for _, arc := range result.Chosen {
		problem.Incumbent = append(problem.Incumbent, others[arc])
	}
	c := o.newCutter(o.scenarios[0], nil)
	room := mostSeededVertices
	for side := range result.Sides() {
		room -= len(side.Set)
		if room < 0 || ctx.Err() != nil {
			return
		}
		problem.Cuts = append(problem.Cuts, c.rows(side)...)
	}
}

// completeAndProtect builds a solution from the point's columns, or returns nil.
// If a solution is given, the matching lies in it and the search starts from it.
func (o *oracle) completeAndProtect(
	ctx context.Context, point branchcut.Point, start []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	weight := o.guidedWeights(point)
	subset := point.Columns
	if start != nil {
		subset = start
	}
	work := matchingWork * branchcut.Work(o.Vertices()+len(subset))
	matching, bought, ok := o.complete(ctx, &point.Arcs, subset, weight)
	if !ok {
		return nil, work
	}
	isBought := make([]bool, point.Arcs.Len())
	for _, arc := range bought {
		isBought[arc] = true
	}
	rest := branchcut.Point{Arcs: point.Arcs}
	for j, arc := range point.Columns {
		if !isBought[arc] {
			rest.Append(arc, point.Values[j], point.Averages[j])
		}
	}
	start = slices.DeleteFunc(slices.Clone(start), func(arc int32) bool { return isBought[arc] })
	heuristic := steiner.Heuristic(o.Forest(matching, point.Arcs), o.options, o.rng)
	protecting, more := heuristic.Improve(ctx, rest, start, budget)
	if protecting == nil {
		return nil, work + more
	}
	return append(protecting, bought...), work + more
}
