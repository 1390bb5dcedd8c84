package highs

// #include "api.h"
import "C"

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/rmaopt/rmaopt/solver"
)

// gracePeriod is how long a cancelled run may take to hand over what it has.
const gracePeriod = 400 * time.Millisecond

// SolveMILP does not wait for a run that is deaf to the interrupt, as presolve
// is. Such a run ends by itself at its next check, and then frees its handle.
func (backend) SolveMILP(ctx context.Context, problem *solver.Problem,
	options solver.MILPOptions) (solver.Solution, error) {
	type ending struct {
		solution solver.Solution
		err      error
	}
	p := &program{newHandle()}
	if err := p.load(ctx, problem); err != nil {
		p.Close()
		return solver.Solution{}, err
	}
	hasIntegers := slices.ContainsFunc(problem.Columns, func(c solver.Column) bool { return c.Integer })
	done := make(chan ending, 1)
	go func() {
		solution, err := p.branch(ctx, options, hasIntegers)
		p.Close()
		done <- ending{solution, err}
	}()
	select {
	case end := <-done:
		return end.solution, end.err
	case <-ctx.Done():
	}
	// The context has ended. Wait for the run, but only for the grace period.
	select {
	case end := <-done:
		return end.solution, end.err
	case <-time.After(gracePeriod):
		return solver.Solution{Status: solver.Stopped, Bound: math.Inf(-1)}, nil
	}
}

// load leaves the model unfinished if the context ends, since no run starts after that.
func (p *program) load(ctx context.Context, problem *solver.Problem) error {
	err := p.AddColumns(problem.Columns, nil)
	if err != nil || ctx.Err() != nil {
		return err
	}
	err = p.AddRows(problem.Rows)
	if err != nil || ctx.Err() != nil || len(problem.Columns) == 0 {
		return err
	}
	kinds := make([]int32, len(problem.Columns))
	for j, column := range problem.Columns {
		if column.Integer {
			kinds[j] = 1
		}
	}
	status := C.Highs_changeColsIntegralityByRange(p.highs, 0, C.int(len(kinds)-1), cInts(kinds))
	return checked(status, "mark integers")
}

// branch runs the branch and bound of HiGHS on the loaded model, and reads its bound.
func (p *program) branch(ctx context.Context, options solver.MILPOptions,
	hasIntegers bool) (solver.Solution, error) {
	// The default gap of 1e-4 would call a wrong answer optimal above 10,000.
	p.setFloat("mip_rel_gap", options.Gap)
	p.setFloat("mip_abs_gap", 0)
	solution, err := p.solveOnce(ctx)
	if err != nil || solution.Status == solver.Infeasible {
		// The presolve of this version has defects that end in these two ways.
		p.setString("presolve", "off")
		C.Highs_clearSolver(p.highs)
		solution, err = p.solveOnce(ctx)
	}
	switch {
	case err != nil || solution.Status == solver.Infeasible:
		// There is no bound to read.
	case hasIntegers && solution.Values != nil:
		solution.Bound = p.floatInfo("mip_dual_bound")
	case solution.Status == solver.Optimal:
		solution.Bound = float64(C.Highs_getObjectiveValue(p.highs))
	}
	return solution, err
}
