package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

// Separate checks the direct cuts, and finds the others by max-flow.
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) (cuts []branchcut.Cut, work branchcut.Work) {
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
		if work += branchcut.Work(len(cut.arcs)); sum < 0.999 {
			cuts = append(cuts, cut.Cut)
		}
	}
	return cuts, work
}

// separateByFlow works on the support, after contracting what free and whole arcs join.
func (o *oracle) separateByFlow(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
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
			if capacity := mincut.Capacity(point.Values[j]) + creep; capacity > 0 && point.Values[j] < 1 && tail != head {
				links = append(links, mincut.Link{Tail: tail, Head: head, Forward: capacity})
			}
		}
		var scanned int
		sides, scanned = mincut.NewNetwork(count, links).Separate(ctx, pairs, o.options.Parallel)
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

// creeps lists the capacities to add to every column, in the order to try. A
// little favours cuts with few arcs, which saves many rounds on trees only.
func (o *oracle) creeps() []int32 {
	if o.isTree {
		return []int32{mincut.One / 1000, 0}
	}
	return []int32{0}
}
