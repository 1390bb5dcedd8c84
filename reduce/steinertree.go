package reduce

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// FromSteinerTree reduces a Directed Steiner Tree to a weighted instance. A solution
// is a sorted list of positions in p.Arcs. Terminal pairs with different sources, and
// vertex costs, give an error that wraps [model.ErrNotApplicable].
//
// Each vertex lies on a free cycle of its own, and each terminal t has a new
// vertex t' with free arcs from t and to the root. Only t' is critical, and it
// lies on a cycle exactly when the root reaches t. The paper's construction
// fails even for one root, and cannot be carried over to several: one long
// cycle may then serve all terminal pairs.
func FromSteinerTree(p *model.SteinerProblem) (*Image[[]int], error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(p.Pairs, func(pair model.Pair) bool { return pair.Source != p.Pairs[0].Source }) {
		return nil, fmt.Errorf("%w: the reduction needs one source for all pairs", model.ErrNotApplicable)
	}
	if slices.ContainsFunc(p.VertexCosts, func(cost float64) bool { return cost > 0 }) {
		return nil, fmt.Errorf("%w: the reduction takes prices on arcs only", model.ErrNotApplicable)
	}
	g := newGadget(p.Names)
	g.forbidUnlisted()
	for _, name := range p.Names {
		g.matchedEdge(name, name)
	}
	for v := range int32(len(p.Names)) {
		twin := g.vertex("twin", int(v))
		g.arc(v, twin)
		g.arc(twin, v)
	}
	served := make([]bool, len(p.Names))
	for _, pair := range p.Pairs {
		if pair.Target != pair.Source && !served[pair.Target] {
			served[pair.Target] = true
			witness := g.vertex("terminal", int(pair.Target))
			g.arc(pair.Target, witness)
			g.arc(witness, pair.Source)
		}
	}
	cheapest := make(map[model.Edge]int, len(p.Arcs))
	edgeOf := func(arc model.Arc) model.Edge { return model.Edge{Left: arc.Head, Right: arc.Tail} }
	for i, arc := range p.Arcs {
		if rival, known := cheapest[edgeOf(arc)]; !known || arc.Cost < p.Arcs[rival].Cost {
			cheapest[edgeOf(arc)] = i
		}
	}
	for i, arc := range p.Arcs {
		if arc.Tail != arc.Head && cheapest[edgeOf(arc)] == i {
			g.offer(arc.Tail, arc.Head, arc.Cost)
		}
	}
	return newImage(g, func(added []model.Edge) []int {
		var chosen []int
		for _, e := range added {
			chosen = append(chosen, cheapest[e])
		}
		slices.Sort(chosen)
		return chosen
	})
}
