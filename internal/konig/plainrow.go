package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// König's row is the general one (rule.go) for a matching and one loss. It names no loss, so a
// certificate of version 1 can hold it. The vertices outside A and B cover every edge that does not
// lead from A to B, so a matching of size k needs
//
//	d = k − (vertices outside A) − (vertices outside B)
//
// edges from A to B. Let e count those that exist, and s the safe ones among them. The offers must
// then meet
//
//	x(A, B) ≥ d − e + 1  if edges fail and d > s, or if a vertex outside A and B is losable
//	x(A, B) ≥ d − e      if vertices fail and none of those outside is losable
//
// and the 1 is saved if all the edges from A to B are safe. As a cut, these are the arcs that leave
// A ∪ (right vertices outside B), or that enter the rest.

// plainRows returns König's row for a side, unless its right-hand side is not positive.
func (c *cutter) plainRows(side mincut.Side) []branchcut.Cut {
	set := slices.DeleteFunc(slices.Clone(side.Set), c.IsHub)
	if len(set) == 0 {
		// A hub alone means that A and B are the whole sides. Those arcs leave the left side.
		set = graph.Sequence(0, c.Lefts)
		side.Entering = false
	}
	c.inside.Reset(set)
	if cut := c.plainRow(set, side.Entering); cut.RHS > 0 {
		return []branchcut.Cut{cut}
	}
	return nil
}

// plainRow returns König's row for the arcs that leave the marked set, or enter it.
func (c *cutter) plainRow(set []int32, entering bool) branchcut.Cut {
	// cover counts the vertices outside A and B.
	cover := c.Lefts
	if entering {
		cover = c.Rights
	}
	var existing, safe, losable int
	for _, v := range set {
		if c.CanBeLost(v) {
			losable++
		}
		if c.IsLeft(v) == entering {
			cover++
			continue
		}
		cover--
		for _, other := range c.neighbours.Of(v) {
			if !c.inside.Has(other) {
				existing++
				if !c.Losable.HasEdge(c.Edge(min(v, other), max(v, other))) {
					safe++
				}
			}
		}
	}
	cut := branchcut.Cut{Set: set, Entering: entering}
	d := c.K - cover
	switch {
	case c.Fail != model.FailEdge:
		// The cover holds the failing side's vertices outside the set, or those inside it.
		if (c.Fail == model.FailLeft) != entering {
			losable = c.Losable.Vertices() - losable
		}
		cut.RHS = int32(d - existing + min(losable, 1))
	case d > safe:
		cut.RHS = int32(d - existing + 1)
		if existing == safe && c.HasSafeOffers {
			deficit := int32(d - safe)
			r := &rule{
				oracle:   c.oracle,
				scenario: c.scenario,
				deficit:  deficit,
				divisor:  1,
				further:  1,
				scale:    deficit,
				isKonig:  true,
			}
			cut.RHS = r.rhs()
			cut.Rule = r
		}
	}
	return cut
}

// findFurtherLoss adds the general row for the whole side that does not fail, if it is violated.
// König's rows let a vertex be lost only from the cover. Without one they ask for just k edges, and
// offers that are spread thinly meet them all.
func (s *separation) findFurtherLoss() {
	side := mincut.Side{Set: graph.Sequence(0, s.Lefts)}
	if s.Fail == model.FailLeft {
		side = mincut.Side{Set: graph.Sequence(s.Lefts, int(s.Source())), Entering: true}
	}
	s.cuts = append(s.cuts, s.rowsOf(s.crossingOf(side), (*rowSearch).tryLossSets)...)
}
