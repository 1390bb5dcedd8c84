package solvertest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/rmaopt/rmaopt/solver"
)

const tolerance = 1e-6

// near leaves room for rounding, but not for a difference of 1 below 1e12.
func near(a, b float64) bool { return math.Abs(a-b) <= tolerance+1e-13*math.Abs(b) }

func activity(sum solver.Vector, values []float64) float64 {
	total := 0.0
	for at, j := range sum.Indices {
		total += sum.Values[at] * values[j]
	}
	return total
}

func objective(problem *solver.Problem, values []float64) float64 {
	total := 0.0
	for j, column := range problem.Columns {
		total += column.Cost * values[j]
	}
	return total
}

func within(x, lower, upper float64) bool { return x >= lower-tolerance && x <= upper+tolerance }

// obeys says whether the point keeps to all rows and bounds.
func obeys(problem *solver.Problem, values []float64) bool {
	if values == nil || len(values) != len(problem.Columns) {
		return false
	}
	for j, column := range problem.Columns {
		if !within(values[j], column.Lower, column.Upper) {
			return false
		}
	}
	for _, row := range problem.Rows {
		if !within(activity(row.Vector, values), row.Lower, row.Upper) {
			return false
		}
	}
	return true
}

// wholeCost returns the cost of a point whose integer columns must be whole.
func wholeCost(problem *solver.Problem, values []float64) (float64, error) {
	if !obeys(problem, values) {
		return 0, fmt.Errorf("the point %v is not feasible", values)
	}
	rounded := make([]float64, len(values))
	for j, value := range values {
		rounded[j] = value
		if problem.Columns[j].Integer {
			rounded[j] = math.Round(value)
		}
		if !near(rounded[j], value) {
			return 0, fmt.Errorf("the integer column %d is %v", j, value)
		}
	}
	return objective(problem, rounded), nil
}

// least returns the least value of factor times x between the bounds.
func least(factor, lower, upper float64) float64 {
	side := lower
	if factor < 0 {
		side = upper
	}
	if math.IsInf(side, 0) && math.Abs(factor) <= tolerance {
		return 0
	}
	return factor * side
}

// dualBound is the Lagrangian bound, which is -Inf if a sign is wrong.
func dualBound(problem *solver.Problem, duals []float64) float64 {
	bound := 0.0
	charged := make([]float64, len(problem.Columns))
	for i, row := range problem.Rows {
		bound += least(duals[i], row.Lower, row.Upper)
		for at, j := range row.Indices {
			charged[j] += duals[i] * row.Values[at]
		}
	}
	for j, column := range problem.Columns {
		bound += least(column.Cost-charged[j], column.Lower, column.Upper)
	}
	return bound
}

// solveLP solves lp, which holds the problem, and judges the answer by strong duality.
func solveLP(ctx context.Context, lp solver.LP, problem *solver.Problem,
	feasible bool) (solver.Solution, error) {
	s, err := lp.Solve(ctx)
	switch {
	case err != nil:
		return s, err
	case !feasible:
		return s, wantInfeasible(s)
	case s.Status != solver.Optimal || !obeys(problem, s.Values) || len(s.Duals) != len(problem.Rows):
		return s, fmt.Errorf("got %+v, want an optimal point and its duals", s)
	}
	cost := objective(problem, s.Values)
	bound := dualBound(problem, s.Duals)
	slack := tolerance + 1e-9*math.Abs(cost)
	agree := math.Abs(cost-bound) <= slack && math.Abs(cost-s.Bound) <= slack
	if !agree {
		return s, fmt.Errorf("the point costs %v, the duals prove %v and the bound is %v",
			cost, bound, s.Bound)
	}
	return s, nil
}

func wantInfeasible(s solver.Solution) error {
	if s.Status != solver.Infeasible || s.Values != nil {
		return fmt.Errorf("got %+v, want infeasible", s)
	}
	return nil
}

// solveMILP judges a run against the optimum, which is +Inf if there is no point.
func solveMILP(ctx context.Context, backend solver.Backend, problem *solver.Problem,
	gap, optimum float64) error {
	before := cloneProblem(problem)
	s, err := backend.SolveMILP(ctx, problem, solver.MILPOptions{Gap: gap})
	switch {
	case err != nil:
		return err
	case !reflect.DeepEqual(problem, before):
		return errors.New("the problem was changed")
	case math.IsInf(optimum, 1):
		return wantInfeasible(s)
	case s.Status != solver.Optimal:
		return fmt.Errorf("got %+v, want the optimum %v", s, optimum)
	}
	cost, err := wholeCost(problem, s.Values)
	if err != nil {
		return err
	}
	slack := 1e-5 + 1e-9*math.Abs(cost)
	missesOptimum := gap == 0 && !near(cost, optimum)
	falseBound := s.Bound > optimum+slack
	gapTooWide := cost-s.Bound > gap*math.Abs(cost)+slack
	if missesOptimum || falseBound || gapTooWide {
		return fmt.Errorf("got the cost %v and the bound %v at gap %v; the optimum is %v",
			cost, s.Bound, gap, optimum)
	}
	return nil
}

// enumerate returns the least cost of a whole point within the finite bounds.
func enumerate(problem *solver.Problem) float64 {
	best := math.Inf(1)
	point := make([]float64, len(problem.Columns))
	var assign func(j int, cost float64)
	assign = func(j int, cost float64) {
		if j == len(point) {
			if cost < best && obeys(problem, point) {
				best = cost
			}
			return
		}
		column := problem.Columns[j]
		for value := math.Ceil(column.Lower); value <= column.Upper; value++ {
			point[j] = value
			assign(j+1, cost+column.Cost*value)
		}
	}
	assign(0, 0)
	return best
}
