package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// files is what the commands that answer for input files have in common.
type files struct {
	input
	output
}

// job is the work on one input file.
type job struct {
	format.Output
	path string
	// began is when the time limit started to count.
	began time.Time
	// result takes what goes to standard output or to -o.
	result bytes.Buffer
}

// otherFiles lists the files of a run besides the main ones and those of [files].
type otherFiles struct{ reads, writes []string }

// each answers for every file in turn, and returns the worst exit status.
func (f *files) each(ctx context.Context, paths []string, more otherFiles,
	answer func(context.Context, *job) error) error {
	second := slices.Concat(f.paths(), more.reads)
	if len(paths) > 1 && slices.Contains(second, standard) {
		return usagef("standard input cannot be the second file of several inputs; give it as a file")
	}
	if err := f.prepare(slices.Concat(paths, second), more.writes...); err != nil {
		return err
	}
	var kept bytes.Buffer // all results, if they go to a file
	worst := exitAnswer
	written := false
	began := started
	for i, path := range paths {
		j := &job{Output: format.Output{Form: f.form}, path: path, began: began}
		if len(paths) > 1 {
			j.File = path
		}
		// After an interrupt the remaining files are reported, not read. The first is always tried.
		err := ctx.Err()
		if err == nil || i == 0 {
			err = guarded(func() error { return answer(ctx, j) })
		}
		worst = max(worst, j.finish(err))
		began = time.Now()
		part := j.part(written)
		written = written || len(part) > 0
		if f.path != standard {
			kept.Write(part)
			continue
		}
		_, err = os.Stdout.Write(part)
		if err != nil && len(part) > 0 {
			return fmt.Errorf("cannot write the result: %w", withoutPath(err))
		}
	}
	if f.path != standard && written {
		err := writeTo(f.path, func(w io.Writer) error {
			_, err := kept.WriteTo(w)
			return err
		})
		if err != nil {
			return err
		}
	}
	return exitStatus(worst)
}

// finish reports the error of a job, and returns its exit code.
func (j *job) finish(err error) int {
	if j.File == "" || !needsMessage(err) {
		return complain(err)
	}
	message := inPlainWords(err)
	if j.result.Len() == 0 {
		_ = j.WriteError(&j.result, message)
	}
	if strings.Contains(message.Error(), j.File) {
		say("%v", message)
	} else {
		say("%s: %v", j.File, message)
	}
	return exitCode(err)
}

// part returns the result as it must look after others: CSV has one header, and text a gap.
func (j *job) part(follows bool) []byte {
	part := j.result.Bytes()
	switch {
	case follows && j.Form == format.CSV:
		_, part, _ = bytes.Cut(part, []byte("\n"))
	case follows && j.Form == format.Text:
		part = append([]byte("\n"), part...)
	}
	return part
}

// conclude gives the exit status of an outcome. It also tells the outcome, if
// the result does not: CSV has no place for it, and a file is not seen.
func (f *files) conclude(j *job, o model.Outcome) error {
	if f.path != standard || f.form == format.CSV && o.Status != model.Optimal {
		summary := string(o.Status)
		if o.Status != model.Infeasible {
			summary += ", " + standing(o)
		}
		if o.Limit != "" {
			summary += " (limit: " + string(o.Limit) + ")"
		}
		f.note("%s: %s", nameOf(j.path), summary)
	}
	return noUnless(o.Status != model.Infeasible)
}

// standing gives the cost, with the bound and the gap unless it is optimal.
func standing(o model.Outcome) string {
	if o.Status == model.Optimal {
		return "cost " + amount(o.Cost)
	}
	return fmt.Sprintf("cost %s, lower bound %s, gap %.3g%%",
		amount(o.Cost), amount(o.LowerBound), 100*o.Gap())
}

func amount(x float64) string { return crosscheck.Amount(x) }
