package model

// Arc leads from Tail to Head, which are positions in [Digraph.Names].
// Only Steiner problems read its cost.
type Arc struct {
	Tail, Head int32
	Cost       float64
}

// Digraph is a directed graph. Loops and parallel arcs are allowed.
type Digraph struct {
	Names []string
	Arcs  []Arc
}

// Pair is a terminal pair: it asks for a path from Source to Target.
type Pair struct {
	Source, Target int32
}

// SteinerProblem asks for the cheapest arcs that hold a path for each terminal pair.
// If all pairs have the same source it is a Directed Steiner Tree, and
// otherwise a Directed Steiner Forest.
type SteinerProblem struct {
	Digraph
	Pairs []Pair

	// VertexCosts is nil, or has a price for each vertex. It is paid once for
	// each vertex that is in a terminal pair or at an end of a chosen arc.
	VertexCosts []float64
}

// CoverProblem asks for the fewest sources of an acyclic digraph that together
// reach every target.
type CoverProblem struct {
	Digraph

	// Targets are all the sinks if nil.
	Targets []int32
}

// TreeDecomposition is a tree whose nodes are bags of a digraph's vertices.
type TreeDecomposition struct {
	Bags [][]int32
	// Links are the edges of the tree, as positions in Bags.
	Links [][2]int32
}

// DigraphResult is the answer to a problem on a [Digraph].
type DigraphResult struct {
	Outcome

	// Arcs are the chosen arcs of a Steiner problem, or the new arcs that
	// make a digraph strongly connected.
	Arcs []Arc

	// Sources are the chosen sources of a cover.
	Sources []int32

	// Unreachable is a terminal pair that has no path, if the status is Infeasible.
	Unreachable *Pair
}

// Validate reports the first arc with an index or a price out of range.
// The error wraps [ErrInvalid].
func (g *Digraph) Validate() error {
	switch {
	case g == nil:
		return invalidf("the digraph is nil")
	case len(g.Names) > MaxVertices || len(g.Arcs) > MaxEdges:
		return invalidf("the digraph has more than %d vertices or %d arcs", MaxVertices, MaxEdges)
	}
	for _, arc := range g.Arcs {
		ends := []int32{arc.Tail, arc.Head}
		if err := validateVertices("the end of an arc", ends, len(g.Names)); err != nil {
			return err
		}
		if !validPrice(arc.Cost) {
			return invalidf("the arc from %q to %q costs %v; use a number from 0 to %g",
				g.Names[arc.Tail], g.Names[arc.Head], arc.Cost, MaxPrice)
		}
	}
	return nil
}

// Validate is [Digraph.Validate] for the terminal pairs and the vertex prices too.
func (p *SteinerProblem) Validate() error {
	if p == nil {
		return invalidf("the problem is nil")
	}
	if p.VertexCosts != nil && len(p.VertexCosts) != len(p.Names) {
		return invalidf("there are %d vertex costs for %d vertices", len(p.VertexCosts), len(p.Names))
	}
	for v, cost := range p.VertexCosts {
		if !validPrice(cost) {
			return invalidf("the vertex %q costs %v; use a number from 0 to %g", p.Names[v], cost, MaxPrice)
		}
	}
	for _, pair := range p.Pairs {
		if err := validateVertices("terminal", []int32{pair.Source, pair.Target}, len(p.Names)); err != nil {
			return err
		}
	}
	return p.Digraph.Validate()
}

// Validate is [Digraph.Validate] for the targets too. It does not look for cycles.
func (p *CoverProblem) Validate() error {
	if p == nil {
		return invalidf("the problem is nil")
	}
	if err := validateVertices("target", p.Targets, len(p.Names)); err != nil {
		return err
	}
	return p.Digraph.Validate()
}
