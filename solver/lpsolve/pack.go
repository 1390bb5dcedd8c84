//go:build cgo

package lpsolve

import "math"

// packColumns returns the matrix by columns, with the scaled costs as row 0.
// lp_solve may sort these copies in place.
func (p *program) packColumns(costScale float64) (start, index []int32, entry []float64) {
	// A counting sort, shifted by one: next[j+1] is where the next entry of column j goes.
	// Once all are placed it is the start of column j+1, so next is the list of starts.
	next := make([]int32, len(p.columns)+2)
	for _, r := range p.rows {
		for _, j := range r.Indices {
			next[j+2]++
		}
	}
	for j := range p.columns {
		next[j+2] += next[j+1] + 1 // one more for the cost
	}
	size := next[len(next)-1]
	index, entry = make([]int32, size), make([]float64, size)
	put := func(i, j int32, value float64) {
		at := next[j+1]
		index[at] = i
		entry[at] = value
		next[j+1]++
	}
	for j, c := range p.columns {
		put(0, int32(j), c.Cost*costScale)
	}
	for i, r := range p.rows {
		for at, j := range r.Indices {
			put(int32(i+1), j, r.Values[at])
		}
	}
	return next[:len(p.columns)+1], index, entry
}

// packBasis lists the basic variables and then the others, from position 1 on.
// Rows are numbered first, and a minus sign means "at the lower bound".
// There is no usable basis after a basic column or a tight row was deleted.
func (p *program) packBasis() (basis []int32, usable bool) {
	basis = make([]int32, 1, 1+len(p.rows)+len(p.columns))
	var others []int32
	list := func(variable int, at place, hasUpper bool) {
		switch {
		case at == inBasis:
			basis = append(basis, -int32(variable))
		case at == atUpper && hasUpper:
			others = append(others, int32(variable))
		default:
			others = append(others, -int32(variable))
		}
	}
	for i, r := range p.rows {
		list(1+i, r.place, !math.IsInf(r.Upper-r.Lower, 1))
	}
	for j, c := range p.columns {
		list(1+len(p.rows)+j, c.place, !math.IsInf(c.Upper, 1))
	}
	return append(basis, others...), len(basis) == 1+len(p.rows)
}

// unpackBasis stores a basis that is in the form of packBasis.
func (p *program) unpackBasis(basis []int32) {
	for position, signed := range basis[1:] {
		at := atLower
		if position < len(p.rows) {
			at = inBasis
		} else if signed > 0 {
			at = atUpper
		}
		if variable := int(max(signed, -signed)) - 1; variable < len(p.rows) {
			p.rows[variable].place = at
		} else {
			p.columns[variable-len(p.rows)].place = at
		}
	}
}
