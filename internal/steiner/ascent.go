package steiner

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

const (
	// The ascent ends after so many passes over the forest, and so many steps more.
	ascentPasses = 100
	ascentSteps  = 5_000_000
	// sweepPasses is the work between two sweeps for joined pairs.
	sweepPasses = 20
	// coreDegree is the number of unsaturated arcs on each side of a vertex that the LP starts with.
	coreDegree = 2
)

// ascent is Wong's dual ascent. It raises the dual of a cut that no saturated
// arc crosses until one does, small cuts first, until all pairs are joined.
type ascent struct {
	*Forest
	*lists
	tree *tree

	// slack is each arc's cost less the duals on it.
	slack []int64
	cuts  []branchcut.Cut
	duals []float64

	joined []bool
	// pairAt gives the pair that a terminal of a tree answers for.
	pairAt   []int32
	closures [2]closure
	work     int
}

// closure is a search along free and saturated arcs.
type closure struct {
	seen  graph.Marks
	set   []int32
	done  int
	work  int
	exits []int32
}

// ascend needs a forest that has a solution.
func ascend(ctx context.Context, f *Forest, l *lists, t *tree) *ascent {
	a := &ascent{Forest: f, lists: l, tree: t, slack: slices.Clone(f.Arcs.Cost), joined: make([]bool, len(f.Pairs))}
	for i := range a.closures {
		a.closures[i].seen = graph.NewMarks(f.vertices())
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
	for sweepAt := sweepPasses * size; queue.Len() > 0 && a.work < budget && ctx.Err() == nil; {
		key, i := queue.Pop()
		if a.joined[i] {
			continue
		}
		next := int64(math.MaxInt32)
		if queue.Len() > 0 {
			next, _ = queue.Min()
		}
		var work int
		if work, a.joined[i] = a.step(i, 3*int(max(key, next))+50); !a.joined[i] {
			queue.Push(int64(work), i)
		}
		if a.work > sweepAt {
			a.retireJoined()
			sweepAt = a.work + sweepPasses*size + f.Arcs.Len()
		}
	}
	return a
}

// step searches from both ends of a pair, and raises the side that closes first.
// The work is that of the next search, by which the pair then waits in line.
func (a *ascent) step(i int32, patience int) (work int, joined bool) {
	for direction := range a.closures {
		c := &a.closures[direction]
		c.set, c.done, c.work, c.exits = append(c.set[:0], end(a.Pairs[i], direction)), 0, 0, c.exits[:0]
		c.seen.Reset(c.set)
	}
	for {
		direction := a.cheaperDirection()
		c := &a.closures[direction]
		if c.work > patience {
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

func (a *ascent) cheaperDirection() int {
	if a.tree != nil {
		return a.tree.direction
	}
	from, to := &a.closures[along], &a.closures[against]
	if to.work+a.degree(against, to.set[to.done]) < from.work+a.degree(along, from.set[from.done]) {
		return against
	}
	return along
}

// grow scans one vertex and reports whether the pair needs no more attention.
func (a *ascent) grow(i int32, direction int) (joined bool) {
	c := &a.closures[direction]
	v := c.set[c.done]
	c.done++
	if a.closures[1-direction].seen.Has(v) {
		return true
	}
	if a.tree != nil {
		// A terminal that another one reaches is joined when that one is.
		if other := a.pairAt[v]; v == a.tree.root || other >= 0 && other != i && !a.joined[other] {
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
		switch w := a.far[direction][arc]; {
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

func (a *ascent) raise(direction int) (work int) {
	c := &a.closures[direction]
	c.exits = slices.DeleteFunc(c.exits, func(arc int32) bool { return c.seen.Has(a.far[direction][arc]) })
	rise := a.slack[c.exits[0]]
	for _, arc := range c.exits {
		rise = min(rise, a.slack[arc])
	}
	work = c.work
	for _, arc := range c.exits {
		if a.slack[arc] -= rise; a.slack[arc] == 0 {
			work += a.degree(direction, a.far[direction][arc])
		}
	}
	a.cuts = append(a.cuts, branchcut.Cut{Set: slices.Clone(c.set), Entering: direction == against, RHS: 1})
	a.duals = append(a.duals, float64(rise))
	return work
}

// retireJoined finds in one pass the pairs that would each need a long search.
func (a *ascent) retireJoined() {
	component, _ := a.with(&a.Arcs, a.saturated()).StrongComponents()
	for i, pair := range a.Pairs {
		a.joined[i] = a.joined[i] || component[pair.Source] == component[pair.Target]
	}
}

func (a *ascent) saturated() (arcs []int32) {
	for arc, slack := range a.slack {
		if slack == 0 {
			arcs = append(arcs, int32(arc))
		}
	}
	return arcs
}

// core returns the saturated arcs, and those with the least slack at each vertex.
func (a *ascent) core() (arcs []int32) {
	picked := make([]bool, len(a.slack))
	for _, priced := range a.priced {
		for v := range int32(a.vertices()) {
			for range coreDegree {
				best := int32(-1)
				for _, arc := range priced.Of(v) {
					if !picked[arc] && a.slack[arc] > 0 && (best < 0 || a.slack[arc] < a.slack[best]) {
						best = arc
					}
				}
				if best >= 0 && a.slack[best] < a.Arcs.Cost[best] {
					picked[best] = true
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
