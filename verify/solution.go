package verify

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rmaopt/rmaopt/model"
)

// Claim is what a solver says about an instance.
type Claim struct {
	// Added are the edges to buy.
	Added []model.Edge

	// Hint is optional. It is a matching to start from, which saves time if
	// it is a largest one and does no harm if it is wrong.
	Hint []model.Edge

	// Certificate is optional. Without one the proved bound is 0.
	Certificate *model.Certificate
}

// Solution says whether the added edges make the instance robust, what they
// cost, and how much of that the certificate proves necessary.
// [model.Largest] means the largest matching before the edges are added.
//
// A set that is not robust is no error. An added edge that is repeated, exists,
// is forbidden or is not on offer is an error that wraps [ErrRejected], and so is a
// certificate that is malformed, is for another requirement or goes beyond
// the limits in docs/certificates.md. So is a set that costs more than the budget,
// or has more edges at a vertex than [model.Instance.MaxNew] allows.
func Solution(
	ctx context.Context, in *model.Instance, req model.Requirement, claim Claim,
) (*model.Verdict, error) {
	if err := validate(in, req); err != nil {
		return nil, err
	}
	cost, err := priceOf(in, claim.Added)
	if err != nil {
		return nil, err
	}
	if err := checkLimits(in, req, claim.Added, cost); err != nil {
		return nil, err
	}
	diagnosis, goals, m, err := judge(ctx, in, req, claim)
	if err != nil {
		return nil, err
	}
	verdict := &model.Verdict{Diagnosis: *diagnosis, Cost: nearest(cost)}
	verdict.Staffed = isStaffed(diagnosis)
	bound := new(big.Rat)
	isBestButForCost := verdict.Robust
	switch {
	case req.Budget.Given:
		bound, err = proveWithin(newBudget(ctx), in, req, goals, claim.Certificate, verdict)
		if err != nil {
			return nil, err
		}
		isBestButForCost = verdict.Staffed && verdict.ProvedWeakPoints == len(verdict.Critical)
	case claim.Certificate != nil:
		proved, err := provedBound(newBudget(ctx), in, req, goals, m, claim.Certificate)
		if err != nil {
			return nil, err
		}
		bound = proved.amount()
	}
	verdict.ProvedLowerBound = roundedDown(bound)
	if bound.Cmp(cost) == 0 {
		verdict.ProvedLowerBound = verdict.Cost
		verdict.Optimal = isBestButForCost
	}
	return verdict, nil
}

// isStaffed says that nothing is short before a loss. An obstacle has as few losses as any.
func isStaffed(d *model.Diagnosis) bool { return d.Obstacle == nil || d.Obstacle.Loss != nil }

// judge returns the diagnosis of the graph with the added edges, the k of each
// scenario, and in a plain case a largest matching.
func judge(
	ctx context.Context, in *model.Instance, req model.Requirement, claim Claim,
) (d *model.Diagnosis, goals []int, m *matching, err error) {
	if !in.IsPlain(req) {
		d, goals, err = diagnoseRoster(ctx, in, req, claim.Added)
		return d, goals, nil, err
	}
	m, k, err := matchWith(ctx, in, req, claim.Added, claim.Hint)
	if err != nil {
		return nil, nil, nil, err
	}
	return diagnose(in, m, k, req.Fail), []int{k}, m, nil
}

// priceOf returns the exact price of the edges, if they can all be bought.
func priceOf(in *model.Instance, added []model.Edge) (*big.Rat, error) {
	for _, e := range added {
		if !inRange(e.Left, len(in.Left)) || !inRange(e.Right, len(in.Right)) {
			return nil, rejectf("the added pair (%d, %d) is outside the %d left and %d right vertices",
				e.Left, e.Right, len(in.Left), len(in.Right))
		}
	}
	set := newPairSet(len(in.Left), added)
	for _, e := range in.Edges {
		if set.has(e) {
			return nil, rejectf("%s exists already", describe(in, e))
		}
	}
	for _, e := range in.Forbidden {
		if set.has(e) {
			return nil, rejectf("%s is forbidden", describe(in, e))
		}
	}
	var sum priceSum
	listed, seen := make([]bool, len(added)), make([]bool, len(added))
	for _, offer := range in.Offers {
		if i := set.find(offer.Edge); i != none {
			listed[i] = true
			sum.add(offer.Cost)
		}
	}
	unlistedCost, buyable := in.UnlistedCost()
	for _, e := range added {
		i := set.find(e)
		switch {
		case seen[i]:
			return nil, rejectf("%s is added twice", describe(in, e))
		case !listed[i] && !buyable:
			return nil, rejectf("%s is not on offer", describe(in, e))
		case !listed[i]:
			sum.add(unlistedCost)
		}
		seen[i] = true
	}
	return sum.exact(), nil
}

func describe(in *model.Instance, e model.Edge) string {
	return fmt.Sprintf("the pair (%q, %q)", in.Left[e.Left], in.Right[e.Right])
}

func inRange(v int32, count int) bool { return v >= 0 && int(v) < count }
