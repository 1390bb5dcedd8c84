package verify

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// sourcesPerSweep is the number of bits in a word.
const sourcesPerSweep = 64

// unconnectedPair returns the position of a terminal pair without a path, or -1. It
// sweeps the strong components in order, with a bit for each of 64 sources.
func unconnectedPair(n int, arcs []model.Arc, pairs []model.Pair) int {
	out, demands := condense(n, arcs, pairs)
	// The terminal pairs are taken in descending order of their sources.
	order := make([]int, len(demands))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(int(demands[j].Left-demands[i].Left), i-j) })
	// reached[c] has bit[s] set if source s leads to component c.
	bit := make([]uint64, out.len())
	reached := make([]uint64, out.len())
	for len(order) > 0 {
		highest := demands[order[0]].Left
		lowest := highest
		size, sources := 0, 0
		for _, i := range order {
			d := demands[i]
			if bit[d.Left] == 0 {
				if sources == sourcesPerSweep {
					break
				}
				bit[d.Left] = 1 << sources
				reached[d.Left] = bit[d.Left]
				sources++
			}
			lowest = min(lowest, d.Left, d.Right)
			size++
		}
		for c := highest; c >= lowest; c-- {
			for _, next := range out.of(c) {
				if next >= lowest {
					reached[next] |= reached[c]
				}
			}
		}
		for _, i := range order[:size] {
			if reached[demands[i].Right]&bit[demands[i].Left] == 0 {
				return i
			}
		}
		clear(reached[lowest : highest+1])
		order = order[size:]
	}
	return -1
}

// condense returns the arcs and the terminal pairs between strong components, where no arc leads
// to a higher number. It reverses them all if there are fewer targets than sources.
func condense(n int, arcs []model.Arc, pairs []model.Pair) (out adjacency, demands []model.Edge) {
	ends := arcEnds(arcs)
	demands = make([]model.Edge, len(pairs))
	for i, pair := range pairs {
		demands[i] = left.edge(pair.Source, pair.Target)
	}
	from := left
	if distinctEnds(n, demands, right) < distinctEnds(n, demands, left) {
		from = right
	}
	out = newAdjacency(n, from, ends)
	component, count := strongComponents(&out)
	for _, list := range [][]model.Edge{ends, demands} {
		for i, e := range list {
			list[i] = left.edge(component[from.end(e)], component[from.other().end(e)])
		}
	}
	return newAdjacency(count, left, ends), demands
}

func distinctEnds(n int, edges []model.Edge, s side) (count int) {
	seen := make([]bool, n)
	for _, e := range edges {
		if !seen[s.end(e)] {
			seen[s.end(e)] = true
			count++
		}
	}
	return count
}
