package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

// violatedBelow is the sum below which a direct cut counts as violated.
const violatedBelow = 0.999

// Separate returns cuts that the point x violates: sets S that part a terminal pair, that no
// free arc leaves, and that have x(δ⁺(S)) < 1. By max-flow min-cut there is one exactly if
// less than one unit can flow from a source to its target, at capacity x(a) on a priced arc
// and 1 on a free one. Direct cuts need only a sum.
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	var cuts []branchcut.Cut
	var work branchcut.Work
	if len(o.indirect) > 0 {
		cuts, work = o.separateByFlow(ctx, point)
	}
	if len(o.direct) == 0 {
		return cuts, work
	}
	values := make([]float64, point.Arcs.Len())
	for j, arc := range point.Columns {
		values[arc] = point.Values[j]
	}
	for _, cut := range o.direct {
		sum := 0.0
		for _, arc := range cut.arcs {
			sum += values[arc]
		}
		work += branchcut.Work(len(cut.arcs))
		if sum < violatedBelow {
			cuts = append(cuts, cut.Cut)
		}
	}
	return cuts, work
}

// separateByFlow works on the support of the point. It first contracts each strong component
// of the solid arcs, which are free or have x(a) = 1, because no violated cut parts one.
func (o *oracle) separateByFlow(
	ctx context.Context, point branchcut.Point,
) ([]branchcut.Cut, branchcut.Work) {
	solid := o.with(&point.Arcs, point.Ones())
	component, count := solid.StrongComponents()
	pairs := pairsAcross(o.indirect, component)
	work := branchcut.Work(100 * (o.vertices() + len(solid.Items)))
	if len(pairs) == 0 {
		return nil, work
	}
	solid = solid.Contract(component, count)
	var sides []mincut.Side
	for _, creep := range o.creeps() {
		if len(sides) > 0 {
			break
		}
		links := make([]mincut.Link, 0, len(solid.Items)+len(point.Values)/2)
		for v := range int32(count) {
			for _, w := range solid.Of(v) {
				links = append(links, mincut.Link{Tail: v, Head: w, Forward: mincut.One})
			}
		}
		for j, arc := range point.Columns {
			tail, head := component[point.Arcs.Tail[arc]], component[point.Arcs.Head[arc]]
			capacity := mincut.Capacity(point.Values[j]) + creep
			if capacity > 0 && point.Values[j] < 1 && tail != head {
				links = append(links, mincut.Link{Tail: tail, Head: head, Forward: capacity})
			}
		}
		var scanned int
		wanted := mincut.Connectivity{Pairs: pairs, Units: 1, TwoThreads: o.options.Parallel}
		sides, scanned = mincut.NewNetwork(count, links).Separate(ctx, wanted)
		work += branchcut.Work(8 * scanned)
	}
	members := graph.Buckets(count, component)
	cuts := make([]branchcut.Cut, len(sides))
	for i, side := range sides {
		cuts[i] = branchcut.Cut{Entering: side.Entering, RHS: 1}
		for _, merged := range side.Set {
			cuts[i].Set = append(cuts[i].Set, members.Of(merged)...)
		}
	}
	return cuts, work
}

// creeps lists the capacities to add to every column, in the order to try. Such a creep
// flow favours cuts with few arcs, which saves many rounds on trees only. It can hide a
// violated cut, so the last is 0.
func (o *oracle) creeps() []int64 {
	if o.isTree {
		return []int64{mincut.One / 1000, 0}
	}
	return []int64{0}
}
