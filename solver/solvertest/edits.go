package solvertest

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/solver"
)

// editor makes the same random changes to a covering LP and to its own copy.
// It wipes each slice that it has handed over, in case the LP kept one.
type editor struct {
	rng  *rand.Rand
	cost func() float64
	lp   solver.LP
	solver.Problem
}

var errChangedInput = errors.New("the LP changed a slice that it was given")

func (e *editor) addColumns() error {
	var columns []solver.Column
	var entries, kept []solver.Vector
	withEntries := e.rng.IntN(4) > 0
	for range e.rng.IntN(8) {
		column := solver.Column{Cost: e.cost(), Upper: 1, Integer: e.rng.IntN(2) == 0}
		if withEntries {
			vector := ones(pick(e.rng, len(e.Rows), e.rng.IntN(6))...)
			entries = append(entries, vector)
			kept = append(kept, cloneVector(vector))
			for _, i := range vector.Indices {
				row := &e.Rows[i]
				row.Indices = append(row.Indices, int32(len(e.Columns)))
				row.Values = append(row.Values, 1)
			}
		}
		columns = append(columns, column)
		e.Columns = append(e.Columns, column)
	}
	if err := e.lp.AddColumns(columns, entries); err != nil {
		return err
	}
	if !reflect.DeepEqual(entries, kept) {
		return errChangedInput
	}
	clear(columns)
	for _, vector := range entries {
		wipe(vector)
	}
	return nil
}

func (e *editor) addRows() error {
	var rows []solver.Row
	for range e.rng.IntN(10) {
		sum := ones(pick(e.rng, len(e.Columns), 2+e.rng.IntN(6))...)
		rows = append(rows, atLeast(float64(1+len(sum.Indices)/6), sum))
	}
	kept := cloneProblem(&solver.Problem{Rows: rows}).Rows
	if err := e.lp.AddRows(rows); err != nil {
		return err
	}
	if !reflect.DeepEqual(rows, kept) {
		return errChangedInput
	}
	for _, row := range rows {
		wipe(row.Vector)
	}
	e.Rows = append(e.Rows, kept...)
	return nil
}

func wipe(v solver.Vector) {
	clear(v.Indices)
	clear(v.Values)
}

// deleteRows drops some rows, and all that cannot be met.
func (e *editor) deleteRows() error {
	var drop []bool
	var kept []solver.Row
	for _, row := range e.Rows {
		dropped := e.rng.IntN(6) == 0 || !e.canMeet(row)
		drop = append(drop, dropped)
		if !dropped {
			kept = append(kept, row)
		}
	}
	e.Rows = kept
	return e.lp.DeleteRows(drop)
}

func (e *editor) deleteColumns() error {
	drop := make([]bool, len(e.Columns))
	for _, j := range pick(e.rng, len(drop), e.rng.IntN(3)) {
		drop[j] = true
	}
	for j := int32(len(drop)) - 1; j >= 0; j-- {
		if !drop[j] {
			continue
		}
		e.Columns = slices.Delete(e.Columns, int(j), int(j)+1)
		for i, row := range e.Rows {
			indices := slices.DeleteFunc(row.Indices, func(index int32) bool { return index == j })
			for at := range indices {
				if indices[at] > j {
					indices[at]--
				}
			}
			e.Rows[i].Vector = ones(indices...)
		}
	}
	return e.lp.DeleteColumns(drop)
}

func (e *editor) setBounds() error {
	columns := pick(e.rng, len(e.Columns), e.rng.IntN(5))
	var lower, upper []float64
	for _, j := range columns {
		bounds := [][2]float64{{0, 0}, {1, 1}, {0, 1}, {0, 1}}[e.rng.IntN(4)]
		e.Columns[j].Lower = bounds[0]
		e.Columns[j].Upper = bounds[1]
		lower = append(lower, bounds[0])
		upper = append(upper, bounds[1])
	}
	kept := slices.Clone(columns)
	if err := e.lp.SetBounds(columns, lower, upper); err != nil {
		return err
	}
	if !slices.Equal(columns, kept) {
		return errChangedInput
	}
	return nil
}

// canMeet says whether the row holds with all its columns at their upper bounds. A
// covering LP is feasible exactly if all its rows do.
func (e *editor) canMeet(row solver.Row) bool {
	most := 0.0
	for _, j := range row.Indices {
		most += e.Columns[j].Upper
	}
	return most >= row.Lower
}

// runEdits solves after each few edits. It does not stop the test, so any goroutine may call it.
func runEdits(t *testing.T, backend solver.Backend, seed int) {
	lp, err := backend.NewLP()
	if err != nil {
		t.Error(err)
		return
	}
	defer lp.Close()
	rng := seeded(seed)
	lowest := float64(seed % 2)
	spread := []int{1, 3, 1000, 1e9, 20}[seed%5]
	e := &editor{rng: rng, lp: lp, cost: costsFrom(rng, lowest, spread)}
	edits := []func() error{e.addColumns, e.addRows, e.addRows, e.deleteRows, e.deleteColumns, e.setBounds}
	for step := range 60 {
		edit := edits[rng.IntN(len(edits))]
		err := edit()
		if err == nil && rng.IntN(3) > 0 {
			var s solver.Solution
			feasible := !slices.ContainsFunc(e.Rows, func(row solver.Row) bool { return !e.canMeet(row) })
			s, err = solveLP(t.Context(), lp, &e.Problem, feasible)
			// The caller owns these slices, so the LP must not depend on them.
			clear(s.Values)
			clear(s.Duals)
		}
		if err != nil {
			t.Errorf("seed %d, step %d: %v", seed, step, err)
			return
		}
	}
}

func testEdits(t *testing.T, backend solver.Backend) {
	for seed := range 100 {
		runEdits(t, backend, seed)
	}
}

// testGeneralRows adds rows of every kind, one at a time.
func testGeneralRows(t *testing.T, backend solver.Backend) {
	for seed := range 150 {
		whole := general(seeded(seed), 1+seed%15, 10)
		problem := &solver.Problem{Columns: whole.Columns}
		lp := open(t, backend, problem)
		for i := range whole.Rows {
			problem.Rows = whole.Rows[:i+1]
			must(t, lp.AddRows(problem.Rows[i:]))
			if _, err := solveLP(t.Context(), lp, problem, true); err != nil {
				t.Fatalf("seed %d, row %d: %v", seed, i, err)
			}
		}
	}
}

// testWarmStart counts simplex steps, so it says nothing of a solver that reports none.
func testWarmStart(t *testing.T, backend solver.Backend) {
	rng := seeded(1)
	problem := covering(rng, 300, 301, 5, costsFrom(rng, 1, 100))
	start := &solver.Problem{Columns: problem.Columns, Rows: problem.Rows[:300]}
	lp := open(t, backend, start)
	cold, err := solveLP(t.Context(), lp, start, true)
	must(t, err)
	must(t, lp.AddRows(problem.Rows[300:]))
	warm, err := solveLP(t.Context(), lp, problem, true)
	must(t, err)
	if warm.Iterations > cold.Iterations/2 {
		t.Errorf("one more row took %d steps, after %d for the first 300", warm.Iterations, cold.Iterations)
	}
}
