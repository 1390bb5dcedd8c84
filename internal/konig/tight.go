package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// Let left vertices fail, let the whole demand be wanted, and let no edge carry more than 1. A right
// vertex w is tight if it has just b(w) edges. All its neighbours then serve it, and are weak points
// unless they are safe. So the tight vertices of a set X cannot have more places than the weak and the
// safe vertices can fill. As b(w)·(b(w) + 1 − degree(w)) is b(w) if w is tight and at most 0 if not,
//
//	Σ{b(w)·(b(w) + 1 − degree(w)) : w in X} ≤ Σ{min(c(u), |X|)·z(u) : u on the left},
//
// with z = 1 for a safe vertex, and z = 0 for all others if no weak point is allowed. The cuts of single
// losses miss this where offers are spread thinly. The mirror image holds too.

// mostTightSuppliers limits the side that fails, since the row holds all of it.
const mostTightSuppliers = 1000

// tightRule is the [branchcut.Rule] of that row.
type tightRule struct {
	scenario *residual.Scenario
	entering bool
	// watched are the losable vertices.
	watched []model.Variable
}

// Coefficient implements [branchcut.Rule].
func (r tightRule) Coefficient(tail, head int32) int32 {
	if r.entering {
		return r.scenario.Carries(tail, head) * r.scenario.Count[head]
	}
	return r.scenario.Carries(tail, head) * r.scenario.Count[tail]
}

// Ceiling implements [branchcut.Rule].
func (r tightRule) Ceiling(v int32) int32 { return r.scenario.Count[v] }

// Describe implements [branchcut.Rule].
func (r tightRule) Describe(row *model.ProofRow) {
	row.Scenario = r.scenario.Number
	row.Tight = true
	row.Watched = r.watched
}

// findTight adds the row for the vertices that the point leaves tight in part, if it is violated.
func (s *separation) findTight() {
	first, last := int32(0), int32(s.Lefts)
	if s.Fail == model.FailRight {
		first, last = last, s.Source()
	}
	isFailing := func(side mincut.Side) bool { return side.Entering != (s.Fail == model.FailLeft) }
	served := slices.DeleteFunc(s.singletons(s.scenario), isFailing)
	applies := s.Fail != model.FailEdge && len(served) > 0 && s.scenario.HeaviestEdge() <= 1
	if !applies || last-first > mostTightSuppliers {
		return
	}
	cut := branchcut.Cut{Entering: s.Fail == model.FailLeft}
	rule := tightRule{scenario: s.scenario, entering: cut.Entering}
	rhs, activity := 0, 0.0
	for _, side := range served {
		v := side.Set[0]
		count := int(s.scenario.Count[v])
		existing, bought := s.degree(v)
		below := float64(count+1) - leastViolation
		if s.plain {
			// Each neighbour that it may make busy pays for one spare edge.
			safe := slices.DeleteFunc(slices.Clone(s.neighbours.Of(v)), s.CanBeLost)
			below += max(float64(len(safe))-0.5, 0)
		}
		if count <= heaviestWeight && float64(existing)+bought < below {
			cut.Set = append(cut.Set, v)
			rhs += count * (count + 1 - existing)
			activity += float64(count) * bought
		}
	}
	for u := first; u < last; u++ {
		fills := min(s.scenario.Count[u], int32(len(cut.Set)))
		switch name := [2]int32{u, u}; {
		case !s.CanBeLost(u):
			rhs -= int(fills)
		case fills > 0 && s.waives:
			cut.Waivers = append(cut.Waivers, branchcut.Waiver{Name: name, Weight: fills})
			rule.watched = append(rule.watched, name)
			activity += float64(fills) * s.support.waived[name]
		}
	}
	if s.plain {
		rhs += s.busySafeVertices(cut.Set)
	}
	if activity < float64(rhs)-10*leastViolation && rhs <= model.MaxCount {
		cut.RHS = int32(rhs)
		cut.Rule = rule
		s.cuts = append(s.cuts, cut)
	}
}

// busySafeVertices counts those that have edges to two vertices of a set, or to one with a losable
// neighbour. In the plain case such a vertex has z = 0, since the set would lose one of those edges.
func (o *oracle) busySafeVertices(set []int32) (busy int) {
	claims := make([]int, o.Vertices())
	for _, v := range set {
		claim := 1
		if slices.ContainsFunc(o.neighbours.Of(v), o.CanBeLost) {
			claim = 2
		}
		for _, u := range o.neighbours.Of(v) {
			claims[u] += claim
		}
	}
	for u, sum := range claims {
		if sum >= 2 && !o.CanBeLost(int32(u)) {
			busy++
		}
	}
	return busy
}

// degree counts the edges at a vertex that carry something: those that exist, and those of the point.
func (c *cutter) degree(v int32) (existing int, bought float64) {
	for _, other := range c.neighbours.Of(v) {
		existing += int(c.scenario.Carries(ends(v, other)))
	}
	for _, i := range c.support.at.Of(v) {
		p := c.support.bought[i]
		bought += float64(c.scenario.Carries(p.tail, p.head)) * p.share
	}
	return existing, bought
}
