package branchcut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// One round of the branch and cut, at the current node:
//
//  1. Solve the LP.
//  2. Bound: turn its duals into a Lagrangian bound, and fix arcs by reduced cost (bound.go).
//  3. Prune the node if its bound reaches the cost of the incumbent (tree.go).
//  4. Price: find the arcs with a negative reduced cost (pricing.go).
//  5. Separate: find the rows that the point violates (separate.go).
//  6. Update the LP: old rows and columns leave, and new ones enter (ageing.go).
//  7. Take the point as the incumbent, or solve the changed LP again, or branch (branching.go).
//     At the root of a large problem, a sweep of the zones may come first (sweeps.go).

const (
	// mostBreaches is how often a point may break the LP's own rows by more than breachTolerance.
	// Rounding can explain a few.
	breachTolerance = 0.01
	mostBreaches    = 20
)

// step runs one round. The end of the context cuts it short, and is no error.
func (s *search) step(ctx context.Context) error {
	solution, err := s.solveLP(ctx)
	switch {
	case err != nil:
		return err
	case solution.Status == solver.Infeasible:
		return s.repairInfeasible(ctx)
	case len(solution.Duals) != len(s.lp.rows):
		return nil // The context has ended.
	}

	s.collectPrimal()
	if s.lp.paid > 0 {
		s.magnify(ctx, solution.Duals)
	}
	e := s.boundAndFix(ctx, s.toFixedPoint(s.lp.rows, solution.Duals))
	if ended(ctx) {
		return nil
	}
	if s.current == s.root {
		s.rootDuals = e.multipliers
	}
	s.recordObjective(s.lp.objective(solution))
	if s.canPrune() {
		s.nextNode()
		return nil
	}

	point := s.loadPoint(solution.Values)
	if err := s.countBreach(); err != nil {
		return err
	}
	entering := s.enteringArcs(e)
	s.startPrimal(ctx, point)
	isSolution := s.separate(ctx, point)
	if err := s.updateLP(solution.Duals, e, entering); err != nil {
		return err
	}

	isStuck := len(entering)+len(s.pending) == 0
	switch {
	case ended(ctx):
	case isSolution && s.improves(point.Ones()):
		s.updateIncumbent(point.Ones())
		if s.canPrune() {
			s.nextNode()
		}
	case point.IsFractional() && s.sweepIsDue(isStuck):
		return s.sweep(ctx)
	case len(entering) > 0:
		// The next round solves the LP with the new columns.
	case len(s.pending) > 0:
		// The next round solves it with the new rows.
		return s.judgeZeroHalf(ctx, point)
	case isSolution && e.hasFixed:
		// The next round bounds it without the arcs that were excluded.
	case isSolution:
		s.abandon()
	case !point.IsFractional() && s.brokenLimit() != nil:
		s.enforce(ctx, s.brokenLimit())
	case s.staysAtRoot:
		s.abandon()
	default:
		return s.branch(ctx)
	}
	return nil
}

// ended is for the places where the end of the context is no error.
func ended(ctx context.Context) bool { return ctx.Err() != nil }

// countBreach stops a back end whose points keep breaking their rows, which would never end.
func (s *search) countBreach() error {
	isBroken := func(r *row) bool { return !r.isLimit && r.activity < float64(r.rhs)-breachTolerance }
	if slices.ContainsFunc(s.lp.rows, isBroken) {
		s.breaches++
	}
	if s.breaches > mostBreaches {
		return errWrongLP
	}
	return nil
}

func (s *search) solveLP(ctx context.Context) (solver.Solution, error) {
	s.rounds++
	if err := s.loadPending(); err != nil {
		return solver.Solution{}, err
	}
	if err := s.favourLastPoint(); err != nil {
		return solver.Solution{}, err
	}
	before := s.work
	solution, err := s.resolveLP(ctx)
	s.noteLPWork(s.work - before)
	return solution, err
}

// resolveLP solves with the current settings, and counts the work as it was measured for HiGHS.
func (s *search) resolveLP(ctx context.Context) (solver.Solution, error) {
	solution, err := s.lp.solve(ctx, s.setting)
	size := len(s.lp.rows) + len(s.lp.columns)
	setUp := 50_000 + 300*size + 60*s.lp.entries
	perIteration := 2000 + min(s.lp.entries/2, 200_000)
	s.work += Work(setUp + max(solution.Iterations, 0)*perIteration)
	return solution, err
}

// repairInfeasible puts a huge multiplier on a row that cannot be met. That
// either closes the node or prices in the columns that the row lacks.
func (s *search) repairInfeasible(ctx context.Context) error {
	r := s.infeasibleRow()
	if r == nil {
		return errWrongLP
	}
	e := s.insistOn(ctx, r)
	if s.canPrune() {
		s.nextNode()
		return nil
	}
	entering := s.enteringArcs(e)
	if len(entering) == 0 && !e.hasFixed && ctx.Err() == nil {
		s.abandon()
	}
	return s.lp.addColumns(entering, s.Arcs.Cost)
}

// insistOn gives a row such a multiplier that to miss it by 1 costs more than the incumbent.
func (s *search) insistOn(ctx context.Context, r *row) *evaluation {
	huge := float64(s.upperBound + s.maxCost)
	return s.boundAndFix(ctx, s.toFixedPoint([]*row{r}, []float64{huge}))
}
