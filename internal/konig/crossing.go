package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// A cut is looked at from a set X of needy vertices, all on one side. If the rest of that side is
// served in full, X must still get
//
//	need = k − (the counts of its side outside X)
//
// from the suppliers, the vertices of the other side. A supplier in the cover gives its whole
// count, and any other what its edges to X carry. This file lists what they give. strongest.go
// turns that list into a row.

// crossing is a cut of one scenario at one point.
type crossing struct {
	// needy is X. It is on the right if the cut is entered, and on the left if it is left.
	needy    []int32
	entering bool
	need     int
	// terms has those of one supplier next to each other.
	terms []term
}

// term is a supplier in the cover, or an edge from one outside it to X.
type term struct {
	supplier int32
	// needy is model.None for a supplier in the cover.
	needy   int32
	carries int32
	// share is the point's value of an offer, and 1 otherwise.
	share   float64
	isOffer bool
}

func (t term) value() float64 { return float64(t.carries) * t.share }

// cutter makes rows from the sides of cuts, for one scenario and one point.
type cutter struct {
	*oracle
	scenario *residual.Scenario
	support  *support
	// keepsCover says that a row has the cover of its side, and not the best one for the point.
	// That matters if edges fail: a supplier in the cover has no edge to lose.
	keepsCover bool
	// inside and groupOf are scratch space, by vertex.
	inside  graph.Marks
	groupOf []int32
	work    int
}

func (o *oracle) newCutter(scenario *residual.Scenario, support *support) *cutter {
	return &cutter{
		oracle: o, scenario: scenario, support: support, keepsCover: o.Fail == model.FailEdge && o.losses > 0,
		inside: graph.NewMarks(o.Vertices()), groupOf: make([]int32, o.Vertices()),
	}
}

// ends returns the left and the right vertex of an edge.
func ends(v, w int32) (tail, head int32) { return min(v, w), max(v, w) }

// orient returns the same cut without hubs, and from the side that makes the losable vertices the
// suppliers. A hub alone gives an empty set: its cut is a whole side, and no purchase changes that.
func (c *cutter) orient(side mincut.Side) mincut.Side {
	side.Set = slices.DeleteFunc(slices.Clone(side.Set), c.IsHub)
	losesVertices := c.Fail != model.FailEdge && c.losses > 0
	if len(side.Set) == 0 || !losesVertices || side.Entering == (c.Fail == model.FailLeft) {
		return side
	}
	c.inside.Reset(side.Set)
	rest := slices.DeleteFunc(graph.Sequence(0, int(c.Source())), c.inside.Has)
	c.work += len(rest)
	return mincut.Side{Set: rest, Entering: !side.Entering}
}

// crossingOf lists the terms of an oriented side. Unless the cutter keeps the side's cover, it
// is left empty for [cutter.withBestCover] to fill.
func (c *cutter) crossingOf(side mincut.Side) crossing {
	x := crossing{entering: side.Entering, need: c.scenario.K - c.scenario.Capacity.Total}
	if side.Entering {
		x.need = c.scenario.K - c.scenario.Demand.Total
	}
	c.inside.Clear()
	for _, v := range side.Set {
		count := c.scenario.Count[v]
		switch {
		case c.IsLeft(v) != side.Entering:
			x.needy = append(x.needy, v)
			x.need += int(count)
		case c.keepsCover:
			c.inside.Add(v)
			x.terms = append(x.terms, term{supplier: v, needy: model.None, carries: count, share: 1})
		}
	}
	for _, v := range x.needy {
		for _, supplier := range c.neighbours.Of(v) {
			c.addEdge(&x, term{supplier: supplier, needy: v, share: 1})
		}
		for _, i := range c.support.at.Of(v) {
			p := c.support.bought[i]
			c.addEdge(&x, term{supplier: p.tail + p.head - v, needy: v, share: p.share, isOffer: true})
		}
	}
	x.terms = c.groupedBySupplier(x.terms)
	c.work += 60 * (len(side.Set) + len(x.terms))
	return x
}

// groupedBySupplier puts the terms of each supplier together, in linear time.
func (c *cutter) groupedBySupplier(terms []term) []term {
	c.inside.Clear()
	groups := make([]int32, len(terms))
	count := int32(0)
	for i, t := range terms {
		if c.inside.Add(t.supplier) {
			c.groupOf[t.supplier] = count
			count++
		}
		groups[i] = c.groupOf[t.supplier]
	}
	grouped := make([]term, len(terms))
	for at, i := range graph.Buckets(int(count), groups).Items {
		grouped[at] = terms[i]
	}
	return grouped
}

func (c *cutter) addEdge(x *crossing, t term) {
	if c.inside.Has(t.supplier) {
		return
	}
	t.carries = c.scenario.Carries(ends(t.supplier, t.needy))
	if t.carries > 0 {
		x.terms = append(x.terms, t)
	}
}

// withBestCover moves into the cover each supplier whose edges to X carry more than its count. If
// it takes offers to reach just the count, the supplier stays outside: x ≤ 1 then makes that row
// the stronger one.
func (c *cutter) withBestCover(x crossing, isFixed func(term) bool) crossing {
	const tie = 1e-6
	all := x.terms
	x.terms = make([]term, 0, len(all))
	for own := range bySupplier(all) {
		fixed, value := 0, 0.0
		for _, t := range own {
			value += t.value()
			if isFixed(t) {
				fixed += int(t.carries)
			}
		}
		supplier := own[0].supplier
		count := c.scenario.Count[supplier]
		if fixed >= int(count) || value > float64(count)+tie {
			x.terms = append(x.terms, term{supplier: supplier, needy: model.None, carries: count, share: 1})
		} else {
			x.terms = append(x.terms, own...)
		}
	}
	return x
}

// bySupplier yields the terms of one supplier at a time.
func bySupplier(terms []term) func(yield func([]term) bool) {
	return func(yield func([]term) bool) {
		for first, last := 0, 0; first < len(terms); first = last {
			for last < len(terms) && terms[last].supplier == terms[first].supplier {
				last++
			}
			if !yield(terms[first:last]) {
				return
			}
		}
	}
}
