package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// weakPointProver checks certificates that bound the cost of the plans with at most W weak points.
//
// Every plan that reaches k has the unavoidable weak points U₀. So it has at most W exactly if it
// has at most W − |U₀| in the instance in which those are marked safe.
type weakPointProver struct {
	budget *budget
	// in has U₀ marked safe, and req has no budget.
	in          *model.Instance
	req         model.Requirement
	goals       []int
	unavoidable int
}

// proveWithin sets the proved weak points of a verdict for a budget. It returns the bound on the cost
// of the plans that have no more weak points than the verdict's. The certificate may be nil.
func proveWithin(
	b *budget, in *model.Instance, req model.Requirement, goals []int, c *model.Certificate, v *model.Verdict,
) (*big.Rat, error) {
	var unavoidable []model.Loss
	if !v.Robust {
		var err error
		unavoidable, err = unavoidableLosses(b.ctx, in, req.Fail, goals)
		if err != nil {
			return nil, err
		}
	}
	v.ProvedWeakPoints = len(unavoidable)
	if c == nil {
		return new(big.Rat), nil
	}
	p := &weakPointProver{
		budget: b, in: markedSafe(in, unavoidable), req: req, goals: goals, unavoidable: len(unavoidable),
	}
	p.req.Budget = model.Budget{}
	if c.Fewer != nil {
		if c.Fewer.Fewer != nil {
			return nil, rejectf(`the certificate under "fewer" has a "fewer" of its own`)
		}
		bound, err := p.prove(c.Fewer)
		if err != nil {
			return nil, fmt.Errorf("fewer: %w", err)
		}
		if bound.exceedsBudget(req.Budget) || bound.exceedsDearest(in) {
			v.ProvedWeakPoints = min(*c.Fewer.WeakPoints, math.MaxInt-1) + 1
		}
	}
	bound, err := p.prove(c)
	if err != nil || *c.WeakPoints < len(v.Critical) {
		return new(big.Rat), err
	}
	return bound.amount(), nil
}

// prove returns the bound of a certificate for its own number of weak points.
func (p *weakPointProver) prove(c *model.Certificate) (costBound, error) {
	switch {
	case c.WeakPoints == nil:
		return costBound{}, rejectf("a certificate for a budget must say how many weak points it allows")
	case *c.WeakPoints < p.unavoidable:
		return costBound{}, rejectf("the certificate is for %d weak points, and every plan has at least %d",
			*c.WeakPoints, p.unavoidable)
	}
	s := newSetting(p.budget, p.in, p.req, p.goals)
	s.weakPoints = *c.WeakPoints - p.unavoidable
	s.plain = s.plain && s.weakPoints == 0
	var start *matching
	if s.plain {
		start = emptyMatching(newBigraph(p.in, nil))
	}
	return s.prove(start, c)
}

// markedSafe returns a copy of the instance in which some losses cannot happen. Only a listed pair
// can be safe, so an unlisted one becomes an offer at the same price.
func markedSafe(in *model.Instance, losses []model.Loss) *model.Instance {
	marked := *in
	marked.SafeLeft = slices.Clip(in.SafeLeft)
	marked.SafeRight = slices.Clip(in.SafeRight)
	var pairs []model.Edge
	for _, loss := range losses {
		switch {
		case loss.Right == none:
			marked.SafeLeft = append(marked.SafeLeft, loss.Left)
		case loss.Left == none:
			marked.SafeRight = append(marked.SafeRight, loss.Right)
		default:
			pairs = append(pairs, model.Edge(loss))
		}
	}
	marked.SafeEdges = slices.Concat(in.SafeEdges, pairs)
	price, buyable := in.UnlistedCost()
	if !buyable || len(pairs) == 0 {
		return &marked
	}
	marked.DefaultCost = &price
	marked.Offers = slices.Clip(in.Offers)
	listed := newPairSet(len(in.Left), in.Edges, offeredEdges(in))
	for _, e := range pairs {
		if !listed.has(e) {
			marked.Offers = append(marked.Offers, model.Offer{Edge: e, Cost: price})
		}
	}
	return &marked
}
