package verify

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Steiner returns the exact cost of the arcs, with that of the vertices they
// use. Its error wraps [ErrRejected] if they leave a pair without a path, or
// if one is not an arc of the problem at that price, or is used more often
// than it is there.
//
// The time is near-linear if the pairs share a source or a target. Otherwise
// it takes at most one pass over the arcs for every 64 sources.
func Steiner(p *model.SteinerProblem, arcs []model.Arc) (cost float64, err error) {
	if err := p.Validate(); err != nil {
		return 0, err
	}
	if err := checkEnds(&p.Digraph, arcs); err != nil {
		return 0, err
	}
	if err := checkAvailable(&p.Digraph, arcs); err != nil {
		return 0, err
	}
	if i := unconnectedPair(len(p.Names), arcs, p.Pairs); i >= 0 {
		return 0, noPath(&p.Digraph, p.Pairs[i].Source, p.Pairs[i].Target)
	}
	var sum priceSum
	used := make([]bool, len(p.Names))
	for _, arc := range arcs {
		sum.add(arc.Cost)
		used[arc.Tail], used[arc.Head] = true, true
	}
	for _, pair := range p.Pairs {
		used[pair.Source], used[pair.Target] = true, true
	}
	for v, price := range p.VertexCosts {
		if used[v] {
			sum.add(price)
		}
	}
	return nearest(sum.exact()), nil
}

// Cover returns an error that wraps [ErrRejected] unless the vertices are
// distinct sources that together reach every target.
func Cover(p *model.CoverProblem, sources []int32) error {
	if err := p.Validate(); err != nil {
		return err
	}
	n := len(p.Names)
	entered, chosen := make([]bool, n), make([]bool, n)
	for _, arc := range p.Arcs {
		entered[arc.Head] = true
	}
	for _, v := range sources {
		switch {
		case !inRange(v, n):
			return rejectf("source %d is outside the %d vertices", v, n)
		case entered[v]:
			return rejectf("%q is not a source", p.Names[v])
		case chosen[v]:
			return rejectf("%q is chosen twice", p.Names[v])
		}
		chosen[v] = true
	}
	out := newAdjacency(n, left, arcEnds(p.Arcs))
	targets := p.Targets
	if targets == nil {
		for v := range int32(n) {
			if len(out.of(v)) == 0 {
				targets = append(targets, v)
			}
		}
	}
	reached := out.reach(sources)
	for _, v := range targets {
		if !reached[v] {
			return rejectf("no chosen source reaches %q", p.Names[v])
		}
	}
	return nil
}

// Connected returns an error that wraps [ErrRejected] unless the digraph with
// the added arcs is strongly connected.
func Connected(g *model.Digraph, added []model.Arc) error {
	if err := g.Validate(); err != nil {
		return err
	}
	if err := checkEnds(g, added); err != nil {
		return err
	}
	out := newAdjacency(len(g.Names), left, arcEnds(g.Arcs), arcEnds(added))
	if component, count := strongComponents(&out); count > 1 {
		return noPath(g, int32(slices.Index(component, 0)), int32(slices.Index(component, 1)))
	}
	return nil
}

func noPath(g *model.Digraph, from, to int32) error {
	return rejectf("no path leads from %q to %q", g.Names[from], g.Names[to])
}

// arcEnds returns each arc as an edge with the tail on the left.
func arcEnds(arcs []model.Arc) []model.Edge {
	ends := make([]model.Edge, len(arcs))
	for i, arc := range arcs {
		ends[i] = left.edge(arc.Tail, arc.Head)
	}
	return ends
}

func checkEnds(g *model.Digraph, arcs []model.Arc) error {
	for _, arc := range arcs {
		if !inRange(arc.Tail, len(g.Names)) || !inRange(arc.Head, len(g.Names)) {
			return rejectf("the arc (%d, %d) is outside the %d vertices", arc.Tail, arc.Head, len(g.Names))
		}
	}
	return nil
}

func checkAvailable(g *model.Digraph, arcs []model.Arc) error {
	compare := func(a, b model.Arc) int {
		return cmp.Or(cmp.Compare(a.Tail, b.Tail), cmp.Compare(a.Head, b.Head), cmp.Compare(a.Cost, b.Cost))
	}
	chosen := slices.SortedFunc(slices.Values(arcs), compare)
	// Equal arcs are counted at the first of them.
	copies := make([]int32, len(chosen))
	for _, arc := range g.Arcs {
		if i, found := slices.BinarySearchFunc(chosen, arc, compare); found {
			copies[i]++
		}
	}
	first := 0
	for i, arc := range chosen {
		if arc != chosen[first] {
			first = i
		}
		copies[first]--
		if copies[first] < 0 {
			return rejectf("the arc from %q to %q at %v is not in the problem, or is used twice",
				g.Names[arc.Tail], g.Names[arc.Head], arc.Cost)
		}
	}
	return nil
}
