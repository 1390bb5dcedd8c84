package konig

import (
	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// A vertex v that has no edge, must be matched, and whose partner can be lost needs two edges, or
// one to a safe vertex:
//
//	x(v, losable vertices) + 2·x(v, safe vertices) ≥ 2.
//
// König's rows only say that no single edge will do, and many small fractions get round that.

// fewOffers is the most offers at a vertex that a cut names in full. The work is their square.
const fewOffers = 32

// losableCuts returns those of these rows that the point violates.
func (o *oracle) losableCuts(point branchcut.Point) (cuts []branchcut.Cut) {
	// near has the end of each arc on the side that must be matched, and far the other end.
	near, far := point.Arcs.Tail, point.Arcs.Head
	entering := o.Fail == model.FailLeft
	switch {
	case entering && o.K == o.Rights:
		near, far = far, near
	case o.Fail != model.FailRight || o.K != o.Lefts:
		return nil
	}
	values := point.ByArc()
	arcs := o.arcsToName(near, point.Columns)
	for v := range o.Source() {
		if o.neighbours.Degree(v) > 0 {
			continue
		}
		var losable []int32
		activity := 0.0
		for _, arc := range arcs.Of(v) {
			if o.CanBeLost(far[arc]) {
				activity += values[arc]
				losable = append(losable, far[arc])
			} else {
				activity += 2 * values[arc]
			}
		}
		if activity < 2-1e-3 && len(losable) >= 3 {
			cut := branchcut.Cut{Set: []int32{v}, Entering: entering, RHS: 1, Losable: losable}
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// arcsToName lists at each near end its columns, or all its arcs if they are few.
func (o *oracle) arcsToName(near, columns []int32) graph.Adjacency {
	all := graph.Buckets(o.Vertices(), near)
	return graph.Build(o.Vertices(), func(add func(vertex, item int32)) {
		for _, arc := range columns {
			if all.Degree(near[arc]) > fewOffers {
				add(near[arc], arc)
			}
		}
		for arc, v := range near {
			if all.Degree(v) <= fewOffers {
				add(v, int32(arc))
			}
		}
	})
}
