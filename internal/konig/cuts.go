package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// König's row. Take sets A of left and B of right vertices. The vertices outside both cover every
// edge that does not lead from A to B, so a matching of size k needs
//
//	d = k − (vertices outside A) − (vertices outside B)
//
// edges from A to B. Let e count those that exist, and s the safe ones among them. The offers must
// then meet
//
//	x(A, B) ≥ d − e + 1  if edges fail and d > s, or if a vertex outside A and B is losable
//	x(A, B) ≥ d − e      if vertices fail and none of those outside is losable
//
// and the 1 is saved if all the edges from A to B are safe ([branchcut.Cut.SafeSaveOne]). As a cut,
// these are the arcs that leave A ∪ (right vertices outside B), or that enter the rest.

// cuts gives each side its right-hand side, and drops those where that is not positive.
func (o *oracle) cuts(sides []mincut.Side) (cuts []branchcut.Cut) {
	inside := graph.NewMarks(o.Vertices())
	for _, side := range sides {
		set := slices.DeleteFunc(slices.Clone(side.Set), o.IsHub)
		if len(set) == 0 {
			// A hub alone means that A and B are the whole sides. Those arcs leave the left side.
			set = graph.Sequence(0, o.Lefts)
			side.Entering = false
		}
		inside.Reset(set)
		if cut := o.cut(set, side.Entering, &inside); cut.RHS > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// cut returns König's row for the arcs that leave a set, or enter it. Inside marks the set.
func (o *oracle) cut(set []int32, entering bool, inside *graph.Marks) branchcut.Cut {
	// cover counts the vertices outside A and B.
	cover := o.Lefts
	if entering {
		cover = o.Rights
	}
	var existing, safe, losable int
	for _, v := range set {
		if o.CanBeLost(v) {
			losable++
		}
		if o.IsLeft(v) == entering {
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
	d := o.K - cover
	switch {
	case o.Fail != model.FailEdge:
		// The cover holds the failing side's vertices outside the set, or those inside it.
		if (o.Fail == model.FailLeft) != entering {
			losable = o.Losable.Vertices() - losable
		}
		cut.RHS = int32(d - existing + min(losable, 1))
	case d > safe:
		cut.RHS = int32(d - existing + 1)
		cut.SafeSaveOne = existing == safe && o.safe != nil
	}
	return cut
}

// firstCuts asks for enough edges at each vertex of a side that must be matched in full.
func (o *oracle) firstCuts() []branchcut.Cut {
	var sides []mincut.Side
	for v := range o.Source() {
		isLeft := o.IsLeft(v)
		if (isLeft && o.K == o.Lefts) || (!isLeft && o.K == o.Rights) {
			sides = append(sides, mincut.Side{Set: []int32{v}, Entering: !isLeft})
		}
	}
	return o.cuts(sides)
}
