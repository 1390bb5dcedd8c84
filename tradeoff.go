package rmaopt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// The number of points of a trade-off against weak points.
const (
	defaultPoints = 10
	mostPoints    = 1000
)

// TradeoffOptions steer [Tradeoff].
type TradeoffOptions struct {
	// Options are as for [Solve], with no Budget and no Start. The time limit is for all points together.
	Options

	// Points is the most points of a trade-off against weak points, from 2 to 1,000. It is 10 if 0.
	Points int

	// ByLosses asks for the cost of surviving 0, 1 and so on up to Losses losses instead.
	ByLosses bool

	// Point is called with each point when it is first known, one at a time. A point that is not
	// proved may still improve.
	Point func(*model.Result)
}

// Tradeoff returns what protection costs, as verified plans from the cheapest to the dearest.
//
// By default it sets cost against weak points, from the least that reaches k to all the protection
// that can be bought. Each point is what [Solve] gives for a budget of its own cost, and no two have the
// same weak points. An instance in which nothing reaches k gives one result, which is infeasible.
//
// With ByLosses, point r is what Solve gives for r losses. The first infeasible one ends the list.
//
// The points share the time limit, and the status of each says whether it is proved. When the context
// ends, those that have no plan yet are left out; it is an error if that leaves none.
func Tradeoff(ctx context.Context, in *model.Instance, options TradeoffOptions) ([]*model.Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	r, err := begin(ctx, options.Options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	if options.Point == nil {
		options.Point = func(*model.Result) {}
	}
	var points []*model.Result
	if options.ByLosses {
		points, err = tradeoffByLosses(r, in, options.Point)
	} else {
		points, err = tradeoffByWeakPoints(r, in, options)
	}
	if err != nil {
		return nil, r.explain(err)
	}
	return points, nil
}

func (o *TradeoffOptions) validate() error {
	if o.Points == 0 {
		o.Points = defaultPoints
	}
	_, hasBudget := o.Budget.Amount()
	switch {
	case hasBudget || o.Start != nil:
		return fmt.Errorf("%w: a trade-off chooses its own budgets and plans; give neither", model.ErrInvalid)
	case o.Points < 2 || o.Points > mostPoints:
		return fmt.Errorf("%w: the number of points is %d; choose from 2 to %d",
			model.ErrInvalid, o.Points, mostPoints)
	}
	return nil
}

// curve is a trade-off against weak points in the making.
type curve struct {
	*planner
	// whole is the run of all points. The planner's is that of one.
	whole *run
	point func(*model.Result)
	// budgets are those that have been searched, in order. Announced has the weak points of their plans.
	budgets   []float64
	announced map[int]bool
}

func tradeoffByWeakPoints(r *run, in *model.Instance, options TradeoffOptions) ([]*model.Result, error) {
	if r.Method != Auto && r.Method != Cuts {
		return nil, notApplicable("%s does not trace a trade-off; choose %s", r.Method, orList(Auto, Cuts))
	}
	r.Budget = model.Within(math.Inf(1))
	a := &augmentation{run: r, in: in}
	if err := a.measure(); err != nil {
		return nil, err
	}
	p, err := a.newPlanner()
	if errors.Is(err, model.ErrInfeasible) {
		return a.onlyPoint(a.infeasible())
	}
	if err != nil {
		return nil, err
	}
	c := &curve{planner: p, whole: r, point: options.Point, announced: map[int]bool{}}
	least, refusal, err := c.leastCost(options.Points)
	if refusal != nil || err != nil {
		return a.onlyPoint(refusal, err)
	}
	if err := c.trace(least, options.Points); err != nil {
		return nil, err
	}
	return c.results()
}

func (a *augmentation) onlyPoint(result *model.Result, err error) ([]*model.Result, error) {
	if err != nil {
		return nil, err
	}
	a.describe(result)
	return []*model.Result{result}, nil
}

// leastCost finds the cheapest plan that reaches k. It returns a result if MaxNew allows none.
func (c *curve) leastCost(points int) (cost float64, refusal *model.Result, err error) {
	sub, err := c.subproblem(c.in, 0)
	if err != nil {
		return 0, nil, err
	}
	// Without this plan there is no curve, so it may take half the time.
	var release func()
	sub.run, release = sub.share(min(points, 2))
	defer release()
	found, err := sub.runMethod()
	if err != nil {
		return 0, nil, err
	}
	if found.none {
		refusal, err = c.withoutPlan(found, sub.search.Err())
		return 0, refusal, err
	}
	c.countAndAdd(found)
	return price.Ceiling(c.prices(found.chosen)), nil, nil
}

// trace searches both ends, and then budgets between them until there are so many points.
func (c *curve) trace(least float64, points int) error {
	for i, budget := range []float64{math.Inf(1), least} {
		if err := c.visit(budget, points-i); err != nil {
			return err
		}
	}
	most := c.costWithin(math.Inf(1))
	for i := 1; i < points-1 && most > least; i++ {
		if err := c.visit(least+(most-least)*float64(i)/float64(points-1), points-1-i); err != nil {
			return err
		}
	}
	// Some budgets may have bought the same plan.
	for c.whole.search.Err() == nil {
		missing := points - len(c.plansFound())
		budget, isNew := c.widestStep()
		if missing <= 0 || !isNew {
			break
		}
		if err := c.visit(budget, missing); err != nil {
			return err
		}
	}
	return c.revisit()
}

// visit searches a budget, in a fair share of the time that is left for so many.
func (c *curve) visit(budget float64, among int) error {
	if c.whole.search.Err() != nil && len(c.budgets) >= 2 {
		return nil
	}
	var release func()
	c.run, release = c.whole.share(among)
	defer func() { c.run = c.whole }()
	defer release()
	if err := c.optimise(budget); err != nil {
		return err
	}
	if at, known := slices.BinarySearch(c.budgets, budget); !known {
		c.budgets = slices.Insert(c.budgets, at, budget)
	}
	weak := len(c.bestWithin(budget).weak)
	if c.announced[weak] {
		return nil
	}
	c.announced[weak] = true
	result, err := c.pointAt(c.costWithin(budget), c.search.Err())
	if err == nil {
		c.point(result)
	}
	return err
}

// revisit gives the time that is left to the points that are not proved.
func (c *curve) revisit() error {
	var open []float64
	for _, cost := range c.plansFound() {
		if !c.isSettled(cost) {
			open = append(open, cost)
		}
	}
	if _, limited := c.whole.search.Deadline(); !limited {
		return nil
	}
	for i, cost := range open {
		if err := c.visit(cost, len(open)-i); err != nil {
			return err
		}
	}
	return nil
}

// costWithin returns a budget that just pays for the best known plan within another.
func (c *curve) costWithin(budget float64) float64 { return price.Ceiling(c.bestWithin(budget).paid) }

// plansFound returns the costs of the different plans that the budgets buy, in order.
func (c *curve) plansFound() (costs []float64) {
	for _, budget := range c.budgets {
		costs = append(costs, c.costWithin(budget))
	}
	return slices.Compact(costs)
}

// widestStep returns a budget that has not been searched, between the two neighbouring points that differ
// most in their weak points. First that is the middle, and then all that is short of the dearer point.
func (c *curve) widestStep() (budget float64, found bool) {
	widest := 1
	costs := c.plansFound()
	for i := 1; i < len(costs); i++ {
		step := len(c.bestWithin(costs[i-1]).weak) - len(c.bestWithin(costs[i]).weak)
		for _, between := range []float64{(costs[i-1] + costs[i]) / 2, math.Nextafter(costs[i], 0)} {
			if step > widest && !slices.Contains(c.budgets, between) {
				widest, budget, found = step, between, true
			}
		}
	}
	return budget, found
}

func (c *curve) results() (points []*model.Result, err error) {
	// A point that ran out of its share was stopped by the time limit, even if that has not come.
	stopped := c.whole.search.Err()
	if _, limited := c.whole.search.Deadline(); limited && stopped == nil {
		stopped = context.DeadlineExceeded
	}
	for _, cost := range c.plansFound() {
		reason := stopped
		if c.isSettled(cost) {
			reason = nil
		}
		point, err := c.pointAt(cost, reason)
		if err != nil {
			return nil, err
		}
		points = append(points, point)
	}
	return points, nil
}

func (c *curve) pointAt(budget float64, stopped error) (*model.Result, error) {
	result, err := c.resultWithin(budget, stopped)
	if err != nil {
		return nil, err
	}
	c.describe(result)
	result.Budget = model.Within(budget)
	// Points share their proofs: that of one point's cost shows that the point before can do no better.
	unshare(reflect.ValueOf(&result.Certificate).Elem())
	return result, nil
}

// unshare replaces all that a value reaches through pointers and slices with a copy.
func unshare(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			target := reflect.New(v.Type().Elem())
			target.Elem().Set(v.Elem())
			v.Set(target)
			unshare(v.Elem())
		}
	case reflect.Slice:
		if !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
			for i := range v.Len() {
				unshare(v.Index(i))
			}
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			if field.CanSet() {
				unshare(field)
			}
		}
	default:
	}
}
