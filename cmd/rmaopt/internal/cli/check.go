package cli

import (
	"context"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/report"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// checkRun is a run of check.
type checkRun struct {
	files
	requirement model.Requirement
	report      string
}

func checkCommand() *cobra.Command {
	r := &checkRun{}
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Say whether a graph is robust now, what is critical, and its margin",
		Long: `Say whether a full assignment survives the losses as the graph stands, and list
the edges or vertices whose loss alone it does not survive. The margin is how
many losses at once it always survives. The exit code is 1 if the graph is not
robust.`,
		Example: `  rmaopt check skills.csv
  rmaopt check skills.xlsx --min-level 3 --fail left --report risk.html
  rmaopt check crew.csv --demand demand.csv --fail left --losses 2
  rmaopt check matrix.mtx --k max -o critical.csv`,
		Args: arguments(1, math.MaxInt),
		RunE: action(func(ctx context.Context, paths []string) error {
			if len(paths) > 1 && r.report != "" {
				return usagef("--report is for one input file, and there are %d", len(paths))
			}
			return r.each(ctx, paths, otherFiles{writes: []string{r.report}}, r.answer)
		}).run,
	}
	addRequirement(cmd, &r.requirement)
	r.addInstanceFlags(cmd)
	r.addResultFlags(cmd)
	addPath(cmd, &r.report, "report", "", "also write a page to read to this HTML `FILE`")
	r.addTableFlags(cmd)
	return cmd
}

func (r *checkRun) answer(ctx context.Context, j *job) error {
	in, err := readProblem(ctx, &r.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	diagnosis, err := abandonable(ctx, func(ctx context.Context) (*model.Diagnosis, error) {
		d, err := verify.Check(in, r.requirement)
		// CSV has no place for the margin.
		if err == nil && r.form != format.CSV {
			d.Margin, err = verify.Margin(ctx, in, r.requirement, d)
		}
		return d, err
	})
	if err != nil {
		return err
	}
	worst := exitAnswer
	if r.report != "" {
		page := report.Plan{Source: filepath.Base(nameOf(j.path)), Instance: in, Before: diagnosis}
		worst = complain(writeTo(r.report, func(w io.Writer) error { return writeReport(ctx, w, page) }))
	}
	if err := j.WriteDiagnosis(&j.result, in, diagnosis); err != nil {
		return err
	}
	// A file is not seen, and CSV has no place for the verdict.
	if !diagnosis.Robust && (r.path != standard || r.form == format.CSV) {
		r.note("%s: not robust", nameOf(j.path))
	}
	return exitStatus(max(worst, exitCode(noUnless(diagnosis.Robust))))
}
