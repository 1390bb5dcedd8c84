package rmaopt

import (
	"context"
	"errors"
	"fmt"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// withoutPlan is the end of a search that has found no plan within the instance's MaxNew.
func (a *augmentation) withoutPlan(found attempt[model.Edge], stopped error) (*model.Result, error) {
	switch {
	case found.impossible:
		return a.shortfall(found, model.Shortfall{})
	case stopped != nil:
		return nil, stopped
	case a.Method == Heuristic:
		return nil, notApplicable("the heuristic found no plan within the limits on new edges, " +
			"and cannot tell whether there is one; choose auto")
	default:
		return nil, errors.New("no plan within the limits on new edges was found, " +
			"and the prices have too many digits to prove that there is none")
	}
}

// shortfall lets the verifier confirm, from the certificate, that a limit leaves no plan.
func (a *augmentation) shortfall(found attempt[model.Edge], claim model.Shortfall) (*model.Result, error) {
	proved, err := verify.Shortfall(context.WithoutCancel(a.search), a.in, a.Requirement, found.certificate)
	if err != nil {
		return nil, unverified(found.method, err)
	}
	if proved.OverBudget != claim.OverBudget {
		return nil, unverified(found.method, fmt.Sprintf("its certificate proves %+v", *proved))
	}
	result := &model.Result{
		Outcome:   model.Outcome{Status: model.Infeasible, Method: found.method},
		Shortfall: &claim,
	}
	if a.Certificate {
		result.Certificate = found.certificate
	}
	return result, nil
}
