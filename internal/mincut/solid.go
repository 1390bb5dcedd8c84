package mincut

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// An arc is solid if it has room for all the units by itself. No cut that is too small parts a cycle
// of solid arcs, so each of their strong components can be one vertex. Near the end of a search, that
// leaves a small part of the network.

// Separate is [Network.Separate] for the network of the links, which it contracts first.
func Separate(ctx context.Context, vertices int, links []Link, wanted Connectivity) (sides []Side, work int) {
	component, count := solidComponents(vertices, links, int64(wanted.Units)*One)
	work = 10 * (vertices + len(links))
	wanted.Pairs = PairsAcross(wanted.Pairs, component)
	if len(wanted.Pairs) == 0 {
		return nil, work
	}
	var across []Link
	for _, link := range links {
		link.Tail, link.Head = component[link.Tail], component[link.Head]
		if link.Tail != link.Head {
			across = append(across, link)
		}
	}
	members := graph.Buckets(count, component)
	expand := func(side Side) Side { return Side{Set: members.OfAll(side.Set), Entering: side.Entering} }
	if useful := wanted.Useful; useful != nil {
		wanted.Useful = func(side Side) bool { return useful(expand(side)) }
	}
	sides, scanned := NewNetwork(count, across).Separate(ctx, wanted)
	for i, side := range sides {
		sides[i] = expand(side)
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

// PairsAcross maps terminal pairs to components. It sorts them, and drops repeats and those
// within one component.
func PairsAcross(pairs []model.Pair, component []int32) (across []model.Pair) {
	for _, pair := range pairs {
		source, target := component[pair.Source], component[pair.Target]
		if source != target {
			across = append(across, model.Pair{Source: source, Target: target})
		}
	}
	slices.SortFunc(across, func(a, b model.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	return slices.Compact(across)
}
