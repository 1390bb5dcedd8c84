package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// mostLimitedOffers is the limit of brute force with caps or a budget, where it tries every set.
const mostLimitedOffers = 16

func hasLimits(in *model.Instance, req model.Requirement) bool {
	return in.MaxNew != nil || req.Budget.Given
}

// bestLimitedPlan tries every set of offers. It adds prices exactly, as a budget needs.
func bestLimitedPlan(ctx context.Context, in *model.Instance, req model.Requirement, offers []model.Offer,
	robust func([]model.Edge) bool) (*model.Result, error) {
	if len(offers) > mostLimitedOffers {
		return nil, fmt.Errorf("%w: takes up to %d offers with caps or a budget",
			model.ErrNotApplicable, mostLimitedOffers)
	}
	best := &model.Result{Outcome: model.Outcome{Status: model.Infeasible}}
	var bestPaid []float64
	for set := range 1 << len(offers) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		plan := &model.Result{Outcome: model.Outcome{Status: model.Optimal}}
		var paid []float64
		for i, offer := range offers {
			if set>>i&1 == 1 {
				plan.Added = append(plan.Added, offer)
				plan.Cost += offer.Cost
				paid = append(paid, offer.Cost)
			}
		}
		added := EdgesOf(plan.Added)
		isAnswer := brute.KeepsToMaxNew(in, added)
		switch {
		case !req.Budget.Given:
			isAnswer = isAnswer && robust(added)
		case isAnswer && price.Affords(req.Budget.Most, paid):
			plan.WeakPoints, isAnswer = brute.WeakPoints(in, req, added)
		default:
			isAnswer = false
		}
		if !isAnswer {
			continue
		}
		more := len(plan.WeakPoints) - len(best.WeakPoints)
		if best.Status == model.Infeasible || more < 0 || more == 0 && price.Less(paid, bestPaid) {
			best = plan
			bestPaid = paid
		}
	}
	best.LowerBound = best.Cost
	best.WeakPointsBound = len(best.WeakPoints)
	return best, nil
}

// checkInfeasible verifies a claim that there is no answer. If only a limit stands in the way, that
// takes a certificate; a claim without one is left to [Comparison.compareVerdicts].
func checkInfeasible(ctx context.Context, in *model.Instance, req model.Requirement,
	certificate *model.Certificate) error {
	obstacle, err := verify.Feasible(in, req)
	switch {
	case err != nil || obstacle != nil:
		return err
	case !hasLimits(in, req):
		return errors.New("it says infeasible, but there is an answer")
	case certificate != nil:
		_, err = verify.Shortfall(ctx, in, req, certificate)
	}
	return err
}

// recordWeakPoints takes over what a result for a budget claims, if the verdict bears it out.
func (run *Run) recordWeakPoints(result *model.Result, verdict *model.Verdict) error {
	weak := len(verdict.Critical)
	switch {
	case !verdict.Staffed:
		return errors.New("its edges give no full assignment")
	case len(result.WeakPoints) != weak:
		return fmt.Errorf("it says that it leaves %d weak points, but it leaves %d",
			len(result.WeakPoints), weak)
	}
	run.WeakPoints = &weak
	run.WeakPointsBound = &result.WeakPointsBound
	if result.Certificate != nil {
		run.ProvedWeakPoints = &verdict.ProvedWeakPoints
	}
	return nil
}

// weak counts the weak points of the run's answer, which has none without a budget.
func (run Run) weak() int {
	if run.WeakPoints == nil {
		return 0
	}
	return *run.WeakPoints
}

// compareVerdicts holds each claim of infeasibility, and each bound on the weak points, against the
// answer with the fewest.
func (c *Comparison) compareVerdicts() {
	var best Run
	fewest := math.MaxInt
	for _, run := range c.Runs {
		if run.Cost != nil && run.weak() < fewest {
			best = run
			fewest = run.weak()
		}
	}
	for _, run := range c.Runs {
		if run.Status == model.Infeasible && best.Cost != nil {
			c.Disagreements = append(c.Disagreements,
				fmt.Sprintf("%s says infeasible, but %s has an answer", run, best))
		}
		if run.WeakPointsBound == nil {
			continue
		}
		bound := *run.WeakPointsBound
		if run.ProvedWeakPoints != nil {
			bound = max(bound, *run.ProvedWeakPoints)
		}
		if bound > fewest {
			c.Disagreements = append(c.Disagreements,
				fmt.Sprintf("%s says that no plan has fewer than %d weak points, but that of %s has %d",
					run, bound, best, fewest))
		}
	}
}
