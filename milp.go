package rmaopt

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/solver"
)

// trustedUnits is the largest objective that a MILP solver's tolerances resolve to one unit.
const trustedUnits = 1e9

// byMILP gives a model to the back end. The heuristic runs beside it, not as its
// start: it supplies an answer if the back end has none at the limit, and shows
// up a bound that is too high. An answer of the heuristic keeps that name, and the
// run's method follows it only if the back end has the better bound.
func byMILP[T any](r *run, m *formulate.Model[T], scale price.Scale, paid func([]T) []float64,
	heuristic scaledMethod[T],
) (attempt[T], error) {
	found, err := heuristic(scale, nil)
	if err != nil || r.search.Err() != nil || found.impossible {
		return found, err
	}
	problem := solver.Problem{Columns: slices.Clone(m.Problem().Columns), Rows: m.Problem().Rows}
	for j, column := range problem.Columns {
		problem.Columns[j].Cost = float64(scale.Units(column.Cost))
	}
	solution, err := r.solveMILP(&problem, r.Gap)
	switch {
	case err != nil:
		return found, err
	case solution.Status == solver.Infeasible && found.none:
		return found, nil
	case solution.Status == solver.Infeasible:
		return found, errFalseInfeasible
	}
	if solution.Values != nil {
		chosen, err := m.Decode(r.grace, solution.Values)
		if r.cutShort(err) {
			return found, nil
		}
		if err != nil {
			return found, unverified(string(r.Method), err)
		}
		if found.none || !price.Less(paid(found.chosen), paid(chosen)) {
			found.none = false
			found.chosen = chosen
			found.method = string(r.Method)
		}
	}
	// A run that ends by itself has only the back end's bound, so that it can check other methods.
	if solution.Status == solver.Optimal {
		found.bound = 0
	}
	if bound := unitsAbove(solution.Bound); bound > found.bound {
		found.bound = bound
		if found.method != string(r.Method) {
			found.method += "+" + string(r.Method)
		}
	}
	return found, nil
}

// solveMILP runs the back end, which may end without a verdict only at the run's limit.
func (r *run) solveMILP(problem *solver.Problem, gap float64) (solver.Solution, error) {
	solution, err := r.Solver.SolveMILP(r.search, problem, solver.MILPOptions{Gap: gap})
	if err != nil {
		return solution, fmt.Errorf("solving the MILP: %w", err)
	}
	isSolved := solution.Status == solver.Optimal && solution.Values != nil
	if !isSolved && solution.Status != solver.Infeasible && r.search.Err() == nil {
		return solution, errors.New("the back end ended without a solution of the MILP")
	}
	return solution, nil
}

// unitsAbove rounds a back end's bound up to whole units, after taking off its absolute
// and relative tolerance.
func unitsAbove(bound float64) int64 {
	if !(bound > 0) {
		return 0
	}
	bound = min(bound, math.MaxInt64/2)
	return int64(math.Ceil(bound - 1e-4 - bound/trustedUnits/2))
}
