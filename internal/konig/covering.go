package konig

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// The heuristic for any goal knows only the rows. It is the primal-dual method for covering:
//
//   - Repair. Separate, and meet each violated row with the offers whose reduced weight is least for
//     what they give. That lowers the reduced weight of the row's other offers. Repeat until no row
//     is violated.
//   - Prune. Drop each offer, the heaviest first, that the rows seen so far can do without.
//
// Pruning may violate rows that were not seen yet, so the two take turns. Each repair ends in a
// solution, and the cheapest is kept. A row that all offers together cannot meet shows that there is
// none, unless limits stand in the way.

// tieBreak is small beside a price, which is a whole number.
const tieBreak = 1e-3

// covering is one run of the heuristic.
type covering struct {
	*oracle
	arcs *branchcut.Arcs
	// allowed are the arcs that it may buy, and expander writes rows over those.
	allowed  []int32
	expander *branchcut.Expander
	// lister is nil unless unlisted pairs may be bought.
	lister *lister

	weight, reduced []float64
	// chosen marks the arcs that are bought, and pinned those that pruning must keep.
	chosen, pinned []bool
	// room is nil, or limits the chosen arcs at each left vertex.
	room []int32
	// waived are the losses that stay weak. If waivesUnmet is set, each whose row cannot be met joins them.
	waived      []branchcut.Waived
	waivesUnmet bool
	// bought counts the chosen arcs at each vertex.
	bought []int
	rows   []branchcut.Row
	queue  graph.Heap[float64]

	// levelCuts prove the first assignment cheapest.
	levelCuts []branchcut.Cut
	best      []int32
	work      branchcut.Work
}

func (o *oracle) newCovering(arcs *branchcut.Arcs, allowed []int32, weight []float64) *covering {
	return &covering{
		oracle: o, arcs: arcs, allowed: allowed,
		expander: branchcut.NewExpander(o.Vertices(), *arcs, allowed),
		weight:   weight, reduced: slices.Clone(weight), room: o.maxNew,
		chosen: make([]bool, arcs.Len()), pinned: make([]bool, arcs.Len()), bought: make([]int, o.Vertices()),
	}
}

func (c *covering) pin(arcs []int32) {
	for _, arc := range arcs {
		c.choose(arc, true)
		c.pinned[arc] = true
	}
}

// takeTurns prunes and repairs, up to so many times and, if the limit is positive, so much work.
func (c *covering) takeTurns(ctx context.Context, turns int, limit branchcut.Work) {
	for range turns {
		if limit > 0 && c.work > limit {
			return
		}
		dropped := c.prune()
		if dropped == 0 {
			return
		}
		if err := c.repair(ctx); err != nil {
			return
		}
	}
}

// repair buys offers until no row is violated.
func (c *covering) repair(ctx context.Context) error {
	for {
		point := branchcut.Point{Arcs: *c.arcs, Waived: c.waived}
		for _, arc := range c.allowed {
			if c.chosen[arc] {
				point.Append(arc, 1, 1)
			}
		}
		found := c.separateEach(ctx, point)
		if err := ctx.Err(); err != nil {
			return err
		}
		var violated []violatedCut
		for i, v := range found {
			for _, cut := range v.cuts {
				violated = append(violated, violatedCut{cut, c.scenarios[i]})
			}
			c.work += branchcut.Work(v.work)
		}
		if len(violated) == 0 {
			c.keep(point.Ones())
			return nil
		}
		if c.lister != nil {
			c.allow(c.lister.list(found, point))
		}
		// The small cuts come first: meeting them often meets the large ones too.
		bySize := func(a, b violatedCut) int { return cmp.Compare(len(a.Set), len(b.Set)) }
		slices.SortStableFunc(violated, bySize)
		for _, cut := range violated {
			err := c.meet(c.expander.Row(cut.Cut), cut.scenario)
			if err != nil && c.waivesUnmet && len(cut.Waivers) > 0 {
				c.waived = append(c.waived, branchcut.Waived{Name: cut.Waivers[0].Name, Value: 1})
				err = nil
			}
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
		}
	}
}

type violatedCut struct {
	branchcut.Cut
	scenario *residual.Scenario
}

// keep notes a solution if it is the cheapest so far, or as cheap with fewer edges.
func (c *covering) keep(solution []int32) {
	order := cmp.Or(cmp.Compare(c.arcs.Total(solution), c.arcs.Total(c.best)), len(solution)-len(c.best))
	if c.best == nil || order < 0 {
		c.best = solution
	}
}

// allow takes in arcs that have just been listed.
func (c *covering) allow(arcs []int32) {
	for _, arc := range arcs {
		c.allowed = append(c.allowed, arc)
		c.weight = append(c.weight, float64(c.arcs.Cost[arc]))
		c.reduced = append(c.reduced, float64(c.arcs.Cost[arc]))
		c.chosen = append(c.chosen, false)
		c.pinned = append(c.pinned, false)
	}
	c.expander = branchcut.NewExpander(c.Vertices(), *c.arcs, c.allowed)
}

// meet buys offers until a row holds, and remembers the row.
func (c *covering) meet(row branchcut.Row, scenario *residual.Scenario) error {
	lacking := -c.surplus(row)
	if lacking <= 0 {
		c.rows = append(c.rows, row)
		return nil
	}
	most := lacking
	gives := func(i int32) float64 { return float64(min(row.Coefficient(int(i)), most)) }
	rate := func(i int32) float64 { return c.reduced[row.Arcs[i]] / gives(i) }
	key := func(i int32) float64 { return rate(i) + tieBreak*c.crowding(row.Arcs[i], scenario) }
	c.queue.Clear()
	for i, arc := range row.Arcs {
		if !c.chosen[arc] {
			c.queue.Push(key(int32(i)), int32(i))
		}
	}
	c.work += branchcut.Work(30 * len(row.Arcs))
	dual := 0.0
	for lacking > 0 {
		if c.queue.Len() == 0 {
			return model.ErrInfeasible
		}
		queued, i := c.queue.Pop()
		if !c.hasRoom(row.Arcs[i]) {
			continue
		}
		if now := key(i); now > queued {
			c.queue.Push(now, i)
			continue
		}
		c.choose(row.Arcs[i], true)
		lacking -= row.Coefficient(int(i))
		dual = rate(i)
	}
	for i, arc := range row.Arcs {
		c.reduced[arc] = max(0, c.reduced[arc]-dual*gives(int32(i)))
	}
	c.rows = append(c.rows, row)
	return nil
}

func (c *covering) hasRoom(arc int32) bool {
	tail := c.arcs.Tail[arc]
	return c.room == nil || c.bought[tail] < int(c.room[tail])
}

// crowding says how many edges the ends of an arc have for their counts. Among equal offers the least
// crowded is bought, or one vertex would get them all.
func (c *covering) crowding(arc int32, scenario *residual.Scenario) (sum float64) {
	for _, v := range [2]int32{c.arcs.Tail[arc], c.arcs.Head[arc]} {
		sum += float64(c.neighbours.Degree(v)+c.bought[v]) / float64(max(scenario.Count[v], 1))
	}
	return sum
}

// choose buys an arc that is not chosen, or drops one that is.
func (c *covering) choose(arc int32, chosen bool) {
	change := -1
	if chosen {
		change = 1
	}
	c.chosen[arc] = chosen
	c.bought[c.arcs.Tail[arc]] += change
	c.bought[c.arcs.Head[arc]] += change
}

// surplus returns how far the chosen arcs exceed the right-hand side of a row.
func (c *covering) surplus(row branchcut.Row) int {
	surplus := -int(row.RHS)
	for i, arc := range row.Arcs {
		if c.chosen[arc] {
			surplus += row.Coefficient(i)
		}
	}
	c.work += branchcut.Work(5 * len(row.Arcs))
	return surplus
}

// prune returns the number of arcs that it has dropped.
func (c *covering) prune() (dropped int) {
	type entry struct{ row, coefficient int }
	entries := map[int32][]entry{}
	surplus := make([]int, len(c.rows))
	for at, row := range c.rows {
		surplus[at] = c.surplus(row)
		for i, arc := range row.Arcs {
			if c.chosen[arc] && !c.pinned[arc] {
				entries[arc] = append(entries[arc], entry{at, row.Coefficient(i)})
			}
		}
	}
	isSettled := func(arc int32) bool { return !c.chosen[arc] || c.pinned[arc] }
	loose := slices.DeleteFunc(slices.Clone(c.allowed), isSettled)
	slices.SortStableFunc(loose, func(a, b int32) int { return cmp.Compare(c.weight[b], c.weight[a]) })
	for _, arc := range loose {
		if slices.ContainsFunc(entries[arc], func(e entry) bool { return surplus[e.row] < e.coefficient }) {
			continue
		}
		for _, e := range entries[arc] {
			surplus[e.row] -= e.coefficient
		}
		c.choose(arc, false)
		dropped++
	}
	return dropped
}
