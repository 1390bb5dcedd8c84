package konig

import (
	"context"
	"errors"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// These are the uses of the covering heuristic (covering.go): for a first solution, for a better one
// near a point of the LP, and to drop what a solution does not need.

// firstTurns and mostTurns limit the turns of pruning before an LP, and otherwise.
const (
	firstTurns = 2
	mostTurns  = 12
)

// newOpenCovering may buy anything, at its price.
func (o *oracle) newOpenCovering() *covering {
	weight := make([]float64, o.Offers.Len())
	for arc, cost := range o.Offers.Cost {
		weight[arc] = float64(cost)
	}
	c := o.newCovering(&o.Offers, graph.Sequence(0, o.Offers.Len()), weight)
	if o.Unlisted != nil {
		c.lister = newLister(o)
	}
	return c
}

// build finds a solution from nothing.
func (c *covering) build(ctx context.Context) error {
	if c.arcs.Len() > 0 {
		c.levelCuts = c.assign(ctx, true)
	}
	return c.repair(ctx)
}

// Complete returns a solution that holds the given arcs, and may list more offers for it. The error
// is model.ErrInfeasible if there is none, or that of the context.
func Complete(ctx context.Context, n *residual.Network, goal Goal, partial []int32) ([]int32, error) {
	o := newOracle(n, goal, branchcut.Options{})
	if o.hasTooFewVertices() {
		return nil, model.ErrInfeasible
	}
	c := o.newOpenCovering()
	c.pin(partial)
	err := c.repair(ctx)
	return c.best, err
}

// startFromRows gives the problem its first solution, unless it has one or the limits keep the
// heuristic from finding one.
func (o *oracle) startFromRows(ctx, grace context.Context, problem *branchcut.Problem) error {
	if problem.Incumbent != nil || o.waives {
		problem.IncumbentWork = matchingWork * branchcut.Work(len(o.scenarios)*o.Vertices())
		return nil
	}
	if o.hasTooFewVertices() {
		return model.ErrInfeasible
	}
	c := o.newOpenCovering()
	err := c.build(grace)
	problem.IncumbentWork = c.work
	problem.Cuts = c.levelCuts
	if errors.Is(err, model.ErrInfeasible) && o.maxNew != nil {
		unlimited := o.newOpenCovering()
		unlimited.room = nil
		return unlimited.build(grace)
	}
	if err != nil {
		return err
	}
	turns := firstTurns
	if o.options.Backend == nil {
		turns = mostTurns
	}
	c.takeTurns(ctx, turns, 0)
	problem.Incumbent = c.best
	return nil
}

// hasTooFewVertices reports whether the counts of a side, less those that the losses take, are below k.
func (o *oracle) hasTooFewVertices() bool {
	for _, s := range o.scenarios {
		var losable []int32
		for v, count := range s.Count {
			if o.CanBeLost(int32(v)) {
				losable = append(losable, count)
			}
		}
		slices.Sort(losable)
		lost := 0
		for _, count := range losable[max(0, len(losable)-o.losses):] {
			lost += int(count)
		}
		if min(s.Capacity.Total, s.Demand.Total) < s.K || lost > o.spareCount(s) {
			return true
		}
	}
	return false
}

// spareCount is how far the counts of the side that fails exceed k.
func (o *oracle) spareCount(s *residual.Scenario) int {
	if o.Fail == model.FailLeft {
		return s.Capacity.Total - s.K
	}
	return s.Demand.Total - s.K
}

// improveByRows starts afresh among the point's columns, at prices that the point has lowered.
func (o *oracle) improveByRows(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	point = point.With(incumbent)
	if o.waives || o.maxNew != nil {
		// Within limits, the columns need not hold a solution.
		all := graph.Sequence(0, point.Arcs.Len())
		isWaiver := func(arc int32) bool { return !o.isOffer(&point.Arcs, arc) }
		point = point.With(slices.DeleteFunc(all, isWaiver))
	}
	c := o.newCovering(&point.Arcs, point.Columns, o.guidedWeights(point))
	c.waived = mostWaived(point, o.weakPoints)
	c.assign(ctx, false)
	if err := c.repair(ctx); err != nil {
		return nil, c.work
	}
	c.takeTurns(ctx, mostTurns, max(budget, 3*c.work))
	return c.best, c.work
}

// withFewFreeOffers returns a solution within the given one, or nil if the context ends.
func (o *oracle) withFewFreeOffers(ctx context.Context, arcs branchcut.Arcs, solution []int32) []int32 {
	c := o.newCovering(&arcs, solution, graph.Filled(arcs.Len(), 1.0))
	if o.waives {
		c.waived = o.weakPointsOf(ctx, arcs, solution)
	}
	c.pin(slices.DeleteFunc(slices.Clone(solution), func(arc int32) bool { return arcs.Cost[arc] == 0 }))
	if err := c.repair(ctx); err != nil {
		return nil
	}
	c.takeTurns(ctx, mostTurns, 0)
	return c.best
}
