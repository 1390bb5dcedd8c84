package undirected

import (
	"cmp"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// far is longer than any path, and leaves room for a sum.
const far = math.MaxInt64 / 4

// reach is a path from a vertex to a terminal.
type reach struct {
	terminal int32
	distance int64
}

// nearestTerminals gives each vertex paths to so many different terminals, the nearest first.
// The vertices with the same nearest terminal are its Voronoi region.
func (g *Graph) nearestTerminals(count int) [][]reach {
	type label struct{ vertex, terminal int32 }
	near := make([][]reach, len(g.incident))
	room := make([]reach, count*len(near))
	var labels []label
	var queue graph.Heap[int64]
	wants := func(l label) bool {
		isKnown := func(r reach) bool { return r.terminal == l.terminal }
		return len(near[l.vertex]) < count && !slices.ContainsFunc(near[l.vertex], isKnown)
	}
	offer := func(l label, distance int64) {
		queue.Push(distance, int32(len(labels)))
		labels = append(labels, l)
	}
	for v, isTerminal := range g.IsTerminal {
		near[v] = room[count*v : count*v]
		if isTerminal {
			offer(label{int32(v), int32(v)}, 0)
		}
	}
	for queue.Len() > 0 {
		distance, at := queue.Pop()
		l := labels[at]
		if !wants(l) {
			continue
		}
		near[l.vertex] = append(near[l.vertex], reach{l.terminal, distance})
		for _, e := range g.edgesAt(l.vertex) {
			next := label{g.across(e, l.vertex), l.terminal}
			if wants(next) {
				offer(next, distance+g.Edges[e].length)
			}
		}
	}
	return near
}

// link is an edge between two Voronoi regions, as part of a path between their terminals.
type link struct {
	edge      int32
	terminals [2]int32
	length    int64
}

func (g *Graph) links(near [][]reach) (links []link) {
	for _, e := range g.Remaining() {
		v, w := near[g.Edges[e].Ends[0]], near[g.Edges[e].Ends[1]]
		if len(v) > 0 && v[0].terminal != w[0].terminal {
			length := v[0].distance + g.Edges[e].length + w[0].distance
			links = append(links, link{e, [2]int32{v[0].terminal, w[0].terminal}, length})
		}
	}
	return links
}

// bottlenecks is the forest of Kruskal's algorithm on the links, by size and with no shortcuts.
// A terminal is joined to its parent at a length, and these lengths grow on the way up.
type bottlenecks struct {
	parent   []int32
	joinedAt []int64
}

func newBottlenecks(vertices int, links []link) bottlenecks {
	b := bottlenecks{graph.Sequence(0, vertices), graph.Filled(vertices, int64(far))}
	size := graph.Filled(vertices, 1)
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.length, b.length) })
	for _, l := range links {
		small, large := b.top(l.terminals[0]), b.top(l.terminals[1])
		if small == large {
			continue
		}
		if size[small] > size[large] {
			small, large = large, small
		}
		b.parent[small] = large
		b.joinedAt[small] = l.length
		size[large] += size[small]
	}
	return b
}

func (b bottlenecks) top(v int32) int32 {
	for b.parent[v] != v {
		v = b.parent[v]
	}
	return v
}

// between returns the longest step on the best way from terminal to terminal, in O(log n).
func (b bottlenecks) between(s, t int32) (longest int64) {
	for s != t && longest < far {
		if b.joinedAt[t] < b.joinedAt[s] {
			s, t = t, s
		}
		longest = b.joinedAt[s]
		s = b.parent[s]
	}
	return longest
}

// contractShortLinks contracts the edges that every shortest tree has. A tree has a path from a
// terminal t to another one, and that leaves both t and its region by some edge. Such an edge e is
// forced if every other way out is longer than a whole path through e from t to another terminal.
func (g *Graph) contractShortLinks() {
	near := g.nearestTerminals(2)
	ofRegion := make([]exits, len(near))
	for _, l := range g.links(near) {
		for _, t := range l.terminals {
			ofRegion[t].add(l.edge, g.Edges[l.edge].length, l.length)
		}
	}
	var forced []int32
	for t, isTerminal := range g.IsTerminal {
		if !isTerminal {
			continue
		}
		var own exits
		for _, e := range g.edgesAt(int32(t)) {
			onward := near[g.across(e, int32(t))]
			other := slices.IndexFunc(onward, func(r reach) bool { return r.terminal != int32(t) })
			own.add(e, g.Edges[e].length, g.Edges[e].length+onward[other].distance)
		}
		for _, x := range [2]exits{own, ofRegion[t]} {
			if x.count > 0 && x.path < x.second {
				forced = append(forced, x.edge)
			}
		}
	}
	for _, e := range forced {
		if !g.Edges[e].deleted {
			g.contract(e)
		}
	}
}

// exits has the shortest of some edges, the length of the path through it, and that of the next.
type exits struct {
	count                  int
	edge                   int32
	shortest, path, second int64
}

func (x *exits) add(e int32, length, path int64) {
	switch {
	case x.count == 0:
		*x = exits{edge: e, shortest: length, path: path, second: far}
	case length < x.shortest:
		*x = exits{edge: e, shortest: length, path: path, second: x.shortest}
	default:
		x.second = min(x.second, length)
	}
	x.count++
}
