// Package rmaopt finds the cheapest edges to add to a bipartite graph so that a
// full assignment survives the loss of some edges or vertices, and proves that
// nothing is cheaper.
//
// [Solve] is the entry point. [Steiner], [Cover] and [Connect] solve the digraph
// problems behind it. Each answer passes package verify before it is returned.
// All functions may be called from many goroutines at once. None prints, exits
// or handles signals.
package rmaopt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/konig"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// augmentation is a run on an instance.
type augmentation struct {
	*run
	in *model.Instance
	// k is the size to keep and largest the size there is now, both summed over the scenarios.
	k, largest int

	// The plain case has neighbours and a largest matching, and any other has scenarios.
	neighbours graph.Adjacency
	matching   graph.Matching
	scenarios  []*residual.Scenario

	// A planner for a budget sets these for its tries: the highest cost of interest, the weak points
	// that may remain, and the rows of the last try.
	cutoff     *float64
	weakPoints int
	pool       *konig.Pool
}

// Solve returns the cheapest edges that make the instance robust. An instance
// that nothing makes robust is a result with the status Infeasible, not an error.
//
// When the context ends, Solve returns its best answer so far with a true bound,
// or, if it has none, an error that wraps the context's. Other errors wrap
// [model.ErrInvalid], [model.ErrNotApplicable] or [solver.ErrUnavailable], or
// report a back end that failed.
func Solve(ctx context.Context, in *model.Instance, options Options) (*model.Result, error) {
	r, err := begin(ctx, options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	a := &augmentation{run: r, in: in}
	if err := a.measure(); err != nil {
		return nil, r.explain(err)
	}
	result, err := a.solve()
	if err != nil {
		return nil, r.explain(err)
	}
	a.describe(result)
	err = r.confirm(&result.Outcome, func(options Options) (model.Outcome, error) {
		own, err := Solve(r.search, in, options)
		if err != nil {
			return model.Outcome{}, err
		}
		return own.Outcome, nil
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// measure validates the problem, and finds how large an assignment is wanted and how large one is.
func (a *augmentation) measure() (err error) {
	if err := residual.Validate(a.in, a.Requirement); err != nil {
		return err
	}
	if a.in.IsPlain(a.Requirement) {
		a.neighbours, a.matching, a.k, err = residual.Match(a.grace, a.in, a.Requirement)
		a.largest = a.matching.Size
		return err
	}
	a.scenarios, err = residual.Scenarios(a.grace, a.in, a.Requirement)
	for _, s := range a.scenarios {
		a.k += s.K
		a.largest += s.Largest
	}
	return err
}

// describe puts into a result what it was solved for.
func (a *augmentation) describe(result *model.Result) {
	result.K = a.k
	result.Fail = a.Fail
	result.Losses = a.Losses
	result.Budget = a.Budget
	result.Largest = a.largest
	for _, s := range a.scenarios[:len(a.in.Scenarios)] {
		result.Scenarios = append(result.Scenarios, model.Staffing{K: s.K, Largest: s.Largest})
	}
}

func (a *augmentation) isPlain() bool { return a.scenarios == nil }

// requirement is the caller's. In the plain case it has k as a number, which saves a matching.
func (a *augmentation) requirement() model.Requirement {
	if !a.isPlain() {
		return a.Requirement
	}
	return model.Requirement{K: model.Exactly(a.k), Fail: a.Fail}
}

func (a *augmentation) solve() (*model.Result, error) {
	if a.Start != nil {
		if _, err := a.verified(a.Start); err != nil {
			return nil, fmt.Errorf("%w: the starting solution is not valid: %s",
				model.ErrInvalid, err.Error())
		}
	}
	if budget, given := a.Budget.Amount(); given {
		return a.solveWithin(budget)
	}
	found, err := a.runMethod()
	stopped := a.search.Err()
	if errors.Is(err, model.ErrInfeasible) {
		return a.infeasible()
	}
	if err != nil && stopped != nil && a.Start != nil {
		found = attempt[model.Edge]{chosen: a.Start, scale: price.Of(1)}
		err = nil
	}
	if err != nil {
		return nil, err
	}
	if found.none {
		return a.withoutPlan(found, stopped)
	}
	return a.result(a.orStart(found), stopped)
}

// verified returns the verdict on edges that are an answer, or else an error.
func (a *augmentation) verified(added []model.Edge) (*model.Verdict, error) {
	claim := verify.Claim{Added: added, Hint: a.matching.Edges()}
	verdict, err := verify.Solution(context.WithoutCancel(a.search), a.in, a.requirement(), claim)
	if err != nil {
		return nil, err
	}
	_, hasBudget := a.Budget.Amount()
	switch {
	case hasBudget && !verdict.Staffed:
		return nil, errors.New("the graph has no full assignment with its edges")
	case !hasBudget && !verdict.Robust:
		return nil, errors.New("the graph is not robust with its edges")
	}
	return verdict, nil
}

func (a *augmentation) result(found attempt[model.Edge], stopped error) (*model.Result, error) {
	added := slices.Clone(found.chosen)
	slices.SortFunc(added, func(x, y model.Edge) int {
		return cmp.Or(cmp.Compare(x.Left, y.Left), cmp.Compare(x.Right, y.Right))
	})
	verdict, err := a.verified(added)
	if err != nil {
		return nil, unverified(found.method, err)
	}
	paid := a.prices(added)
	outcome, err := conclude(a.run, found, paid, stopped)
	if err != nil {
		return nil, err
	}
	if outcome.Cost != verdict.Cost {
		return nil, unverified(found.method, fmt.Sprintf("it costs %v, not %v", verdict.Cost, outcome.Cost))
	}
	result := &model.Result{Outcome: outcome}
	result.Added = make([]model.Offer, len(added))
	for i, e := range added {
		result.Added[i] = model.Offer{Edge: e, Cost: paid[i]}
	}
	if a.Budget.Given {
		if err := a.concludeWithin(result, verdict.Critical, found.fewestWeakPoints, stopped); err != nil {
			return nil, err
		}
	}
	found.chosen = added
	switch {
	case !a.Certificate:
	case a.Budget.Given:
		result.Certificate = found.certificate
		result.CertifiedBound, err = a.provedBy(found.certificate, found)
	default:
		result.Certificate, result.CertifiedBound, err = a.certify(found)
	}
	return result, err
}

// infeasible lets the verifier confirm that nothing helps, and say why.
func (a *augmentation) infeasible() (*model.Result, error) {
	obstacle, err := verify.Feasible(a.in, a.requirement())
	if err != nil {
		return nil, err
	}
	if obstacle == nil {
		return nil, unverified(string(a.Method), "it found no answer, but there is one")
	}
	outcome := model.Outcome{Status: model.Infeasible, Method: string(a.Method)}
	return &model.Result{Outcome: outcome, Obstacle: obstacle}, nil
}

// prices returns the price of each of some edges that can be bought.
func (a *augmentation) prices(edges []model.Edge) []float64 {
	unlisted, _ := a.in.UnlistedCost()
	prices := graph.Filled(len(edges), unlisted)
	if len(a.in.Offers) == 0 {
		return prices
	}
	byLeft := graph.Build(len(a.in.Left), func(add func(vertex, item int32)) {
		for i, e := range edges {
			add(e.Left, int32(i))
		}
	})
	for _, offer := range a.in.Offers {
		for _, i := range byLeft.Of(offer.Left) {
			if edges[i].Right == offer.Right {
				prices[i] = offer.Cost
			}
		}
	}
	return prices
}
