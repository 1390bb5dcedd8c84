package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/report"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// defaultPoints is how many points there are without --points.
const defaultPoints = 10

// tradeoffRun is a run of tradeoff.
type tradeoffRun struct {
	files
	search search

	points   int
	byLosses bool
	report   string
}

func tradeoffCommand() *cobra.Command {
	r := &tradeoffRun{}
	cmd := &cobra.Command{
		Use:   "tradeoff FILE",
		Short: "Show what protection costs, from none to all that can be bought",
		Long: `Set cost against weak points, the single losses that a plan does not survive: from
the cheapest plan that has an assignment to the one that protects all it can. With
--losses R, give the cost of surviving 0, 1 and so on up to R losses instead.

Each point is a verified plan, and says whether it is proved. The points share the
time limit, and Ctrl-C prints those that there are. The exit code is 1 if not even
an assignment with no protection can be bought.`,
		Example: `  rmaopt tradeoff skills.csv --report tradeoff.html
  rmaopt tradeoff crew.csv --demand demand.csv --fail left --points 20 --time-limit 1m
  rmaopt tradeoff crew.csv --demand demand.csv --fail left --losses 3 -o costs.csv`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			r.byLosses = cmd.Flags().Changed("losses")
			if r.byLosses && cmd.Flags().Changed("points") {
				return usagef("with --losses there is a point for each number of losses; leave out --points")
			}
			more := otherFiles{writes: []string{r.report}}
			return r.search.each(cmd.Context(), &r.files, paths, more, r.answer)
		},
	}
	r.points = defaultPoints
	addFlag(cmd, &r.points, "points", parsePositive,
		fmt.Sprintf("give at most `N` points, from 2 to 1000 (default %d)", defaultPoints))
	addRequirement(cmd, &r.search.options.Requirement)
	r.addInstanceFlags(cmd)
	r.search.addFlags(cmd, rmaopt.Auto, rmaopt.Cuts)
	r.addResultFlags(cmd)
	addPath(cmd, &r.report, "report", "", "also write a page with a chart to this HTML `FILE`")
	r.addTableFlags(cmd)
	flags := cmd.Flags()
	flags.Lookup("losses").Usage = "give the cost of surviving 0 to `R` losses at once"
	flags.Lookup("time-limit").Usage = "stop after this `TIME` for all points together, such as 30s or 2m"
	return cmd
}

func (r *tradeoffRun) answer(ctx context.Context, j *job) error {
	in, err := readProblem(ctx, &r.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	points, err := r.trace(ctx, j, in)
	if err != nil {
		return err
	}
	worst := exitAnswer
	if r.report != "" {
		// The points of a long run are not lost if the page fails.
		worst = complain(writeTo(r.report, func(w io.Writer) error {
			return report.WriteTradeoff(w, filepath.Base(nameOf(j.path)), in, points)
		}))
	}
	if err := j.WriteTradeoff(&j.result, in, points); err != nil {
		return err
	}
	return exitStatus(max(worst, exitCode(r.concludePoints(ctx, j, points))))
}

// trace finds the points. A terminal shows how that stands, and a log gets a note for each.
func (r *tradeoffRun) trace(ctx context.Context, j *job, in *model.Instance) ([]*model.Result, error) {
	options := rmaopt.TradeoffOptions{Options: r.search.options, Points: r.points, ByLosses: r.byLosses}
	line := r.startProgress(j.began, "solving")
	defer line.stop()
	var found atomic.Int64
	if line != nil {
		options.Progress = func(state rmaopt.Progress) {
			line.show(fmt.Sprintf("plans found: %d; now %s", found.Load(), searchText(state, !r.byLosses)))
		}
	}
	options.Point = func(point *model.Result) {
		text := fmt.Sprintf("plans found: %d; last %s", found.Add(1), pointText(point))
		line.show(text)
		if line == nil && time.Since(j.began) > progressDelay {
			r.note("%s", text)
		}
	}
	return rmaopt.Tradeoff(ctx, in, options)
}

func pointText(point *model.Result) string {
	switch {
	case point.Budget.Given:
		return standingWithin(point.Outcome, len(point.WeakPoints), point.WeakPointsBound)
	case point.Status == model.Infeasible:
		return fmt.Sprintf("--losses %d, infeasible", point.Losses.Count())
	}
	return fmt.Sprintf("--losses %d, %s", point.Losses.Count(), standing(point.Outcome))
}

// concludePoints gives the exit status, and says what the result does not.
func (r *tradeoffRun) concludePoints(ctx context.Context, j *job, points []*model.Result) error {
	if points[0].Status == model.Infeasible {
		return r.concludePlan(j, points[0])
	}
	proved := 0
	for _, point := range points {
		if point.Status != model.Feasible {
			proved++
		}
	}
	if r.path != standard {
		r.note("%s: points: %d, proved: %d", nameOf(j.path), len(points), proved)
	}
	last := points[len(points)-1]
	switch {
	case r.byLosses && last.Status != model.Infeasible && len(points) <= r.search.options.Losses.Count():
		say("warning: the search was stopped before it had a plan for --losses %d", len(points))
	case !r.byLosses && ctx.Err() != nil && len(points) < r.points:
		say("warning: the search was stopped, so points may be missing")
	}
	return nil
}
