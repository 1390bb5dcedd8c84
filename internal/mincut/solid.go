package mincut

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// An arc is solid if it has room for all the units by itself. No cut that is too small parts a cycle
// of solid arcs, so each of their strong components can be one vertex. Near the end of a search, that
// leaves a small part of the network.

// Separate is [Network.Separate] for the network of the links, which it contracts first.
func Separate(ctx context.Context, vertices int, links []Link, wanted Connectivity) (sides []Side, work int) {
	c := Contract(solidComponents(vertices, links, int64(wanted.Units)*One))
	work = 10 * (vertices + len(links))
	wanted.Pairs = c.Pairs(wanted.Pairs)
	if len(wanted.Pairs) == 0 {
		return nil, work
	}
	if useful := wanted.Useful; useful != nil {
		wanted.Useful = func(side Side) bool { return useful(c.Expand(side)) }
	}
	sides, scanned := NewNetwork(c.Parts(), c.Links(links)).Separate(ctx, wanted)
	for i, side := range sides {
		sides[i] = c.Expand(side)
	}
	return sides, work + scanned
}

func solidComponents(vertices int, links []Link, solid int64) (component []int32, count int) {
	return graph.Build(vertices, func(add func(vertex, item int32)) {
		for _, link := range links {
			if link.Forward >= solid {
				add(link.Tail, link.Head)
			}
			if link.Backward >= solid {
				add(link.Head, link.Tail)
			}
		}
	}).StrongComponents()
}
