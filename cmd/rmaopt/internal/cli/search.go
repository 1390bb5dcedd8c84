package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
)

// search holds the flags that steer a solve.
type search struct {
	options       rmaopt.Options
	backend       string
	timeLimit     time.Duration
	decomposition string
}

func (s *search) addFlags(cmd *cobra.Command, methods ...rmaopt.Method) {
	s.options.Method = rmaopt.Auto
	s.backend = "highs"
	addChoice(cmd, &s.options.Method, "method", "the `METHOD`", methods...)
	addChoice(cmd, &s.backend, "solver", "the `SOLVER` for LPs and MILPs", "highs", "lpsolve")
	addFlag(cmd, &s.timeLimit, "time-limit", parseTime,
		"stop with the best answer after this `TIME` for each file, such as 30s or 2m")
	addFlag(cmd, &s.options.Gap, "gap", parseGap,
		"stop once the cost is proved within this `PERCENT` of the best, such as 0.5%")
	addFlag(cmd, &s.options.Threads, "threads", parsePositive, "use at most `N` cores (default all)")
	if slices.Contains(methods, rmaopt.Treewidth) {
		addPath(cmd, &s.decomposition, "decomposition", "", "a PACE .td `FILE` for --method treewidth")
	}
}

// each is [files.each] with the time limit in the context, and the options ready.
func (s *search) each(ctx context.Context, f *files, paths []string, more otherFiles,
	answer func(context.Context, *job) error) error {
	if s.decomposition != "" && s.options.Method != rmaopt.Treewidth {
		return usagef("--decomposition needs --method treewidth")
	}
	if threads := s.options.Threads; threads > 0 {
		s.options.Threads = min(threads, runtime.GOMAXPROCS(0))
		runtime.GOMAXPROCS(s.options.Threads)
	}
	if s.backend == "lpsolve" {
		s.options.Solver = lpsolve.New()
		if err := crosscheck.Available(s.options.Solver); err != nil {
			return err
		}
	}
	more.reads = append(more.reads, s.decomposition)
	return f.each(ctx, paths, more, func(ctx context.Context, j *job) error {
		if s.timeLimit > 0 {
			var cancel func()
			ctx, cancel = context.WithDeadline(ctx, j.began.Add(s.timeLimit))
			defer cancel()
		}
		return answer(ctx, j)
	})
}

// watched calls the library while a terminal shows how the search stands.
func watched[P, R any](ctx context.Context, f *files, j *job, problem P, options rmaopt.Options,
	solve func(context.Context, P, rmaopt.Options) (R, error),
) (R, error) {
	if line := f.startProgress(j.began, "solving"); line != nil {
		defer line.stop()
		options.Progress = func(state rmaopt.Progress) {
			line.show(searchText(state, options.Budget.Given) + takeIt)
		}
	}
	result, err := solve(ctx, problem, options)
	if errors.Is(err, solver.ErrUnavailable) {
		err = fmt.Errorf("%w; --method heuristic needs no solver", err)
	}
	return result, err
}
