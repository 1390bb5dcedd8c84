package rmaopt

import (
	"slices"

	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// byFewLeaves works on the paper's digraph, in which each matched edge is the vertex of its
// left end.
func (a *augmentation) byFewLeaves(scale price.Scale, _ []model.Edge) (attempt[model.Edge], error) {
	found := attempt[model.Edge]{scale: scale, method: string(FewLeaves)}
	n := len(a.in.Left)
	if a.Fail != model.FailEdge || len(a.in.Right) != n || a.matching.Size != n {
		return found, notApplicable("few-leaves protects a perfect matching against the loss " +
			"of an edge, and nothing else; choose auto")
	}
	listed, err := residual.ListAllPairs(a.in)
	if err != nil {
		return found, err
	}
	var existing []model.Arc
	for _, e := range a.in.Edges {
		existing = append(existing, model.Arc{Tail: e.Left, Head: a.matching.LeftOf[e.Right]})
	}
	// A safe edge is like one on a cycle already.
	for _, e := range a.in.SafeEdges {
		if a.matching.RightOf[e.Left] == e.Right {
			existing = append(existing, model.Arc{Tail: e.Left, Head: int32(n)})
			existing = append(existing, model.Arc{Tail: int32(n), Head: e.Left})
			n++
		}
	}
	offers := make([]combinatorial.PricedArc, len(listed.Offers))
	for i, offer := range listed.Offers {
		offers[i] = combinatorial.PricedArc{
			Tail: offer.Left, Head: a.matching.LeftOf[offer.Right], Cost: scale.Units(offer.Cost),
		}
	}
	existing = slices.DeleteFunc(existing, func(arc model.Arc) bool { return arc.Tail == arc.Head })
	g, err := combinatorial.NewGraph(n, existing)
	if err != nil {
		return found, err
	}
	chosen, err := combinatorial.FewLeaves(a.search, g, offers)
	for _, i := range chosen {
		found.chosen = append(found.chosen, listed.Offers[i].Edge)
		found.bound += offers[i].Cost
	}
	return found, err
}
