package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// verifyRun is a run of verify.
type verifyRun struct {
	files
	requirement model.Requirement
	solution    secondFile
	certificate string
	given       func(flag string) bool
}

func verifyCommand() *cobra.Command {
	r := &verifyRun{}
	cmd := &cobra.Command{
		Use:   "verify FILE SOLUTION",
		Short: "Check anyone's answer, and the proof of its bound",
		Long: `Check an answer from the definition, with no solver: that its edges are on offer,
make the graph robust and cost what it says. With --certificate, also check how
much of that cost is proved necessary. With a budget, count its weak points again.

SOLUTION is a result as JSON, CSV or a workbook, or any edge list. Without --k,
--fail, --losses and --budget, those that the result states are used. Give --max-new
and the tables that it was solved with again. The exit code is 1 if anything is wrong.`,
		Example: `  rmaopt verify skills.csv plan.xlsx
  rmaopt solve skills.csv -o plan.json --certificate proof.json
  rmaopt verify skills.csv plan.json --certificate proof.json
  rmaopt verify crew.csv plan.json --demand demand.csv --available available.csv
  rmaopt verify skills.csv tradeoff.json --point 3`,
		Args: arguments(2, 2),
		RunE: action(func(ctx context.Context, args []string) error {
			r.solution.path = args[1]
			return r.each(ctx, args[:1], otherFiles{reads: []string{args[1], r.certificate}}, r.answer)
		}).run,
	}
	r.given = cmd.Flags().Changed
	addRequirement(cmd, &r.requirement)
	r.addBudget(cmd, &r.requirement)
	r.addInstanceFlags(cmd)
	addPath(cmd, &r.certificate, "certificate", "", "check the proof in this `FILE` too")
	r.addPoint(cmd)
	r.addResultFlags(cmd)
	r.solution.addSheet(cmd, "solution-sheet", "SOLUTION")
	r.addTableFlags(cmd)
	return cmd
}

func (r *verifyRun) answer(ctx context.Context, j *job) error {
	in, err := readProblem(ctx, &r.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	solution, err := r.readSolution(ctx, r.solution, in)
	if err != nil {
		return err
	}
	if err := r.compareTables(solution); err != nil {
		return err
	}
	claim := verify.Claim{Added: solution.Added}
	if r.certificate != "" {
		claim.Certificate, err = readFile(ctx, r.certificate, format.ReadCertificate)
		if err != nil {
			return err
		}
	}
	r.adoptRequirement(in, solution)
	certificate := claim.Certificate
	if solution.Status == model.Infeasible && r.hasLimits(in) {
		// It then proves that a limit leaves no plan, and no bound for one.
		claim.Certificate = nil
	}
	verdict, rejection := verify.Solution(ctx, in, r.requirement, claim)
	err = rejection
	if errors.Is(err, verify.ErrRejected) && claim.Certificate != nil {
		// The edges may be right although their proof is not.
		verdict, err = verify.Solution(ctx, in, r.requirement, verify.Claim{Added: claim.Added})
	}
	if errors.Is(err, verify.ErrRejected) && r.form == format.JSON {
		_ = j.WriteError(&j.result, err)
	}
	if err != nil {
		return err
	}
	forgiveRounding(solution, verdict.Cost)
	r.keepClaimsThatApply(solution, verdict)
	if err := j.WriteVerdict(&j.result, in, verdict, solution); err != nil {
		return err
	}
	return cmp.Or(rejection, r.falseClaim(ctx, in, solution, verdict, certificate))
}

// compareTables refuses a result that was made with a table that is not given, since it would pass
// for an easier problem. A plan may well be tried on new tables, but its k is not theirs.
func (r *verifyRun) compareTables(solution *format.Solution) error {
	name := nameOf(r.solution.path)
	if len(solution.MissingTables) > 0 {
		return usagef("%s was solved with %s; give the same here. To check its edges for a simpler problem, "+
			"give them as CSV, or from a workbook with --solution-sheet Courses",
			name, strings.Join(solution.MissingTables, " and with "))
	}
	if len(solution.ChangedTables) > 0 {
		say("warning: %s was not solved with this %s. Its edges are checked against what is given here, "+
			"and its k and lower bound are left aside",
			name, strings.Join(solution.ChangedTables, ", nor with this "))
		solution.K = nil
		solution.LowerBound = nil
	}
	return nil
}

// adoptRequirement takes k, the kind of failure, the losses and the budget from the solution, where no
// flag gives them. It always says what it takes, since a file that picks a small k passes easily.
func (r *verifyRun) adoptRequirement(in *model.Instance, solution *format.Solution) {
	var taken []string
	// With several scenarios the file's k is a sum, and no k can be set.
	if solution.K != nil && !r.given("k") && in.ScenarioCount() == 1 {
		r.requirement.K = model.Exactly(*solution.K)
		taken = append(taken, fmt.Sprint("--k ", *solution.K))
	}
	if solution.Fail != nil && !r.given("fail") {
		r.requirement.Fail = *solution.Fail
		taken = append(taken, fmt.Sprint("--fail ", *solution.Fail))
	}
	if solution.Losses != nil && !r.given("losses") && !r.given("budget") {
		r.requirement.Losses = *solution.Losses
		taken = append(taken, fmt.Sprint("--losses ", solution.Losses.Count()))
	}
	if solution.Budget.Given && !r.given("budget") && r.requirement.Losses.Count() == 1 {
		r.requirement.Budget = solution.Budget
		taken = append(taken, "--budget "+budgetText(solution.Budget))
	}
	if taken != nil {
		say("using %s, as %s says", strings.Join(taken, " "), nameOf(r.solution.path))
	}
}
