package branchcut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// The coefficient of an arc in a row follows from the row's origin alone:
//
//	a cut S:     0 if the arc is not in δ(S), else 1 or what the cut's rule says
//	a half sum:  ⌈(sum of the parents' coefficients − 1 if the arc is capped) / 2⌉
//
// So a row extends to arcs that were not listed when it was made.

// Expander works out the coefficients of rows for some of the arcs.
type Expander struct {
	arcs              Arcs
	leaving, entering graph.Adjacency
	// ceilings says that an arc stands for all unlisted ones at its end in the cut's set.
	ceilings bool

	// exits are made when a cut first has spans, for each direction.
	exits  map[bool]*graph.Exits
	inside graph.Marks
	sums   []int32
	buffer []int32
}

// NewExpander returns the expander for a subset of the arcs. One goroutine uses it at a time.
func NewExpander(vertices int, arcs Arcs, subset []int32) *Expander {
	byEnd := func(end []int32) graph.Adjacency {
		return graph.Build(vertices, func(add func(vertex, item int32)) {
			for _, arc := range subset {
				add(end[arc], arc)
			}
		})
	}
	return &Expander{
		arcs: arcs, leaving: byEnd(arcs.Tail), entering: byEnd(arcs.Head), inside: graph.NewMarks(vertices),
		exits: map[bool]*graph.Exits{},
	}
}

// Row is a cut with its coefficients written out.
type Row struct {
	Arcs []int32
	RHS  int32
	// weights is nil if all are 1.
	weights []int32
}

// Coefficient returns that of Arcs[i].
func (r Row) Coefficient(i int) int {
	if r.weights == nil {
		return 1
	}
	return int(r.weights[i])
}

// Row writes out a cut that has no [Cut.Losable], and leaves out its waivers.
func (e *Expander) Row(cut Cut) Row {
	r := e.cutRow(cut)
	return Row{Arcs: r.arcs, RHS: r.rhs, weights: r.weights}
}

func (e *Expander) cutRow(cut Cut) *row {
	lists, nearEnd, farEnd := e.leaving, e.arcs.Tail, e.arcs.Head
	if cut.Entering {
		lists, nearEnd, farEnd = e.entering, e.arcs.Head, e.arcs.Tail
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
	if len(cut.Spans) > 0 {
		if e.exits[cut.Entering] == nil {
			e.exits[cut.Entering] = graph.NewExits(lists, nearEnd, farEnd)
		}
		for _, span := range cut.Spans {
			e.buffer = e.exits[cut.Entering].Append(e.buffer, span)
		}
		e.buffer = slices.DeleteFunc(e.buffer, func(arc int32) bool {
			return e.inside.Has(farEnd[arc]) || graph.InSpans(cut.Spans, farEnd[arc])
		})
	}
	r := &row{rhs: cut.RHS, cut: cut}
	if cut.Rule == nil {
		r.arcs = slices.Clone(e.buffer)
		return r
	}
	r.arcs = make([]int32, 0, len(e.buffer))
	for _, arc := range e.buffer {
		var weight int32
		if e.ceilings {
			weight = cut.Rule.Ceiling(nearEnd[arc])
		} else {
			weight = cut.Rule.Coefficient(e.arcs.Tail[arc], e.arcs.Head[arc])
		}
		if weight != 0 {
			r.push(arc, weight)
		}
	}
	return r
}

// ceiling is [Rule.Ceiling] for any cut.
func (c Cut) ceiling(v int32) int32 {
	if c.Rule == nil {
		return 1
	}
	return c.Rule.Ceiling(v)
}

// halfSum adds the terms, takes 1 off for each capped arc, halves and rounds up.
func (e *Expander) halfSum(terms []*sparse, capped []int32) (half sparse) {
	if len(e.sums) < e.arcs.Len() {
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
func (e *Expander) derive(r *row, known map[*row]*sparse) *sparse {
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
