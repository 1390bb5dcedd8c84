package branchcut

import (
	"cmp"
	"slices"
)

// The LP has columns for only some of the arcs. An arc enters if its reduced cost
// c[a] − (yA)[a] is negative, if it is included, or if a new row cannot be met without it.
// The bound counts all arcs, so it is true whichever of them are columns.

// loadPending adds the pending rows, and for each the columns without which it cannot be met.
func (s *search) loadPending() error {
	var needed []int32
	for _, r := range s.pending {
		if r.isLimit {
			continue
		}
		lacking := int(r.rhs - s.lp.givenPart(r))
		cheapest := int32(absent)
		for i, arc := range r.arcs {
			switch {
			case s.setting[arc] == excluded || s.lp.columnOf[arc] == given:
			case s.lp.has(arc):
				lacking -= int(r.weight(i))
			case s.isWaiver[arc]:
				needed = append(needed, arc)
			case cheapest == absent || s.Arcs.Cost[arc] < s.Arcs.Cost[cheapest]:
				cheapest = arc
			}
		}
		if lacking > 0 && cheapest != absent {
			needed = append(needed, cheapest)
		}
	}
	for _, arc := range s.live {
		if s.setting[arc] == included {
			needed = append(needed, arc)
		}
	}
	if err := s.lp.addColumns(needed, s.Arcs.Cost); err != nil {
		return err
	}
	rows := s.pending
	s.pending = nil
	return s.lp.addRows(rows)
}

// pricingTolerance is the reduced cost that rounding alone can explain.
func pricingTolerance(shift int) int64 { return (1 << shift) >> 22 }

// enteringArcs picks the arcs outside the LP that would lower its value most.
func (s *search) enteringArcs(e *evaluation) []int32 {
	var entering []int32
	for _, arc := range s.live {
		improves := e.reduced[arc] < -pricingTolerance(e.shift)
		if improves && s.setting[arc] != excluded && s.lp.columnOf[arc] == absent {
			entering = append(entering, arc)
		}
	}
	if most := 100 + len(s.lp.rows); len(entering) > most {
		sortByReducedCost(entering, e.reduced)
		entering = entering[:most]
	}
	return entering
}

// sortByReducedCost puts the most negative first.
func sortByReducedCost(arcs []int32, reduced []int64) {
	slices.SortStableFunc(arcs, func(a, b int32) int { return cmp.Compare(reduced[a], reduced[b]) })
}
