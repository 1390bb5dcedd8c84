package mincut

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Shrinking keeps each cut that is too small between the terminal pairs. An arc is solid if it has
// enough room alone, so no such cut crosses it. If all arcs from v lead to w and one is solid, then
// a source at v can slide to w, and v can merge with w unless it is a target. The same holds
// backward. An LP solution is mostly such chains, which long searches would have to walk along.

// kernel is a shrunk network.
type kernel struct {
	vertices int
	arcs     []kernelArc
	pairs    []kernelPair
}

type kernelArc struct {
	// ends are the tail and the head.
	ends [2]int32
	// slot is its place in the full network.
	slot  int32
	solid bool
}

type kernelPair struct {
	// ends are the source and the target.
	ends     [2]int32
	original model.Pair
}

const shrinkPasses = 2

// shrink returns the kernel, and a sample of the pairs that no path joins at all.
func (n *Network) shrink(pairs []model.Pair, enough int64) (k *kernel, apart []model.Pair) {
	// With a way back, each path of a pair lies in one strong component.
	component, _ := graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
		n.eachArc(func(tail, head, _ int32) { add(tail, head) })
		for _, pair := range pairs {
			add(pair.Target, pair.Source)
		}
	}).StrongComponents()
	k = &kernel{vertices: n.Vertices()}
	needed := make([]bool, n.Vertices())
	seen := map[[2]int32]bool{}
	for _, pair := range pairs {
		key := [2]int32{component[pair.Source], component[pair.Target]}
		if key[0] == key[1] {
			needed[key[0]] = true
			k.pairs = append(k.pairs, kernelPair{[2]int32{pair.Source, pair.Target}, pair})
		} else if !seen[key] {
			seen[key] = true
			apart = append(apart, pair)
		}
	}
	n.eachArc(func(tail, head, slot int32) {
		if component[tail] == component[head] && needed[component[tail]] {
			k.arcs = append(k.arcs, kernelArc{[2]int32{tail, head}, slot, n.residual[slot] >= enough})
		}
	})
	for range shrinkPasses {
		k.slide(0)
		k.slide(1)
		k.merge(0)
		k.merge(1)
	}
	slices.SortStableFunc(k.pairs, func(a, b kernelPair) int {
		return cmp.Or(cmp.Compare(a.ends[0], b.ends[0]), cmp.Compare(a.ends[1], b.ends[1]))
	})
	return k, apart
}

// forced gives each vertex the far end of its arcs on one side, if they all lead
// there and one is solid, or else nowhere. Side 0 is the arcs that leave it.
func (k *kernel) forced(side int) []int32 {
	const several = -2
	far := graph.Filled(k.vertices, int32(nowhere))
	solid := make([]bool, k.vertices)
	for _, arc := range k.arcs {
		v, w := arc.ends[side], arc.ends[1-side]
		solid[v] = solid[v] || arc.solid
		if far[v] == nowhere || far[v] == w {
			far[v] = w
		} else {
			far[v] = several
		}
	}
	for v := range far {
		if !solid[v] || far[v] == several {
			far[v] = nowhere
		}
	}
	return far
}

// follow turns forced steps into the last vertex of each chain.
func follow(next []int32) []int32 {
	last := graph.Sequence(0, len(next))
	sets := graph.NewPartition(len(next))
	for v, w := range next {
		if w == nowhere {
			continue
		}
		end := last[sets.Find(w)]
		joined := sets.Join(int32(v), w)
		if joined {
			last[sets.Find(w)] = end
		}
	}
	ends := make([]int32, len(next))
	for v := range ends {
		ends[v] = last[sets.Find(int32(v))]
	}
	return ends
}

// slide moves the sources forward, or the targets back, as far as they have no choice.
func (k *kernel) slide(side int) {
	last := follow(k.forced(side))
	for i := range k.pairs {
		k.pairs[i].ends[side] = last[k.pairs[i].ends[side]]
	}
}

// merge joins each vertex to the only one that it leads to, or comes from, unless a terminal
// pair must tell them apart.
func (k *kernel) merge(side int) {
	next := k.forced(side)
	for _, pair := range k.pairs {
		next[pair.ends[1-side]] = nowhere
	}
	last := follow(next)
	number := graph.Filled(k.vertices, int32(nowhere))
	count := int32(0)
	renumber := func(ends *[2]int32) {
		for i, v := range ends {
			if number[last[v]] == nowhere {
				number[last[v]] = count
				count++
			}
			ends[i] = number[last[v]]
		}
	}
	for i := range k.arcs {
		renumber(&k.arcs[i].ends)
	}
	for i := range k.pairs {
		renumber(&k.pairs[i].ends)
	}
	k.vertices = int(count)
	k.arcs = slices.DeleteFunc(k.arcs, func(arc kernelArc) bool { return arc.ends[0] == arc.ends[1] })
	k.pairs = slices.DeleteFunc(k.pairs, func(pair kernelPair) bool {
		return pair.ends[0] == pair.ends[1]
	})
}

// network returns the kernel as a network, and for each of its slots the one in the full network.
func (k *kernel) network(full *Network) (n *Network, fullSlot []int32) {
	links := make([]Link, len(k.arcs))
	for i, arc := range k.arcs {
		links[i] = Link{Tail: arc.ends[0], Head: arc.ends[1], Forward: full.residual[arc.slot]}
	}
	n = NewNetwork(k.vertices, links)
	fullSlot = make([]int32, 2*len(links))
	for i, arc := range k.arcs {
		fullSlot[n.slotOf[i]] = arc.slot
	}
	return n, fullSlot
}
