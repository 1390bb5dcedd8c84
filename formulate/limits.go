package formulate

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// The limits on a plan add to the model of [assignments]. MaxNew adds a row for each left vertex u:
//
//	Σ x[e] over the offers at u ≤ MaxNew[u]
//
// With a budget, the binary z[l] gives up the loss l in all scenarios. Prices count in whole units,
// and W is one unit more than a plan can cost, so fewer weak points always win:
//
//	minimise  W·Σ z[l] + Σ cost(e)·x[e]
//
//	Σ cost(e)·x[e] ≤ W − 1
//
// In a summed block, whatever l takes away may carry z[l] more, so that no assignment need avoid it.
// Otherwise there is a block with no loss, and the block of l may fall short by h·z[l], where h is
// the most that l carries. An offer that is not bought carries nothing, so its z can be 0.

// maxObjective is the largest objective that a solver's tolerances resolve to one unit.
const maxObjective = 1e9

// addCaps writes the rows of MaxNew that can be broken.
func (a *assignments) addCaps() {
	offersAt := graph.Build(len(a.in.Left), func(add func(vertex, item int32)) {
		for j, e := range a.pairs[:a.offers] {
			add(e.Left, int32(j))
		}
	})
	for u, most := range a.in.MaxNew {
		offers := offersAt.Of(int32(u))
		if len(offers) <= int(most) {
			continue
		}
		for _, j := range offers {
			a.term(1, j)
		}
		a.atMost(float64(most))
	}
}

// addBudget writes the binaries z, the objective and the row of the budget.
func (a *assignments) addBudget(offers []model.Offer) error {
	budget := a.req.Budget.Most
	ranking := price.Rank(offers, budget)
	weight := float64(ranking.Weight)
	a.addWeakPoints(weight)
	losses := len(a.problem.Columns) - a.offers
	if !ranking.Exact || weight*float64(losses+1) > maxObjective {
		return fmt.Errorf("%w: the prices are too fine for one objective that ranks %d possible weak points "+
			"before a cost in steps of %s; round the prices or lower the budget; "+
			"the default method of solving has no such limit", model.ErrNotApplicable, losses, ranking.Scale)
	}
	a.objective = fmt.Sprintf("%d times the weak points + the cost in units of %s",
		ranking.Weight, ranking.Scale)
	for j, offer := range offers {
		column := &a.problem.Columns[j]
		if offer.Cost > budget {
			column.Cost = 0
			column.Upper = 0
			continue
		}
		column.Cost = float64(ranking.Units(offer.Cost))
		if column.Cost > 0 {
			a.term(column.Cost, int32(j))
		}
	}
	a.atMost(weight - 1)
	return nil
}

// addWeakPoints gives each losable thing its binary z.
func (a *assignments) addWeakPoints(weight float64) {
	left, right := a.in.Left, a.in.Right
	if a.req.Fail == model.FailEdge {
		a.weak = graph.Filled(len(a.pairs), model.None)
		for pair, e := range a.pairs {
			if a.losable.HasEdge(e) {
				a.weak[pair] = a.binary(weight, func() string {
					return fmt.Sprintf("leaves the edge from %+q to %+q a weak point",
						left[e.Left], right[e.Right])
				})
			}
		}
		return
	}
	for _, names := range [][]string{left, right} {
		for _, name := range names {
			column := model.None
			if a.canBeLost(int32(len(a.weak))) {
				column = a.binary(weight, func() string {
					return fmt.Sprintf("leaves %+q a weak point", name)
				})
			}
			a.weak = append(a.weak, column)
		}
	}
}

// takerOf returns the thing whose loss takes a pair away.
func (a *assignments) takerOf(pair int32) int32 {
	switch a.req.Fail {
	case model.FailLeft:
		return a.pairs[pair].Left
	case model.FailRight:
		return int32(len(a.in.Left)) + a.pairs[pair].Right
	default:
		return pair
	}
}

// addShareRow writes y[e] ≤ (n−1)·x[e] + z for a pair of a summed block that a loss can take away.
func (a *assignments) addShareRow(pair int32, n int) {
	a.term(1, a.columns[pair])
	a.term(-1, a.weak[a.takerOf(pair)])
	if int(pair) >= a.offers {
		a.atMost(float64(n - 1))
		return
	}
	a.term(-float64(n-1), pair)
	a.atMost(0)
}

// addWaivableBlocks writes the block of each single loss, which its z lets fall short.
func (a *assignments) addWaivableBlocks(ctx context.Context, whole *block) error {
	things := a.losableThings(whole)
	if len(things) == 0 {
		return nil
	}
	carried := whole.count
	if a.req.Fail == model.FailEdge {
		carried = whole.carries
	}
	// The blocks come in the order of the things.
	next := 0
	for b := range a.afterLosses(whole, 1) {
		if err := ctx.Err(); err != nil {
			return err
		}
		thing := things[next]
		next++
		a.addLoads(b, 1)
		for v := range b.count {
			a.addVertexRow(b, int32(v), 1, false)
		}
		a.terms(1, a.columns, b.pairs)
		a.term(float64(min(int(carried[thing]), b.k)), a.weak[thing])
		a.atLeast(float64(b.k))
	}
	return nil
}
