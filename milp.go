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
// up a bound that is too high.
func byMILP[T any](r *run, m *formulate.Model[T], scale price.Scale, paid func([]T) []float64,
	heuristic scaledMethod[T],
) (attempt[T], error) {
	found, err := heuristic(scale, nil)
	if err != nil || r.search.Err() != nil {
		return found, err
	}
	problem := solver.Problem{Columns: slices.Clone(m.Problem().Columns), Rows: m.Problem().Rows}
	for j, column := range problem.Columns {
		problem.Columns[j].Cost = float64(scale.Units(column.Cost))
	}
	solution, err := r.Solver.SolveMILP(r.search, &problem, solver.MILPOptions{Gap: r.Gap})
	switch {
	case err != nil:
		return found, fmt.Errorf("solving the MILP: %w", err)
	case solution.Status == solver.Infeasible:
		return found, errors.New("the back end calls the MILP infeasible, but it has a solution")
	case r.search.Err() == nil && (solution.Status != solver.Optimal || solution.Values == nil):
		return found, errors.New("the back end ended without a solution of the MILP")
	}
	if solution.Values != nil {
		chosen, err := m.Decode(r.grace, solution.Values)
		if r.cutShort(err) {
			return found, nil
		}
		if err != nil {
			return found, unverified(string(Flow), err)
		}
		if !price.Less(paid(found.chosen), paid(chosen)) {
			found.chosen = chosen
		}
	}
	found.method = string(Flow)
	// A run that ends by itself has only the back end's bound, so that it can check other methods.
	if solution.Status == solver.Optimal {
		found.bound = 0
	}
	if solution.Bound > 0 {
		// Take off the back end's absolute and relative tolerance before rounding up.
		bound := solution.Bound - 1e-4 - solution.Bound/trustedUnits/2
		bound = math.Ceil(min(bound, math.MaxInt64/2))
		found.bound = max(found.bound, int64(bound))
	}
	return found, nil
}
