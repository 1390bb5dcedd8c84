package konig

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// noise is the flow that rounding the capacities can leave over.
const noise = mincut.One >> 12

// Separate sends k units through the support. A shortage gives cuts at once. So
// does each edge or vertex whose flow has less than one unit of room to go round it.
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	links := o.support(point)
	net := mincut.NewNetwork(o.Vertices(), links)
	wanted := int64(o.K) * mincut.One
	var sides []mincut.Side
	if sent := net.Saturate(ctx, o.Source(), o.Sink(), wanted); sent < wanted-noise {
		sides = o.shortages(net.Residual())
	}
	var residual []mincut.Link
	var pairs []model.Pair
	for i, link := range links {
		carried := net.Returnable(i)
		if carried > noise && o.atRisk(link) {
			pairs = append(pairs, model.Pair{Source: link.Tail, Target: link.Head})
		}
		if !o.isIdleHub(link.Tail) && !o.isIdleHub(link.Head) {
			residual = append(residual, mincut.Link{Tail: link.Tail, Head: link.Head, Forward: link.Forward - carried, Backward: carried})
		}
	}
	detours, scanned := mincut.NewNetwork(o.Vertices(), residual).Separate(ctx, pairs, o.options.Parallel)
	return append(o.cuts(append(sides, detours...)), o.fragileCuts(point)...), branchcut.Work(300*len(links) + 6*scanned)
}

func (o *oracle) support(point branchcut.Point) (links []mincut.Link) {
	for u := range int32(o.Lefts) {
		links = append(links, mincut.Link{Tail: o.Source(), Head: u, Forward: mincut.One})
		for _, w := range o.Edges.Of(u) {
			links = append(links, mincut.Link{Tail: u, Head: o.Right(w), Forward: mincut.One})
		}
	}
	for w := range int32(o.Rights) {
		links = append(links, mincut.Link{Tail: o.Right(w), Head: o.Sink(), Forward: mincut.One})
	}
	for j, arc := range point.Columns {
		if capacity := mincut.Capacity(point.Values[j]); capacity > 0 {
			links = append(links, mincut.Link{Tail: point.Arcs.Tail[arc], Head: point.Arcs.Head[arc], Forward: capacity})
		}
	}
	return links
}

func (o *oracle) atRisk(link mincut.Link) bool {
	switch {
	case link.Tail == o.Source():
		return o.CanBeLost(link.Head)
	case link.Head == o.Sink():
		return o.CanBeLost(link.Tail)
	default:
		return o.Losable.HasEdge(o.Edge(link.Tail, link.Head))
	}
}

// isIdleHub spots the hub of a side that has no vertex to spare. No detour passes it.
func (o *oracle) isIdleHub(v int32) bool {
	return v == o.Source() && o.K == o.Lefts || v == o.Sink() && o.K == o.Rights
}

// shortages returns the two extreme minimum cuts. Where a whole side must be
// matched, each connected part of the cut is short by itself.
func (o *oracle) shortages(residual graph.Adjacency) (sides []mincut.Side) {
	for i, hub := range []int32{o.Source(), o.Sink()} {
		if hub == o.Sink() {
			residual = residual.Transpose(o.Vertices())
		}
		reached, parts := residual.Reach(hub), graph.NewPartition(o.Vertices())
		for v := range int32(o.Vertices()) {
			for _, w := range residual.Of(v) {
				if reached[v] && !o.isIdleHub(v) && !o.isIdleHub(w) {
					parts.Join(v, w)
				}
			}
		}
		part, count := parts.Number()
		for members, p := graph.Buckets(count, part), int32(0); int(p) < count; p++ {
			if set := members.Of(p); reached[set[0]] {
				sides = append(sides, mincut.Side{Set: set, Entering: i == 1})
			}
		}
	}
	return sides
}
