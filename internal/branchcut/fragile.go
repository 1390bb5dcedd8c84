package branchcut

import "slices"

// fragileRow asks for 2, where an arc to a fragile vertex counts 1 and any other
// counts 2. It is built from half sums, so that a proof needs no further rule:
// the cuts that avoid three of the vertices give the row for those three, and
// each further cut adds its vertex.
func (s *search) fragileRow(cut Cut) (r *row) {
	var parents []*row
	for i, v := range cut.Losable {
		parents = append(parents, s.cutRow(Cut{Set: append(slices.Clip(cut.Set), v), Entering: cut.Entering, RHS: 1}))
		if i < 2 {
			continue
		}
		terms := make([]*sparse, len(parents))
		for j, parent := range parents {
			terms[j] = &parent.sparse
		}
		if r = (&row{sparse: s.expand().halfSum(terms, nil), need: 2}); s.keepsOrigins() {
			r.parents = parents
		}
		parents = []*row{r}
	}
	return r
}
