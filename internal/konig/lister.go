package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
)

// The heuristic lists unlisted pairs only as violated rows ask for them. For each row it lists
// enough to meet it, or all that cross if those are too few. So a row that the listed offers cannot
// meet cannot be met at all. Pairs with an idle vertex come first: they fill a place without opening
// another.

// lister adds unlisted pairs to the offers of a network.
type lister struct {
	*oracle
	listed map[[2]int32]bool
	inside graph.Marks
	// turn moves on with each pair, so that the rows draw on different vertices.
	turn  int
	added []int32
}

func newLister(o *oracle) *lister {
	return &lister{oracle: o, listed: listedPairs(o.Network), inside: graph.NewMarks(o.Vertices())}
}

// listedPairs returns the unlisted pairs that have become offers.
func listedPairs(n *residual.Network) map[[2]int32]bool {
	listed := map[[2]int32]bool{}
	for arc, tail := range n.Offers.Tail {
		if head := n.Offers.Head[arc]; n.Unlisted.Exists(tail, head) {
			listed[[2]int32{tail, head}] = true
		}
	}
	return listed
}

// list serves the rows that a point violates, and returns the new arcs.
func (l *lister) list(found []violations, point branchcut.Point) []int32 {
	l.added = nil
	bought := branchcut.NewExpander(l.Vertices(), point.Arcs, point.Columns)
	for _, v := range found {
		idleLeft := slices.DeleteFunc(slices.Clone(v.idle), func(v int32) bool { return !l.IsLeft(v) })
		idleRight := slices.DeleteFunc(slices.Clone(v.idle), l.IsLeft)
		for _, cut := range v.cuts {
			row := bought.Row(cut)
			lacking := int(row.RHS)
			for i := range row.Arcs {
				lacking -= row.Coefficient(i)
			}
			idle, all := idleRight, l.Unlisted.Heads
			if cut.Entering {
				idle, all = idleLeft, l.Unlisted.Tails
			}
			l.inside.Reset(cut.Set)
			lacking = l.listAcross(cut, idle, lacking)
			l.listAcross(cut, all, lacking)
		}
	}
	return l.added
}

// listAcross lists pairs between a cut's set and some vertices of the other side, until they give
// what the row lacks. It returns what is still lacking.
func (l *lister) listAcross(cut branchcut.Cut, others []int32, lacking int) int {
	isSupplier := func(v int32) bool { return l.IsLeft(v) == cut.Entering }
	needy := slices.DeleteFunc(slices.Clone(cut.Set), isSupplier)
	first := l.turn
	// Each pass gives each of the others one more needy vertex.
	for pass := 0; pass < len(needy) && lacking > 0; pass++ {
		for i := 0; i < len(others) && lacking > 0; i++ {
			other := others[(first+i)%len(others)]
			if !l.inside.Has(other) {
				lacking -= l.listPair(cut, other, needy[(first+i+pass)%len(needy)])
			}
		}
	}
	return lacking
}

// listPair lists a pair that crosses a cut, if it is unlisted, and returns what that gives the row.
func (l *lister) listPair(cut branchcut.Cut, v, w int32) int {
	tail, head := ends(v, w)
	coefficient := int32(1)
	if cut.Rule != nil {
		coefficient = cut.Rule.Coefficient(tail, head)
	}
	if coefficient == 0 || l.listed[[2]int32{tail, head}] || !l.Unlisted.Exists(tail, head) {
		return 0
	}
	l.listed[[2]int32{tail, head}] = true
	l.added = append(l.added, l.Offers.Add(tail, head, l.Unlisted.Cost))
	l.turn++
	return int(coefficient)
}
