package cli

import (
	"cmp"
	"context"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/report"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// solveRun is a run of solve.
type solveRun struct {
	files
	search search

	explain                        bool
	start                          secondFile
	certificate, report, augmented string
	augmentedForm                  format.Form
}

func solveCommand() *cobra.Command {
	r := &solveRun{}
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Find the cheapest edges that make a graph robust",
		Long: `Find the cheapest edges to add so that a full assignment survives losses: by
default of any one edge, and with --losses and --fail of several edges or people
at once. --demand, --capacity, --available and --scenarios describe a roster.

With --budget, find the plan that leaves the fewest weak points for the money: the
single losses that are not survived. --max-new limits the new edges of each person.

FILE is an edge list or a grid (CSV, TSV, XLSX), Matrix Market or JSON, and - is
standard input. In an edge list, an empty cost is an edge that exists:

  worker,task,cost
  Ada,Lathe,
  Ada,Weld,120.50

With no price anywhere, every missing edge costs 1. Ctrl-C prints the best answer
so far. The exit code is 1 if there is no plan.`,
		Example: `  rmaopt solve skills.csv --explain
  rmaopt solve skills.xlsx --costs prices.csv --fail left -o plan.xlsx --report plan.html
  rmaopt solve crew.csv --demand demand.csv --available available.csv --fail left --losses 2
  rmaopt solve crew.csv --demand demand.csv --fail left --budget 500 --max-new 1
  rmaopt solve large.csv --time-limit 2m --gap 0.5% -o plan.json
  rmaopt solve site-*.csv --format json`,
		Args: arguments(1, math.MaxInt),
		RunE: action(r.run).run,
	}
	addRequirement(cmd, &r.search.options.Requirement)
	r.addBudget(cmd, &r.search.options.Requirement)
	r.addInstanceFlags(cmd)
	r.search.addFlags(cmd, rmaopt.Methods()...)
	r.start.addFlags(cmd, "start", "start from the solution in this `FILE`")
	r.addPoint(cmd)
	r.addPlanFlags(cmd)
	cmd.Flags().BoolVar(&r.explain, "explain", false,
		"show the assignment, and how to repair it after losses that were not survived before")
	addPath(cmd, &r.certificate, "certificate", "", "also write the proof of the bounds to this `FILE`")
	addPath(cmd, &r.report, "report", "", "also write a page to read to this HTML `FILE`")
	addPath(cmd, &r.augmented, "write-augmented", "",
		"also write the instance with the edges added to this .csv, .mtx or .json `FILE`")
	r.addTableFlags(cmd)
	return cmd
}

func (r *solveRun) run(ctx context.Context, paths []string) (err error) {
	if len(paths) > 1 && cmp.Or(r.certificate, r.report, r.augmented, r.start.path) != "" {
		return usagef("--certificate, --report, --write-augmented and --start are for one input "+
			"file, and there are %d", len(paths))
	}
	if r.options.Point != 0 && r.start.path == "" {
		return usagef("--point chooses a plan in the file of --start, and none is given")
	}
	r.augmentedForm, err = formFor(r.augmented, format.CSV, format.MatrixMarket, format.JSON)
	if err != nil {
		return err
	}
	switch form := r.asked(); {
	case form == format.CSV && r.explain:
		return usagef("CSV has no place for --explain; choose --format text or json")
	case form == format.XLSX && r.explain:
		return usagef("a workbook has no place for --explain; --report writes a page that has the repairs")
	case form == format.XLSX && len(paths) > 1:
		return usagef("a workbook holds one plan, and there are %d input files; choose CSV or JSON",
			len(paths))
	}
	r.search.options.Certificate = r.certificate != ""
	more := otherFiles{reads: []string{r.start.path}, writes: []string{r.certificate, r.report, r.augmented}}
	return r.search.each(ctx, &r.files, paths, more, r.answer)
}

func (r *solveRun) answer(ctx context.Context, j *job) error {
	in, err := readProblem(ctx, &r.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	if r.augmentedForm == format.MatrixMarket && len(in.SafeEdges)+len(in.SafeLeft)+len(in.SafeRight) > 0 {
		return usagef("Matrix Market cannot hold what is marked safe; " +
			"give --write-augmented a .csv or .json file")
	}
	options := r.search.options
	options.Decomposition, err = readDecomposition(ctx, r.search.decomposition, nil,
		len(in.Left)+len(in.Right))
	if err != nil {
		return err
	}
	if r.start.path != "" {
		start, err := r.readSolution(ctx, r.start, in)
		if err != nil {
			return err
		}
		options.Start = append([]model.Edge{}, start.Added...) // not nil, even if there is no edge
	}
	result, err := watched(ctx, &r.files, j, in, options, rmaopt.Solve)
	if err != nil {
		return err
	}
	return r.write(ctx, j, in, result)
}

// write goes on after an output fails, so that the answer of a long run is not lost.
func (r *solveRun) write(ctx context.Context, j *job, in *model.Instance, result *model.Result) error {
	page := report.Plan{Source: filepath.Base(nameOf(j.path)), Instance: in, Result: result}
	req := r.search.options.Requirement
	feasible := result.Status != model.Infeasible
	worst := exitAnswer
	var err error
	if feasible && (r.explain || r.report != "") {
		page.Explanation, err = verify.Explain(in, req, crosscheck.EdgesOf(result.Added))
		worst = complain(err)
	}
	also := func(path string, possible bool, write func(io.Writer) error) {
		if path == "" {
			return
		}
		if !possible {
			say("warning: %s is not written, since the instance is infeasible", describe(path))
			return
		}
		err := writeTo(path, write)
		worst = max(worst, complain(err))
	}
	also(r.certificate, feasible || result.Shortfall != nil, func(w io.Writer) error {
		return format.WriteCertificate(w, result.Certificate)
	})
	if warning := partialCertificate(result); warning != "" {
		say("warning: %s", warning)
	}
	also(r.augmented, feasible, func(w io.Writer) error {
		return writeAugmented(w, r.augmented, r.augmentedForm, in, result.Added)
	})
	also(r.report, true, func(w io.Writer) (err error) {
		page.Before, err = verify.Check(in, req)
		if err != nil {
			return err
		}
		return writeReport(ctx, w, page)
	})
	if !r.explain {
		page.Explanation = nil
	}
	if err := j.WriteResult(&j.result, in, result, page.Explanation); err != nil {
		return err
	}
	conclusion := r.concludePlan(j, result)
	return exitStatus(max(worst, exitCode(conclusion)))
}
