package steiner

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// Good trees share most of their vertices, and each is best somewhere else. The graph on all their
// vertices and those of the LP's point is small, so a search in it takes the best of each.

const (
	// rememberedTrees is the number of trees that are recombined with the incumbent.
	rememberedTrees = 4
	// A vertex joins them if the LP sends this much into it, and by chance if it sends less.
	surestInflow = 0.15
)

// recombine remembers a tree, and returns the best that it finds within the budget.
func (o *oracle) recombine(
	ctx context.Context, point branchcut.Point, tree, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	o.trees = append(o.trees[max(len(o.trees)+1-rememberedTrees, 0):], tree)
	best := cheaper(&o.Arcs, tree, incumbent)
	isUsed := graph.NewMarks(o.vertices())
	for _, arc := range slices.Concat(slices.Concat(o.trees...), best) {
		isUsed.Add(o.Arcs.Tail[arc])
		isUsed.Add(o.Arcs.Head[arc])
	}
	inflow := make([]float64, o.vertices())
	for j, arc := range point.Columns {
		inflow[o.Arcs.Head[arc]] += point.Averages[j]
	}
	for v, amount := range inflow {
		if amount > surestInflow*o.rng.Float64() {
			isUsed.Add(int32(v))
		}
	}
	subset := slices.DeleteFunc(graph.Sequence(0, o.Arcs.Len()), func(arc int32) bool {
		return !isUsed.Has(o.Arcs.Tail[arc]) || !isUsed.Has(o.Arcs.Head[arc])
	})
	start := make([]int32, len(best))
	for i, arc := range best {
		at, _ := slices.BinarySearch(subset, arc)
		start[i] = int32(at)
	}
	f := &Forest{Free: o.Free, Arcs: o.Arcs.Subset(subset), Pairs: o.Pairs}
	recombined, work := o.solveNested(ctx, f, subset, start, budget)
	return cheaper(&o.Arcs, recombined, best), work
}
