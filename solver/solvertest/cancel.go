package solvertest

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/rmaopt/rmaopt/solver"
)

// endings are the ways in which a context ends, before or during a run. A back
// end that ignores one makes the test run out of time.
func endings(t *testing.T, delay time.Duration) []func() context.Context {
	cancelAfter := func(delay time.Duration) context.Context {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(delay, cancel)
		if delay == 0 {
			cancel()
		}
		return ctx
	}
	return []func() context.Context{
		func() context.Context { return cancelAfter(0) },
		func() context.Context { return cancelAfter(delay) },
		func() context.Context {
			ctx, cancel := context.WithTimeout(t.Context(), delay)
			t.Cleanup(cancel)
			return ctx
		},
	}
}

// testCancelledLP also shows that neither a stop nor a time limit outlasts its run.
func testCancelledLP(t *testing.T, backend solver.Backend) {
	rng := seeded(1)
	problem := covering(rng, 400, 500, 6, costsFrom(rng, 50, 50))
	lp := open(t, backend, problem)
	var bounds []float64
	for i, ending := range endings(t, 2*time.Millisecond) {
		s, err := lp.Solve(ending())
		must(t, err)
		if s.Status == solver.Infeasible || i == 0 && s.Status != solver.Stopped {
			t.Errorf("ending %d: the status is %v", i, s.Status)
		}
		if s.Values != nil && !obeys(problem, s.Values) ||
			s.Duals != nil && len(s.Duals) != len(problem.Rows) {
			t.Errorf("ending %d: the point is not feasible, or the duals do not fit the rows", i)
		}
		bounds = append(bounds, s.Bound)
	}
	s, err := solveLP(t.Context(), lp, problem, true)
	must(t, err)
	if bound := slices.Max(bounds); bound > s.Bound+tolerance {
		t.Errorf("a stopped run gave the bound %v, above the optimum %v", bound, s.Bound)
	}
}

// stopMILP runs a cover whose relaxation is too weak for any solver to finish it.
func stopMILP(ctx context.Context, t *testing.T, backend solver.Backend) {
	problem := covering(seeded(1), 200, 1200, 3, func() float64 { return 1 })
	s, err := backend.SolveMILP(ctx, problem, solver.MILPOptions{})
	if err != nil || s.Status != solver.Stopped {
		t.Errorf("got the status %v and the error %v, want a stop", s.Status, err)
		return
	}
	cost := float64(len(problem.Columns))
	if s.Values != nil {
		cost, err = wholeCost(problem, s.Values)
	}
	if err != nil || !(s.Bound < cost) {
		t.Errorf("a stopped run has the cost %v and the bound %v: %v", cost, s.Bound, err)
	}
}

// testCancelledMILP stops runs beside one that goes on, so that a back end
// with a global lock must heed a context while it waits.
func testCancelledMILP(t *testing.T, backend solver.Backend) {
	for _, ending := range endings(t, 150*time.Millisecond) {
		stopMILP(ending(), t, backend)
	}
	long, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { stopMILP(long, t, backend) })
	for _, ending := range endings(t, 100*time.Millisecond) {
		stopMILP(ending(), t, backend)
	}
	cancel()
	running.Wait()
}

// testConcurrency opens, solves and closes programs while others run.
func testConcurrency(t *testing.T, backend solver.Backend) {
	var running sync.WaitGroup
	for worker := range 6 {
		running.Go(func() {
			for round := range 3 {
				runEdits(t, backend, 1000+10*worker+round)
				rng := seeded(10*worker + round)
				problem := covering(rng, 10, 20, 3, costsFrom(rng, 5, 10))
				if err := solveMILP(t.Context(), backend, problem, 0, enumerate(problem)); err != nil {
					t.Errorf("worker %d, round %d: %v", worker, round, err)
				}
			}
		})
	}
	running.Wait()
}
