package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// crosscheckRun is a run of crosscheck, with or without --against.
type crosscheckRun struct {
	files
	contest crosscheck.Contest

	against, family, save string
	draw                  draw
	count                 int
}

func crosscheckCommand() *cobra.Command {
	r := &crosscheckRun{count: 100}
	cmd := &cobra.Command{
		Use:   "crosscheck [FILE]",
		Short: "Compare all methods and back ends, or test your own solver",
		Long: `Run every method and back end that applies, and brute force if the instance is
tiny. Verify each answer, and compare them. The exit code is 1 if they disagree.

With --against, test another solver on FILE or on a family of instances instead.
The command gets a file for {}: CSV, or JSON if the instance has counts or
scenarios. It gets the requirement for {k}, {fail}, {losses} and {budget}. It
prints the edges to buy, one "left,right" a line, or the word infeasible, or a
JSON result. Its first wrong answer is shrunk to a small file.`,
		Example: `  rmaopt crosscheck skills.csv --time-limit 5s
  rmaopt crosscheck --against './solver {}' --family sparse --size 8 --count 500
  rmaopt crosscheck --against 'python3 greedy.py {}' --heuristic --family scatter`,
		Args: arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := r.checkUsage(cmd.Flags().Changed, args); err != nil {
				return err
			}
			if r.against != "" {
				return r.testRival(cmd.Context(), args)
			}
			return r.each(cmd.Context(), args, otherFiles{}, r.compare)
		},
	}
	names, _ := families()
	r.contest.TimeLimit = 10 * time.Second
	addRequirement(cmd, &r.contest.Requirement)
	r.addBudget(cmd, &r.contest.Requirement)
	r.addInstanceFlags(cmd)
	addFlag(cmd, &r.contest.TimeLimit, "time-limit", parseTime,
		"the `TIME` for each method, or each run of the command (default 10s)")
	addFlag(cmd, &r.against, "against", parseText,
		"the shell `COMMAND` of another solver, with {} for the instance's file")
	cmd.Flags().BoolVar(&r.contest.Heuristic, "heuristic", false,
		"the command claims no optimum, unless its JSON says optimal")
	addFlag(cmd, &r.family, "family", parseText,
		"test the command on instances of this `FAMILY`; 'rmaopt generate' lists them", names...)
	r.draw.addFlags(cmd, 6, "the first `SEED`")
	addFlag(cmd, &r.count, "count", parsePositive, "test `N` instances (default 100)")
	addPath(cmd, &r.save, "save", "",
		"the `FILE` for the shrunk failure (default failure.csv or .json, with a number if that is taken)")
	r.addFlags(cmd, format.Text, format.JSON)
	r.addTableFlags(cmd)
	return cmd
}

// checkUsage refuses flags that make no sense together.
func (r *crosscheckRun) checkUsage(given func(flag string) bool, args []string) error {
	dependencies := []struct{ flag, needs string }{
		{"family", "against"}, {"heuristic", "against"}, {"save", "against"},
		{"size", "family"}, {"seed", "family"}, {"count", "family"},
	}
	for _, d := range dependencies {
		if given(d.flag) && !given(d.needs) {
			return usagef("--%s needs --%s", d.flag, d.needs)
		}
	}
	forFiles := []string{
		"costs", "default-cost", "safe", "demand", "capacity", "pair-capacity", "available", "scenarios",
	}
	for _, flag := range forFiles {
		if given(flag) && given("family") {
			return usagef("--%s is for a FILE, not for --family", flag)
		}
	}
	if _, capped := r.familyCap(); given("max-new") && given("family") && !capped {
		return usagef("with --family, --max-new takes a whole number from 0 to %d", model.MaxCount)
	}
	hasFile := len(args) == 1
	if hasFile == given("family") {
		return usagef("give either a FILE, or --against with --family")
	}
	return nil
}

// compare runs every method and back end on one file.
func (r *crosscheckRun) compare(ctx context.Context, j *job) error {
	in, err := readProblem(ctx, &r.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	line := r.startProgress(j.began, "checking")
	r.contest.Progress = line.show
	comparison, stopped := crosscheck.Compare(ctx, in, crosscheck.Entrants(), r.contest.Options)
	line.stop()
	if comparison == nil {
		return stopped
	}
	// Agreement takes two answers, and all runs.
	var unfinished error
	if stopped != nil {
		unfinished = errInterrupted
	} else if comparison.Answers() < 2 {
		unfinished = fmt.Errorf("there are too few answers to compare: %d", comparison.Answers())
	}
	agree := len(comparison.Disagreements) == 0 && unfinished == nil
	if r.form == format.JSON {
		version := jsonVersion
		if comparison.Losses != nil {
			version = rosterJSONVersion
		}
		err = writeJSON(&j.result, struct {
			Version int  `json:"version"`
			Agree   bool `json:"agree"`
			*crosscheck.Comparison
		}{version, agree, comparison})
	} else {
		err = writeComparison(&j.result, comparison, in.ScenarioCount(), agree)
	}
	return cmp.Or(err, noUnless(len(comparison.Disagreements) == 0), unfinished)
}

// writeComparison writes the table of runs as text.
func writeComparison(w io.Writer, c *crosscheck.Comparison, scenarios int, agree bool) error {
	var page, proofs strings.Builder
	optional := func(x *float64) string {
		if x == nil {
			return "-"
		}
		return amount(*x)
	}
	table := tabwriter.NewWriter(&page, 0, 0, 2, ' ', 0)
	header := "method\tsolver\tstatus\tcost\tbound\ttime"
	if c.Budget.Given {
		header += "\tweak points"
	}
	_, _ = fmt.Fprintf(table, "Checked %s.\n\n%s\n", checkedWith(c, scenarios), header)
	for _, run := range c.Runs {
		if run.Status == crosscheck.Skipped {
			continue
		}
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%.3fs",
			run.Method, cmp.Or(run.Backend, "-"), run.Status, optional(run.Cost),
			optional(run.LowerBound), run.Seconds)
		if run.WeakPoints != nil {
			_, _ = fmt.Fprintf(table, "\t%d, at least %d", *run.WeakPoints, *run.WeakPointsBound)
		}
		_, _ = fmt.Fprintln(table)
		if run.ProvedWeakPoints != nil {
			fmt.Fprintf(&proofs, "The certificate of %s proves the bound %d on the weak points.\n",
				run, *run.ProvedWeakPoints)
		}
		if run.Proved != nil {
			fmt.Fprintf(&proofs, "The certificate of %s proves the bound %s.\n", run, amount(*run.Proved))
		}
	}
	_ = table.Flush()
	page.WriteString("\n" + skipped(c.Runs) + proofs.String())
	for _, disagreement := range c.Disagreements {
		fmt.Fprintf(&page, "Disagreement: %s.\n", printable(disagreement))
	}
	if agree {
		fmt.Fprintf(&page, "All %d answers are verified, and they agree.\n", c.Answers())
	}
	_, err := io.WriteString(w, page.String())
	return err
}

// checkedWith gives the requirement of a comparison as flags.
func checkedWith(c *crosscheck.Comparison, scenarios int) string {
	words := fmt.Sprintf("with --k %d --fail %s", c.K, c.Fail)
	if scenarios > 1 {
		words = fmt.Sprintf("%d scenarios with --fail %s", scenarios, c.Fail)
	}
	if c.Losses != nil {
		words += fmt.Sprintf(" --losses %d", c.Losses.Count())
	}
	if c.Budget.Given {
		words += " --budget " + strings.ToLower(strings.TrimPrefix(crosscheck.Amount(c.Budget.Most), "+"))
	}
	return words
}

// skipped says why runs were skipped. It gives each reason once, with all the methods
// or back ends that it holds for.
func skipped(runs []crosscheck.Run) string {
	var reasons []string
	names := map[string][]string{}
	for _, run := range runs {
		if run.Status != crosscheck.Skipped {
			continue
		}
		name := run.Method
		reason, isMethod := strings.CutPrefix(run.Reason, model.ErrNotApplicable.Error()+": ")
		if !isMethod {
			name = run.Backend
			reason = strings.TrimPrefix(reason, solver.ErrUnavailable.Error()+": ")
		}
		reason = strings.TrimPrefix(reason, run.Method+" ")
		// The methods that it goes on to suggest have been run anyway.
		reason, _, _ = strings.Cut(reason, "; choose ")
		reason, _, _ = strings.Cut(reason, "; the default method")
		if names[reason] == nil {
			reasons = append(reasons, reason)
		}
		if !slices.Contains(names[reason], name) {
			names[reason] = append(names[reason], name)
		}
	}
	var lines strings.Builder
	for _, reason := range reasons {
		fmt.Fprintf(&lines, "Skipped %s: %s.\n", strings.Join(names[reason], ", "), printable(reason))
	}
	return lines.String()
}
