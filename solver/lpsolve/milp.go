package lpsolve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

const (
	// mostSteps limits the objective, in units of the costs' common divisor.
	// At 40 times as many, lp_solve's search was seen to miss the optimum.
	mostSteps = 1e10
	// roundingError is how far from whole a value may be, and still count as whole.
	roundingError = 1e-7
)

// SolveMILP solves the relaxation first. lp_solve's search is depth first and
// reports no bound, so that of the relaxation stands until the search is over.
func (backend) SolveMILP(ctx context.Context, problem *solver.Problem,
	options solver.MILPOptions) (solver.Solution, error) {
	if _, err := loadedVersion(); err != nil {
		return solver.Solution{}, err
	}
	p := &program{}
	if err := p.AddColumns(problem.Columns, nil); err != nil {
		return solver.Solution{}, err
	}
	if err := p.AddRows(problem.Rows); err != nil {
		return solver.Solution{}, err
	}
	for j := range p.columns {
		if c := &p.columns[j]; c.Integer {
			c.Lower = math.Ceil(c.Lower)
			c.Upper = math.Floor(c.Upper)
		}
	}
	relaxed, err := p.Solve(ctx)
	relaxed.Duals = nil
	if err != nil || relaxed.Status != solver.Optimal {
		return relaxed, err
	}
	step := p.objectiveStep()
	// A whole point that costs as much as the relaxation is optimal.
	isWhole := p.roundIntegers(relaxed.Values)
	if isWhole && p.objective(relaxed.Values) <= relaxed.Bound+max(step/2, roundingError) {
		relaxed.Bound = p.objective(relaxed.Values)
		return relaxed, nil
	}
	if math.Abs(relaxed.Bound) > mostSteps*max(step, 1) && options.Gap < 1/mostSteps {
		return solver.Solution{}, fmt.Errorf("%w: lp_solve cannot tell costs near %.3g apart; "+
			"use HiGHS, coarser prices or a gap", model.ErrNotApplicable, relaxed.Bound)
	}
	return p.branch(ctx, relaxed, options.Gap)
}

// branch runs lp_solve's branch and bound with one setting after another, until an
// answer passes the checks. Like Solve, it believes "infeasible" only the second time.
func (p *program) branch(ctx context.Context, relaxed solver.Solution, gap float64) (solver.Solution, error) {
	solution := solver.Solution{Bound: relaxed.Bound, Iterations: relaxed.Iterations}
	var statuses []int
	for _, how := range p.attempts() {
		how.branch = true
		if how.scaling == noScaling {
			how.leastGain = 0.9 * p.objectiveStep()
		}
		if gap > 0 {
			// With the bound b ≥ 0, a cost of at most b + gap·b/(1+gap) is within the gap.
			how.goodEnough = relaxed.Bound + gap*math.Abs(relaxed.Bound)/(1+gap)
		}
		end, err := p.run(ctx, how)
		solution.Iterations += end.iterations
		found := end.values != nil && p.roundIntegers(end.values)
		if found {
			solution.Values = end.values
		}
		switch {
		case err != nil || end.interrupted:
			return solution, err
		case found && p.objective(end.values) <= how.goodEnough:
			solution.Status = solver.Optimal
			return solution, nil
		case found && end.status == statusOptimal:
			solution.Status = solver.Optimal
			solution.Bound = p.objective(end.values)
			return solution, nil
		case solution.Values == nil && end.status == statusInfeasible &&
			slices.Contains(statuses, statusInfeasible):
			solution.Status = solver.Infeasible
			return solution, nil
		}
		statuses = append(statuses, end.status)
	}
	return solver.Solution{}, failure(statuses)
}

// roundIntegers reports whether the integer columns are whole but for rounding
// errors, which it then removes, and whether the point obeys the rows.
func (p *program) roundIntegers(values []float64) bool {
	for j, c := range p.columns {
		if c.Integer {
			if math.Abs(values[j]-math.Round(values[j])) > roundingError {
				return false
			}
			values[j] = math.Round(values[j])
		}
	}
	return p.obeys(values)
}

// objectiveStep returns a whole number that divides the cost of every feasible point, or 0.
func (p *program) objectiveStep() float64 {
	step := 0.0
	for _, c := range p.columns {
		if c.Cost != 0 && (!c.Integer || c.Cost != math.Round(c.Cost)) {
			return 0
		}
		step = gcd(step, math.Abs(c.Cost))
	}
	return step
}

// gcd is Euclid's algorithm, for whole numbers from 0 up.
func gcd(a, b float64) float64 {
	for b != 0 {
		a, b = b, math.Mod(a, b)
	}
	return a
}
