package branchcut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// Every row is Σ weight[a]·x[a] ≥ rhs, in whole numbers. Only a limit (limits.go) has negative
// weights. Buying an arc breaks no other row, so those can all be met if each can.

// row is an inequality. It comes from a cut, or is half the sum of its parents.
type row struct {
	sparse
	rhs     int32
	isLimit bool

	// The origin is a cut, or parents and the arcs whose bound x ≤ 1 joins their sum, or the row of
	// another search that it is a copy of.
	original *row
	cut      Cut
	parents  []*row
	capped   []int32

	// activity and oddSupport describe the row at the last LP solution.
	activity   float64
	oddSupport []int32
	// entries is about the number of coefficients that the LP has of it.
	entries int
	// age counts the LPs since it last had a positive dual.
	age int
}

// sparse is a vector over the arcs.
type sparse struct {
	arcs []int32
	// weights is nil if all are 1.
	weights []int32
}

func (s *sparse) weight(i int) int32 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}

func (s *sparse) push(arc, weight int32) {
	if weight != 1 && s.weights == nil {
		s.weights = slices.Grow(graph.Filled(len(s.arcs), int32(1)), 1)
	}
	s.arcs = append(s.arcs, arc)
	if s.weights != nil {
		s.weights = append(s.weights, weight)
	}
}

// keep drops the entries of the arcs that are not wanted.
func (s *sparse) keep(wanted func(arc int32) bool) {
	kept := 0
	for i, arc := range s.arcs {
		if wanted(arc) {
			s.arcs[kept] = arc
			if s.weights != nil {
				s.weights[kept] = s.weights[i]
			}
			kept++
		}
	}
	s.arcs = s.arcs[:kept]
	if s.weights != nil {
		s.weights = s.weights[:kept]
	}
}

func (s *sparse) dot(values []float64) (sum float64) {
	if s.weights == nil {
		for _, arc := range s.arcs {
			sum += values[arc]
		}
		return sum
	}
	for i, arc := range s.arcs {
		sum += float64(s.weights[i]) * values[arc]
	}
	return sum
}

// fingerprint is the same for equal rows, whatever the order of their entries.
func (r *row) fingerprint() uint64 {
	sum := uint64(r.rhs)
	for i, arc := range r.arcs {
		sum += graph.Scramble(arc) * uint64(r.weight(i))
	}
	return sum
}
