package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// cuts works out what each side needs, and drops those that need nothing.
func (o *oracle) cuts(sides []mincut.Side) (cuts []branchcut.Cut) {
	inside := graph.NewMarks(o.Vertices())
	for _, side := range sides {
		set := slices.DeleteFunc(slices.Clone(side.Set), func(v int32) bool { return v >= o.Source() })
		if len(set) == 0 {
			// A hub alone stands for all edges, which also leave the left side.
			set, side.Entering = graph.Sequence(0, o.Lefts), false
		}
		inside.Reset(set)
		if cut := o.cut(set, side.Entering, &inside); cut.RHS > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// cut applies König's theorem to the edges from A to B, where A and the right
// vertices outside B are the set, or the rest if it is entered. The vertices
// outside A and B cover all other edges, so each that they lack of k takes one
// edge from A to B, and one more if such an edge or vertex can be lost.
func (o *oracle) cut(set []int32, entering bool, inside *graph.Marks) branchcut.Cut {
	cover, losable := o.Lefts, 0
	if entering {
		cover = o.Rights
	}
	existing, safe := 0, 0
	for _, v := range set {
		if o.CanBeLost(v) {
			losable++
		}
		if isLeft := int(v) < o.Lefts; isLeft == entering {
			cover++
			continue
		}
		cover--
		for _, other := range o.neighbours.Of(v) {
			if !inside.Has(other) {
				existing++
				if !o.Losable.HasEdge(o.Edge(min(v, other), max(v, other))) {
					safe++
				}
			}
		}
	}
	cut := branchcut.Cut{Set: set, Entering: entering}
	lacking := o.K - cover
	if o.Fail != model.FailEdge {
		if (o.Fail == model.FailLeft) != entering {
			losable = o.Losable.Vertices() - losable
		}
		cut.RHS = int32(lacking - existing + min(losable, 1))
	} else if lacking > safe {
		cut.RHS, cut.SafeSaveOne = int32(lacking-existing+1), existing == safe && o.safe != nil
	}
	return cut
}

// firstCuts asks for enough edges at each vertex of a side that must be matched in full.
func (o *oracle) firstCuts() []branchcut.Cut {
	var sides []mincut.Side
	for v := range o.Source() {
		if isLeft := int(v) < o.Lefts; isLeft && o.K == o.Lefts || !isLeft && o.K == o.Rights {
			sides = append(sides, mincut.Side{Set: []int32{v}, Entering: !isLeft})
		}
	}
	return o.cuts(sides)
}
