package lpsolve

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// largestNumber keeps input well away from 1e30, which lp_solve reads as infinite.
const largestNumber = 1e20

// program holds the model and its last basis on our side, so that an edit
// never waits for the library.
type program struct {
	columns []column
	rows    []row
}

type column struct {
	solver.Column
	place place
}

type row struct {
	solver.Row
	place place
}

// place is where a column, or the slack of a row, stood in the last basis.
type place int8

const (
	atLower place = iota
	atUpper
	inBasis
)

func (p *program) Close() { *p = program{} }

func (p *program) AddColumns(columns []solver.Column, entries []solver.Vector) error {
	if entries != nil && len(entries) != len(columns) {
		return fmt.Errorf("%d columns came with %d vectors", len(columns), len(entries))
	}
	for _, c := range columns {
		if err := checkNumber(c.Cost); err != nil {
			return err
		}
		if err := checkBounds(c.Lower, c.Upper); err != nil {
			return err
		}
	}
	entriesOf := func(j int) solver.Vector { return entries[j] }
	if err := checkVectors(len(p.rows), len(entries), entriesOf); err != nil {
		return err
	}
	for j, vector := range entries {
		for at, i := range vector.Indices {
			r := &p.rows[i]
			r.Indices = append(r.Indices, int32(len(p.columns)+j))
			r.Values = append(r.Values, vector.Values[at])
		}
	}
	for _, c := range columns {
		p.columns = append(p.columns, column{c, atLower})
	}
	return nil
}

func (p *program) AddRows(rows []solver.Row) error {
	for _, r := range rows {
		if err := checkBounds(r.Lower, r.Upper); err != nil {
			return err
		}
	}
	entriesOf := func(i int) solver.Vector { return rows[i].Vector }
	if err := checkVectors(len(p.columns), len(rows), entriesOf); err != nil {
		return err
	}
	for _, r := range rows {
		r.Indices = slices.Clone(r.Indices)
		r.Values = slices.Clone(r.Values)
		p.rows = append(p.rows, row{r, inBasis})
	}
	return nil
}

func (p *program) DeleteColumns(drop []bool) error {
	if len(drop) != len(p.columns) {
		return fmt.Errorf("there are %d flags for %d columns", len(drop), len(p.columns))
	}
	renumbered := make([]int32, len(drop))
	next := int32(0)
	for j, dropped := range drop {
		renumbered[j] = next
		if !dropped {
			next++
		}
	}
	for i := range p.rows {
		r := &p.rows[i]
		kept := 0
		for at, j := range r.Indices {
			if !drop[j] {
				r.Indices[kept] = renumbered[j]
				r.Values[kept] = r.Values[at]
				kept++
			}
		}
		r.Indices = r.Indices[:kept]
		r.Values = r.Values[:kept]
	}
	p.columns = without(p.columns, drop)
	return nil
}

func (p *program) DeleteRows(drop []bool) error {
	if len(drop) != len(p.rows) {
		return fmt.Errorf("there are %d flags for %d rows", len(drop), len(p.rows))
	}
	p.rows = without(p.rows, drop)
	return nil
}

// without removes the flagged items in place.
func without[T any](items []T, drop []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if !drop[i] {
			kept = append(kept, item)
		}
	}
	clear(items[len(kept):])
	return kept
}

func (p *program) SetBounds(columns []int32, lower, upper []float64) error {
	if len(lower) != len(columns) || len(upper) != len(columns) {
		return fmt.Errorf("%d columns came with %d lower and %d upper bounds",
			len(columns), len(lower), len(upper))
	}
	for at, j := range columns {
		if j < 0 || int(j) >= len(p.columns) {
			return fmt.Errorf("there is no column %d among %d", j, len(p.columns))
		}
		if err := checkBounds(lower[at], upper[at]); err != nil {
			return err
		}
	}
	for at, j := range columns {
		p.columns[j].Lower = lower[at]
		p.columns[j].Upper = upper[at]
	}
	return nil
}

func checkNumber(x float64) error {
	if math.Abs(x) < largestNumber {
		return nil
	}
	return fmt.Errorf("lp_solve cannot use the number %v", x)
}

func checkBounds(lower, upper float64) error {
	if err := checkNumber(lower); err != nil && !math.IsInf(lower, -1) {
		return err
	}
	if err := checkNumber(upper); err != nil && !math.IsInf(upper, 1) {
		return err
	}
	return nil
}

// checkVectors looks at count vectors whose indices must be below size.
func checkVectors(size, count int, vector func(int) solver.Vector) error {
	lastSeenIn := make([]int, size) // the last vector with this index, counted from 1
	for n := 1; n <= count; n++ {
		v := vector(n - 1)
		if len(v.Indices) != len(v.Values) {
			return fmt.Errorf("a vector has %d indices and %d values", len(v.Indices), len(v.Values))
		}
		for at, index := range v.Indices {
			if index < 0 || int(index) >= size || lastSeenIn[index] == n {
				return fmt.Errorf("a vector's index %d is repeated or outside 0 to %d", index, size-1)
			}
			lastSeenIn[index] = n
			if err := checkNumber(v.Values[at]); err != nil {
				return err
			}
		}
	}
	return nil
}
