package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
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

// findTight adds the row for the vertices whose degree at the point is below b(w) + 1 + excess, if it is
// violated.
func (s *separation) findTight(excess float64) {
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
		below := float64(count+1) + excess
		if s.plain {
			// Each safe neighbour whose tree it may spoil pays for one spare edge.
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
		case !s.CanBeLost(u) && !s.plain:
			rhs -= int(fills)
		case fills > 0 && s.waives:
			cut.Waivers = append(cut.Waivers, branchcut.Waiver{Name: name, Weight: fills})
			rule.watched = append(rule.watched, name)
			activity += float64(fills) * s.support.waived[name]
		}
	}
	if s.plain {
		rhs -= s.safeTrees(cut.Set, first, last)
	}
	if activity < float64(rhs)-10*leastViolation && rhs <= model.MaxCount {
		cut.RHS = int32(rhs)
		cut.Rule = rule
		s.cuts = append(s.cuts, cut)
	}
}

// safeTrees takes the place of the safe vertices in the plain case. Of the components that the edges
// at X form with the failing side, first to last, it counts the trees that have no losable vertex and
// are at most half in X. docs/certificates.md has the proof.
func (o *oracle) safeTrees(set []int32, first, last int32) (trees int) {
	components := graph.NewPartition(o.Vertices())
	for _, w := range set {
		for _, u := range o.neighbours.Of(w) {
			components.Join(u, w)
		}
	}
	type tally struct{ safe, losable, inSet, edges int }
	tallies := make([]tally, o.Vertices())
	for _, w := range set {
		t := &tallies[components.Find(w)]
		t.inSet++
		t.edges += o.neighbours.Degree(w)
	}
	for u := first; u < last; u++ {
		if o.CanBeLost(u) {
			tallies[components.Find(u)].losable++
		} else {
			tallies[components.Find(u)].safe++
		}
	}
	for _, t := range tallies {
		if t.losable == 0 && t.edges == t.safe+t.inSet-1 && t.inSet <= t.safe {
			trees++
		}
	}
	return trees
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
