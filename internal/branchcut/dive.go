package branchcut

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

const (
	// A column is agreed on, or of no interest, if its average is this close to 1 or to 0.
	agreed  = 0.98
	ignored = 0.001
	// divePace buys one in so many fractional arcs in a round. A faster dive
	// leaves long paths that only dear arcs can close.
	divePace    = 50
	longestDive = 300
)

// newDive returns a search over the columns of the LP, with copies of its rows.
// The arcs that it has long agreed on are bought.
func (s *search) newDive(point Point) *search {
	d := newSearch(Problem{Vertices: s.Vertices, Arcs: s.Arcs, Safe: s.Safe, Oracle: s.Oracle, Incumbent: s.best}, Options{Backend: s.Backend})
	d.zeroHalfStalled = s.zeroHalfStalled
	for arc := range d.setting {
		d.setting[arc] = excluded
	}
	for _, arc := range s.best {
		d.setting[arc] = free
	}
	d.Core = slices.Clone(s.best)
	for j, arc := range point.Columns {
		if d.setting[arc] = free; point.Values[j] == 1 && point.Averages[j] > agreed {
			d.setting[arc] = included
		}
		if point.Averages[j] > ignored {
			d.Core = append(d.Core, arc)
		}
	}
	for _, r := range s.lp.rows {
		copied, met := &row{need: r.need}, int32(0)
		for i, arc := range r.arcs {
			if d.setting[arc] != excluded {
				copied.push(arc, r.weight(i))
			}
			if d.setting[arc] == included {
				met += r.weight(i)
			}
		}
		if met < r.need {
			d.pending = append(d.pending, copied)
		}
	}
	d.forgetExcluded()
	return d
}

// dive buys the most certain fractional arcs, round after round, and yields
// each point and whether it is a solution. If the back end fails here, only a
// chance is lost; the main search will report it.
func (s *search) dive(ctx context.Context) iter.Seq2[Point, bool] {
	return func(yield func(Point, bool) bool) {
		defer s.lp.close()
		if s.lp.open(s.Backend, s.dearest) != nil || s.lp.addColumns(s.Core, s.Arcs.Cost) != nil {
			return
		}
		for s.rounds < longestDive {
			solution, err := s.solveLP(ctx)
			if err != nil || ctx.Err() != nil || solution.Status != solver.Optimal {
				return
			}
			e, point := s.evaluate(s.round(s.lp.rows, solution.Duals)), s.adopt(solution.Values)
			isSolution := s.separate(ctx, point)
			if !yield(point, isSolution) || isSolution || s.renew(solution.Duals, e, s.enteringArcs(e)) != nil {
				return
			}
			s.buyMostCertain()
		}
	}
}

func (s *search) buyMostCertain() {
	var candidates []int
	for j, arc := range s.lp.columns {
		if isFractional(s.values[arc]) {
			candidates = append(candidates, j)
		}
	}
	certainty := func(j int) float64 { return s.values[s.lp.columns[j]] + s.lp.averages[j] }
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(certainty(b), certainty(a)) })
	for _, j := range candidates[:(len(candidates)+divePace-1)/divePace] {
		s.setting[s.lp.columns[j]] = included
	}
}
