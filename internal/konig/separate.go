package konig

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// König's rows (cuts.go) are the cuts of a flow network: source → left → right → sink, where an
// offer has capacity x[a] and all else has 1. A point is robust if k units can pass, and still can
// without any one losable link. Given a flow of k units, that fails for a link from u to w only if
// the residual network has a cut of less than one unit between u and w.

// flowTolerance is the flow that rounding the capacities can leave over.
const flowTolerance = mincut.One >> 12

// Separate sends k units through the support. A shortage gives cuts at once. So does each
// losable edge or vertex whose flow has less than one unit of room to go round it.
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	links := o.support(point)
	net := mincut.NewNetwork(o.Vertices(), links)
	wanted := int64(o.K) * mincut.One
	var sides []mincut.Side
	sent := net.Saturate(ctx, o.Source(), o.Sink(), wanted)
	if sent < wanted-flowTolerance {
		sides = o.shortages(net.Residual())
	}
	var residual []mincut.Link
	var terminalPairs []model.Pair
	for i, link := range links {
		carried := net.Returnable(i)
		if carried > flowTolerance && o.isLosable(link) {
			terminalPairs = append(terminalPairs, model.Pair{Source: link.Tail, Target: link.Head})
		}
		if !o.isIdleHub(link.Tail) && !o.isIdleHub(link.Head) {
			link.Forward -= carried
			link.Backward = carried
			residual = append(residual, link)
		}
	}
	residualNet := mincut.NewNetwork(o.Vertices(), residual)
	detours, scanned := residualNet.Separate(ctx, terminalPairs, o.options.Parallel)
	cuts := o.cuts(append(sides, detours...))
	cuts = append(cuts, o.losableCuts(point)...)
	return cuts, branchcut.Work(300*len(links) + 6*scanned)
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
			tail, head := point.Arcs.Tail[arc], point.Arcs.Head[arc]
			links = append(links, mincut.Link{Tail: tail, Head: head, Forward: capacity})
		}
	}
	return links
}

// isLosable says whether a link can be lost. One at a hub stands for the vertex at its other end.
func (o *oracle) isLosable(link mincut.Link) bool {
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
	return (v == o.Source() && o.K == o.Lefts) || (v == o.Sink() && o.K == o.Rights)
}

// shortages returns the two extreme minimum cuts. Where a whole side must be
// matched, each connected part of the cut is short by itself.
func (o *oracle) shortages(residual graph.Adjacency) (sides []mincut.Side) {
	for _, hub := range []int32{o.Source(), o.Sink()} {
		if hub == o.Sink() {
			residual = residual.Transpose(o.Vertices())
		}
		reached := residual.Reach(hub)
		parts := graph.NewPartition(o.Vertices())
		for v := range int32(o.Vertices()) {
			for _, w := range residual.Of(v) {
				if reached[v] && !o.isIdleHub(v) && !o.isIdleHub(w) {
					parts.Join(v, w)
				}
			}
		}
		part, count := parts.Number()
		members := graph.Buckets(count, part)
		for p := range int32(count) {
			if set := members.Of(p); reached[set[0]] {
				sides = append(sides, mincut.Side{Set: set, Entering: hub == o.Sink()})
			}
		}
	}
	return sides
}
