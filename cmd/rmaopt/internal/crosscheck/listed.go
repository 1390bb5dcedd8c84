package crosscheck

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// allListed returns the same problem without a default cost, so that an edge list can hold it.
// It refuses one that would take millions of offers, or in which nothing can be bought.
func allListed(in *model.Instance) (*model.Instance, error) {
	const mostPairs = 4_000_000
	if in.DefaultCost == nil {
		return in, nil
	}
	out := *in
	out.DefaultCost = nil
	cost, buyable := in.UnlistedCost()
	pairs := len(in.Left) * len(in.Right)
	switch {
	case !buyable && len(in.Offers) == 0 && len(in.Edges) < pairs:
		return nil, fmt.Errorf("%w: an edge list cannot say that nothing can be bought", model.ErrInvalid)
	case !buyable, cost == 1 && len(in.Offers) == 0:
		// An edge list says this already: nothing else is on offer, or every pair costs 1.
		return &out, nil
	case pairs > mostPairs:
		return nil, fmt.Errorf("%w: an edge list has no default cost, "+
			"and %d pairs are too many to list", model.ErrInvalid, pairs)
	}
	listed := make([]bool, pairs)
	for _, e := range in.Edges {
		listed[int(e.Left)*len(in.Right)+int(e.Right)] = true
	}
	for _, offer := range in.Offers {
		listed[int(offer.Left)*len(in.Right)+int(offer.Right)] = true
	}
	out.Offers = slices.Clone(in.Offers)
	for at := range listed {
		if !listed[at] {
			e := model.Edge{Left: int32(at / len(in.Right)), Right: int32(at % len(in.Right))}
			out.Offers = append(out.Offers, model.Offer{Edge: e, Cost: cost})
		}
	}
	return &out, nil
}
