package reading

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/model"
)

// translate returns the vertex in to of each name in from, or None, and how many were found.
func translate(from, to *intern.Table) (vertices []int32, found int) {
	vertices = make([]int32, from.Len())
	for v := range vertices {
		vertices[v] = to.Find(from.Name(int32(v)))
		if vertices[v] != intern.None {
			found++
		}
	}
	return vertices, found
}

// MatchSides returns the vertices that a second file's names stand for. It turns
// a file round whose names all fit the other way, and none this way.
func (r *State) MatchSides(left, right *intern.Table) (lefts, rights []int32, found int) {
	lefts, foundLeft := translate(r.Left, left)
	rights, foundRight := translate(r.Right, right)
	found = foundLeft + foundRight
	if found > 0 || len(lefts)+len(rights) == 0 {
		return lefts, rights, found
	}
	turnedLefts, foundLeft := translate(r.Right, left)
	turnedRights, foundRight := translate(r.Left, right)
	if foundLeft+foundRight == 0 {
		return lefts, rights, 0
	}
	r.Turn()
	return turnedLefts, turnedRights, foundLeft + foundRight
}

// Turn swaps the two sides of what is listed.
func (l *listing) Turn() {
	l.Left, l.Right = l.Right, l.Left
	l.SafeLeft, l.SafeRight = l.SafeRight, l.SafeLeft
	for i, e := range l.Pairs {
		l.Pairs[i] = model.Edge{Left: e.Right, Right: e.Left}
	}
}

// Resolve rewrites a second file's pairs and safe vertices as those of the main file,
// which must have them all.
func (r *State) Resolve(left, right *intern.Table) error {
	lefts, rights, _ := r.MatchSides(left, right)
	unknown := func(side int, v int32) string {
		if left == right {
			return input.Quote(r.Side(side).Name(v)) + " is not a vertex of the digraph"
		}
		return input.Quote(r.Side(side).Name(v)) + " is not on the " + SideNames[side] +
			" side of the instance"
	}
	for i, e := range r.Pairs {
		u, w := lefts[e.Left], rights[e.Right]
		if u == intern.None {
			return r.ErrorAtPair(i, "%s", unknown(0, e.Left))
		}
		if w == intern.None {
			return r.ErrorAtPair(i, "%s", unknown(1, e.Right))
		}
		r.Pairs[i] = model.Edge{Left: u, Right: w}
	}
	for side, vertices := range [][]int32{lefts, rights} {
		if v := slices.Index(vertices, intern.None); v >= 0 {
			return r.Errorf(0, "%s", unknown(side, int32(v)))
		}
		safe := [][]int32{r.SafeLeft, r.SafeRight}[side]
		for i, v := range safe {
			safe[i] = vertices[v]
		}
	}
	r.Left, r.Right = left, right
	return nil
}
