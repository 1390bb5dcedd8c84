package rmaopt

import (
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/unitcost"
	"github.com/rmaopt/rmaopt/internal/weighted"
	"github.com/rmaopt/rmaopt/model"
)

// allPrices yields each price of the instance.
func (a *augmentation) allPrices(yield func(float64) bool) {
	for _, offer := range a.in.Offers {
		if !yield(offer.Cost) {
			return
		}
	}
	if cost, buyable := a.in.UnlistedCost(); buyable {
		yield(cost)
	}
}

// mostTerms is the number of prices that a sum may have to hold.
func (a *augmentation) mostTerms() int {
	terms := len(a.in.Offers) + 2*(len(a.in.Left)+len(a.in.Right))
	if _, buyable := a.in.UnlistedCost(); buyable && !a.isPlain() {
		// A plan needs no more edges than its places, and r more at each vertex, in each scenario.
		spares := (a.Losses.Count() + 1) * (len(a.in.Left) + len(a.in.Right)) * len(a.scenarios)
		terms += min(a.k+spares, len(a.in.Left)*len(a.in.Right))
	}
	return terms
}

// withPrices runs a method that counts prices in whole units.
func (a *augmentation) withPrices(method scaledMethod[model.Edge]) (attempt[model.Edge], error) {
	solve := func(scale price.Scale, start []model.Edge) (attempt[model.Edge], error) {
		if a.isPlain() && a.largest > a.k {
			return attempt[model.Edge]{scale: scale, method: unitcost.ClosedForm}, nil
		}
		if start == nil {
			start = a.Start
		}
		return method(scale, start)
	}
	return withFinestScale(a.run, a.allPrices, a.mostTerms(), a.prices, solve)
}

func (a *augmentation) byCuts(
	scale price.Scale, start []model.Edge,
) (found attempt[model.Edge], err error) {
	if _, buyable := a.in.UnlistedCost(); buyable && start == nil && a.isPlain() {
		start, err = unitcost.CompleteAndProtect(a.search, a.in, a.matching, a.k, a.Fail)
		if err != nil {
			return found, err
		}
	}
	answer, err := weighted.Solve(a.search, *a.task(scale, start))
	return attempt[model.Edge]{
		chosen: answer.Added, bound: answer.Bound, scale: scale,
		method: a.searchName(answer.ByDP), certificate: answer.Certificate,
		work: answer.Work, none: answer.None, impossible: answer.Impossible,
	}, err
}

func (a *augmentation) task(scale price.Scale, start []model.Edge) *weighted.Task {
	task := &weighted.Task{
		Instance: a.in, K: a.k, Fail: a.Fail, Losses: a.Losses, Scenarios: a.scenarios,
		Scale: scale, Start: start,
		Search: a.searchOptions(scale), Threads: a.Threads,
		Grace: a.grace, AllowDP: a.Method == Auto,
	}
	task.Search.Prove = a.Certificate
	if a.cutoff != nil && !a.isPlain() {
		task.Cutoff = scale.Within(*a.cutoff) + 1
		task.WeakPoints, task.Pool = a.weakPoints, a.pool
	}
	return task
}

// byModel gives the MILP of the method Flow or Summed to the back end.
func (a *augmentation) byModel(scale price.Scale, _ []model.Edge) (attempt[model.Edge], error) {
	m, err := a.model()
	if err != nil {
		return attempt[model.Edge]{}, err
	}
	found, err := byMILP(a.run, m, scale, a.prices, a.byHeuristic)
	if err == nil && found.none && !found.impossible && a.search.Err() == nil {
		return a.proveNoPlan(scale)
	}
	return found, err
}

func (a *augmentation) model() (*formulate.Model[model.Edge], error) {
	if a.Method == Summed {
		return formulate.Summed(a.search, a.in, a.requirement())
	}
	return formulate.Augmentation(a.search, a.in, a.requirement())
}

func (a *augmentation) byHeuristic(scale price.Scale, _ []model.Edge) (attempt[model.Edge], error) {
	heuristic := *a
	heuristic.run = a.quick()
	return heuristic.byCuts(scale, a.Start)
}
