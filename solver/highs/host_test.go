//go:build cgo

package highs

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	gohighs "github.com/bartolsthoorn/gohighs/highs"

	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/solvertest"
)

// triangle is the vertex cover of a triangle: 1.5 as an LP, and 2 as a MILP.
func triangle() *solver.Problem {
	problem := &solver.Problem{}
	for i := range int32(3) {
		ends := solver.Vector{Indices: []int32{i, (i + 1) % 3}, Values: []float64{1, 1}}
		problem.Columns = append(problem.Columns, solver.Column{Cost: 1, Upper: 1, Integer: true})
		problem.Rows = append(problem.Rows, solver.Row{Vector: ends, Lower: 1, Upper: 2})
	}
	return problem
}

func triangleLP(tb testing.TB) solver.LP {
	problem := triangle()
	lp, err := New().NewLP()
	if err == nil {
		err = errors.Join(lp.AddColumns(problem.Columns, nil), lp.AddRows(problem.Rows))
	}
	if err != nil {
		tb.Error(err)
	}
	return lp
}

// useBackend takes an LP and a MILP through their whole lives.
func useBackend(t *testing.T) {
	t.Helper()
	lp := triangleLP(t)
	defer lp.Close()
	if got, err := lp.Solve(t.Context()); err != nil || got.Bound != 1.5 {
		t.Errorf("the LP gave %+v, %v", got, err)
	}
	got, err := New().SolveMILP(t.Context(), triangle(), solver.MILPOptions{})
	if err != nil || got.Bound != 2 {
		t.Errorf("the MILP gave %+v, %v", got, err)
	}
}

// host is a handle of the program that uses this package, with the triangle in it.
type host struct{ *gohighs.Solver }

func newHost(t *testing.T) host {
	h, err := gohighs.NewSolver()
	if err != nil {
		panic(err)
	}
	err = errors.Join(h.SetBoolOption("output_flag", false), h.SetStringOption("presolve", "off"),
		h.AddVars([]float64{0, 0, 0}, []float64{1, 1, 1}), h.SetColCosts([]float64{1, 1, 1}))
	for i := range 3 {
		err = errors.Join(err, h.SetColIntegrality(i, gohighs.Integer),
			h.AddRow(1, 2, []int{i, (i + 1) % 3}, []float64{1, 1}))
	}
	if err != nil {
		t.Error(err)
	}
	return host{h}
}

func (h host) solve(threads int) error {
	if err := errors.Join(h.ClearSolver(), h.SetIntOption("threads", threads)); err != nil {
		return err
	}
	solution, err := h.Run()
	if err == nil && solution.Objective != 2 {
		return fmt.Errorf("the objective is %v", solution.Objective)
	}
	return err
}

// onCleanThread runs the test on one OS thread, which starts with no scheduler.
func onCleanThread(test func(*testing.T)) func(*testing.T) {
	return func(t *testing.T) {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		newHost(t).Close()
		test(t)
	}
}

func hostRunsFirst(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		h := newHost(t)
		if err := h.solve(threads); err != nil {
			t.Fatal(err)
		}
		useBackend(t)
		// HiGHS refuses another number of threads for as long as a scheduler lives.
		if h.solve(threads+1) == nil {
			t.Errorf("the host's scheduler of %d threads was reset", threads)
		}
		if err := h.solve(threads); err != nil {
			t.Errorf("the host's second run: %v", err)
		}
		h.Close()
	}
}

func hostRunsBetweenSolves(t *testing.T) {
	lp := triangleLP(t)
	defer lp.Close()
	for threads := 2; threads <= 4; threads++ {
		if got, err := lp.Solve(t.Context()); err != nil || got.Bound != 1.5 {
			t.Errorf("the LP gave %+v, %v", got, err)
		}
		h := newHost(t)
		if err := h.solve(threads); err != nil {
			t.Errorf("the host's run on %d threads: %v", threads, err)
		}
		h.Close()
	}
}

func hostRunsAtOnce(t *testing.T) {
	var group sync.WaitGroup
	for i := range 6 {
		group.Go(func() {
			if i%2 == 0 {
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
			}
			for range 5 {
				h := newHost(t)
				useBackend(t)
				if err := h.solve(2); err != nil {
					t.Errorf("the host's run: %v", err)
				}
				useBackend(t)
				h.Close()
			}
		})
	}
	group.Wait()
}

func TestConcurrentHostWithItsOwnThreads(t *testing.T) {
	t.Run("first", onCleanThread(hostRunsFirst))
	t.Run("between", onCleanThread(hostRunsBetweenSolves))
	t.Run("at once", hostRunsAtOnce)
}

// TestANewThreadForEachCall tries the way that other platforms and versions of HiGHS take.
func TestANewThreadForEachCall(t *testing.T) {
	defer func(swaps bool) { swapsSchedulers = swaps }(swapsSchedulers)
	swapsSchedulers = false
	t.Run("host", TestConcurrentHostWithItsOwnThreads)
	t.Run("conformance", func(t *testing.T) { solvertest.Run(t, New()) })
}

func TestLinuxNeedsNoThreadForACall(t *testing.T) {
	if runtime.GOOS == "linux" && !swapsSchedulers {
		t.Errorf("check scheduler.c against the source of %s, and name that version there", New().Name())
	}
}

// BenchmarkSmallSolve shows what a call costs beside its pivots.
func BenchmarkSmallSolve(b *testing.B) {
	lp := triangleLP(b)
	defer lp.Close()
	bound := 0.0
	for b.Loop() {
		bound = 1 - bound
		if err := lp.SetBounds([]int32{0}, []float64{bound}, []float64{bound}); err != nil {
			b.Fatal(err)
		}
		if _, err := lp.Solve(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}
