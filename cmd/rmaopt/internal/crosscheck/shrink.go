package crosscheck

import (
	"context"
	"math"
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
	return []move{
		{left, dropMatchedEdges},
		{left, func(in *model.Instance, from, to int) *model.Instance {
			return dropVertices(in, span(from, to), nil)
		}},
		{right, func(in *model.Instance, from, to int) *model.Instance {
			return dropVertices(in, nil, span(from, to))
		}},
		{offers, dropOffers},
		{edges, dropEdges},
		{marked, dropMarks},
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

func span(from, to int) (vertices []int32) {
	for v := from; v < to; v++ {
		vertices = append(vertices, int32(v))
	}
	return vertices
}

// dropMatchedEdges drops left vertices with their partners in a matching, so that a
// square graph stays square and matched.
func dropMatchedEdges(in *model.Instance, from, to int) *model.Instance {
	var partners []int32
	neighbours := graph.Neighbours(len(in.Left), in.Edges)
	// The only error is that of the context.
	matching, _ := graph.MaximumMatching(context.Background(), neighbours, len(in.Right))
	for _, e := range matching.Edges() {
		if from <= int(e.Left) && int(e.Left) < to {
			partners = append(partners, e.Right)
		}
	}
	if partners == nil {
		return nil
	}
	return dropVertices(in, span(from, to), partners)
}

// dropVertices leaves at least one vertex on each side.
func dropVertices(in *model.Instance, left, right []int32) *model.Instance {
	if len(left) == len(in.Left) || len(right) == len(in.Right) {
		return nil
	}
	out := &model.Instance{LeftLabel: in.LeftLabel, RightLabel: in.RightLabel}
	var newLeft, newRight []int32
	out.Left, out.SafeLeft, newLeft = renumber(in.Left, in.SafeLeft, left)
	out.Right, out.SafeRight, newRight = renumber(in.Right, in.SafeRight, right)
	keep := func(e model.Edge, add func(model.Edge)) {
		e = model.Edge{Left: newLeft[e.Left], Right: newRight[e.Right]}
		if e.Left != model.None && e.Right != model.None {
			add(e)
		}
	}
	for _, e := range in.Edges {
		keep(e, func(e model.Edge) { out.Edges = append(out.Edges, e) })
	}
	for _, e := range in.SafeEdges {
		keep(e, func(e model.Edge) { out.SafeEdges = append(out.SafeEdges, e) })
	}
	for _, offer := range in.Offers {
		keep(offer.Edge, func(e model.Edge) {
			out.Offers = append(out.Offers, model.Offer{Edge: e, Cost: offer.Cost})
		})
	}
	return out
}

// renumber takes the dropped vertices out of one side. Numbers gives the new position
// of each old vertex, or model.None.
func renumber(names []string, safe, dropped []int32) (keptNames []string, keptSafe, numbers []int32) {
	numbers = make([]int32, len(names))
	for _, v := range dropped {
		numbers[v] = model.None
	}
	for v, name := range names {
		if numbers[v] != model.None {
			numbers[v] = int32(len(keptNames))
			keptNames = append(keptNames, name)
		}
	}
	for _, v := range safe {
		if numbers[v] != model.None {
			keptSafe = append(keptSafe, numbers[v])
		}
	}
	return keptNames, keptSafe, numbers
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

// reprice needs a rule that never raises a price, so that shrinking ends.
func reprice(rule func(float64) float64) func(*model.Instance, int, int) *model.Instance {
	return func(in *model.Instance, from, to int) *model.Instance {
		out := *in
		out.Offers = slices.Clone(in.Offers)
		for i := from; i < to; i++ {
			out.Offers[i].Cost = rule(out.Offers[i].Cost)
		}
		if slices.Equal(out.Offers, in.Offers) {
			return nil
		}
		return &out
	}
}
