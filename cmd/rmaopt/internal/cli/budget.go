package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// addBudget adds --budget to a command that has its RunE. The amount is read only
// when the command runs, since --decimal bears on it and may come later.
func (in *input) addBudget(cmd *cobra.Command, req *model.Requirement) {
	var text string
	addFlag(cmd, &text, "budget", parseText,
		"leave the fewest weak points for at most this `AMOUNT`; inf protects all that can be", "inf")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if text == "" {
			return run(cmd, args)
		}
		req.Budget, err = format.ParseBudget(text, in.options)
		if err != nil {
			return err
		}
		if losses := req.Losses.Count(); losses != 1 {
			return usagef("--budget counts the single losses that do harm, so it does not go with "+
				"--losses %d; leave out one of the two. 'rmaopt tradeoff --losses R' shows what each "+
				"number of losses costs", losses)
		}
		return run(cmd, args)
	}
}

// budgetText writes a budget as --budget takes it.
func budgetText(budget model.Budget) string {
	if math.IsInf(budget.Most, 1) {
		return "inf"
	}
	return amount(budget.Most)
}

// concludePlan is [files.conclude] for a result that may have weak points or a shortfall.
func (f *files) concludePlan(j *job, r *model.Result) error {
	var summary string
	switch {
	case r.Shortfall != nil && r.Shortfall.OverBudget:
		summary = "infeasible within the budget; a plan with no protection has " +
			standing(r.Shortfall.Staffing)
	case r.Shortfall != nil:
		summary = "infeasible within the limits of --max-new"
	case r.Obstacle != nil && r.Obstacle.Loss != nil && r.Losses.Count() == 1:
		summary = "infeasible; --budget inf protects all that can be protected"
	case r.Budget.Given && r.Status != model.Infeasible:
		summary = string(r.Status) + ", " + standingWithin(r.Outcome, len(r.WeakPoints), r.WeakPointsBound)
	default:
		return f.conclude(j, r.Outcome)
	}
	if r.Limit != "" {
		summary += " (limit: " + string(r.Limit) + ")"
	}
	// Even an optimal plan has weak points, for which CSV has no place.
	if f.path != standard || f.form == format.CSV {
		f.note("%s: %s", nameOf(j.path), summary)
	}
	return noUnless(r.Status != model.Infeasible)
}

// standingWithin is [standing] for a budget. The bound on the cost matters only once that on
// the weak points is met.
func standingWithin(o model.Outcome, weak, fewest int) string {
	if fewest < weak {
		return fmt.Sprintf("%s (lower bound %d), cost %s", weakPoints(weak), fewest, amount(o.Cost))
	}
	return weakPoints(weak) + ", " + standing(o)
}

func weakPoints(count int) string {
	if count == 1 {
		return "1 weak point"
	}
	return fmt.Sprint(count, " weak points")
}
