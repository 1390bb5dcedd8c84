package branchcut

import (
	"github.com/rmaopt/rmaopt/internal/graph"
)

// The first bound needs no LP. If the problem brings no duals, they are raised greedily, one row
// after another, while yA ≤ c holds. No reduced cost is then negative, and the bound is y·b.

// greedyDuals raises each row in turn, as far as that raises the bound. With
// unlisted arcs it takes the leaving cuts or the entering ones, whichever give
// more: an arc then bears only the load of one of its ends.
func (s *search) greedyDuals(rows []*row) []float64 {
	if s.Unlisted == nil {
		duals, _ := s.raiseInTurn(rows, func(*row) bool { return true })
		return duals
	}
	leaving, fromLeaving := s.raiseInTurn(rows, func(r *row) bool { return !r.cut.Entering })
	entering, fromEntering := s.raiseInTurn(rows, func(r *row) bool { return r.cut.Entering })
	if fromLeaving > fromEntering {
		return leaving
	}
	return entering
}

func (s *search) raiseInTurn(rows []*row, wanted func(*row) bool) (duals []float64, bound float64) {
	slack := make([]float64, s.Arcs.Len())
	for arc, cost := range s.Arcs.Cost {
		slack[arc] = float64(cost)
	}
	var vertexSlack []float64
	if s.Unlisted != nil {
		vertexSlack = graph.Filled(s.Vertices, float64(s.Unlisted.Cost))
	}
	duals = make([]float64, len(rows))
	for i, r := range rows {
		if !wanted(r) {
			continue
		}
		y := float64(s.maxCost)
		// The vertices of the cut bear the load for the unlisted arcs at them.
		var bearers []int32
		if s.Unlisted != nil {
			bearers = r.cut.Set
		}
		for _, v := range bearers {
			if ceiling := r.cut.ceiling(v); ceiling > 0 {
				y = min(y, vertexSlack[v]/float64(ceiling))
			}
		}
		for j, arc := range r.arcs {
			y = min(y, slack[arc]/float64(r.weight(j)))
		}
		for _, v := range bearers {
			vertexSlack[v] -= y * float64(r.cut.ceiling(v))
		}
		for j, arc := range r.arcs {
			slack[arc] -= y * float64(r.weight(j))
		}
		duals[i] = y
		bound += y * float64(r.rhs)
	}
	return duals, bound
}
