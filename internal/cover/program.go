package cover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// integrality is how far from 0 or 1 a solver's value may be.
const integrality = 1e-5

// Program returns the covering MILP, with the rows and columns of the matrix:
//
//	minimise Σ x(s)  subject to  Σ { x(s) : s reaches t } ≥ 1 for each target t,  x binary.
func (m *Matrix) Program() *solver.Problem {
	p := &solver.Problem{
		Columns: graph.Filled(len(m.Sources), solver.Column{Cost: 1, Upper: 1, Integer: true}),
		Rows:    make([]solver.Row, len(m.Targets)),
	}
	for i := range p.Rows {
		columns := slices.Clone(m.Rows.Of(int32(i)))
		p.Rows[i] = solver.Row{
			Vector: solver.Vector{Indices: columns, Values: graph.Filled(len(columns), 1.0)},
			Lower:  1, Upper: math.Inf(1),
		}
	}
	return p
}

// program returns the MILP of linear size. Column v says that vertex v is
// reached, which it may be only if it is a chosen source or a predecessor is:
//
//	x(v) ≤ Σ { x(u) : u → v } unless v is a source,   x(t) = 1 for each target t.
//
// All columns are binary. Were the inner ones continuous, a value that a solver
// takes for 0 could double at each place where paths split and join.
func (net *network) program() *solver.Problem {
	predecessors := net.predecessors
	n := predecessors.Len()
	p := &solver.Problem{Columns: graph.Filled(n, solver.Column{Upper: 1, Integer: true})}
	for v := range int32(n) {
		if predecessors.Degree(v) == 0 {
			p.Columns[v].Cost = 1
			continue
		}
		row := solver.Vector{
			Indices: append([]int32{v}, predecessors.Of(v)...),
			Values:  graph.Filled(1+predecessors.Degree(v), 1.0),
		}
		row.Values[0] = -1
		p.Rows = append(p.Rows, solver.Row{Vector: row, Upper: math.Inf(1)})
	}
	for _, t := range net.targets {
		p.Columns[t].Lower = 1
	}
	return p
}

var errNoBackend = fmt.Errorf("%w: this cover needs an LP solver, and none was given", solver.ErrUnavailable)

// nonsense is the error for an answer that our own checks refute.
func nonsense(format string, args ...any) error {
	return errors.New("the solver's answer cannot be right: " + fmt.Sprintf(format, args...))
}

// chosenBy returns the sources whose columns are 1. Column j stands for vertex[j].
func chosenBy(problem *solver.Problem, values []float64, vertex []int32) ([]int32, error) {
	if len(values) != len(problem.Columns) {
		return nil, nonsense("it has %d values for %d columns", len(values), len(problem.Columns))
	}
	chosen := where(len(values), func(j int32) bool {
		return problem.Columns[j].Cost > 0 && values[j] > 0.5
	})
	return lookUp(vertex, chosen), nil
}

// solveMILP gives the part to the back end. The flattened form is the tighter
// one, so it is used unless it is much larger than the digraph.
func (p *part) solveMILP(ctx context.Context, backend solver.Backend, gap float64) error {
	if backend == nil {
		return errNoBackend
	}
	var problem *solver.Problem
	var vertex []int32
	m, err := p.flatten(ctx, p.cheapSteps())
	switch {
	case err == nil:
		problem = m.Program()
		vertex = m.Sources
	case errors.Is(err, model.ErrNotApplicable):
		problem = p.program()
		vertex = graph.Sequence(0, p.successors.Len())
	default:
		return err
	}
	solution, err := backend.SolveMILP(ctx, problem, solver.MILPOptions{Gap: gap})
	if err != nil {
		return err
	}
	if err := checkEnding(ctx, solution); err != nil || solution.Values == nil {
		return err
	}
	chosen, err := chosenBy(problem, solution.Values, vertex)
	if err != nil {
		return err
	}
	if math.IsNaN(solution.Bound) {
		return nonsense("its bound is not a number")
	}
	bound := roundUp(min(max(solution.Bound, 0), float64(len(vertex)+1)))
	if solution.Status == solver.Optimal && !withinGap(len(chosen), bound, gap+integrality) {
		return nonsense("it calls %d sources optimal with a bound of %d", len(chosen), bound)
	}
	if solution.Status != solver.Optimal {
		return p.adoptStopped(MILP, chosen, bound)
	}
	return p.adopt(MILP, chosen, bound)
}

// checkEnding refuses what no covering problem can end in.
func checkEnding(ctx context.Context, solution solver.Solution) error {
	switch {
	case solution.Status == solver.Infeasible:
		return nonsense("it finds no cover, though all sources together are one")
	case solution.Status == solver.Optimal && solution.Values == nil:
		return nonsense("it is optimal and has no values")
	case solution.Status != solver.Optimal && ctx.Err() == nil:
		return nonsense("it stopped for no reason")
	}
	return nil
}

// solveLP solves the covering LP alone, and insists on an integral vertex.
func (p *part) solveLP(ctx context.Context, backend solver.Backend) error {
	if backend == nil {
		return errNoBackend
	}
	m, err := p.flatten(ctx, MaxFlatteningSteps)
	if err != nil {
		return err
	}
	problem := m.Program()
	solution, err := relax(ctx, backend, problem)
	if err != nil {
		return err
	}
	if err := checkEnding(ctx, solution); err != nil || solution.Status != solver.Optimal {
		return err
	}
	chosen, err := chosenBy(problem, solution.Values, m.Sources)
	if err != nil {
		return err
	}
	for _, x := range solution.Values {
		if math.Abs(x-math.Round(x)) > integrality {
			return fmt.Errorf("%w: the covering LP has a fractional vertex (a source is taken %.3g times), "+
				"so its matrix is not balanced; use auto or cover-milp", model.ErrNotApplicable, x)
		}
	}
	bound := m.dualBound(solution.Duals)
	if bound < len(chosen) {
		return nonsense("it calls %d sources optimal, and its duals prove %d", len(chosen), bound)
	}
	return p.adopt(BalancedLP, chosen, bound)
}

// relax solves the LP relaxation of the problem.
func relax(ctx context.Context, backend solver.Backend, problem *solver.Problem) (solver.Solution, error) {
	lp, err := backend.NewLP()
	if err != nil {
		return solver.Solution{}, err
	}
	defer lp.Close()
	if err := lp.AddColumns(problem.Columns, nil); err != nil {
		return solver.Solution{}, err
	}
	if err := lp.AddRows(problem.Rows); err != nil {
		return solver.Solution{}, err
	}
	return lp.Solve(ctx)
}

// dualBound returns what the multipliers y of the rows prove, whatever they are:
//
//	optimum ≥ Σ y(t) − Σ over the sources s of max(0, Σ { y(t) : s reaches t } − 1).
//
// It first cuts each y(t) to a multiple of 2⁻³² in [0, 1], so the sums are exact.
func (m *Matrix) dualBound(duals []float64) int {
	const one = 1 << 32
	weights := make([]int64, len(m.Targets))
	var sum int64
	for i, y := range duals[:min(len(duals), len(weights))] {
		if y > 0 {
			weights[i] = int64(min(y, 1) * one)
			sum += weights[i]
		}
	}
	for j := range int32(len(m.Sources)) {
		var load int64
		for _, i := range m.Columns.Of(j) {
			load += weights[i]
		}
		sum -= max(load-one, 0)
	}
	return int((max(sum, 0) + one - 1) / one)
}
