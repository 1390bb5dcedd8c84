package verify

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

const none = model.None

// side is left or right. It indexes the arrays that come in twos.
type side int

const (
	left side = iota
	right
)

var bothSides = [2]side{left, right}

func (s side) other() side { return 1 - s }

// end returns the end of e on this side.
func (s side) end(e model.Edge) int32 {
	if s == left {
		return e.Left
	}
	return e.Right
}

// edge joins v on this side to x on the other.
func (s side) edge(v, x int32) model.Edge {
	if s == left {
		return model.Edge{Left: v, Right: x}
	}
	return model.Edge{Left: x, Right: v}
}

func sizes(in *model.Instance) [2]int { return [2]int{len(in.Left), len(in.Right)} }

func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }

// adjacency lists the neighbours of each vertex.
type adjacency struct {
	start, heads []int32
}

// newAdjacency lists the edges by their ends on one side, which has n vertices.
func newAdjacency(n int, from side, lists ...[]model.Edge) adjacency {
	// A counting sort. start[v+1] is first where the list of v begins, and moves on to where it ends.
	start := make([]int32, n+2)
	for _, edges := range lists {
		for _, e := range edges {
			start[from.end(e)+2]++
		}
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	heads := make([]int32, start[n+1])
	for _, edges := range lists {
		for _, e := range edges {
			next := &start[from.end(e)+1]
			heads[*next] = from.other().end(e)
			*next++
		}
	}
	return adjacency{start[:n+1], heads}
}

// positionsByKey lists, for each key up to n, where it occurs. Higher keys count as n.
func positionsByKey(keys []int32, n int32) adjacency {
	entries := make([]model.Edge, len(keys))
	for i, key := range keys {
		entries[i] = left.edge(min(key, n), int32(i))
	}
	return newAdjacency(int(n)+1, left, entries)
}

func (a *adjacency) len() int { return len(a.start) - 1 }

func (a *adjacency) of(v int32) []int32 { return a.heads[a.start[v]:a.start[v+1]] }

// reach marks what the roots lead to.
func (a *adjacency) reach(roots []int32) []bool {
	reached := make([]bool, a.len())
	stack := slices.Clone(roots)
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !reached[v] {
			reached[v] = true
			stack = append(stack, a.of(v)...)
		}
	}
	return reached
}

// pairSet finds pairs without hashing. Its zero value is empty.
type pairSet struct {
	adjacency
}

func newPairSet(lefts int, lists ...[]model.Edge) pairSet {
	if !slices.ContainsFunc(lists, func(edges []model.Edge) bool { return len(edges) > 0 }) {
		return pairSet{}
	}
	set := pairSet{newAdjacency(lefts, left, lists...)}
	for u := range int32(lefts) {
		slices.Sort(set.of(u))
	}
	return set
}

// find returns the first position of e among the sorted pairs, or none.
func (s *pairSet) find(e model.Edge) int32 {
	if len(s.heads) == 0 {
		return none
	}
	if i, found := slices.BinarySearch(s.of(e.Left), e.Right); found {
		return s.start[e.Left] + int32(i)
	}
	return none
}

func (s *pairSet) has(e model.Edge) bool { return s.find(e) != none }

// count returns how often e was listed.
func (s *pairSet) count(e model.Edge) int {
	first := s.find(e)
	if first == none {
		return 0
	}
	copies, _ := slices.BinarySearch(s.heads[first:s.start[e.Left+1]], e.Right+1)
	return copies
}

// bigraph is a bipartite graph that lists a side's neighbours when they are
// first asked for, since many checks need only the left side's.
type bigraph struct {
	size  [2]int
	edges [][]model.Edge
	lists [2]adjacency
	// bySpan is built when a row with spans first needs it.
	bySpan [2]*spanIndex
}

// newBigraph returns the graph of the instance's edges and the extra ones.
func newBigraph(in *model.Instance, extra []model.Edge) *bigraph {
	return &bigraph{size: sizes(in), edges: [][]model.Edge{in.Edges, extra}}
}

func (g *bigraph) from(s side) *adjacency {
	if g.lists[s].start == nil {
		g.lists[s] = newAdjacency(g.size[s], s, g.edges...)
	}
	return &g.lists[s]
}

func offeredEdges(in *model.Instance) []model.Edge {
	edges := make([]model.Edge, len(in.Offers))
	for i, offer := range in.Offers {
		edges[i] = offer.Edge
	}
	return edges
}
