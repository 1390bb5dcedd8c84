package branchcut

import "github.com/rmaopt/rmaopt/internal/graph"

// Where many arcs cost the same, the LP would move to another equal point after each round of cuts,
// and violate new ones everywhere. So it sees each cost lowered a little, most of all for the arcs
// of its last point, and moves only where it must:
//
//	c[a]·(1 − discount·((1 − ρ)·x[a] + ρ·random[a])),  with discount = tieMargin/U,
//
// where U is the cost of the incumbent. No solution that matters gets cheaper by more than tieMargin.
// Duals for the lowered costs hold for the true ones, and rounding the bound up recovers the margin.

const (
	tieMargin = 0.05
	// randomShare is ρ. It is 1 for a back end that cannot change its costs.
	randomShare = 0.05
)

// costSetter is a program that can change the cost of every column, and keep its basis.
type costSetter interface {
	SetCosts(costs []float64) error
}

// margin is tieMargin, or in a zone a part of its tolerance.
func (s *search) margin() float64 { return max(tieMargin, float64(s.tolerance)/2) }

func (s *search) discount() float64 { return s.margin() / (float64(s.upperBound+1) + s.margin()) }

// cost returns what the program sees of the cost of an arc that was last at a value.
func (l *relaxation) cost(arc int32, cost int64, value float64) float64 {
	share := float64(graph.Scramble(arc)>>40) / (1 << 24)
	if _, ok := l.program.(costSetter); ok {
		share = (1-randomShare)*value + randomShare*share
	}
	return float64(cost) * (1 - l.discount*share) / l.costUnit
}

// favourLastPoint gives the program the costs for the current values.
func (s *search) favourLastPoint() error {
	program, ok := s.lp.program.(costSetter)
	if !ok {
		return nil
	}
	s.lp.discount = s.discount()
	costs := make([]float64, 0, 1+len(s.lp.columns))
	if s.lp.hidden > 0 {
		costs = append(costs, s.lp.penalty/s.lp.costUnit)
	}
	for _, arc := range s.lp.columns {
		costs = append(costs, s.lp.cost(arc, s.Arcs.Cost[arc], s.values[arc]))
	}
	return program.SetCosts(costs)
}
