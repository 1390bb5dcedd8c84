package highs

// #include "api.h"
import "C"

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

const (
	// largestCost is where HiGHS starts to read a cost as infinite.
	largestCost = 1e20
	// steepestEdge sets its weights up again after rows are added, but saves more than that in steps.
	steepestEdge = 2
)

// program is a model in HiGHS. It implements [solver.LP].
type program struct {
	*handle
}

func (backend) NewLP() (solver.LP, error) {
	p := &program{newHandle()}
	p.setString("presolve", "off")
	p.setInt("simplex_dual_edge_weight_strategy", steepestEdge)
	return p, nil
}

func (p *program) Close() {
	if p.handle != nil {
		p.close()
		p.handle = nil
	}
}

// packed holds sparse vectors one after the other.
type packed struct {
	start, indices []int32
	values         []float64
}

func (m *packed) add(v solver.Vector) error {
	if len(v.Indices) != len(v.Values) {
		return fmt.Errorf("a vector has %d indices and %d values", len(v.Indices), len(v.Values))
	}
	m.start = append(m.start, int32(len(m.indices)))
	m.indices = append(m.indices, v.Indices...)
	m.values = append(m.values, v.Values...)
	return nil
}

func (p *program) AddColumns(columns []solver.Column, entries []solver.Vector) error {
	n := len(columns)
	if entries != nil && len(entries) != n {
		return fmt.Errorf("%d columns came with %d vectors", n, len(entries))
	}
	cost := make([]float64, n)
	lower := make([]float64, n)
	upper := make([]float64, n)
	for j, column := range columns {
		if math.IsNaN(column.Cost) || math.Abs(column.Cost) >= largestCost {
			return fmt.Errorf("HiGHS cannot use the cost %v", column.Cost)
		}
		cost[j] = column.Cost
		lower[j] = column.Lower
		upper[j] = column.Upper
	}
	var m packed
	for _, vector := range entries {
		if err := m.add(vector); err != nil {
			return err
		}
	}
	status := C.Highs_addCols(p.highs, C.int(n), cDoubles(cost), cDoubles(lower), cDoubles(upper),
		C.int(len(m.indices)), cInts(m.start), cInts(m.indices), cDoubles(m.values))
	return checked(status, "add columns")
}

func (p *program) AddRows(rows []solver.Row) error {
	lower, upper := make([]float64, len(rows)), make([]float64, len(rows))
	var m packed
	for i, row := range rows {
		lower[i], upper[i] = row.Lower, row.Upper
		if err := m.add(row.Vector); err != nil {
			return err
		}
	}
	status := C.Highs_addRows(p.highs, C.int(len(rows)), cDoubles(lower), cDoubles(upper),
		C.int(len(m.indices)), cInts(m.start), cInts(m.indices), cDoubles(m.values))
	return checked(status, "add rows")
}

func (p *program) DeleteColumns(drop []bool) error {
	mask, err := maskOf(drop, C.Highs_getNumCol(p.highs))
	if err != nil || len(mask) == 0 {
		return err
	}
	return checked(C.Highs_deleteColsByMask(p.highs, cInts(mask)), "delete columns")
}

func (p *program) DeleteRows(drop []bool) error {
	mask, err := maskOf(drop, C.Highs_getNumRow(p.highs))
	if err != nil || len(mask) == 0 {
		return err
	}
	return checked(C.Highs_deleteRowsByMask(p.highs, cInts(mask)), "delete rows")
}

// maskOf turns flags, of which there must be want, into the integers that HiGHS takes.
func maskOf(drop []bool, want C.int) ([]int32, error) {
	if len(drop) != int(want) {
		return nil, fmt.Errorf("there are %d flags for %d rows or columns", len(drop), want)
	}
	mask := make([]int32, len(drop))
	for i, dropped := range drop {
		if dropped {
			mask[i] = 1
		}
	}
	return mask, nil
}

func (p *program) SetBounds(columns []int32, lower, upper []float64) error {
	if len(lower) != len(columns) || len(upper) != len(columns) {
		return fmt.Errorf("%d columns came with %d lower and %d upper bounds",
			len(columns), len(lower), len(upper))
	}
	status := C.Highs_changeColsBoundsBySet(p.highs, C.int(len(columns)),
		cInts(columns), cDoubles(lower), cDoubles(upper))
	return checked(status, "change bounds")
}

// SetCosts changes the cost of every column, and keeps the basis. A caller that does so breaks
// ties itself, so HiGHS stops perturbing the costs, which it would do differently in each run.
func (p *program) SetCosts(costs []float64) error {
	count := C.Highs_getNumCol(p.highs)
	if len(costs) != int(count) {
		return fmt.Errorf("there are %d costs for %d columns", len(costs), count)
	}
	if count == 0 {
		return nil
	}
	p.setFloat("dual_simplex_cost_perturbation_multiplier", 0)
	return checked(C.Highs_changeColsCostByRange(p.highs, 0, count-1, cDoubles(costs)), "change costs")
}

func (p *program) Solve(ctx context.Context) (solver.Solution, error) {
	solution, err := p.solveOnce(ctx)
	if err != nil {
		// A basis can go bad over many changes; a cold start usually gets through.
		C.Highs_clearSolver(p.highs)
		solution, err = p.solveOnce(ctx)
		if err != nil {
			return solution, err
		}
	}
	if solution.Status == solver.Optimal {
		solution.Bound = float64(C.Highs_getObjectiveValue(p.highs))
	}
	if solution.Status != solver.Infeasible {
		solution.Duals = make([]float64, C.Highs_getNumRow(p.highs))
		if p.intInfo("dual_solution_status") != 0 {
			C.Highs_getSolution(p.highs, nil, nil, nil, cDoubles(solution.Duals))
		}
	}
	return solution, nil
}

// solveOnce runs HiGHS, and reads the status and the values.
func (p *program) solveOnce(ctx context.Context) (solver.Solution, error) {
	status, err := p.run(ctx)
	if err != nil {
		return solver.Solution{}, err
	}
	solution := solver.Solution{
		Bound:      math.Inf(-1),
		Iterations: max(p.intInfo("simplex_iteration_count"), 0),
	}
	if status == statusEmpty && p.excludesZero() {
		status = statusInfeasible
	}
	switch status {
	case statusOptimal, statusEmpty:
		solution.Status = solver.Optimal
	case statusInfeasible:
		solution.Status = solver.Infeasible
		return solution, nil
	case statusTimeLimit, statusInterrupt:
		solution.Status = solver.Stopped
		if p.intInfo("primal_solution_status") != solutionFeasible {
			return solution, nil
		}
	default:
		return solution, fmt.Errorf("HiGHS ended with model status %d", status)
	}
	solution.Values = make([]float64, C.Highs_getNumCol(p.highs))
	C.Highs_getSolution(p.highs, cDoubles(solution.Values), nil, nil, nil)
	return solution, nil
}

// excludesZero reports whether a row cannot be 0. HiGHS does not look at the
// rows of a program without columns.
func (p *program) excludesZero() bool {
	count := C.Highs_getNumRow(p.highs)
	if count == 0 {
		return false
	}
	lower, upper := make([]float64, count), make([]float64, count)
	var rows, entries C.int
	C.Highs_getRowsByRange(p.highs, 0, count-1, &rows, cDoubles(lower), cDoubles(upper), &entries,
		nil, nil, nil)
	return slices.Max(lower) > 0 || slices.Min(upper) < 0
}
