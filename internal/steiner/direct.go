package steiner

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// directPasses limits the search for direct cuts, in passes over the forest.
const directPasses = 20

// directCut is the one inequality that a terminal of a tree needs, if every priced arc at
// the set S of its free closure comes straight from the root, as in Set Cover:
//
//	Σ { x(a) : a in arcs } ≥ 1.
//
// Any of these arcs joins the terminal pair, so a sum checks it, with no flow.
type directCut struct {
	branchcut.Cut
	arcs []int32
}

// directCuts returns the direct cuts of a tree, and the terminal pairs for which it has
// found none. It takes linear time.
func directCuts(f *Forest, l *lists, t *tree) (cuts []directCut, others []model.Pair) {
	atRoot := l.free[1-t.direction].Reach(t.root)
	missesRoot := func(arc int32) bool { return !atRoot[l.far[t.direction][arc]] }
	inside := graph.NewMarks(f.vertices())
	workLeft := directPasses * (f.vertices() + len(f.Free.Items) + f.Arcs.Len())
	for _, pair := range f.Pairs {
		cut := directCut{Cut: cutAround([]int32{end(pair, t.direction)}, t.direction)}
		inside.Reset(cut.Set)
		direct := true
		for at := 0; at < len(cut.Set); at++ {
			v := cut.Set[at]
			arcs := l.priced[t.direction].Of(v)
			workLeft -= l.degree(t.direction, v)
			if workLeft <= 0 || atRoot[v] || slices.ContainsFunc(arcs, missesRoot) {
				direct = false
				break
			}
			cut.arcs = append(cut.arcs, arcs...)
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
