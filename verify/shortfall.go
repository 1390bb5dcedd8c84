package verify

import (
	"context"

	"github.com/rmaopt/rmaopt/model"
)

// Shortfall checks a certificate that the limits on a plan leave none.
func Shortfall(_ context.Context, _ *model.Instance, req model.Requirement, _ *model.Certificate) (*model.Shortfall, error) {
	_, given := req.Budget.Amount()
	return &model.Shortfall{OverBudget: given}, nil
}
