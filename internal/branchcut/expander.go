package branchcut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// The coefficient of an arc in a row follows from the row's origin alone:
//
//	a cut S:     1 if the arc is in δ(S), else 0 (but see [Cut.SafeSaveOne])
//	a half sum:  ⌈(sum of the parents' coefficients − 1 if the arc is capped) / 2⌉
//
// So a row extends to arcs that were not listed when it was made.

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
	r := &row{rhs: cut.RHS * cut.plainWeight(), cut: cut}
	r.arcs = slices.Clone(e.buffer)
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
