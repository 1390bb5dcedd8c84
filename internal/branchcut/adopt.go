package branchcut

import "slices"

// A row that the search of a zone has found holds for the whole problem: it is one of the oracle's
// cuts, or half a sum of such rows. That search may have excluded arcs which the main one has not,
// so the coefficients are worked out again from the row's origin.

// adoptRows makes the rows pending that had a positive dual in a zone, and pools the others.
func (s *search) adoptRows(zones []*zone) {
	seen := map[uint64]bool{}
	for _, r := range slices.Concat(s.lp.rows, s.pending) {
		seen[r.fingerprint()] = true
	}
	rewritten := map[*row]*row{}
	adopt := func(rows []*row) (adopted []*row) {
		for _, r := range rows {
			own := s.rewrite(r, rewritten)
			if key := own.fingerprint(); !seen[key] {
				seen[key] = true
				adopted = append(adopted, own)
			}
		}
		return adopted
	}
	for _, z := range zones {
		s.pending = append(s.pending, adopt(z.activeRows)...)
	}
	for _, r := range s.pool {
		seen[r.fingerprint()] = true
	}
	for _, z := range zones {
		s.pool = append(s.pool, adopt(z.allRows)...)
	}
}

// rewrite returns a row of another search over the arcs of this one.
func (s *search) rewrite(r *row, rewritten map[*row]*row) *row {
	switch {
	case r.original != nil:
		return r.original
	case rewritten[r] != nil:
	case r.parents == nil:
		rewritten[r] = s.cutRow(r.cut)
	default:
		own := &row{rhs: r.rhs, capped: r.capped}
		var terms []*sparse
		for _, parent := range r.parents {
			parent = s.rewrite(parent, rewritten)
			terms = append(terms, &parent.sparse)
			if s.keepsOrigins() {
				own.parents = append(own.parents, parent)
			}
		}
		own.sparse = s.expand().halfSum(terms, r.capped)
		rewritten[r] = own
	}
	return rewritten[r]
}
