package cli

import (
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
			return usagef("--budget counts the single losses that do harm, so it does not go with --losses %d; "+
				"leave out one of the two, or see what each number of losses costs with 'rmaopt tradeoff --losses'",
				losses)
		}
		return run(cmd, args)
	}
}
