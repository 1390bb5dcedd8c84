package steiner

import (
	"github.com/rmaopt/rmaopt/internal/graph"
)

// Let L be a lower bound with the reduced costs d ≥ 0, so that a solution x costs at least L + d·x.
// In a tree without needless arcs, each arc (u, w) lies on a path from the root to a terminal. So
// a tree with that arc costs at least
//
//	L + dist(root, u) + d(u, w) + dist(w, the nearest terminal),  with d as the lengths.
//
// That excludes far more arcs than d alone. A certificate has no rule for it.

// Detours implements [branchcut.Detourer].
func (o treeOracle) Detours(reduced []float64) []float64 {
	b := o.search.branches
	length := func(link int32) float64 {
		if !b.isPriced(link) {
			return 0
		}
		return reduced[link]
	}
	fromRoot := b.distances(b.down, []int32{b.root}, length)
	toTerminal := b.distances(b.up, b.terminals, length)
	detours := make([]float64, len(reduced))
	for arc := range detours {
		detours[arc] = fromRoot[b.upper[arc]] + reduced[arc] + toTerminal[b.lower[arc]]
	}
	return detours
}

// treeOracle is the oracle of a tree.
type treeOracle struct{ *oracle }

// distances is Dijkstra's algorithm on the links that do not enter the root. It changes nothing
// that the heuristics use, so it may run beside them.
func (b *branches) distances(direction int, sources []int32, length func(link int32) float64) []float64 {
	distance := graph.Filled(len(b.isTerminal), unlimited)
	var queue graph.Heap[float64]
	for _, v := range sources {
		distance[v] = 0
		queue.Push(0, v)
	}
	for queue.Len() > 0 {
		d, v := queue.Pop()
		if d > distance[v] {
			continue
		}
		for _, link := range b.lists[direction].Of(v) {
			w := b.ends[direction][link]
			through := d + length(link)
			if through < distance[w] && b.lower[link] != b.root {
				distance[w] = through
				queue.Push(through, w)
			}
		}
	}
	return distance
}
