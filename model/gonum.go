package model

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// FromMatrix returns the instance whose left vertices are the rows of the
// pattern, whose right vertices are its columns, and whose edges are its
// non-zero entries. Row and column i are named i+1, as in a Matrix Market file.
//
// If prices is nil, every missing edge costs 1. Otherwise it has the shape of
// the pattern and gives the price of each missing edge, with +Inf for one that
// cannot be bought. Its entries where the pattern has an edge are ignored.
//
// A matrix that implements [mat.NonZeroDoer], or the transpose of one, is
// sparse: only its non-zero entries are visited. Where sparse prices have no
// entry, or store a 0, the edge cannot be bought, unless the caller then sets
// [Instance.DefaultCost]. In dense prices, 0 is a free offer. gonum's own
// banded, diagonal and triangular types are sparse in this sense.
//
// An error wraps [ErrInvalid].
func FromMatrix(pattern, prices mat.Matrix) (*Instance, error) {
	if pattern == nil {
		return nil, invalidf("the pattern is nil")
	}
	rows, columns := pattern.Dims()
	if min(rows, columns) < 0 || max(rows, columns) > MaxVertices {
		return nil, invalidf("the pattern is %d by %d; a side may have up to %d vertices",
			rows, columns, MaxVertices)
	}
	in := &Instance{Left: numerals(rows), Right: numerals(columns)}
	err := eachEntry(pattern, func(e Edge, value float64) error {
		if math.IsNaN(value) {
			return invalidf("the pattern has NaN at index (%d, %d); use 0 for no edge", e.Left, e.Right)
		}
		if value != 0 {
			in.Edges = append(in.Edges, e)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	in.Edges = sortedPairs(in.Edges)
	if prices == nil {
		return validated(in)
	}
	if r, c := prices.Dims(); r != rows || c != columns {
		return nil, invalidf("the prices are %d by %d, but the pattern is %d by %d", r, c, rows, columns)
	}
	if err := eachEntry(prices, in.offer); err != nil {
		return nil, err
	}
	in.closeOffers()
	return validated(in)
}

// eachEntry visits the non-zero entries of a sparse matrix, or all those of a
// dense one, and returns the first error.
func eachEntry(m mat.Matrix, visit func(Edge, float64) error) (err error) {
	rows, columns := m.Dims()
	sparse, transposed := nonZeros(m)
	if sparse == nil {
		for i := 0; i < rows && err == nil; i++ {
			for j := 0; j < columns && err == nil; j++ {
				err = visit(Edge{int32(i), int32(j)}, m.At(i, j))
			}
		}
		return err
	}
	sparse.DoNonZero(func(i, j int, value float64) {
		if transposed {
			i, j = j, i
		}
		switch {
		case err != nil || value == 0:
			// Skip a stored zero, and all that follows an error: the iterator cannot stop.
		case i < 0 || i >= rows || j < 0 || j >= columns:
			err = invalidf("a matrix of %d by %d has an entry at index (%d, %d)", rows, columns, i, j)
		default:
			err = visit(Edge{int32(i), int32(j)}, value)
		}
	})
	return err
}

// nonZeros looks through gonum's transposing wrappers, which hide the iterator.
func nonZeros(m mat.Matrix) (sparse mat.NonZeroDoer, transposed bool) {
	for {
		switch inner := m.(type) {
		case mat.NonZeroDoer:
			return inner, transposed
		case mat.Diagonal:
			return diagonal{inner}, false
		case mat.Untransposer:
			m = inner.Untranspose()
			transposed = !transposed
		default:
			return nil, false
		}
	}
}

// diagonal adds the iterator that gonum's diagonal matrices lack.
type diagonal struct{ mat.Diagonal }

func (d diagonal) DoNonZero(visit func(i, j int, value float64)) {
	for i := range d.Diag() {
		visit(i, i, d.At(i, i))
	}
}

// offer lists a pair, unless it is forbidden or among the edges, which must be sorted.
func (in *Instance) offer(e Edge, price float64) error {
	if _, exists := slices.BinarySearchFunc(in.Edges, e, comparePairs); exists || math.IsInf(price, 1) {
		return nil
	}
	if !validPrice(price) {
		return invalidf("%s costs %v; use a number from 0 to %g, or +Inf to forbid it",
			in.describe(e), price, MaxPrice)
	}
	in.Offers = append(in.Offers, Offer{e, price})
	return nil
}

// closeOffers puts the offers in order, and forbids the other pairs even if there is no offer.
func (in *Instance) closeOffers() {
	slices.SortFunc(in.Offers, func(a, b Offer) int { return comparePairs(a.Edge, b.Edge) })
	in.DefaultCost = new(math.Inf(1))
}

// numerals returns the names "1" to count.
func numerals(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}
