package steiner

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

const (
	// mostSubsetEntries limits the table of the dynamic program to 512 MB.
	mostSubsetEntries = 1 << 26
	unreached         = math.MaxInt64 / 4
)

// subsets is the dynamic program of Dreyfus and Wagner, in the form of Erickson,
// Monma and Veinott, for a tree with few terminals. With d for the distance toward the root,
//
//	merged(X, v) = min { table[Y][v] + table[X∖Y][v] : ∅ ≠ Y ⊊ X },
//	table[X][v]  = min { merged(X, u) + d(u, v) : u a vertex },
//
// where merged({t}, t) = 0. The optimum is table[all terminals][root]. For k terminals,
// n vertices and m arcs it takes O(3^k n + 2^k m log m) time and 2^k n entries.
type subsets struct {
	*Forest
	*lists
	root      int32
	direction int
	terminals []int32
	// table[set][v] is the cost of joining v with the terminals in the set.
	table [][]int64
	// work is what solving will take.
	work branchcut.Work
}

// newSubsets returns nil if the forest is no tree, or the table would not fit in memory.
func newSubsets(f *Forest, l *lists, t *tree) *subsets {
	if t == nil {
		return nil
	}
	terminals := slices.Compact(slices.Sorted(slices.Values(t.terminals)))
	k, n := float64(len(terminals)), float64(f.vertices())
	if math.Exp2(k)*n > mostSubsetEntries {
		return nil
	}
	work := math.Pow(3, k)*n/3 + math.Exp2(k)*(60*n+3*float64(f.Arcs.Len()+len(f.Free.Items)))
	return &subsets{
		Forest: f, lists: l, root: t.root, direction: t.direction, terminals: terminals,
		work: branchcut.Work(work),
	}
}

// solve returns an optimal solution, or nil if the context ends first.
func (s *subsets) solve(ctx context.Context) []int32 {
	s.table = make([][]int64, 1<<len(s.terminals))
	var queue graph.Heap[int64]
	for set := 1; set < len(s.table); set++ {
		if ctx.Err() != nil {
			return nil
		}
		s.table[set] = s.merged(set)
		s.spread(s.table[set], &queue, nil)
	}
	return s.trace()
}

// merged returns the costs of the trees that branch at each vertex.
func (s *subsets) merged(set int) []int64 {
	costs := graph.Filled(s.vertices(), int64(unreached))
	rest := set & (set - 1) // Without its first terminal, so that each split comes once.
	if rest == 0 {
		costs[s.terminals[bits.TrailingZeros(uint(set))]] = 0
	}
	for part := rest; part > 0; part = (part - 1) & rest {
		a, b := s.table[part][:len(costs)], s.table[set^part][:len(costs)]
		for v := range costs {
			costs[v] = min(costs[v], a[v]+b[v])
		}
	}
	return costs
}

// hop is the step by which a vertex was reached; arc is noLink for a free one.
type hop struct {
	from, arc int32
}

// spread lowers the costs along paths toward the root, and notes the steps if asked.
func (s *subsets) spread(costs []int64, queue *graph.Heap[int64], hops map[int32]hop) {
	relax := func(w int32, cost int64, by hop) {
		costs[w] = cost
		queue.Push(cost, w)
		if hops != nil {
			hops[w] = by
		}
	}
	scan := func(v int32) {
		for _, w := range s.free[s.direction].Of(v) {
			if costs[v] < costs[w] {
				relax(w, costs[v], hop{v, noLink})
			}
		}
		for _, arc := range s.priced[s.direction].Of(v) {
			w := s.far[s.direction][arc]
			cost := costs[v] + s.Arcs.Cost[arc]
			if cost < costs[w] {
				relax(w, cost, hop{v, arc})
			}
		}
	}
	// Most vertices keep their cost, and so need no place in the queue.
	for v := range int32(len(costs)) {
		scan(v)
	}
	for queue.Len() > 0 {
		cost, v := queue.Pop()
		if cost == costs[v] {
			scan(v)
		}
	}
}

// trace reads the solution off the table. It finds the hops again, as the table keeps none.
func (s *subsets) trace() []int32 {
	type subtree struct {
		set int
		top int32
	}
	arcs := []int32{}
	var queue graph.Heap[int64]
	open := []subtree{{len(s.table) - 1, s.root}}
	for len(open) > 0 {
		set, v := open[0].set, open[0].top
		open = open[1:]
		hops := map[int32]hop{}
		s.spread(s.merged(set), &queue, hops)
		for {
			by, moved := hops[v]
			if !moved {
				break
			}
			if by.arc != noLink {
				arcs = append(arcs, by.arc)
			}
			v = by.from
		}
		for part := set & (set - 1); part > 0; part = (part - 1) & set {
			if s.table[part][v]+s.table[set^part][v] == s.table[set][v] {
				open = append(open, subtree{part, v}, subtree{set ^ part, v})
				break
			}
		}
	}
	slices.Sort(arcs)
	return slices.Compact(arcs)
}
