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
		Capacity: r.Capacity, Demand: r.Demand, PairCapacity: r.PairCapacity, Scenarios: r.Scenarios,
		MaxNew: r.MaxNew,
	}
	// The names and the pairs do not touch, and each takes a while in a large file.
	var similar [][2]string
	awaitNames := input.Start(func() {
		in.Left, in.Right = r.Left.Names(), r.Right.Names()
		similar = append(similarNames(r.Ctx, r.Left), similarNames(r.Ctx, r.Right)...)
	})
	err := r.settleRepeats()
	if err == nil {
		r.splitPairs(in)
	}
	awaitNames()
	r.warnSimilar(similar)
	if err != nil {
		return nil, err
	}
	return in, r.Ctx.Err()
}

// splitPairs sorts the listed pairs into edges, offers, forbidden pairs and safe edges.
func (r *State) splitPairs(in *model.Instance) {
	// Where no unlisted pair can be bought, there is no need to forbid one.
	buyable := !r.Priced
	if in.DefaultCost != nil {
		buyable = !math.IsInf(*in.DefaultCost, 1)
	}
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
		case cost == Forbidden && buyable:
			in.Forbidden = append(in.Forbidden, e)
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
	r.warnOfLastBan(in)
}

// warnOfLastBan points out an edge list whose only price is an inf in its last row. Edge lists
// that the first release wrote end so if nothing can be bought.
func (r *State) warnOfLastBan(in *model.Instance) {
	isList := r.Summary.Form == CSV && !r.Summary.Grid && r.PriceList == nil
	last := len(r.Pairs) - 1
	if isList && len(in.Forbidden) == 1 && in.DefaultCost == nil && r.Cost(last) == Forbidden {
		r.Warn(int(r.Places[last]), 0,
			"only %s is forbidden, and the other missing edges cost 1; --default-cost 1 or inf settles it",
			r.Describe(r.Pairs[last]))
	}
}
