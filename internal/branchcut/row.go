package branchcut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// row is an inequality with coefficients of at least 0. It comes from a cut,
// or is half the sum of its parents.
type row struct {
	sparse
	need int32

	cut     Cut
	parents []*row
	capped  []int32

	// activity and oddSupport describe the row at the last LP solution.
	activity   float64
	oddSupport []int32
	// entries is about the number of coefficients that the LP has of it.
	entries int
	idle    int // LPs in a row in which it had no dual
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
	for i, arc := range s.arcs {
		sum += float64(s.weight(i)) * values[arc]
	}
	return sum
}

// fingerprint is the same for equal rows, whatever the order of their entries.
func (r *row) fingerprint() uint64 {
	sum := uint64(r.need)
	for i, arc := range r.arcs {
		mixed := uint64(arc+1) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9 * uint64(r.weight(i))
	}
	return sum
}

// expander works out the coefficients of rows for some of the arcs.
type expander struct {
	arcs              Arcs
	safe              []bool
	leaving, entering graph.Adjacency
	inside            graph.Marks
	sums              []int32
	buffer            []int32
}

func newExpander(vertices int, arcs Arcs, safe []bool, subset []int32) *expander {
	byEnd := func(end []int32) graph.Adjacency {
		return graph.Build(vertices, func(add func(vertex, item int32)) {
			for _, arc := range subset {
				add(end[arc], arc)
			}
		})
	}
	return &expander{
		arcs: arcs, safe: safe, leaving: byEnd(arcs.Tail), entering: byEnd(arcs.Head),
		inside: graph.NewMarks(vertices),
	}
}

func (e *expander) cutRow(cut Cut) *row {
	lists, farEnd := e.leaving, e.arcs.Head
	if cut.Entering {
		lists, farEnd = e.entering, e.arcs.Tail
	}
	e.inside.Reset(cut.Set)
	e.buffer = e.buffer[:0]
	for _, v := range cut.Set {
		for _, arc := range lists.Of(v) {
			if !e.inside.Has(farEnd[arc]) {
				e.buffer = append(e.buffer, arc)
			}
		}
	}
	r := &row{sparse: sparse{arcs: slices.Clone(e.buffer)}, need: cut.RHS * cut.plainWeight(), cut: cut}
	if cut.SafeSaveOne {
		r.weights = graph.Filled(len(r.arcs), cut.plainWeight())
		for i, arc := range r.arcs {
			if int(arc) < len(e.safe) && e.safe[arc] {
				r.weights[i] = cut.RHS
			}
		}
	}
	return r
}

// plainWeight is the coefficient of an arc that is not safe.
func (c Cut) plainWeight() int32 {
	if c.SafeSaveOne {
		return c.RHS - 1
	}
	return 1
}

// halfSum adds the terms, takes 1 off for each capped arc, halves and rounds up.
func (e *expander) halfSum(terms []*sparse, capped []int32) (half sparse) {
	if e.sums == nil {
		e.sums = make([]int32, e.arcs.Len())
	}
	e.buffer = e.buffer[:0]
	for _, term := range terms {
		for i, arc := range term.arcs {
			if e.sums[arc] == 0 {
				e.buffer = append(e.buffer, arc)
			}
			e.sums[arc] += term.weight(i)
		}
	}
	for _, arc := range capped {
		e.sums[arc]--
	}
	half.arcs = make([]int32, 0, len(e.buffer))
	for _, arc := range e.buffer {
		if weight := (e.sums[arc] + 1) / 2; weight > 0 {
			half.push(arc, weight)
		}
		e.sums[arc] = 0
	}
	return half
}

// derive returns the coefficients of a row that was made without these arcs.
func (e *expander) derive(r *row, known map[*row]*sparse) *sparse {
	if entries, ok := known[r]; ok {
		return entries
	}
	if r.parents == nil {
		known[r] = &e.cutRow(r.cut).sparse
		return known[r]
	}
	terms := make([]*sparse, len(r.parents))
	for i, parent := range r.parents {
		terms[i] = e.derive(parent, known)
	}
	known[r] = new(e.halfSum(terms, nil))
	return known[r]
}
