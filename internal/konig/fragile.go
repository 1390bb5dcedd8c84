package konig

import (
	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// fewOffers is the most offers at a vertex that a cut names in full. The work is their square.
const fewOffers = 32

// fragileCuts serve a vertex that has no edge and must be matched, where its
// partner can be lost. It needs two edges, or one to a safe vertex. König's cuts
// only say that no single edge will do, and many small fractions get round that.
func (o *oracle) fragileCuts(point branchcut.Point) (cuts []branchcut.Cut) {
	near, far, entering := point.Arcs.Tail, point.Arcs.Head, o.Fail == model.FailLeft
	switch {
	case entering && o.K == o.Rights:
		near, far = far, near
	case o.Fail != model.FailRight || o.K != o.Lefts:
		return nil
	}
	values := make([]float64, len(near))
	for j, arc := range point.Columns {
		values[arc] = point.Values[j]
	}
	arcs := o.arcsToName(near, point.Columns)
	for v := range o.Source() {
		if o.neighbours.Degree(v) > 0 {
			continue
		}
		var fragile []int32
		served := 0.0
		for _, arc := range arcs.Of(v) {
			if o.CanBeLost(far[arc]) {
				served, fragile = served+values[arc], append(fragile, far[arc])
			} else {
				served += 2 * values[arc]
			}
		}
		if served < 2-1e-3 && len(fragile) >= 3 {
			cuts = append(cuts, branchcut.Cut{Set: []int32{v}, Entering: entering, RHS: 1, Losable: fragile})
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
