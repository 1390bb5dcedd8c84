package branchcut

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// A dive is a primal heuristic: solve the LP, separate, fix the surest fractional arcs to 1, and
// repeat until the point is a solution. It is a search of its own that never backtracks, and its
// fixings have no proof, so none of its bounds is ever used.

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
	problem := Problem{
		Vertices: s.Vertices, Arcs: s.Arcs.Snapshot(), Oracle: s.Oracle,
		Incumbent: s.Incumbent, Cutoff: s.Cutoff, NestsCuts: s.NestsCuts, tolerance: s.tolerance,
	}
	d := newSearch(problem, Options{Backend: s.Backend})
	d.zeroHalfStalled = s.zeroHalfStalled && s.waiverLimit == nil
	d.waivers = maps.Clone(s.waivers)
	copy(d.isWaiver, s.isWaiver)
	for arc := range d.setting {
		// Within limits, the columns and the incumbent need not hold a solution beside what is bought.
		if len(s.limitRows) == 0 || s.isExcluded(int32(arc)) {
			d.setting[arc] = excluded
		}
	}
	for _, arc := range s.Incumbent {
		d.setting[arc] = free
	}
	d.Core = slices.Clone(s.Incumbent)
	for j, arc := range point.Columns {
		d.setting[arc] = free
		if point.Values[j] == 1 && point.Averages[j] > agreed && !point.hasFractionalWaiver() {
			d.setting[arc] = included
		}
		if point.Averages[j] > ignored {
			d.Core = append(d.Core, arc)
		}
	}
	for _, r := range s.lp.rows {
		d.copyRow(r, r == s.waiverLimit)
	}
	d.forgetExcluded()
	return d
}

// copyRow takes over a row of another search, unless the included arcs meet it for good.
func (s *search) copyRow(r *row, isWaiverLimit bool) (isCopied bool) {
	copied := &row{rhs: r.rhs, isLimit: r.isLimit, original: r}
	met := 0
	for i, arc := range r.arcs {
		if s.setting[arc] != excluded {
			copied.push(arc, r.weight(i))
		}
		if s.setting[arc] == included {
			met += int(r.weight(i))
		}
	}
	isCopied = met < int(r.rhs) || r.isLimit
	if isCopied {
		s.pending = append(s.pending, copied)
	}
	if r.isLimit {
		s.limitRows = append(s.limitRows, copied)
	}
	if isWaiverLimit {
		s.waiverLimit = copied
	}
	return isCopied
}

// dive buys the most certain fractional arcs, round after round, and yields
// each point and whether it is a solution. If the back end fails here, only a
// chance is lost; the main search will report it.
func (s *search) dive(ctx context.Context) iter.Seq2[Point, bool] {
	return func(yield func(Point, bool) bool) {
		defer s.lp.close()
		if err := s.lp.open(s.Backend, s.maxCost, s.penalty()); err != nil {
			return
		}
		if err := s.lp.addColumns(s.Core, s.Arcs.Cost); err != nil {
			return
		}
		for s.rounds < longestDive {
			solution, err := s.solveLP(ctx)
			if err != nil || ctx.Err() != nil {
				return
			}
			if solution.Status != solver.Optimal {
				if widened := s.widen(); !widened {
					return
				}
				continue
			}
			e := s.evaluate(s.toFixedPoint(s.lp.rows, solution.Duals))
			point := s.loadPoint(solution.Values)
			entering := s.enteringArcs(e)
			isSolution := s.separate(ctx, point)
			wantsMore := yield(point, isSolution)
			if isSolution || !wantsMore {
				return
			}
			if len(entering) == 0 && e.bound() >= s.upperBound {
				return // The dive has lost its way.
			}
			if err := s.updateLP(solution.Duals, e, entering); err != nil {
				return
			}
			s.buyMostCertain()
		}
	}
}

// widen gives a dive within limits all the columns of a row that it cannot meet. It reports
// whether there were any.
func (s *search) widen() bool {
	r := s.infeasibleRow()
	if r == nil || len(s.limitRows) == 0 {
		return false
	}
	before := len(s.lp.columns)
	err := s.lp.addColumns(r.arcs, s.Arcs.Cost)
	return err == nil && len(s.lp.columns) > before
}

func (s *search) buyMostCertain() {
	var candidates []int
	for j, arc := range s.lp.columns {
		if isFractional(s.values[arc]) {
			candidates = append(candidates, j)
		}
	}
	isPurchase := func(j int) bool { return !s.isWaiver[s.lp.columns[j]] }
	if waivers := slices.DeleteFunc(slices.Clone(candidates), isPurchase); len(waivers) > 0 {
		candidates = waivers
	}
	certainty := func(j int) float64 { return s.values[s.lp.columns[j]] + s.lp.averages[j] }
	slices.SortStableFunc(candidates, func(a, b int) int {
		return cmp.Compare(certainty(b), certainty(a))
	})
	count := (len(candidates) + divePace - 1) / divePace
	for _, j := range candidates[:count] {
		s.setting[s.lp.columns[j]] = included
	}
}
