package solvertest

import (
	"math"
	"testing"

	"github.com/rmaopt/rmaopt/solver"
)

func testSmallPrograms(t *testing.T, backend solver.Backend) {
	type columns = []solver.Column
	type rows = []solver.Row
	inf := math.Inf(1)
	binary := solver.Column{Cost: 2, Upper: 1, Integer: true}
	twice := solver.Vector{Indices: []int32{0}, Values: []float64{2}}
	for _, c := range []struct {
		name           string
		columns        columns
		rows           rows
		relaxed, whole float64 // the optima of the LP and the MILP; +Inf if infeasible
	}{
		{"nothing", nil, nil, 0, 0},
		{"no columns", nil, rows{atLeast(0, ones())}, 0, 0},
		{"no columns for a demand", nil, rows{atLeast(1, ones())}, inf, inf},
		{"no rows", columns{binary, {Cost: -3, Lower: 1, Upper: 4}}, nil, -12, -12},
		{"empty row first", columns{binary}, rows{atLeast(0, ones()), atLeast(1, ones(0))}, 2, 2},
		{"empty demand", columns{binary}, rows{atLeast(1, ones(0)), atLeast(1, ones())}, inf, inf},
		{"empty column", columns{{Cost: -1, Upper: 5}, binary}, rows{atLeast(1, ones(1))}, -3, -3},
		{"no costs", columns{{Upper: 1, Integer: true}}, rows{atLeast(1, twice)}, 0, 0},
		{"odd cycle", columns{binary, binary, binary},
			rows{atLeast(1, ones(1, 0)), atLeast(1, ones(2, 1)), atLeast(1, ones(0, 2))}, 3, 4},
		{"too much demand", columns{binary, binary}, rows{atLeast(3, ones(0, 1))}, inf, inf},
		{"only halves", columns{binary}, rows{{Vector: twice, Lower: 1, Upper: 1}}, 1, inf},
		{"integer above 1", columns{{Cost: 1, Upper: inf, Integer: true}}, rows{atLeast(7, twice)}, 3.5, 4},
		{"fractional bounds", columns{{Cost: 1, Lower: 0.5, Upper: 2.5, Integer: true}}, nil, 0.5, 1},
		{"free column", columns{{Cost: 1, Lower: -inf, Upper: inf}}, rows{atLeast(-7, twice)}, -3.5, -3.5},
		{"free row", columns{binary}, rows{atLeast(-inf, ones(0)), atLeast(1, twice)}, 1, 2},
		{"upper side", columns{{Cost: -1, Upper: inf, Integer: true}},
			rows{{Vector: twice, Lower: 1, Upper: 5}}, -2.5, -2},
		{"huge cost", columns{{Cost: 1e15, Upper: 1, Integer: true}}, rows{atLeast(1, twice)}, 5e14, 1e15},
	} {
		t.Run(c.name, func(t *testing.T) {
			problem := &solver.Problem{Columns: c.columns, Rows: c.rows}
			s, err := solveLP(t.Context(), open(t, backend, problem), problem, c.relaxed < inf)
			must(t, err)
			if c.relaxed < inf && !near(objective(problem, s.Values), c.relaxed) {
				t.Errorf("the relaxation costs %v, want %v", objective(problem, s.Values), c.relaxed)
			}
			must(t, solveMILP(t.Context(), backend, problem, 0, c.whole))
		})
	}
}

func testUnbounded(t *testing.T, backend solver.Backend) {
	for _, rows := range [][]solver.Row{nil, {atLeast(1, ones(0))}} {
		problem := &solver.Problem{
			Columns: []solver.Column{{Cost: -1, Upper: math.Inf(1), Integer: true}},
			Rows:    rows,
		}
		if s, err := open(t, backend, problem).Solve(t.Context()); err == nil {
			t.Errorf("the LP with %d rows gives %+v, want an error", len(rows), s)
		}
		if s, err := backend.SolveMILP(t.Context(), problem, solver.MILPOptions{}); err == nil {
			t.Errorf("the MILP with %d rows gives %+v, want an error", len(rows), s)
		}
	}
}

// testBadInput wants an error, where a solver might crash or read another number.
func testBadInput(t *testing.T, backend solver.Backend) {
	problem := &solver.Problem{
		Columns: []solver.Column{{Cost: 1, Upper: 1}},
		Rows:    []solver.Row{atLeast(1, ones(0))},
	}
	costing := func(cost float64) []solver.Column { return []solver.Column{{Cost: cost, Upper: 1}} }
	addRow := func(sum solver.Vector) func(solver.LP) error {
		return func(lp solver.LP) error { return lp.AddRows([]solver.Row{atLeast(1, sum)}) }
	}
	for name, edit := range map[string]func(solver.LP) error{
		"NaN cost":      func(lp solver.LP) error { return lp.AddColumns(costing(math.NaN()), nil) },
		"infinite cost": func(lp solver.LP) error { return lp.AddColumns(costing(math.Inf(1)), nil) },
		"cost of 1e30":  func(lp solver.LP) error { return lp.AddColumns(costing(1e30), nil) },
		"too many vectors": func(lp solver.LP) error {
			return lp.AddColumns(costing(1), make([]solver.Vector, 2))
		},
		"unknown row": func(lp solver.LP) error {
			return lp.AddColumns(costing(1), []solver.Vector{ones(1)})
		},
		"unknown column": addRow(ones(1)),
		"negative index": addRow(ones(-1)),
		"ragged vector":  addRow(solver.Vector{Indices: []int32{0}}),
		"row flags":      func(lp solver.LP) error { return lp.DeleteRows(make([]bool, 2)) },
		"column flags":   func(lp solver.LP) error { return lp.DeleteColumns(nil) },
		"ragged bounds":  func(lp solver.LP) error { return lp.SetBounds([]int32{0}, nil, nil) },
		"bounds of nothing": func(lp solver.LP) error {
			return lp.SetBounds([]int32{1}, []float64{0}, []float64{1})
		},
	} {
		if edit(open(t, backend, problem)) == nil {
			t.Errorf("%s: got no error", name)
		}
	}
	withNaN := &solver.Problem{Columns: costing(math.NaN())}
	if _, err := backend.SolveMILP(t.Context(), withNaN, solver.MILPOptions{}); err == nil {
		t.Error("a MILP with a NaN cost gives no error")
	}
}
