package crosscheck

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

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
	return dropVertices(in, graph.Sequence(from, to), partners)
}

// dropVertices leaves at least one vertex on each side.
func dropVertices(in *model.Instance, droppedLeft, droppedRight []int32) *model.Instance {
	if len(droppedLeft) == len(in.Left) || len(droppedRight) == len(in.Right) {
		return nil
	}
	left := renumber(len(in.Left), droppedLeft)
	right := renumber(len(in.Right), droppedRight)
	pairs := func(old []model.Edge) (kept []model.Edge) {
		for _, e := range old {
			if left[e.Left] != model.None && right[e.Right] != model.None {
				kept = append(kept, model.Edge{Left: left[e.Left], Right: right[e.Right]})
			}
		}
		return kept
	}
	out := *in
	out.Left = ofKept(in.Left, left)
	out.Right = ofKept(in.Right, right)
	out.Capacity = ofKept(in.Capacity, left)
	out.MaxNew = ofKept(in.MaxNew, left)
	out.Demand = ofKept(in.Demand, right)
	out.SafeLeft = left.vertices(in.SafeLeft)
	out.SafeRight = right.vertices(in.SafeRight)
	out.Edges = pairs(in.Edges)
	out.SafeEdges = pairs(in.SafeEdges)
	out.Forbidden = pairs(in.Forbidden)
	out.Offers = nil
	for _, offer := range in.Offers {
		for _, e := range pairs([]model.Edge{offer.Edge}) {
			out.Offers = append(out.Offers, model.Offer{Edge: e, Cost: offer.Cost})
		}
	}
	out.Scenarios = nil
	for _, s := range in.Scenarios {
		s.Demand = ofKept(s.Demand, right)
		s.AbsentLeft = left.vertices(s.AbsentLeft)
		s.AbsentRight = right.vertices(s.AbsentRight)
		s.LostPairs = pairs(s.LostPairs)
		out.Scenarios = append(out.Scenarios, s)
	}
	return &out
}

// numbering gives the new position of each vertex of a side, or model.None.
type numbering []int32

func renumber(vertices int, dropped []int32) numbering {
	numbers := make(numbering, vertices)
	for _, v := range dropped {
		numbers[v] = model.None
	}
	next := int32(0)
	for v := range numbers {
		if numbers[v] != model.None {
			numbers[v] = next
			next++
		}
	}
	return numbers
}

// vertices returns the new positions of those in a list that are kept.
func (n numbering) vertices(old []int32) (kept []int32) {
	for _, v := range old {
		if n[v] != model.None {
			kept = append(kept, n[v])
		}
	}
	return kept
}

// ofKept thins out a list that has an entry for each vertex. Nil stays nil.
func ofKept[T any](entries []T, n numbering) (kept []T) {
	for v, entry := range entries {
		if n[v] != model.None {
			kept = append(kept, entry)
		}
	}
	return kept
}
