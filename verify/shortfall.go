package verify

import (
	"context"

	"github.com/rmaopt/rmaopt/model"
)

// Shortfall checks a certificate that the limits on a plan leave none, although some purchase would
// do without them. With a budget the certificate is for no loss, and otherwise for the requirement.
//
// A bound above the dearest plan within [model.Instance.MaxNew] shows that there is no plan at any
// price. Otherwise a bound above the budget gives OverBudget, and is the LowerBound of Staffing.
// Any other certificate, or none, is an error that wraps [ErrRejected].
func Shortfall(
	ctx context.Context, in *model.Instance, req model.Requirement, certificate *model.Certificate,
) (*model.Shortfall, error) {
	if err := validate(in, req); err != nil {
		return nil, err
	}
	switch {
	case in.MaxNew == nil && !req.Budget.Given:
		return nil, rejectf("there is neither a budget nor a limit on new edges to fall short of")
	case certificate == nil:
		return nil, rejectf("it takes a certificate to show that the limits leave no plan")
	}
	required := mandatory(req)
	goals, err := scenarioGoals(newMeter(ctx), in, required)
	if err != nil {
		return nil, err
	}
	bound, err := provedBound(newBudget(ctx), in, required, goals, nil, certificate)
	if err != nil {
		return nil, err
	}
	shortfall := &model.Shortfall{}
	switch {
	case bound.exceedsDearest(in):
	case bound.exceedsBudget(req.Budget):
		shortfall.OverBudget = true
		shortfall.Staffing.LowerBound = priceAtMost(bound.amount())
	default:
		return nil, rejectf("the certificate proves a cost of %v, which rules out no plan within the limits",
			priceAtMost(bound.amount()))
	}
	// Where no purchase helps, any bound is true, and no limit is to blame.
	obstacle, err := rosterObstacle(ctx, in, required)
	if err != nil {
		return nil, err
	}
	if obstacle != nil {
		return nil, rejectf("there is no plan even without the limits")
	}
	return shortfall, nil
}
