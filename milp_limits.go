package rmaopt

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

var errFalseInfeasible = errors.New("the back end calls the MILP infeasible, but it has a solution")

// withCuts returns the same run with the branch and cut as its method.
func (a *augmentation) withCuts() *augmentation {
	cuts := *a
	cuts.run = new(*a.run)
	cuts.Method = Cuts
	return &cuts
}

// proveNoPlan lets the branch and cut prove what the back end only says: that MaxNew leaves no plan.
func (a *augmentation) proveNoPlan(scale price.Scale) (attempt[model.Edge], error) {
	found, err := a.withCuts().byCuts(scale, nil)
	if err == nil && !found.none {
		err = errFalseInfeasible
	}
	return found, err
}

// rankBound is a back end's bound on the objective of the model for a budget.
type rankBound struct {
	price.Ranking
	least int64
}

// fewest is the bound on the weak points, as a plan costs less than the weight of one.
func (b rankBound) fewest() int { return int(b.least / b.Weight) }

// cheapestWith is the bound, in units, on the cost of a plan with at most so many weak points.
func (b rankBound) cheapestWith(weakPoints int) int64 {
	return max(0, b.least-b.Weight*int64(weakPoints))
}

// rulesOut reports whether the bound says that a plan cannot exist.
func (b rankBound) rulesOut(one *plan) bool {
	cost := int64(0)
	for _, paid := range one.paid {
		cost += b.Units(paid)
	}
	return cost < b.cheapestWith(len(one.weak))
}

// solveWithinByModel gives the model for a budget to the back end. A planner supplies a plan if that
// has none at the limit, and proves whatever must not rest on the back end's word.
func (a *augmentation) solveWithinByModel(budget float64) (*model.Result, error) {
	cuts := a.withCuts()
	p, err := cuts.newPlanner()
	if errors.Is(err, model.ErrInfeasible) {
		return a.infeasible()
	}
	if err != nil {
		return nil, err
	}
	bound, infeasible, err := a.addModelPlan(p, budget)
	if err != nil && !a.cutShort(err) {
		return nil, err
	}
	if p.bestWithin(budget) == nil {
		if result, err := p.staff(budget); result != nil || err != nil {
			return result, err
		}
	}
	if infeasible {
		return nil, errFalseInfeasible
	}
	needsProof := a.Certificate || !a.trustsBackend() || bound == nil
	if needsProof {
		if err := p.optimise(budget); err != nil {
			return nil, err
		}
	}
	best := p.bestWithin(budget)
	if bound != nil && bound.rulesOut(best) {
		return nil, fmt.Errorf("the back end's bound rules out a plan with %d weak points that exists",
			len(best.weak))
	}
	if needsProof {
		return p.resultWithin(budget, a.search.Err())
	}
	found := attempt[model.Edge]{
		chosen: best.edges, method: best.method,
		scale: bound.Scale, bound: bound.cheapestWith(len(best.weak)),
		fewestWeakPoints: max(bound.fewest(), len(p.unavoidable)),
	}
	if found.method != string(a.Method) && bound.least > 0 {
		found.method += "+" + string(a.Method)
	}
	return a.result(found, a.search.Err())
}

// addModelPlan solves the model and gives its plan, if any, to the planner. Infeasible is the back
// end's word. The gap is 0, since a share of this objective bounds neither of its parts.
func (a *augmentation) addModelPlan(p *planner, budget float64) (_ *rankBound, infeasible bool, _ error) {
	m, err := a.model()
	if err != nil {
		return nil, false, err
	}
	listed, err := residual.ListAllPairs(a.in)
	if err != nil {
		return nil, false, err
	}
	solution, err := a.solveMILP(m.Problem(), 0)
	if err != nil || solution.Status == solver.Infeasible {
		return nil, err == nil, err
	}
	if solution.Values != nil {
		chosen, err := m.Decode(a.grace, solution.Values)
		if err == nil {
			_, err = a.verified(chosen)
		}
		if err != nil {
			return nil, false, unverified(string(a.Method), err)
		}
		p.countAndAdd(attempt[model.Edge]{chosen: chosen, method: string(a.Method)})
		slices.Reverse(p.plans) // The first of equal plans is the answer.
	}
	return &rankBound{price.Rank(listed.Offers, budget), unitsAbove(solution.Bound)}, false, nil
}
