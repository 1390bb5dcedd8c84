package branchcut

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// Every bound of the search is a Lagrangian bound. For rows Ax ≥ b and any multipliers y ≥ 0,
// let d = c − yA be the reduced costs. Each solution x of the current node costs at least
//
//	L(y) = y·b + Σ{d[a] : a is included} + Σ{min(d[a], 0) : a is free}.
//
// That holds however poor y is, so the LP's duals need no trust. They are rounded to fixed
// point, and L is summed exactly in integers.
//
// Reduced-cost fixing: giving a free arc the value that L does not assume adds |d[a]| to L.
// If L(y) + |d[a]| > U − 1, where U is the cost of the incumbent, no cheaper solution does so.

// A setting says what an arc may be at a node.
type setting int8

const (
	free setting = iota
	excluded
	included
)

// fixing gives an arc a setting.
type fixing struct {
	arc int32
	to  setting
}

const (
	// finestShift is the largest number of binary places of a multiplier.
	finestShift = 32
	// minusInfinity is a scaled bound that proves nothing and leaves room to subtract.
	minusInfinity = -1 << 61
	// detourMargin is more than rounding can add to the length of a path.
	detourMargin = 1e-6
)

// multipliers are duals in fixed point, with shift binary places.
type multipliers struct {
	shift  int
	rows   []*row
	values []int64
	// zones are further rows, each with the multiplier 1.
	zones []zoneBound
}

// evaluation is what some multipliers prove about the current node.
type evaluation struct {
	multipliers
	// scaled is L(y), and reduced has d for each live arc, both in the fixed point of y.
	scaled  int64
	reduced []int64
	// hasFixed says that arcs were fixed by it, so that the same multipliers may prove more now.
	hasFixed bool
}

// bound rounds up, because every solution costs a whole number.
func (e *evaluation) bound() int64 { return (e.scaled + 1<<e.shift - 1) >> e.shift }

// toFixedPoint turns any floats into multipliers for which no sum in evaluate overflows.
func (s *search) toFixedPoint(rows []*row, duals []float64) multipliers {
	total := float64(s.maxCost) + float64(s.upperBound) + 1
	for i, r := range rows {
		if duals[i] > 0 {
			heaviest := r.rhs
			if len(r.weights) > 0 {
				heaviest = max(heaviest, slices.Max(r.weights))
			}
			if r.isLimit {
				heaviest = max(-r.rhs, int32(len(r.arcs)), 1)
			}
			total += duals[i] * float64(heaviest)
		}
	}
	if total >= 1<<59 {
		return multipliers{}
	}
	m := multipliers{shift: min(finestShift, 58-math.Ilogb(total))}
	for i, r := range rows {
		value := math.Round(math.Ldexp(duals[i], m.shift))
		if value > 0 {
			m.rows = append(m.rows, r)
			m.values = append(m.values, int64(value))
		}
	}
	return m
}

// evaluate works out L(y) over the listed arcs. The reduced costs are valid until the next call.
func (s *search) evaluate(m multipliers) *evaluation {
	e := &evaluation{multipliers: m, reduced: s.reduced}
	for _, arc := range s.live {
		e.reduced[arc] = s.Arcs.Cost[arc] << m.shift
	}
	for i, r := range m.rows {
		y := m.values[i]
		e.scaled += y * int64(r.rhs)
		for j, arc := range r.arcs {
			e.reduced[arc] -= y * int64(r.weight(j))
		}
		s.work += Work(2 * len(r.arcs))
	}
	for _, z := range m.zones {
		e.scaled += z.bound
		for i, arc := range z.arcs {
			e.reduced[arc] -= z.costs[i]
		}
	}
	for _, arc := range s.live {
		reduced := e.reduced[arc]
		if s.setting[arc] == included || (s.setting[arc] == free && reduced < 0) {
			e.scaled = max(e.scaled+reduced, minusInfinity)
		}
		if e.scaled == minusInfinity {
			break
		}
	}
	s.work += Work(5 * len(s.live))
	return e
}

// reducedCostFixings lists the free arcs that have one value in all solutions below the incumbent.
func (s *search) reducedCostFixings(e *evaluation) (found []fixing) {
	if s.Unlisted != nil && e.scaled < 0 {
		return nil // A checker may give up pricing the unlisted arcs for such a bound, and fix nothing.
	}
	gap := (s.upperBound-1)<<e.shift - e.scaled
	detours := s.detours(e)
	for _, arc := range s.live {
		switch {
		case s.setting[arc] != free:
		case detours != nil && detours[arc] > float64(gap)*(1+detourMargin):
			found = append(found, fixing{arc, excluded})
		case s.Unlisted != nil && s.Arcs.Cost[arc] == s.Unlisted.Cost:
			// A checker keeps no record of unlisted arcs, so it could not follow.
		case e.reduced[arc] > gap:
			found = append(found, fixing{arc, excluded})
		case -e.reduced[arc] > gap:
			found = append(found, fixing{arc, included})
		}
	}
	return found
}

// detours returns what buying each arc adds to L(y) at least, or nil if the oracle does not say.
func (s *search) detours(e *evaluation) []float64 {
	oracle, ok := s.Oracle.(Detourer)
	if !ok || s.Prove || s.current != s.root {
		return nil
	}
	lengths := graph.Filled(s.Arcs.Len(), math.Inf(1))
	for _, arc := range s.live {
		switch s.setting[arc] {
		case free:
			lengths[arc] = float64(max(e.reduced[arc], 0))
		case included:
			lengths[arc] = 0
		case excluded:
		}
	}
	s.work += Work(50 * len(lengths))
	return oracle.Detours(lengths)
}

// infeasibleRow returns a row that the LP's columns cannot meet. The LP may break
// its limits, so an infeasible one always has such a row.
func (s *search) infeasibleRow() *row {
	for _, r := range s.lp.rows {
		most := int(s.lp.givenPart(r))
		for i, arc := range r.arcs {
			if s.lp.has(arc) && s.setting[arc] != excluded {
				most += int(r.weight(i))
			}
		}
		if most < int(r.rhs) && !r.isLimit {
			return r
		}
	}
	return nil
}

func (s *search) raiseBound(e *evaluation) {
	n := s.current
	if bound := e.bound(); bound > n.bound {
		n.bound = bound
		if s.Prove {
			n.strongest = &e.multipliers
		}
	}
}

// boundAndFix raises the bound of the current node to L(y), and fixes arcs by reduced cost.
func (s *search) boundAndFix(ctx context.Context, m multipliers) *evaluation {
	e := s.evaluate(m)
	if s.Unlisted != nil {
		s.priceUnlisted(ctx, e)
	}
	n := s.current
	s.raiseBound(e)
	if s.canPrune() {
		return e
	}
	fixings := s.reducedCostFixings(e)
	if len(fixings) == 0 {
		return e
	}
	e.hasFixed = true
	for _, f := range fixings {
		s.setting[f.arc] = f.to
	}
	if s.Prove {
		n.steps = append(n.steps, &e.multipliers)
	}
	if n == s.root {
		s.forgetExcluded()
	} else {
		n.fixings = append(n.fixings, fixings...)
	}
	return e
}
