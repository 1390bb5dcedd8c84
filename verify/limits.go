package verify

import (
	"math"
	"math/big"

	"github.com/rmaopt/rmaopt/model"
)

// mandatory returns what every plan must achieve. With a budget, that is k with no loss.
func mandatory(req model.Requirement) model.Requirement {
	if req.Budget.Given {
		req.Budget = model.Budget{}
		req.Losses = model.UpTo(0)
	}
	return req
}

// checkLimits rejects a plan that costs more than the budget, or has too many new edges at a vertex.
func checkLimits(in *model.Instance, req model.Requirement, added []model.Edge, cost *big.Rat) error {
	if isAbove(cost, req.Budget) {
		return rejectf("the added edges cost %v, above the budget of %v", nearest(cost), req.Budget.Most)
	}
	if in.MaxNew == nil {
		return nil
	}
	bought := make([]int32, len(in.Left))
	for _, e := range added {
		bought[e.Left]++
	}
	for u, count := range bought {
		if count > in.MaxNew[u] {
			return rejectf("%q may get at most %d new edges, and gets %d", in.Left[u], in.MaxNew[u], count)
		}
	}
	return nil
}

// isAbove says that there is a budget, and that it does not pay for the cost.
func isAbove(cost *big.Rat, b model.Budget) bool {
	return b.Given && !math.IsInf(b.Most, 1) && cost.Cmp(decimalOf(b.Most)) > 0
}

// costBound is what a certificate proves: each plan that it speaks of has prices which,
// each rounded down to whole units, sum to at least so many.
type costBound struct {
	units *big.Int
	unit  *unit
}

func (b costBound) amount() *big.Rat {
	return new(big.Rat).Mul(new(big.Rat).SetInt(b.units), b.unit.size)
}

func (b costBound) exceedsBudget(limit model.Budget) bool { return isAbove(b.amount(), limit) }

// exceedsDearest says that the bound is above D, which no plan within MaxNew can cost more than:
//
//	D = Σ over the left vertices u of min(MaxNew[u], right vertices) · (the dearest price at u, in units).
func (b costBound) exceedsDearest(in *model.Instance) bool {
	if in.MaxNew == nil {
		return false
	}
	dearest := make([]float64, len(in.Left))
	for _, offer := range in.Offers {
		dearest[offer.Left] = max(dearest[offer.Left], offer.Cost)
	}
	unlisted, buyable := in.UnlistedCost()
	total := new(big.Int)
	for u, price := range dearest {
		if buyable {
			price = max(price, unlisted)
		}
		edges := big.NewInt(int64(min(int(in.MaxNew[u]), len(in.Right))))
		total.Add(total, edges.Mul(edges, big.NewInt(b.unit.count(price))))
	}
	return b.units.Cmp(total) > 0
}
