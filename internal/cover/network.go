package cover

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// network is a Source Cover problem in normal form: each arc leads to a higher
// number, and the targets are exactly the sinks.
type network struct {
	successors, predecessors graph.Adjacency
	sources, targets         []int32
	// origin gives each vertex its number in the caller's digraph.
	origin []int32
}

func newNetwork(successors graph.Adjacency, origin []int32) *network {
	predecessors := successors.Transpose(successors.Len())
	return &network{
		successors:   successors,
		predecessors: predecessors,
		sources:      Sinks(predecessors),
		targets:      Sinks(successors),
		origin:       origin,
	}
}

// normalize checks a problem and brings it into normal form.
func normalize(dag graph.Adjacency, targets []int32) (*network, error) {
	order, err := checkProblem(dag, targets)
	if err != nil {
		return nil, err
	}
	return trim(dag, order, Sources(dag), targets), nil
}

func checkProblem(dag graph.Adjacency, targets []int32) (order []int32, err error) {
	for _, t := range targets {
		if t < 0 || int(t) >= dag.Len() {
			return nil, fmt.Errorf("%w: target %d is outside the %d vertices", model.ErrInvalid, t, dag.Len())
		}
	}
	return TopologicalOrder(dag)
}

// trim keeps the paths from the given sources to those targets that no other
// target reaches. Whatever covers these targets covers the others too. It uses
// up the order, which is a topological one.
func trim(dag graph.Adjacency, order, sources, targets []int32) *network {
	n := dag.Len()
	isTarget := Flags(n, targets)
	fed := Flags(n, sources)    // A source reaches the vertex.
	shadowed := make([]bool, n) // A fed target other than itself reaches the vertex.
	for _, v := range order {
		if !fed[v] {
			continue
		}
		for _, w := range dag.Of(v) {
			fed[w] = true
			shadowed[w] = shadowed[w] || shadowed[v] || isTarget[v]
		}
	}
	kept := make([]bool, n)
	for _, v := range slices.Backward(order) {
		kept[v] = fed[v] && !shadowed[v] &&
			(isTarget[v] || slices.ContainsFunc(dag.Of(v), func(w int32) bool { return kept[w] }))
	}
	origin := slices.DeleteFunc(order, func(v int32) bool { return !kept[v] })
	return newNetwork(dag.Contract(positions(n, origin), len(origin)), slices.Clone(origin))
}

// derive trims a digraph on the network's vertices whose arcs lead to higher numbers.
func (net *network) derive(dag graph.Adjacency, sources, targets []int32) *network {
	derived := trim(dag, graph.Sequence(0, dag.Len()), sources, targets)
	derived.origin = net.original(derived.origin)
	return derived
}

// split returns the connected components.
func (net *network) split() []*network {
	n := net.successors.Len()
	joined := graph.NewPartition(n)
	for v := range int32(n) {
		for _, w := range net.successors.Of(v) {
			joined.Join(v, w)
		}
	}
	component, count := joined.Number()
	if count == 1 {
		return []*network{net}
	}
	members := graph.Buckets(count, component)
	local := make([]int32, n)
	pieces := make([]*network, count)
	for c := range pieces {
		vertices := members.Of(int32(c))
		for i, v := range vertices {
			local[v] = int32(i)
		}
		successors := graph.Build(len(vertices), func(add func(vertex, item int32)) {
			for _, v := range vertices {
				for _, w := range net.successors.Of(v) {
					add(local[v], local[w])
				}
			}
		})
		pieces[c] = newNetwork(successors, net.original(vertices))
	}
	return pieces
}

// size counts vertices and arcs.
func (net *network) size() int { return net.successors.Len() + len(net.successors.Items) }

// original returns the caller's numbers of the vertices.
func (net *network) original(vertices []int32) []int32 { return lookUp(net.origin, vertices) }

func lookUp(table, keys []int32) []int32 {
	values := make([]int32, len(keys))
	for i, key := range keys {
		values[i] = table[key]
	}
	return values
}

// positions gives each of n vertices its place in the list, or model.None.
func positions(n int, list []int32) []int32 {
	position := graph.Filled(n, model.None)
	for i, v := range list {
		position[v] = int32(i)
	}
	return position
}

// Flags marks the listed ones among n vertices.
func Flags(n int, vertices []int32) []bool {
	flagged := make([]bool, n)
	for _, v := range vertices {
		flagged[v] = true
	}
	return flagged
}

// where lists the numbers below n for which the condition holds. It counts first, to allocate once.
func where(n int, holds func(v int32) bool) []int32 {
	count := 0
	for v := range int32(n) {
		if holds(v) {
			count++
		}
	}
	vertices := make([]int32, 0, count)
	for v := range int32(n) {
		if holds(v) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}
