package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

const (
	// violatedBelow is the sum below which a direct cut counts as violated.
	violatedBelow = 0.999
	// A wider view is taken if there is less than one cut for each fewCutsShare windows.
	fewCutsShare = 4
)

// Separate returns cuts that the point x violates: sets S that part a terminal pair, that no
// free arc leaves, and that have x(δ⁺(S)) < 1. By max-flow min-cut there is one exactly if
// less than one unit can flow from a source to its target, at capacity x(a) on a priced arc
// and 1 on a free one. Direct cuts need only a sum.
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	var cuts []branchcut.Cut
	var work branchcut.Work
	for _, windows := range o.scales {
		if len(cuts) <= len(windows)/fewCutsShare {
			further, spent := o.separateInWindows(ctx, windows, point)
			cuts = append(cuts, further...)
			work += spent
		}
	}
	if len(o.indirect) > 0 && len(cuts) <= len(o.windows)/fewCutsShare {
		further, spent := o.separateByFlow(ctx, point)
		cuts = append(cuts, further...)
		work += spent
	}
	if len(o.direct) == 0 {
		return cuts, work
	}
	values := point.ByArc()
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

// separateByFlow works on the support of the point.
func (o *oracle) separateByFlow(
	ctx context.Context, point branchcut.Point,
) (cuts []branchcut.Cut, work branchcut.Work) {
	for _, creep := range o.creeps() {
		links := o.support(point, creep)
		wanted := mincut.Connectivity{Pairs: o.indirect, Units: 1, TwoThreads: o.options.Parallel}
		if point.IsFractional() {
			wanted.Effort = mincut.FractionalEffort(len(links))
		}
		sides, scanned := mincut.Separate(ctx, o.vertices(), links, wanted)
		work += 8 * workOf(scanned)
		for _, side := range sides {
			cuts = append(cuts, branchcut.Cut{Set: side.Set, Entering: side.Entering, RHS: 1})
		}
		if len(cuts) > 0 {
			break
		}
	}
	return cuts, work
}

func (o *oracle) support(point branchcut.Point, creep int64) []mincut.Link {
	links := make([]mincut.Link, 0, len(o.Free.Items)+len(point.Values)/2)
	for v := range int32(o.vertices()) {
		for _, w := range o.Free.Of(v) {
			links = append(links, mincut.Link{Tail: v, Head: w, Forward: mincut.One})
		}
	}
	for j, arc := range point.Columns {
		capacity := min(mincut.Capacity(point.Values[j])+creep, mincut.One)
		if capacity > 0 {
			tail, head := point.Arcs.Tail[arc], point.Arcs.Head[arc]
			links = append(links, mincut.Link{Tail: tail, Head: head, Forward: capacity})
		}
	}
	return links
}

// creeps lists the capacities to add to every column, in the order to try. Such a creep
// flow favours cuts with few arcs, which saves many rounds on trees only. It can hide a
// violated cut, so the last is 0.
func (o *oracle) creeps() []int64 {
	if o.search != nil {
		return []int64{mincut.One / 1000, 0}
	}
	return []int64{0}
}
