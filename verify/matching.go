package verify

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// forestPhases is how often the two-sided search runs before Hopcroft and
// Karp's, which is slower on most graphs but has the better worst case.
const forestPhases = 24

// matching is a matching of a graph.
type matching struct {
	graph *bigraph
	mate  [2][]int32
	size  int
}

// largestMatching starts from those edges of the hint that are in the graph and share no end.
func largestMatching(ctx context.Context, g *bigraph, hint []model.Edge) (*matching, error) {
	m := emptyMatching(g)
	m.adopt(hint)
	if m.size == 0 {
		if err := m.karpSipser(ctx); err != nil {
			return nil, err
		}
	}
	for phase := 0; m.size < min(g.size[left], g.size[right]) && ctx.Err() == nil; phase++ {
		before := m.size
		if phase < forestPhases {
			m.growForests()
		} else {
			m.hopcroftKarpPhase()
		}
		if m.size == before {
			break
		}
	}
	return m, ctx.Err()
}

func emptyMatching(g *bigraph) *matching {
	mate := [2][]int32{filled(g.size[left], none), filled(g.size[right], none)}
	return &matching{graph: g, mate: mate}
}

// join matches v on side s to x. The caller keeps the size and the former mates right.
func (m *matching) join(s side, v, x int32) {
	m.mate[s][v] = x
	m.mate[s.other()][x] = v
}

func (m *matching) edges() []model.Edge {
	edges := make([]model.Edge, 0, m.size)
	for u, w := range m.mate[left] {
		if w != none {
			edges = append(edges, left.edge(int32(u), w))
		}
	}
	return edges
}

func (m *matching) exposed(s side) []int32 {
	vertices := make([]int32, 0, len(m.mate[s])-m.size)
	for v, x := range m.mate[s] {
		if x == none {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// adopt fills an empty matching with those edges of the hint that are in the graph and share no end.
func (m *matching) adopt(hint []model.Edge) {
	for _, e := range hint {
		if e.Left >= 0 && int(e.Left) < len(m.mate[left]) {
			m.mate[left][e.Left] = e.Right
		}
	}
	lists := m.graph.from(left)
	for u, w := range m.mate[left] {
		m.mate[left][u] = none
		if w != none && slices.Contains(lists.of(int32(u)), w) && m.mate[right][w] == none {
			m.join(left, int32(u), w)
			m.size++
		}
	}
}

// spare marks the vertices of a side that some largest matching leaves out:
// those that an alternating path reaches from an exposed vertex.
func (m *matching) spare(s side) []bool {
	marked := make([]bool, m.graph.size[s])
	queue := m.exposed(s)
	for _, v := range queue {
		marked[v] = true
	}
	for i := 0; i < len(queue); i++ {
		for _, x := range m.graph.from(s).of(queue[i]) {
			if v := m.mate[s.other()][x]; !marked[v] {
				marked[v] = true
				queue = append(queue, v)
			}
		}
	}
	return marked
}

// cycles gives two left vertices the same number if alternating cycles join them.
func (m *matching) cycles() (component []int32, count int) {
	lists := m.graph.from(left)
	// u leads to the mate of each neighbour, and to itself for a neighbour that has none.
	takesFrom := adjacency{lists.start, make([]int32, len(lists.heads))}
	for u := range int32(lists.len()) {
		for i := lists.start[u]; i < lists.start[u+1]; i++ {
			holder := m.mate[right][lists.heads[i]]
			if holder == none {
				holder = u
			}
			takesFrom.heads[i] = holder
		}
	}
	return strongComponents(&takesFrom)
}
