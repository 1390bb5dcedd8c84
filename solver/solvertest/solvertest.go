// Package solvertest checks that a [solver.Backend] keeps the promises of its interface.
package solvertest

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/solver"
)

// Run tests the back end in a few seconds. If the back end is not available it
// skips with the reason, or fails if the environment has RMAOPT_REQUIRE_SOLVERS=1.
func Run(t *testing.T, backend solver.Backend) {
	if backend.Name() == "" {
		t.Error("the back end has no name")
	}
	skipIfUnavailable(t, backend)
	for _, test := range []struct {
		name string
		run  func(*testing.T, solver.Backend)
	}{
		{"SmallPrograms", testSmallPrograms},
		{"Unbounded", testUnbounded},
		{"BadInput", testBadInput},
		{"Edits", testEdits},
		{"GeneralRows", testGeneralRows},
		{"WarmStart", testWarmStart},
		{"Enumeration", testEnumeration},
		{"LargeObjective", testLargeObjective},
		{"MixedColumns", testMixedColumns},
		{"Gap", testGap},
		{"CancelledLP", testCancelledLP},
		{"CancelledMILP", testCancelledMILP},
		{"Concurrency", testConcurrency},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(t, backend) })
	}
}

func skipIfUnavailable(t *testing.T, backend solver.Backend) {
	lp, err := backend.NewLP()
	if !errors.Is(err, solver.ErrUnavailable) {
		must(t, err)
		lp.Close()
		return
	}
	_, milpErr := backend.SolveMILP(t.Context(), &solver.Problem{}, solver.MILPOptions{})
	if !errors.Is(milpErr, solver.ErrUnavailable) {
		t.Fatalf("NewLP is unavailable, but SolveMILP returns %v", milpErr)
	}
	if os.Getenv("RMAOPT_REQUIRE_SOLVERS") == "1" {
		t.Fatal(err)
	}
	t.Skip(err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// open returns the relaxation of the problem, which is closed when the test ends.
func open(t *testing.T, backend solver.Backend, problem *solver.Problem) solver.LP {
	t.Helper()
	lp, err := backend.NewLP()
	must(t, err)
	t.Cleanup(lp.Close)
	must(t, lp.AddColumns(problem.Columns, nil))
	must(t, lp.AddRows(problem.Rows))
	return lp
}

// ones returns the sum of the columns.
func ones(indices ...int32) solver.Vector {
	return solver.Vector{Indices: indices, Values: slices.Repeat([]float64{1}, len(indices))}
}

func atLeast(lower float64, sum solver.Vector) solver.Row {
	return solver.Row{Vector: sum, Lower: lower, Upper: math.Inf(1)}
}

// pick returns up to count distinct numbers below n, in random order.
func pick(rng *rand.Rand, n, count int) []int32 {
	var picked []int32
	for len(picked) < min(n, count) {
		if index := int32(rng.IntN(n)); !slices.Contains(picked, index) {
			picked = append(picked, index)
		}
	}
	return picked
}

// covering returns a 0/1 problem in which each row asks for one of width columns.
func covering(rng *rand.Rand, columns, rows, width int, cost func() float64) *solver.Problem {
	problem := &solver.Problem{}
	for range columns {
		problem.Columns = append(problem.Columns, solver.Column{Cost: cost(), Upper: 1, Integer: true})
	}
	for range rows {
		problem.Rows = append(problem.Rows, atLeast(1, ones(pick(rng, columns, width)...)))
	}
	return problem
}

// costsFrom draws whole costs from lowest up to but not including lowest + spread.
func costsFrom(rng *rand.Rand, lowest float64, spread int) func() float64 {
	return func() float64 { return lowest + float64(rng.IntN(spread)) }
}

// general returns a feasible problem with negative numbers, rows of every
// kind, and integer columns of up to three values.
func general(rng *rand.Rand, columns, rows int) *solver.Problem {
	problem := &solver.Problem{}
	planted := make([]float64, columns)
	for j := range planted {
		lower := float64(rng.IntN(3) - 1)
		width := rng.IntN(3)
		planted[j] = lower + float64(rng.IntN(width+1))
		problem.Columns = append(problem.Columns, solver.Column{
			Cost:    float64(rng.IntN(19) - 9),
			Lower:   lower,
			Upper:   lower + float64(width),
			Integer: true,
		})
	}
	margins := []float64{0, 0, 1, 2.5, math.Inf(1), math.Inf(1)}
	for range rows {
		sum := ones(pick(rng, columns, 1+rng.IntN(5))...)
		for at := range sum.Values {
			sum.Values[at] = float64(rng.IntN(11) - 5)
		}
		level := activity(sum, planted)
		problem.Rows = append(problem.Rows, solver.Row{
			Vector: sum,
			Lower:  level - margins[rng.IntN(len(margins))],
			Upper:  level + margins[rng.IntN(len(margins))],
		})
	}
	return problem
}

func cloneVector(v solver.Vector) solver.Vector {
	return solver.Vector{Indices: slices.Clone(v.Indices), Values: slices.Clone(v.Values)}
}

func cloneProblem(problem *solver.Problem) *solver.Problem {
	clone := &solver.Problem{Columns: slices.Clone(problem.Columns), Rows: slices.Clone(problem.Rows)}
	for i, row := range clone.Rows {
		clone.Rows[i].Vector = cloneVector(row.Vector)
	}
	return clone
}
