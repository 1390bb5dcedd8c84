package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// The results of lp_solve's solve, and the values of its options, that matter here.
const (
	statusOptimal    = 0
	statusInfeasible = 2
	statusUnbounded  = 3

	noScaling        = 0
	geometricScaling = 4 + 32 // by powers of two, which round nothing

	primalSimplex  = 5
	dualThenPrimal = 6
)

// settings say how to make one run.
type settings struct {
	scaling, simplexType int
	// warm starts from the last basis, and branch heeds the integer columns.
	warm, branch bool
	// costScale multiplies the costs on the way in.
	costScale float64
	// leastGain is how much cheaper than the incumbent a branch must promise to be.
	leastGain float64
	// goodEnough ends the branching at the first point that costs less.
	goodEnough float64
}

// ending is lp_solve's word on one run, not yet checked.
type ending struct {
	status        int
	interrupted   bool
	values, duals []float64
	iterations    int
}

var errUnbounded = errors.New("lp_solve found the problem unbounded")

// attempts lists the settings to try in turn, until an answer passes the checks.
func (p *program) attempts() []settings {
	// lp_solve's tolerances are absolute, so huge costs drown them in rounding errors.
	const comfortableCostBits = 20
	largest := 0.0
	for _, c := range p.columns {
		largest = max(largest, math.Abs(c.Cost))
	}
	_, bits := math.Frexp(largest)
	scale := math.Ldexp(1, min(0, comfortableCostBits-bits))
	never := math.Inf(-1)
	return []settings{
		{scaling: noScaling, simplexType: dualThenPrimal, costScale: scale, goodEnough: never, warm: true},
		{scaling: geometricScaling, simplexType: dualThenPrimal, costScale: scale, goodEnough: never},
		{scaling: noScaling, simplexType: primalSimplex, costScale: 1, goodEnough: never},
		{scaling: geometricScaling, simplexType: primalSimplex, costScale: scale, goodEnough: never},
	}
}

// Solve believes "infeasible" only when two runs with different settings say so.
func (p *program) Solve(ctx context.Context) (solver.Solution, error) {
	solution := solver.Solution{Status: solver.Infeasible, Bound: math.Inf(-1)}
	if p.plainlyInfeasible() {
		return solution, nil
	}
	if len(p.columns) == 0 {
		return solver.Solution{
			Status: solver.Optimal,
			Values: []float64{},
			Duals:  make([]float64, len(p.rows)),
		}, nil
	}
	var statuses []int
	for _, how := range p.attempts() {
		end, err := p.run(ctx, how)
		solution.Iterations += end.iterations
		bound, optimal := p.dualBound(end.values, end.duals)
		switch {
		case err != nil || end.interrupted:
			solution.Status = solver.Stopped
			return solution, err
		case end.status == statusInfeasible && slices.Contains(statuses, statusInfeasible):
			return solution, nil
		case optimal:
			solution.Status = solver.Optimal
			solution.Bound = bound
			solution.Values = end.values
			solution.Duals = end.duals
			return solution, nil
		}
		statuses = append(statuses, end.status)
	}
	return solver.Solution{}, failure(statuses)
}

// failure is the error after all attempts, which ended with these statuses.
func failure(statuses []int) error {
	if slices.Contains(statuses, statusUnbounded) {
		return errUnbounded
	}
	return fmt.Errorf("lp_solve gave no answer that passes the checks "+
		"(its statuses were %v); try HiGHS", statuses)
}
