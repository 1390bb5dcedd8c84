package steiner

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

const (
	// The ascent ends after ascentPasses passes over the forest plus ascentSteps steps.
	ascentPasses = 100
	ascentSteps  = 5_000_000
	// sweepPasses is the work, in passes, between two sweeps for joined terminal pairs.
	sweepPasses = 20
	// coreDegree is the number of unsaturated arcs that the LP starts with, on each side of a vertex.
	coreDegree = 2
)

// ascent is Wong's dual ascent. It keeps a feasible dual y ≥ 0 of the cut LP:
//
//	slack(a) = c(a) − Σ { y(S) : arc a crosses the cut S } ≥ 0,
//
// so that Σ y(S) is a lower bound at any time. An arc is saturated when its slack
// is 0. Each step takes a cut that no free or saturated arc crosses, small cuts
// first, and raises its dual until one does.
type ascent struct {
	*Forest
	*lists
	tree *tree

	// duals[i] is y(cuts[i]).
	slack []int64
	cuts  []branchcut.Cut
	duals []float64

	// joined marks the terminal pairs that need no further step.
	joined []bool
	// pairAt gives, in a tree, the terminal pair of each terminal, and -1 for other vertices.
	pairAt   []int32
	closures [2]closure
	// work is that of the ascent in the whole forest, and windowWork that in windows before it.
	work, windowWork int
}

// closure is a search along free and saturated arcs.
type closure struct {
	seen graph.Marks
	// set lists the vertices seen, of which set[:done] are scanned.
	set  []int32
	done int
	work int
	// exits are the unsaturated arcs that left the set when their vertex was scanned.
	exits []int32
}

func (c *closure) restart(from int32) {
	c.set = append(c.set[:0], from)
	c.seen.Reset(c.set)
	c.exits = c.exits[:0]
	c.done = 0
	c.work = 0
}

// ascend runs the ascent until all terminal pairs are joined, or the budget or the
// context ends. The forest must have a solution, and t is nil unless it is a tree.
// The budget keeps the time near linear in the size of the forest.
func ascend(ctx context.Context, f *Forest, l *lists, t *tree, scales [][]window) *ascent {
	a := &ascent{
		Forest: f,
		lists:  l,
		tree:   t,
		slack:  slices.Clone(f.Arcs.Cost),
		joined: make([]bool, len(f.Pairs)),
	}
	for i := range a.closures {
		a.closures[i].seen = graph.NewMarks(f.vertices())
	}
	for _, windows := range scales {
		a.ascendInWindows(ctx, windows)
		a.retireJoined()
	}
	var queue graph.Heap[int64]
	for i := range f.Pairs {
		queue.Push(0, int32(i))
	}
	if t != nil {
		a.pairAt = graph.Filled(f.vertices(), int32(-1))
		for i, terminal := range t.terminals {
			a.pairAt[terminal] = int32(i)
		}
	}
	size := f.vertices() + len(f.Free.Items)
	budget := ascentPasses*(size+f.Arcs.Len()) + ascentSteps
	sweepAt := sweepPasses * size
	for queue.Len() > 0 && a.work < budget && ctx.Err() == nil {
		key, i := queue.Pop()
		if a.joined[i] {
			continue
		}
		next := int64(math.MaxInt32)
		if queue.Len() > 0 {
			next, _ = queue.Min()
		}
		// A search gives way once it is much longer than that of the next in the queue.
		workLimit := 3*int(max(key, next)) + 50
		work, joined := a.step(i, workLimit)
		a.joined[i] = joined
		if !joined {
			queue.Push(int64(work), i)
		}
		if a.work > sweepAt {
			a.retireJoined()
			sweepAt = a.work + sweepPasses*size + f.Arcs.Len()
		}
	}
	return a
}

// step searches from both ends of terminal pair i, and raises the dual of the side that
// closes first. It returns an estimate of the next search's work, as the key in the queue.
func (a *ascent) step(i int32, workLimit int) (work int, joined bool) {
	for direction := range a.closures {
		a.closures[direction].restart(end(a.Pairs[i], direction))
	}
	for {
		direction := a.cheaperDirection()
		c := &a.closures[direction]
		if c.work > workLimit {
			return c.work, false
		}
		if a.grow(i, direction) {
			return 0, true
		}
		if c.done == len(c.set) {
			return a.raise(direction), false
		}
	}
}

// cheaperDirection picks the search that will have done less work after its next scan.
// A tree is searched from its terminals only.
func (a *ascent) cheaperDirection() int {
	if a.tree != nil {
		return a.tree.direction
	}
	from, to := &a.closures[along], &a.closures[against]
	forward := from.work + a.degree(along, from.set[from.done])
	backward := to.work + a.degree(against, to.set[to.done])
	if backward < forward {
		return against
	}
	return along
}

// grow scans one vertex, and reports whether terminal pair i needs no further step.
func (a *ascent) grow(i int32, direction int) (joined bool) {
	c := &a.closures[direction]
	v := c.set[c.done]
	c.done++
	if a.closures[1-direction].seen.Has(v) {
		return true
	}
	if a.tree != nil {
		// A terminal that another one reaches is joined when that one is.
		other := a.pairAt[v]
		if v == a.tree.root || (other >= 0 && other != i && !a.joined[other]) {
			return true
		}
	}
	c.work += a.degree(direction, v) + 1
	a.work += a.degree(direction, v) + 1
	for _, w := range a.free[direction].Of(v) {
		if c.seen.Add(w) {
			c.set = append(c.set, w)
		}
	}
	for _, arc := range a.priced[direction].Of(v) {
		w := a.far[direction][arc]
		switch {
		case c.seen.Has(w):
		case a.slack[arc] > 0:
			c.exits = append(c.exits, arc)
		default:
			c.seen.Add(w)
			c.set = append(c.set, w)
		}
	}
	return false
}

// raise gives the cut of a finished closure the dual y = min { slack(a) : a crosses it }.
// It returns the closure's work plus that of scanning the vertices that it now reaches.
func (a *ascent) raise(direction int) (work int) {
	c := &a.closures[direction]
	c.exits = slices.DeleteFunc(c.exits, func(arc int32) bool {
		return c.seen.Has(a.far[direction][arc])
	})
	rise := a.slack[c.exits[0]]
	for _, arc := range c.exits {
		rise = min(rise, a.slack[arc])
	}
	work = c.work
	for _, arc := range c.exits {
		a.slack[arc] -= rise
		if a.slack[arc] == 0 {
			work += a.degree(direction, a.far[direction][arc])
		}
	}
	a.cuts = append(a.cuts, cutAround(slices.Clone(c.set), direction))
	a.duals = append(a.duals, float64(rise))
	return work
}

// retireJoined marks the terminal pairs that lie on a cycle of free and saturated arcs.
// One pass finds them all, where each would need a long search.
func (a *ascent) retireJoined() {
	component, _ := a.with(&a.Arcs, a.saturated()).StrongComponents()
	for i, pair := range a.Pairs {
		a.joined[i] = a.joined[i] || component[pair.Source] == component[pair.Target]
	}
}

func (a *ascent) bound() (sum int64) {
	for _, dual := range a.duals {
		sum += int64(dual)
	}
	return sum
}

func (a *ascent) saturated() (arcs []int32) {
	for arc, slack := range a.slack {
		if slack == 0 {
			arcs = append(arcs, int32(arc))
		}
	}
	return arcs
}

// core returns the first columns of the LP: the saturated arcs, and at each vertex those
// of least slack, if a cut with a positive dual crosses them.
func (a *ascent) core() (arcs []int32) {
	picked := make([]bool, len(a.slack))
	for _, priced := range a.priced {
		for v := range int32(a.vertices()) {
			for range coreDegree {
				arc := a.leastSlack(priced.Of(v), picked)
				if arc >= 0 && a.slack[arc] < a.Arcs.Cost[arc] {
					picked[arc] = true
				}
			}
		}
	}
	for arc, slack := range a.slack {
		if picked[arc] || slack == 0 {
			arcs = append(arcs, int32(arc))
		}
	}
	return arcs
}

// leastSlack returns the arc of least positive slack that is not picked yet, or -1.
func (a *ascent) leastSlack(arcs []int32, picked []bool) int32 {
	least := int32(-1)
	for _, arc := range arcs {
		if picked[arc] || a.slack[arc] <= 0 {
			continue
		}
		if least < 0 || a.slack[arc] < a.slack[least] {
			least = arc
		}
	}
	return least
}
