package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/generate"
	"github.com/rmaopt/rmaopt/model"
)

var errInterrupted = errors.New("interrupted before all was checked")

// contestResult is the result of crosscheck --against.
type contestResult struct {
	Version int  `json:"version"`
	Agree   bool `json:"agree"`
	*crosscheck.Tally
	Fault *faultResult `json:"failure,omitempty"`
}

// faultResult describes the first wrong answer, and the file that holds it once shrunk.
type faultResult struct {
	Kind       crosscheck.Kind `json:"kind"`
	Seed       *uint64         `json:"seed,omitempty"`
	Detail     string          `json:"detail"`
	File       string          `json:"file"`
	FileDetail string          `json:"file_detail"`
}

// testRival runs crosscheck --against: it tests the user's solver on one file, or on
// a family with one seed after another.
func (r *crosscheckRun) testRival(ctx context.Context, args []string) (err error) {
	r.contest.Rival, err = crosscheck.Command(r.against)
	if err != nil {
		return err
	}
	inputs := append(r.paths(), args...)
	if err := r.prepare(inputs, r.save); err != nil {
		return err
	}
	instance := r.familyInstance
	form := format.CSV
	if _, capped := r.familyCap(); capped || generate.IsRoster(r.family) {
		form = format.JSON
	}
	if len(args) == 1 {
		in, err := readProblem(ctx, &r.input, &job{path: args[0]}, format.ReadInstance)
		if err != nil {
			return err
		}
		r.count = 1
		instance = func(int) (*model.Instance, error) { return in, nil }
		form = crosscheck.FormOf(in)
	}
	if err := r.prepareSave(inputs, form); err != nil {
		return err
	}
	line := r.startProgress(started, "checking")
	r.contest.Progress = line.show
	tally, err := r.contest.Run(ctx, r.count, instance)
	line.stop()
	if errors.Is(err, context.Canceled) {
		if err := r.writeContest(tally, false); err != nil {
			return err
		}
		return errInterrupted
	}
	if err != nil {
		return err
	}
	agree := tally.Failure == nil
	if err := r.writeContest(tally, agree); err != nil {
		return err
	}
	return noUnless(agree)
}

// familyCap returns the count of --max-new, if that is a whole number within the limit.
func (r *crosscheckRun) familyCap() (most int32, capped bool) {
	count, err := strconv.ParseInt(r.options.MaxNewEach, 10, 32)
	return int32(count), err == nil && count >= 0 && count <= model.MaxCount
}

func (r *crosscheckRun) familyInstance(index int) (*model.Instance, error) {
	in, err := generate.New(r.family, r.draw.size, r.draw.seed+uint64(index))
	if most, capped := r.familyCap(); capped && err == nil {
		in.MaxNew = slices.Repeat([]int32{most}, len(in.Left))
	}
	return in, err
}

// prepareSave settles the file for a failure, which has the form that the rival gets.
func (r *crosscheckRun) prepareSave(inputs []string, form format.Form) error {
	if _, err := formFor(r.save, form); err != nil {
		return err
	}
	if form == format.JSON {
		r.note("the command gets a JSON file, since an edge list cannot hold counts or scenarios")
	}
	if r.save == "" {
		r.save = unusedName(form)
	}
	return r.prepare(inputs, r.save)
}

// unusedName returns a file name that is free, so that earlier failures are kept.
func unusedName(form format.Form) string {
	name := "failure." + string(form)
	for number := 2; ; number++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("failure-%d.%s", number, form)
	}
}

// writeContest saves the shrunk failure, if there is one, and then writes the result.
func (r *crosscheckRun) writeContest(tally *crosscheck.Tally, agree bool) error {
	result := contestResult{Version: jsonVersion, Agree: agree, Tally: tally}
	if failure := tally.Failure; failure != nil {
		result.Fault = &faultResult{
			Kind:       failure.Kind,
			Detail:     failure.Detail,
			File:       r.save,
			FileDetail: failure.ShrunkDetail,
		}
		if r.family != "" {
			result.Fault.Seed = new(r.draw.seed + uint64(failure.Index))
		}
		err := writeTo(r.save, func(w io.Writer) error {
			return format.WriteInstance(w, crosscheck.FormOf(failure.Shrunk), failure.Shrunk)
		})
		if err != nil {
			return err
		}
	}
	return writeTo(r.path, func(w io.Writer) error {
		if r.form == format.JSON {
			return writeJSON(w, result)
		}
		_, err := io.WriteString(w, r.contestText(result))
		return err
	})
}

func (r *crosscheckRun) contestText(result contestResult) string {
	var page strings.Builder
	line := func(format string, args ...any) {
		page.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
	}
	line("Passed %d of %d: %d optimal, %d rightly infeasible.",
		result.Passed, r.count, result.Optimal, result.Infeasible)
	if result.Dearer > 0 && r.contest.Budget.Given {
		line("Valid, but with more weak points than rmaopt's answer, or dearer: %d.", result.Dearer)
	} else if result.Dearer > 0 {
		line("Valid, but dearer than rmaopt's answer: %d. The worst gap is %.3g%%.",
			result.Dearer, 100*result.WorstGap)
	}
	if result.Undecided > 0 {
		line("Valid, but neither beaten nor proved optimal within the time limit: %d.", result.Undecided)
	}
	if fault := result.Fault; fault != nil {
		where := "the file"
		if fault.Seed != nil {
			where = fmt.Sprintf("'rmaopt generate %s --size %d --seed %d'",
				r.family, r.draw.size, *fault.Seed)
		}
		line("Failed (%s) on %s: %s.", fault.Kind, where, fault.Detail)
		line("Shrunk from: %s.", crosscheck.SizeOf(result.Failure.Original))
		line("Shrunk to:   %s.", crosscheck.SizeOf(result.Failure.Shrunk))
		line("Saved as %s, where %s.", fault.File, fault.FileDetail)
	}
	return page.String()
}
