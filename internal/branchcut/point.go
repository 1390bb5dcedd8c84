package branchcut

import (
	"math"
	"slices"
)

// Each value of a point is exactly 0, exactly 1, or at least integralityTolerance from both.
// The tolerance is applied once, here, so the rest of the search and the oracles compare with ==.

const (
	// integralityTolerance is how far from 0 or 1 a value may be and still count as that.
	integralityTolerance = 1e-6
	// memory is about the number of LPs that an average follows.
	memory = 4
)

// Point is a solution of the LP. Arcs that are not among its columns are at 0.
type Point struct {
	Arcs    Arcs
	Columns []int32
	Values  []float64
	// Averages has each column's mean over the LPs so far, in which the last few count most.
	Averages []float64
	// Waived has the variables z that are not 0. They are not among the columns.
	Waived []Waived
	// Round counts the LPs that the search has solved.
	Round int
}

// Waived is the value of the waivers of one name.
type Waived struct {
	Name  [2]int32
	Value float64
}

// With returns a copy of the point that has the arcs among its columns.
func (p Point) With(arcs []int32) Point {
	present := make([]bool, p.Arcs.Len())
	for _, arc := range p.Columns {
		present[arc] = true
	}
	p.Columns = slices.Clip(p.Columns)
	p.Values = slices.Clip(p.Values)
	p.Averages = slices.Clip(p.Averages)
	for _, arc := range arcs {
		if !present[arc] {
			p.Append(arc, 0, 0)
		}
	}
	return p
}

// Append adds a column.
func (p *Point) Append(arc int32, value, average float64) {
	p.Columns = append(p.Columns, arc)
	p.Values = append(p.Values, value)
	p.Averages = append(p.Averages, average)
}

// ByArc returns the value of each arc.
func (p Point) ByArc() []float64 {
	values := make([]float64, p.Arcs.Len())
	for j, arc := range p.Columns {
		values[arc] = p.Values[j]
	}
	return values
}

// Ones lists the arcs whose value is 1.
func (p Point) Ones() []int32 {
	chosen := []int32{}
	for j, value := range p.Values {
		if value == 1 {
			chosen = append(chosen, p.Columns[j])
		}
	}
	return chosen
}

// IsFractional reports whether some value is neither 0 nor 1.
func (p Point) IsFractional() bool {
	return slices.ContainsFunc(p.Values, isFractional) || p.hasFractionalWaiver()
}

func (p Point) hasFractionalWaiver() bool {
	return slices.ContainsFunc(p.Waived, func(z Waived) bool { return isFractional(z.Value) })
}

func isFractional(value float64) bool { return value > 0 && value < 1 }

// loadPoint makes the LP's values the current ones.
func (s *search) loadPoint(values []float64) Point {
	size := len(values) + len(s.lp.givenArcs)
	point := Point{
		Arcs:     s.Arcs,
		Round:    s.rounds,
		Columns:  make([]int32, 0, size),
		Values:   make([]float64, 0, size),
		Averages: make([]float64, 0, size),
	}
	for j, arc := range s.lp.columns {
		value := snap(values[j])
		s.values[arc] = value
		s.lp.averages[j] += (value - s.lp.averages[j]) / float64(min(s.rounds, memory))
		switch {
		case !s.isWaiver[arc]:
			point.Append(arc, value, s.lp.averages[j])
		case value > 0:
			point.Waived = append(point.Waived, Waived{s.nameOf(arc), value})
		}
	}
	for _, arc := range s.lp.givenArcs {
		point.Append(arc, 1, 1)
	}
	s.measureRows()
	return point
}

func (s *search) fractionalColumns() (columns []int) {
	for j, arc := range s.lp.columns {
		if isFractional(s.values[arc]) {
			columns = append(columns, j)
		}
	}
	return columns
}

// snap moves a value into [0, 1], and onto an end that it is next to.
func snap(value float64) float64 {
	value = min(max(value, 0), 1)
	if whole := math.Round(value); math.Abs(value-whole) < integralityTolerance {
		return whole
	}
	return value
}

// measureRows works out the activity and the odd support of each row at the current values.
func (s *search) measureRows() {
	s.lp.entries = 0
	for _, r := range s.lp.rows {
		r.activity = 0
		r.oddSupport = r.oddSupport[:0]
		s.lp.entries += r.entries
		for i, arc := range r.arcs {
			if value := s.values[arc]; value > 0 {
				r.activity += float64(r.weight(i)) * value
				if r.weight(i)%2 == 1 {
					r.oddSupport = append(r.oddSupport, arc)
				}
			}
		}
	}
}
