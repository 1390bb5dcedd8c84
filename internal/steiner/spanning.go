package steiner

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// spanningTrees is the solution for when there is no time to route the pairs one
// by one. In each strong component it joins their ends to one root and back, so that
// s → root → t is a path for each (s, t). It takes O(m log m) for m arcs, and returns
// nil if a terminal pair lies on no cycle.
func (f *Forest) spanningTrees() []int32 {
	all := graph.Sequence(0, f.Arcs.Len())
	component, count := f.with(&f.Arcs, all).StrongComponents()
	var roots []int32
	hasRoot := graph.NewMarks(count)
	for _, pair := range f.Pairs {
		if component[pair.Source] != component[pair.Target] {
			return nil
		}
		if hasRoot.Add(component[pair.Source]) {
			roots = append(roots, pair.Source)
		}
	}
	g := newLinkGraph(f.Free, &f.Arcs, all)
	for link, cost := range g.cost {
		g.weight[link] = float64(cost)
	}
	arcs := []int32{}
	for direction := range g.searches {
		via := g.growTrees(direction, roots, component)
		for _, pair := range f.Pairs {
			v := end(pair, 1-direction)
			for via[v] != noLink {
				link := via[v]
				if g.isPriced(link) {
					arcs = append(arcs, link)
					g.weight[link] = 0
				}
				via[v] = noLink // A later walk stops where it meets this one.
				v = g.ends[1-direction][link]
			}
		}
	}
	slices.Sort(arcs)
	return slices.Compact(arcs)
}

// growTrees is Prim's algorithm within the component of each root. It returns
// the link by which it has reached each vertex.
func (g *linkGraph) growTrees(direction int, roots, component []int32) (via []int32) {
	via = graph.Filled(len(component), int32(noLink))
	lightest := graph.Filled(len(component), unlimited)
	reached := graph.NewMarks(len(component))
	var queue graph.Heap[float64]
	for _, root := range roots {
		queue.Push(-1, root)
	}
	for queue.Len() > 0 {
		_, v := queue.Pop()
		if !reached.Add(v) {
			continue
		}
		for _, link := range g.lists[direction].Of(v) {
			w := g.ends[direction][link]
			if component[w] == component[v] && !reached.Has(w) && g.weight[link] < lightest[w] {
				lightest[w] = g.weight[link]
				via[w] = link
				queue.Push(lightest[w], w)
			}
		}
	}
	return via
}
