package steiner

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// directEffort limits the search for direct cuts, in passes over the forest.
const directEffort = 20

// directCut is all that one pair of a tree asks for: each of its arcs comes
// straight from the root, as in Set Cover. A sum checks it, with no flow.
type directCut struct {
	branchcut.Cut
	arcs []int32
}

// directCuts returns the direct cuts of a tree, and the pairs that have none.
func directCuts(f *Forest, l *lists, t *tree) (cuts []directCut, others []model.Pair) {
	atRoot := l.free[1-t.direction].Reach(t.root)
	inside := graph.NewMarks(f.vertices())
	effort := directEffort * (f.vertices() + len(f.Free.Items) + f.Arcs.Len())
	for _, pair := range f.Pairs {
		cut := directCut{Cut: branchcut.Cut{Set: []int32{end(pair, t.direction)}, Entering: t.direction == against, RHS: 1}}
		inside.Reset(cut.Set)
		direct := true
		for at := 0; at < len(cut.Set) && direct; at++ {
			v := cut.Set[at]
			effort -= l.degree(t.direction, v)
			direct = effort > 0 && !atRoot[v] && !slices.ContainsFunc(l.priced[t.direction].Of(v), func(arc int32) bool {
				return !atRoot[l.far[t.direction][arc]]
			})
			if !direct {
				break
			}
			cut.arcs = append(cut.arcs, l.priced[t.direction].Of(v)...)
			for _, w := range l.free[t.direction].Of(v) {
				if inside.Add(w) {
					cut.Set = append(cut.Set, w)
				}
			}
		}
		if direct {
			cuts = append(cuts, cut)
		} else {
			others = append(others, pair)
		}
	}
	return cuts, others
}
