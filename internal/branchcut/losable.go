package branchcut

import (
	"slices"
)

// Let S need an arc even after any one vertex of a set F has joined it, as it does when the
// vertices of F are losable. Then
//
//	x(arcs between S and F) + 2·x(other arcs of δ(S)) ≥ 2.
//
// The row is built from half sums, so that a proof needs no further rule. The cuts of S ∪ {v}
// for three vertices v of F give the row for those three, and each further cut adds its vertex.

// losableRow returns that row for a cut with [Cut.Losable].
func (s *search) losableRow(cut Cut) *row {
	var r *row
	var parents []*row
	for i, v := range cut.Losable {
		joined := Cut{Set: append(slices.Clip(cut.Set), v), Entering: cut.Entering, RHS: 1}
		parents = append(parents, s.cutRow(joined))
		if i < 2 {
			continue
		}
		terms := make([]*sparse, len(parents))
		for j, parent := range parents {
			terms[j] = &parent.sparse
		}
		r = &row{sparse: s.expand().halfSum(terms, nil), rhs: 2}
		if s.keepsOrigins() {
			r.parents = parents
		}
		parents = []*row{r}
	}
	return r
}
