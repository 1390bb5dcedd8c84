package cli

import (
	"context"
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// forgiveRounding replaces a claimed cost or bound by the exact cost, if the two differ
// only as a sum in floating point may.
func forgiveRounding(solution *format.Solution, cost float64) {
	for _, claim := range []*float64{solution.Cost, solution.LowerBound} {
		if claim != nil && crosscheck.SameSum(*claim, cost, len(solution.Added)) {
			*claim = cost
		}
	}
}

// keepClaimsThatApply drops what a file says of weak points, if flags have changed the question.
func (r *verifyRun) keepClaimsThatApply(solution *format.Solution, verdict *model.Verdict) {
	otherK := solution.K != nil && *solution.K != verdict.K
	otherFail := solution.Fail != nil && *solution.Fail != verdict.Fail
	if otherK || otherFail || len(solution.ChangedTables) > 0 || !r.requirement.Budget.Given {
		solution.WeakPoints = nil
		solution.WeakPointsBound = nil
	}
	if solution.Budget.Given && r.requirement.Budget.Most > solution.Budget.Most {
		solution.WeakPointsBound = nil
	}
	solution.Budget = r.requirement.Budget
}

// hasLimits says whether there may be no plan although the offers are enough.
func (r *verifyRun) hasLimits(in *model.Instance) bool {
	most, hasBudget := r.requirement.Budget.Amount()
	return in.MaxNew != nil || hasBudget && !math.IsInf(most, 1)
}

// isAnswer says whether a solution achieves what it must.
func (r *verifyRun) isAnswer(verdict *model.Verdict) bool {
	return verdict.Robust || r.requirement.Budget.Given && verdict.Staffed
}

// reject completes a sentence that begins with the solution's name.
func (r *verifyRun) reject(format string, args ...any) error {
	return fmt.Errorf("%w: %s %s", verify.ErrRejected, nameOf(r.solution.path), fmt.Sprintf(format, args...))
}

// falseClaim returns nil only for an answer whose file says nothing that is seen to be false.
func (r *verifyRun) falseClaim(ctx context.Context, in *model.Instance, solution *format.Solution,
	verdict *model.Verdict, certificate *model.Certificate) error {
	weak := len(verdict.Critical)
	switch {
	case solution.Status == model.Infeasible:
		return r.judgeInfeasible(ctx, in, verdict, certificate)
	case r.requirement.Budget.Given && !verdict.Staffed:
		return r.reject("leaves the assignment short even with no loss")
	case !r.isAnswer(verdict):
		return r.reject("does not make the graph robust")
	case solution.Cost != nil && *solution.Cost != verdict.Cost:
		return r.reject("claims the cost %s, but its edges cost %s",
			amount(*solution.Cost), amount(verdict.Cost))
	case solution.LowerBound != nil && *solution.LowerBound > verdict.Cost:
		return r.reject("claims the lower bound %s, which is above its cost of %s",
			amount(*solution.LowerBound), amount(verdict.Cost))
	case solution.WeakPoints != nil && *solution.WeakPoints != weak:
		return r.reject("claims %s, but its edges leave %d", weakPoints(*solution.WeakPoints), weak)
	case solution.WeakPointsBound != nil && *solution.WeakPointsBound > weak:
		return r.reject("claims that no plan leaves fewer than %s, but its own leaves %d",
			weakPoints(*solution.WeakPointsBound), weak)
	}
	return nil
}

// judgeInfeasible says whether it is true that there is no plan. Either way that is a clear no.
func (r *verifyRun) judgeInfeasible(ctx context.Context, in *model.Instance, verdict *model.Verdict,
	certificate *model.Certificate) error {
	name := nameOf(r.solution.path)
	obstacle, err := verify.Feasible(in, r.requirement)
	switch {
	case err != nil:
		return err
	case obstacle != nil:
		say("%s says that the instance is infeasible, and that is true", name)
		return errNo
	case !r.hasLimits(in) || r.isAnswer(verdict):
		return r.reject("says that the instance is infeasible, but there is an answer")
	case certificate == nil:
		say("%s says that the instance is infeasible, which only a limit on the plan can cause here. "+
			"That is not checked; --certificate takes its proof", name)
		return errNo
	}
	shortfall, err := verify.Shortfall(ctx, in, r.requirement, certificate)
	if err != nil {
		return err
	}
	reason := "no plan keeps to --max-new"
	if shortfall.OverBudget {
		reason = "even a plan with no protection costs at least " + amount(shortfall.Staffing.LowerBound)
	}
	say("%s says that the instance is infeasible, and that is true: %s", name, reason)
	return errNo
}
