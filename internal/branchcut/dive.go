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
	// A column is of no interest if its average is this close to 0.
	ignored     = 0.001
	longestDive = 300
)

// diveStyle trades the quality of a dive against its work.
type diveStyle struct {
	// agreed is the average above which a column at 1 is bought from the start.
	agreed float64
	// pace buys one in so many fractional arcs in a round.
	pace int
	// The dive ends when fewer than this share of the most fractional arcs that it has had are left.
	lastShare     float64
	skipsZeroHalf bool
}

// A fast dive leaves long paths that only dear arcs can close, but regions can mend those.
var (
	carefulDive = diveStyle{agreed: 0.98, pace: 50}
	hastyDive   = diveStyle{agreed: 0.9, pace: 15, lastShare: 0.125, skipsZeroHalf: true}
)

type dive struct {
	*search
	diveStyle
}

// newDive returns a search over the columns of the LP, with copies of its rows.
// The arcs that it has long agreed on are bought.
func (s *search) newDive(point Point, style diveStyle) *dive {
	settings := make([]setting, len(s.setting))
	for arc := range settings {
		// Within limits, the columns and the incumbent need not hold a solution beside what is bought.
		if len(s.limitRows) == 0 || s.isExcluded(int32(arc)) {
			settings[arc] = excluded
		}
	}
	for _, arc := range s.Incumbent {
		settings[arc] = free
	}
	core := slices.Clone(s.Incumbent)
	for j, arc := range point.Columns {
		settings[arc] = free
		if point.Values[j] == 1 && point.Averages[j] > style.agreed && !point.hasFractionalWaiver() {
			settings[arc] = included
		}
		if point.Averages[j] > ignored {
			core = append(core, arc)
		}
	}
	d := &dive{s.restricted(s.Incumbent, settings, s.lp.rows), style}
	d.Core = core
	d.zeroHalfStalled = style.skipsZeroHalf || s.zeroHalfStalled && s.waiverLimit == nil
	d.waivers = maps.Clone(s.waivers)
	return d
}

// points buys the most certain fractional arcs, round after round, and yields
// each point and whether it is a solution. If the back end fails here, only a
// chance is lost; the main search will report it.
func (d *dive) points(ctx context.Context) iter.Seq2[Point, bool] {
	return func(yield func(Point, bool) bool) {
		defer d.lp.close()
		if err := d.lp.open(d.Backend, d.maxCost, d.penalty()); err != nil {
			return
		}
		if err := d.lp.addColumns(d.Core, d.Arcs.Cost); err != nil {
			return
		}
		mostFractional := 0
		for d.rounds < longestDive {
			solution, err := d.solveLP(ctx)
			if err != nil || ctx.Err() != nil {
				return
			}
			if solution.Status != solver.Optimal {
				if widened := d.widen(); !widened {
					return
				}
				continue
			}
			e := d.evaluate(d.toFixedPoint(d.lp.rows, solution.Duals))
			point := d.loadPoint(solution.Values)
			entering := d.enteringArcs(e)
			isSolution := d.separate(ctx, point)
			wantsMore := yield(point, isSolution)
			fractional := len(d.fractionalColumns())
			mostFractional = max(mostFractional, fractional)
			if isSolution || !wantsMore || float64(fractional) < d.lastShare*float64(mostFractional) {
				return
			}
			if len(entering) == 0 && e.bound() >= d.upperBound {
				return // The dive has lost its way.
			}
			if err := d.updateLP(solution.Duals, e, entering); err != nil {
				return
			}
			d.buyMostCertain()
		}
	}
}

// widen gives a dive within limits all the columns of a row that it cannot meet. It reports
// whether there were any.
func (d *dive) widen() bool {
	r := d.infeasibleRow()
	if r == nil || len(d.limitRows) == 0 {
		return false
	}
	before := len(d.lp.columns)
	err := d.lp.addColumns(r.arcs, d.Arcs.Cost)
	return err == nil && len(d.lp.columns) > before
}

func (d *dive) buyMostCertain() {
	candidates := d.fractionalColumns()
	isPurchase := func(j int) bool { return !d.isWaiver[d.lp.columns[j]] }
	if waivers := slices.DeleteFunc(slices.Clone(candidates), isPurchase); len(waivers) > 0 {
		candidates = waivers
	}
	certainty := func(j int) float64 { return d.values[d.lp.columns[j]] + d.lp.averages[j] }
	slices.SortStableFunc(candidates, func(a, b int) int {
		return cmp.Compare(certainty(b), certainty(a))
	})
	count := (len(candidates) + d.pace - 1) / d.pace
	for _, j := range candidates[:count] {
		d.setting[d.lp.columns[j]] = included
	}
}
