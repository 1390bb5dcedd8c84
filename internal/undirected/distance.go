package undirected

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// Cut a path at its terminals. The Steiner distance s(v, w) is the least, over the paths from v to w,
// of the longest piece. If a tree falls into two parts, with v in one and w in the other, then one
// such piece joins them again. Any upper bound on s therefore gives two tests:
//
//	an edge (v, w) that is longer than s(v, w) is in no shortest tree;
//	a vertex is no fork if any three or more of its edges are longer, together, than a spanning
//	tree of their far ends under s. It then gives way to edges for the paths through it.

const (
	// nearTerminals is the number of terminals by which a path may leave a vertex.
	nearTerminals = 3
	// localSteps limits the edges that the search around a vertex scans.
	localSteps = 150
	// largestFork is the highest degree at which a vertex is tested.
	largestFork = 5
)

// distances bounds s from above, by the nearest terminals and by a search around one vertex.
type distances struct {
	*Graph
	near        [][]reach
	bottlenecks bottlenecks

	centre int32
	seen   graph.Marks
	// longest and last are those pieces of the path from the centre to each vertex seen.
	longest, last []int64
	queue         graph.Heap[int64]
}

func (g *Graph) testDistances(ctx context.Context) {
	n := len(g.incident)
	near := g.nearestTerminals(nearTerminals)
	d := &distances{
		Graph: g, near: near, bottlenecks: newBottlenecks(n, g.links(near)),
		seen: graph.NewMarks(n), longest: make([]int64, n), last: make([]int64, n),
	}
	d.deleteLongEdges(ctx)
	for v := int32(0); int(v) < n && ctx.Err() == nil; v++ {
		degree := len(g.edgesAt(v))
		if !g.IsTerminal[v] && degree >= 3 && degree <= largestFork {
			d.testFork(v)
		}
	}
}

func (d *distances) deleteLongEdges(ctx context.Context) {
	for _, e := range d.Remaining() {
		edge := d.Edges[e]
		if d.byTerminals(edge.Ends[0], edge.Ends[1], edge.length) < edge.length {
			d.Delete(e)
		}
	}
	for v := int32(0); int(v) < len(d.incident) && ctx.Err() == nil; v++ {
		edges := slices.Clone(d.edgesAt(v))
		longest := int64(0)
		for _, e := range edges {
			longest = max(longest, d.Edges[e].length)
		}
		d.searchAround(v, longest)
		for _, e := range edges {
			if d.fromCentre(d.across(e, v)) < d.Edges[e].length {
				d.Delete(e)
			}
		}
	}
}

// byTerminals returns a bound on s(v, w), or the limit if it finds none below that.
func (d *distances) byTerminals(v, w int32, limit int64) int64 {
	for _, a := range d.near[v] {
		for _, b := range d.near[w] {
			ends := max(a.distance, b.distance)
			if ends < limit {
				limit = min(limit, max(ends, d.bottlenecks.between(a.terminal, b.terminal)))
			}
		}
	}
	return limit
}

func (d *distances) searchAround(centre int32, limit int64) {
	d.centre = centre
	d.seen.Reset([]int32{centre})
	d.longest[centre], d.last[centre] = 0, 0
	d.queue.Clear()
	d.queue.Push(0, centre)
	for steps := 0; d.queue.Len() > 0 && steps < localSteps; {
		longest, v := d.queue.Pop()
		if longest > d.longest[v] {
			continue
		}
		piece := d.last[v]
		if d.IsTerminal[v] {
			piece = 0
		}
		for _, e := range d.edgesAt(v) {
			steps++
			w := d.across(e, v)
			last := piece + d.Edges[e].length
			if max(longest, last) < min(limit, d.fromCentre(w)) {
				d.seen.Add(w)
				d.longest[w], d.last[w] = max(longest, last), last
				d.queue.Push(d.longest[w], w)
			}
		}
	}
}

func (d *distances) fromCentre(w int32) int64 {
	if !d.seen.Has(w) {
		return far
	}
	return d.longest[w]
}

// fork is a vertex's edges, and bounds on s between their far ends.
type fork struct {
	edges   []int32
	between [largestFork][largestFork]int64
}

// testFork replaces a vertex that is no fork, unless that would add edges.
func (d *distances) testFork(v int32) {
	f := fork{edges: slices.Clone(d.edgesAt(v))}
	total := int64(0)
	for _, e := range f.edges {
		total += d.Edges[e].length
	}
	var paths [][2]int32
	for i, first := range f.edges[:len(f.edges)-1] {
		d.searchAround(d.across(first, v), total)
		for j := i + 1; j < len(f.edges); j++ {
			w := d.across(f.edges[j], v)
			through := d.Edges[first].length + d.Edges[f.edges[j]].length
			s := d.byTerminals(d.centre, w, min(through, d.fromCentre(w)))
			f.between[i][j], f.between[j][i] = s, s
			if s == through {
				paths = append(paths, [2]int32{first, f.edges[j]})
			}
		}
	}
	if len(paths) > len(f.edges) {
		return
	}
	for subset := range uint(1) << len(f.edges) {
		if bits.OnesCount(subset) >= 3 && f.spanningTree(subset) >= d.star(f.edges, subset) {
			return
		}
	}
	for _, e := range f.edges {
		d.Delete(e)
	}
	for _, path := range paths {
		d.bypass(v, path[0], path[1])
	}
}

func (g *Graph) star(edges []int32, subset uint) (length int64) {
	for i, e := range edges {
		if subset>>i&1 == 1 {
			length += g.Edges[e].length
		}
	}
	return length
}

// spanningTree is Prim's algorithm on a subset of the far ends.
func (f *fork) spanningTree(subset uint) (length int64) {
	for joined := subset & -subset; joined != subset; {
		shortest, next := int64(far), 0
		for i := range f.edges {
			for j := range f.edges {
				if joined>>i&1 == 1 && (subset^joined)>>j&1 == 1 && f.between[i][j] < shortest {
					shortest, next = f.between[i][j], j
				}
			}
		}
		joined |= 1 << next
		length += shortest
	}
	return length
}
