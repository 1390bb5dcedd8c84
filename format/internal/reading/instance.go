package reading

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/model"
)

// Instance turns what was listed into an instance.
func (r *State) Instance() (*model.Instance, error) {
	if r.Left.Len() == 0 && r.Right.Len() == 0 && r.Summary.Form != JSON && r.Summary.Form != MatrixMarket {
		return nil, r.Errorf(0, "the table has a header but no rows")
	}
	in := &model.Instance{
		LeftLabel: r.LeftLabel, RightLabel: r.RightLabel, DefaultCost: r.DefaultCost,
		SafeLeft: r.SafeLeft, SafeRight: r.SafeRight,
	}
	// The names and the pairs do not touch, and each takes a while in a large file.
	var similar [][2]string
	awaitNames := input.Start(func() {
		in.Left, in.Right = r.Left.Names(), r.Right.Names()
		similar = append(similarNames(r.Ctx, r.Left), similarNames(r.Ctx, r.Right)...)
	})
	err := r.settleRepeats()
	if err == nil {
		err = r.splitPairs(in)
	}
	awaitNames()
	r.warnSimilar(similar)
	if err != nil {
		return nil, err
	}
	return in, r.Ctx.Err()
}

// splitPairs sorts the listed pairs into edges, offers and safe edges.
func (r *State) splitPairs(in *model.Instance) error {
	for _, i := range r.Safe {
		if cost := r.Cost(i); cost != Dropped && cost != Forbidden {
			in.SafeEdges = append(in.SafeEdges, r.Pairs[i])
		}
	}
	if r.Costs == nil && len(r.Pairs) > 0 {
		in.Edges = slices.Clip(r.Pairs)
	}
	if r.Offers > 0 {
		in.Offers = make([]model.Offer, 0, r.Offers)
	}
	for i, cost := range r.Costs {
		e := r.Pairs[i]
		switch {
		case cost == Exists:
			in.Edges = append(in.Edges, e)
		case cost == Forbidden && in.DefaultCost != nil && !math.IsInf(*in.DefaultCost, 1):
			return r.ErrorAtPair(i,
				"%s is not on offer, but the default cost applies to every pair without a price; "+
					"give this one a high price, or leave out --default-cost",
				r.Describe(e))
		case cost >= 0:
			in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: cost})
		}
	}
	// A file with prices stays one, even if none of them is left as an offer.
	if len(in.Offers) == 0 {
		in.Offers = nil
		if r.Priced && in.DefaultCost == nil {
			in.DefaultCost = new(math.Inf(1))
		}
	}
	return nil
}
