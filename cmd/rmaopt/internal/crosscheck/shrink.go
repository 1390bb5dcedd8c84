package crosscheck

import (
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// move is one way to simplify an instance. Count returns the number of items that it
// works on, such as edges. Apply simplifies the items [from, to) in a copy of the
// instance, and returns nil if it has nothing to do there.
type move struct {
	count func(*model.Instance) int
	apply func(in *model.Instance, from, to int) *model.Instance
}

// moves lists the moves in the order in which they are tried: the boldest first.
func moves() []move {
	left := func(in *model.Instance) int { return len(in.Left) }
	right := func(in *model.Instance) int { return len(in.Right) }
	edges := func(in *model.Instance) int { return len(in.Edges) }
	offers := func(in *model.Instance) int { return len(in.Offers) }
	marked := func(in *model.Instance) int {
		return min(1, len(in.SafeEdges)+len(in.SafeLeft)+len(in.SafeRight))
	}
	scenarios := func(in *model.Instance) int { return len(in.Scenarios) }
	return []move{
		{scenarios, dropScenarios},
		{left, dropMatchedEdges},
		{left, func(in *model.Instance, from, to int) *model.Instance {
			return dropVertices(in, graph.Sequence(from, to), nil)
		}},
		{right, func(in *model.Instance, from, to int) *model.Instance {
			return dropVertices(in, nil, graph.Sequence(from, to))
		}},
		{offers, dropOffers},
		{edges, dropEdges},
		{marked, dropMarks},
		{scenarios, dropScenarioLosses},
		{right, halveDemands},
		{left, halveCapacities},
		{offers, buyOffers},
		{offers, reprice(func(price float64) float64 { return min(price, 1) })},
		{offers, reprice(math.Floor)},
		{offers, reprice(func(price float64) float64 { return min(price, math.Ceil(price/2)) })},
	}
}

// shrink applies each move to ever shorter runs, as delta debugging does, until
// no single step leaves an instance that still fails, or the context ends.
func shrink(ctx context.Context, in *model.Instance, fails func(*model.Instance) bool) *model.Instance {
	for {
		before := in
		for _, m := range moves() {
			for length := m.count(in); length > 0; length /= 2 {
				in = m.sweep(ctx, in, length, fails)
			}
		}
		if in == before {
			return in
		}
	}
}

// sweep tries the move on each run of this length, and keeps every change that still fails.
func (m move) sweep(ctx context.Context, in *model.Instance, length int,
	fails func(*model.Instance) bool) *model.Instance {
	from := 0
	for from < m.count(in) && ctx.Err() == nil {
		to := min(from+length, m.count(in))
		smaller := m.apply(in, from, to)
		if smaller != nil && fails(smaller) {
			in = smaller // and try the same place again
		} else {
			from += length
		}
	}
	return in
}

func dropEdges(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Edges = slices.Concat(in.Edges[:from], in.Edges[to:])
	return unmark(&out, in.Edges[from:to])
}

func dropOffers(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Offers = slices.Concat(in.Offers[:from], in.Offers[to:])
	return unmark(&out, EdgesOf(in.Offers[from:to]))
}

// buyOffers makes offers exist, which keeps an instance feasible where dropping them would not.
func buyOffers(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Offers = slices.Concat(in.Offers[:from], in.Offers[to:])
	out.Edges = slices.Concat(in.Edges, EdgesOf(in.Offers[from:to]))
	return &out
}

// unmark takes the pairs that are gone out of the safe edges.
func unmark(in *model.Instance, gone []model.Edge) *model.Instance {
	in.SafeEdges = slices.DeleteFunc(slices.Clone(in.SafeEdges), func(e model.Edge) bool {
		return slices.Contains(gone, e)
	})
	return in
}

func dropMarks(in *model.Instance, _, _ int) *model.Instance {
	out := *in
	out.SafeEdges = nil
	out.SafeLeft = nil
	out.SafeRight = nil
	return &out
}

// dropScenarios leaves at least one, since an instance without any has another goal.
func dropScenarios(in *model.Instance, from, to int) *model.Instance {
	if to-from == len(in.Scenarios) {
		return nil
	}
	out := *in
	out.Scenarios = slices.Concat(in.Scenarios[:from], in.Scenarios[to:])
	return &out
}

// dropScenarioLosses takes the absences and the lost pairs out of scenarios.
func dropScenarioLosses(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Scenarios = slices.Clone(in.Scenarios)
	for i, s := range in.Scenarios[from:to] {
		out.Scenarios[from+i] = model.Scenario{Name: s.Name, Demand: s.Demand}
	}
	return ifChanged(in, &out)
}

func halveDemands(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Demand = halved(in.Demand, from, to)
	out.Scenarios = slices.Clone(in.Scenarios)
	for i, s := range in.Scenarios {
		out.Scenarios[i].Demand = halved(s.Demand, from, to)
	}
	return ifChanged(in, &out)
}

func halveCapacities(in *model.Instance, from, to int) *model.Instance {
	out := *in
	out.Capacity = halved(in.Capacity, from, to)
	return ifChanged(in, &out)
}

// halved rounds up, so that it closes no vertex. Nil stays nil.
func halved(counts []int32, from, to int) []int32 {
	counts = slices.Clone(counts)
	for v := from; v < min(to, len(counts)); v++ {
		counts[v] = (counts[v] + 1) / 2
	}
	return counts
}

// ifChanged returns the new instance, or nil if it is the same as the old one.
func ifChanged(before, after *model.Instance) *model.Instance {
	if reflect.DeepEqual(before, after) {
		return nil
	}
	return after
}

// reprice needs a rule that never raises a price, so that shrinking ends.
func reprice(rule func(float64) float64) func(*model.Instance, int, int) *model.Instance {
	return func(in *model.Instance, from, to int) *model.Instance {
		out := *in
		out.Offers = slices.Clone(in.Offers)
		for i := from; i < to; i++ {
			out.Offers[i].Cost = rule(out.Offers[i].Cost)
		}
		return ifChanged(in, &out)
	}
}
