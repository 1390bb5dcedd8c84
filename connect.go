package rmaopt

import (
	"context"
	"errors"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// ConnectCheapest returns the cheapest offers that make a digraph strongly connected. The
// arcs of g exist, and their costs are not read. If all offers together are not enough, the
// status is Infeasible and the result names two vertices without a path.
//
// The problem is NP-hard. It is solved as a Steiner problem on the strong components, by the
// method Auto, Cuts, Flow or Heuristic. Limits and errors are as for [Solve].
func ConnectCheapest(
	ctx context.Context, g *model.Digraph, offers []model.Arc, options Options,
) (*model.DigraphResult, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if err := (&model.Digraph{Names: g.Names, Arcs: offers}).Validate(); err != nil {
		return nil, err
	}
	c := condense(g, offers)
	result, err := Steiner(ctx, &c.problem, options)
	if err != nil {
		return nil, err
	}
	if pair := result.Unreachable; pair != nil {
		result.Unreachable = &model.Pair{Source: c.member[pair.Source], Target: c.member[pair.Target]}
		if verify.Connected(g, offers) == nil {
			return nil, unverified(result.Method, "it found no answer, but there is one")
		}
		return result, nil
	}
	var bought []model.Arc
	for _, arc := range result.Arcs {
		if i := c.origin[[2]int32{arc.Tail, arc.Head}]; i != model.None {
			bought = append(bought, offers[i])
		}
	}
	result.Arcs = bought
	// Without terminal pairs, verify.Steiner checks that the arcs are offers, and sums their prices.
	offered := &model.SteinerProblem{Digraph: model.Digraph{Names: g.Names, Arcs: offers}}
	cost, notOffered := verify.Steiner(offered, bought)
	if err := errors.Join(notOffered, verify.Connected(g, bought)); err != nil {
		return nil, unverified(result.Method, err)
	}
	if cost != result.Cost {
		return nil, unverified(result.Method, "its cost is not that of its arcs")
	}
	return result, nil
}

// condensation is the Steiner problem whose vertices are the strong components of a digraph.
type condensation struct {
	problem model.SteinerProblem
	// member has a vertex of each component.
	member []int32
	// origin has the cheapest offer from one component to another, or None if an arc exists.
	origin map[[2]int32]int32
}

// condense asks for a path from a root to each source component, and from each sink component
// to the root. That is enough, since every component lies on a path from a source to a sink.
func condense(g *model.Digraph, offers []model.Arc) *condensation {
	component, count := graph.FromArcs(len(g.Names), g.Arcs).StrongComponents()
	c := &condensation{member: make([]int32, count), origin: map[[2]int32]int32{}}
	p := &c.problem
	p.Names = make([]string, count)
	for v, k := range component {
		c.member[k] = int32(v)
		p.Names[k] = g.Names[v]
	}
	add := func(arc model.Arc, offer int32) {
		ends := [2]int32{component[arc.Tail], component[arc.Head]}
		kept, found := c.origin[ends]
		if !found && ends[0] != ends[1] {
			p.Arcs = append(p.Arcs, model.Arc{Tail: ends[0], Head: ends[1]})
		}
		if !found || kept != model.None && arc.Cost < offers[kept].Cost {
			c.origin[ends] = offer
		}
	}
	for _, arc := range g.Arcs {
		add(arc, model.None)
	}
	entered, left := make([]bool, count), make([]bool, count)
	for _, arc := range p.Arcs {
		left[arc.Tail] = true
		entered[arc.Head] = true
	}
	for i, offer := range offers {
		add(offer, int32(i))
	}
	for i, arc := range p.Arcs {
		if offer := c.origin[[2]int32{arc.Tail, arc.Head}]; offer != model.None {
			p.Arcs[i].Cost = offers[offer].Cost
		}
	}
	const root = 0
	for k := int32(1); int(k) < count; k++ {
		if !entered[k] {
			p.Pairs = append(p.Pairs, model.Pair{Source: root, Target: k})
		}
		if !left[k] {
			p.Pairs = append(p.Pairs, model.Pair{Source: k, Target: root})
		}
	}
	return c
}
