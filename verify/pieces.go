package verify

import (
	"context"

	"github.com/rmaopt/rmaopt/model"
)

// partition divides an instance into pieces that must each be robust.
//
// If the edges and all offers together have no matching larger than k, every matching of size k is
// a largest one. It then has a fixed number of edges in each piece and none between pieces, so
//
//	the optimum of the instance ≥ Σ over the pieces of (the optimum of the piece).
type partition struct {
	// of is the piece of each vertex, and k the size of matching that each piece must keep.
	of [2][]int32
	k  []int
	// matters is false for the edges and offers that no matching of size k can use.
	matters func(model.Edge) bool
}

func onePiece(in *model.Instance, k int) *partition {
	return &partition{
		of:      [2][]int32{make([]int32, len(in.Left)), make([]int32, len(in.Right))},
		k:       []int{k},
		matters: func(model.Edge) bool { return true },
	}
}

// split divides the one piece of a plain case, but only if no purchase gives a matching larger than k.
func (p *partition) split(ctx context.Context, in *model.Instance, start *matching) error {
	k := p.k[0]
	if _, buyable := in.UnlistedCost(); buyable || start.size > k {
		return nil
	}
	m, err := largestMatching(ctx, newBigraph(in, offeredEdges(in)), start.edges())
	if err != nil || m.size != k {
		return err
	}
	spareLeft, spareRight := m.spare(left), m.spare(right)
	cycle, _ := m.cycles()
	// An edge is in some largest matching if it has a spare end, is matched, or is on an alternating cycle.
	p.matters = func(e model.Edge) bool {
		return spareLeft[e.Left] || spareRight[e.Right] || cycle[e.Left] == cycle[m.mate[right][e.Right]]
	}
	count := p.numberComponents(m.graph)
	p.k = make([]int, count)
	for _, e := range m.edges() {
		p.k[p.of[left][e.Left]]++
	}
	return ctx.Err()
}

// numberComponents makes a piece of each connected component of the edges that matter.
func (p *partition) numberComponents(g *bigraph) (count int32) {
	lefts := int32(g.size[left])
	parent := make([]int32, g.size[left]+g.size[right])
	for v := range parent {
		parent[v] = int32(v)
	}
	find := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	for u := range lefts {
		for _, w := range g.from(left).of(u) {
			if p.matters(left.edge(u, w)) {
				a, b := find(u), find(lefts+w)
				parent[max(a, b)] = min(a, b)
			}
		}
	}
	// Each parent is replaced by the number of the piece. A parent comes before its children,
	// so it has its number by then.
	for v, above := range parent {
		parent[v] = parent[above]
		if above == int32(v) {
			parent[v] = count
			count++
		}
	}
	p.of = [2][]int32{parent[:lefts], parent[lefts:]}
	return count
}
