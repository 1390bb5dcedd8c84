package unitcost

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/internal/treewidth"
	"github.com/rmaopt/rmaopt/model"
)

// Cover is a Source Cover problem that bounds the number of added edges.
//
// Take the digraph in which each matched edge is one vertex, and each other
// edge is an arc from the vertex of its left end to that of its right end.
// Its strong components are the vertices of DAG, numbered so that these arcs
// lead to lower numbers. Exposed vertices and their edges are left out.
//
// If ByLeft is false, DAG has the arcs in that direction. For each target t,
// every robust set has an edge whose right end is in a component that reaches
// t, or in t, and whose left end is in none that reaches t by one arc or more.
// If t has several matched edges, or a vertex may be lost, the left end is not in t either.
//
// If ByLeft is true, DAG has the arcs reversed, and the same holds with left
// and right exchanged. Either way, one source above the counted end of each
// added edge makes a cover.
type Cover struct {
	// Left and Right give each vertex its component, or model.None if it is exposed.
	Left, Right []int32

	DAG graph.Adjacency
	// Targets may reach each other. Only the first on each path matter.
	Targets []int32
	ByLeft  bool

	// Sources is the best cover that was found, and none is smaller than Bound.
	Sources []int32
	Bound   int
}

// condensation is the acyclic digraph of [Cover], in both directions.
type condensation struct {
	in         *model.Instance
	neighbours graph.Adjacency
	matching   graph.Matching

	// left and right give each vertex its component, or model.None if it is exposed.
	left, right       []int32
	forward, backward graph.Adjacency
	// member is one matched left vertex of each component, and size counts its matched edges.
	member, size []int32
}

// condense takes linear time. The matching must be a largest one.
func condense(in *model.Instance, neighbours graph.Adjacency, matching graph.Matching) *condensation {
	c := &condensation{in: in, neighbours: neighbours, matching: matching}
	// A matched edge goes by its left vertex. An exposed left vertex stands alone, with no arc.
	digraph := graph.Adjacency{
		Start: make([]int32, 1, len(in.Left)+1),
		Items: make([]int32, 0, len(neighbours.Items)-matching.Size),
	}
	for u, partner := range matching.RightOf {
		for _, w := range neighbours.Of(int32(u)) {
			if w != partner && partner != model.None && matching.LeftOf[w] != model.None {
				digraph.Items = append(digraph.Items, matching.LeftOf[w])
			}
		}
		digraph.Start = append(digraph.Start, int32(len(digraph.Items)))
	}
	var count int
	c.left, count = digraph.StrongComponents()
	if matching.Size < len(in.Left) {
		count = c.dropExposed(count)
	}
	c.forward = digraph.Contract(c.left, count)
	c.backward = c.forward.Transpose(count)
	c.right = graph.Filled(len(in.Right), model.None)
	c.member = make([]int32, count)
	c.size = make([]int32, count)
	for u, w := range matching.RightOf {
		if w == model.None {
			continue
		}
		component := c.left[u]
		c.right[w] = component
		c.member[component] = int32(u)
		c.size[component]++
	}
	return c
}

// dropExposed numbers the components anew without those of the exposed left
// vertices, and returns how many are left.
func (c *condensation) dropExposed(count int) (kept int) {
	number := make([]int32, count)
	for _, u := range exposed(c.matching.RightOf) {
		number[c.left[u]] = model.None
	}
	for component := range number {
		if number[component] != model.None {
			number[component] = int32(kept)
			kept++
		}
	}
	for u, component := range c.left {
		c.left[u] = number[component]
	}
	return kept
}

// edge returns an edge that makes an arc from one component to another.
func (c *condensation) edge(tail, head int32) model.Edge {
	return model.Edge{Left: c.member[tail], Right: c.matching.RightOf[c.member[head]]}
}

// below marks what the components reach, and above what reaches them. Each arc
// leads to a lower number, so one pass in order does it.
func below(dag graph.Adjacency, components []int32) []bool {
	marked := cover.Flags(dag.Len(), components)
	for v := int32(len(marked)) - 1; v >= 0; v-- {
		if marked[v] {
			for _, w := range dag.Of(v) {
				marked[w] = true
			}
		}
	}
	return marked
}

func above(dag graph.Adjacency, components []int32) []bool {
	marked := cover.Flags(dag.Len(), components)
	for v := range int32(len(marked)) {
		marked[v] = marked[v] || slices.ContainsFunc(dag.Of(v), func(w int32) bool { return marked[w] })
	}
	return marked
}

// critical lists the components in which a loss leaves a smaller matching.
func (c *condensation) critical(fail model.Failure) []int32 {
	atRisk := c.atRisk(fail)
	var nearSpareLeft, nearSpareRight []int32
	if c.matching.Size < max(len(c.left), len(c.right)) {
		for u, component := range c.left {
			for _, w := range c.neighbours.Of(int32(u)) {
				if component == model.None {
					nearSpareLeft = append(nearSpareLeft, c.right[w])
				} else if c.right[w] == model.None {
					nearSpareRight = append(nearSpareRight, component)
				}
			}
		}
	}
	// An alternating path from an exposed vertex makes up for the loss of an edge, or of a
	// vertex on its own side.
	byLeft := below(c.forward, nearSpareLeft)
	byRight := above(c.forward, nearSpareRight)
	targets := make([]int32, 0, len(atRisk))
	for v, risk := range atRisk {
		replaced := (byLeft[v] && fail != model.FailRight) || (byRight[v] && fail != model.FailLeft)
		if risk && !replaced {
			targets = append(targets, int32(v))
		}
	}
	return targets
}

// atRisk marks the components that cannot make up for a loss by themselves. One with several
// matched edges has a cycle round each of them, but it has no vertex to spare.
func (c *condensation) atRisk(fail model.Failure) []bool {
	losable := loss.Of(c.in, fail)
	atRisk := make([]bool, len(c.size))
	for u, w := range c.matching.RightOf {
		if w == model.None || !losable.Threatens(model.Edge{Left: int32(u), Right: w}) {
			continue
		}
		component := c.left[u]
		atRisk[component] = fail != model.FailEdge || c.size[component] == 1
	}
	return atRisk
}

func (c *condensation) cover(targets []int32, byLeft bool) Cover {
	problem := Cover{Left: c.left, Right: c.right, DAG: c.forward, Targets: targets, ByLeft: byLeft}
	if byLeft {
		problem.DAG = c.backward
	}
	return problem
}

// carryOver turns a decomposition of the bipartite graph into one of the
// condensation, which is a minor of it.
func (c *condensation) carryOver(d *model.TreeDecomposition) (*model.TreeDecomposition, error) {
	lefts := int32(len(c.left))
	whole := graph.Build(len(c.left)+len(c.right), func(add func(vertex, item int32)) {
		for u := range lefts {
			for _, w := range c.neighbours.Of(u) {
				add(u, lefts+w)
			}
		}
	})
	if err := treewidth.Validate(whole, d); err != nil {
		return nil, err
	}
	return treewidth.Rename(d, slices.Concat(c.left, c.right)), nil
}
