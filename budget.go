package rmaopt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/konig"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// Let C(w) be the least cost of a plan that reaches k and leaves at most w weak points. It falls as w
// grows. For a budget B the answer is the least w with C(w) ≤ B, and a plan that costs C(w). So one
// kind of search serves both bounds: a plan for w, and a bound above B for w − 1.
//
// A planner collects what is known of C: plans, which bound it from above, and lower bounds. None of
// that depends on B, so one planner serves many budgets. budget_search.go chooses which w to try.

// planner knows part of the curve C of an instance.
type planner struct {
	*augmentation

	// unavoidable are the weak points that every plan has. In protectable they are marked safe.
	unavoidable []model.Loss
	protectable *model.Instance

	plans  []plan
	bounds []costBound
	pool   konig.Pool
}

// plan is a set of edges that reaches k and keeps to MaxNew.
type plan struct {
	edges  []model.Edge
	paid   []float64
	weak   []model.Loss
	method string
}

// costBound is a search's lower bound on C(weakPoints), and so on C at each smaller number.
type costBound struct {
	weakPoints int
	attempt[model.Edge]
}

// exceeds reports whether the bound rules out all plans within a budget.
func (b *costBound) exceeds(budget float64) bool {
	return b.impossible || b.bound > b.scale.Within(budget)
}

// solveWithin finds the best plan for a budget.
func (a *augmentation) solveWithin(budget float64) (*model.Result, error) {
	switch a.Method {
	case Auto, Cuts:
	case Flow, Summed:
		return a.solveWithinByModel(budget)
	default:
		return nil, notApplicable("%s does not plan for a budget; choose %s",
			a.Method, orList(Auto, Cuts, Flow, Summed))
	}
	p, err := a.newPlanner()
	if errors.Is(err, model.ErrInfeasible) {
		return a.infeasible()
	}
	if err != nil {
		return nil, err
	}
	if p.bestWithin(budget) == nil {
		if result, err := p.staff(budget); result != nil || err != nil {
			return result, err
		}
	}
	if err := p.optimise(budget); err != nil {
		return nil, err
	}
	return p.resultWithin(budget, a.search.Err())
}

// newPlanner finds the unavoidable weak points and first plans. The error is model.ErrInfeasible if
// no purchase reaches k.
func (a *augmentation) newPlanner() (*planner, error) {
	p := &planner{augmentation: a, protectable: a.in}
	protected, err := p.protectQuickly()
	if errors.Is(err, model.ErrInfeasible) {
		n := residual.New(a.in, a.k, a.Fail, func(float64) int64 { return 0 })
		p.unavoidable, err = konig.Unavoidable(a.grace, n, a.scenarios)
		if err != nil {
			return nil, err
		}
		p.protectable = loss.Without(a.in, p.unavoidable)
		protected, err = p.protectQuickly()
	}
	if err != nil {
		return nil, err
	}
	p.bounds = append(p.bounds, costBound{len(p.unavoidable), protected})
	if !protected.none {
		p.addPlan(protected, p.unavoidable)
	}
	if a.Start != nil {
		p.countAndAdd(attempt[model.Edge]{chosen: a.Start, method: startName})
	}
	return p, nil
}

// protectQuickly runs the heuristic against all losses that are not known to be unavoidable.
func (p *planner) protectQuickly() (attempt[model.Edge], error) {
	sub, err := p.subproblem(p.protectable, 1)
	if err != nil {
		return attempt[model.Edge]{}, err
	}
	sub.Method = Heuristic
	return sub.runMethod()
}

// subproblem returns a run with no budget, for an instance with the same edges and scenarios.
func (p *planner) subproblem(in *model.Instance, losses int) (*augmentation, error) {
	sub := &augmentation{run: new(*p.run), in: in}
	sub.Budget = model.Budget{}
	sub.Losses = model.UpTo(losses)
	sub.Start = nil
	sub.Progress = nil
	if in.IsPlain(sub.Requirement) {
		return sub, sub.measure()
	}
	sub.k, sub.largest, sub.scenarios = p.k, p.largest, p.scenarios
	return sub, nil
}

// staff adds a plan that only reaches k. It returns a result if the budget or MaxNew allows none.
func (p *planner) staff(budget float64) (*model.Result, error) {
	sub, err := p.subproblem(p.in, 0)
	if err != nil {
		return nil, err
	}
	sub.Method = Heuristic
	found, err := sub.runMethod()
	if err == nil && (found.none || !price.Affords(budget, p.prices(found.chosen))) {
		found, err = p.staffCheaply(sub)
	}
	switch {
	case err != nil:
		return nil, err
	case found.none:
		return p.withoutPlan(found, p.search.Err())
	case price.Affords(budget, p.prices(found.chosen)):
		p.countAndAdd(found)
		return nil, nil
	case found.bound <= found.scale.Within(budget):
		return nil, cmp.Or(p.search.Err(), errors.New(
			"the prices have too many digits to tell whether the budget pays for an assignment"))
	}
	outcome, err := conclude(sub.run, found, p.prices(found.chosen), p.search.Err())
	if err != nil {
		return nil, err
	}
	if _, err := sub.verified(found.chosen); err != nil {
		return nil, unverified(found.method, err)
	}
	return p.shortfall(found, model.Shortfall{OverBudget: true, Staffing: outcome})
}

// staffCheaply solves the subproblem with no loss exactly, and with a proof.
func (p *planner) staffCheaply(sub *augmentation) (attempt[model.Edge], error) {
	sub.Method = p.Method
	sub.Gap = 0
	sub.Certificate = true
	return sub.runMethod()
}

func (p *planner) addPlan(found attempt[model.Edge], weak []model.Loss) {
	p.plans = append(p.plans, plan{found.chosen, p.prices(found.chosen), weak, found.method})
}

// countAndAdd adds a plan whose weak points are not known yet.
func (p *planner) countAndAdd(found attempt[model.Edge]) {
	n := residual.New(p.protectable, p.k, p.Fail, func(float64) int64 { return 0 })
	weak := append(konig.WeakPoints(n, p.scenarios, found.chosen), p.unavoidable...)
	slices.SortFunc(weak, konig.CompareLosses)
	p.addPlan(found, weak)
}

// bestWithin returns the known plan with the fewest weak points, and then the least cost, or nil.
func (p *planner) bestWithin(budget float64) (best *plan) {
	for i := range p.plans {
		one := &p.plans[i]
		isBetter := best == nil || len(one.weak) < len(best.weak) ||
			len(one.weak) == len(best.weak) && price.Less(one.paid, best.paid)
		if isBetter && price.Affords(budget, one.paid) {
			best = one
		}
	}
	return best
}

// fewestWithin returns the proved bound on the weak points, and the cost bound that it rests on, or nil.
func (p *planner) fewestWithin(budget float64) (fewest int, proof *costBound) {
	fewest = len(p.unavoidable)
	for i := range p.bounds {
		if b := &p.bounds[i]; b.weakPoints >= fewest && b.exceeds(budget) {
			fewest, proof = b.weakPoints+1, b
		}
	}
	return fewest, proof
}

// cheapestWith returns the best known bound on C(weakPoints).
func (p *planner) cheapestWith(weakPoints int) costBound {
	best := costBound{weakPoints, attempt[model.Edge]{scale: price.Of(1)}}
	for _, b := range p.bounds {
		if b.weakPoints >= weakPoints && b.scale.Price(b.bound) >= best.scale.Price(best.bound) {
			best = b
		}
	}
	return best
}

// resultWithin verifies and returns the best that is known for a budget. There is a plan within it.
func (p *planner) resultWithin(budget float64, stopped error) (*model.Result, error) {
	best := p.bestWithin(budget)
	cheapest := p.cheapestWith(len(best.weak))
	fewest, proof := p.fewestWithin(budget)
	found := cheapest.attempt
	found.chosen = best.edges
	found.method = best.method
	if best.method != cheapest.method && (cheapest.bound > 0 || proof != nil) && cheapest.method != "" {
		found.method += "+" + cheapest.method
	}
	found.fewestWeakPoints = fewest
	found.certificate = nil
	if p.Certificate {
		var err error
		if found.certificate, err = p.certifyBoth(cheapest, proof); err != nil {
			return nil, err
		}
	}
	within := *p.augmentation
	within.run = new(*p.run)
	within.Budget = model.Within(budget)
	result, err := within.result(found, stopped)
	if err == nil && !slices.Equal(result.WeakPoints, best.weak) {
		return nil, unverified(found.method,
			fmt.Sprintf("it leaves %d weak points, not these %d", len(result.WeakPoints), len(best.weak)))
	}
	return result, err
}

// certifyBoth puts the proofs of both bounds together. Fewer is nil if every plan has so many weak points.
func (p *planner) certifyBoth(cheapest costBound, fewer *costBound) (*model.Certificate, error) {
	certificate, err := p.certificateOf(cheapest)
	if err == nil && fewer != nil {
		certificate.Fewer, err = p.certificateOf(*fewer)
	}
	return certificate, err
}

func (p *planner) certificateOf(b costBound) (*model.Certificate, error) {
	certificate := b.certificate
	if (certificate == nil || b.partial) && b.bound > 0 {
		// The rules for one price leave little evidence of their own.
		sub, err := p.subproblem(p.protectable, 1)
		if err != nil {
			return nil, err
		}
		if certificate, _, err = sub.certify(b.attempt); err != nil {
			return nil, err
		}
	}
	named := *cmp.Or(certificate, p.task(price.Of(1), nil).EmptyCertificate())
	named.WeakPoints = new(b.weakPoints)
	return &named, nil
}

// concludeWithin adds to a result what a budget asks for.
func (a *augmentation) concludeWithin(result *model.Result, weak []model.Loss, fewest int,
	stopped error) error {
	result.WeakPoints = weak
	result.WeakPointsBound = fewest
	switch missing := len(weak) - fewest; {
	case missing < 0:
		return fmt.Errorf("the method %s claims at least %d weak points, but an answer has %d",
			result.Method, fewest, len(weak))
	case missing == 0:
		return nil
	case stopped != nil:
		result.Limit = limitOf(stopped)
	case float64(missing) <= a.Gap*float64(len(weak)):
		result.Limit = model.LimitGap
	default:
		result.Limit = model.LimitPrecision
	}
	result.Status = model.Feasible
	return nil
}
