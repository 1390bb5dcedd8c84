package konig

import (
	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// support is the part of a point that is not 0. All scenarios share it.
type support struct {
	bought []purchase
	// at lists the purchases at both of their ends.
	at graph.Adjacency
	// waived has the value of each loss that the point leaves weak in part or in full.
	waived map[[2]int32]float64
	// whole says that the point has no fraction.
	whole bool
	// round is that of the search.
	round int
}

// purchase is an offer of which the point has a share.
type purchase struct {
	tail, head int32
	share      float64
}

func (o *oracle) newSupport(point branchcut.Point) *support {
	s := &support{whole: true, round: point.Round, bought: make([]purchase, 0, len(point.Columns))}
	for j, arc := range point.Columns {
		if share := point.Values[j]; share > 0 {
			s.bought = append(s.bought, purchase{point.Arcs.Tail[arc], point.Arcs.Head[arc], share})
			s.whole = s.whole && share == 1
		}
	}
	s.waived = make(map[[2]int32]float64, len(point.Waived))
	for _, z := range point.Waived {
		s.waived[z.Name] = z.Value
	}
	s.at = graph.Build(o.Vertices(), func(add func(vertex, item int32)) {
		for i, p := range s.bought {
			add(p.tail, int32(i))
			add(p.head, int32(i))
		}
	})
	return s
}
