package combinatorial

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// FewLeaves returns the cheapest offers, as rising positions, that put every
// vertex of existing on a cycle. If existing is the digraph of a perfect
// matching, they make the bipartite graph robust. Loops do not count as cycles.
// If all offers together are not enough, the error wraps [model.ErrInfeasible].
//
// It is the polynomial case of the paper's dichotomy, as corrected, and uses no
// LP. The strong components of a solution cut the critical vertices, those on
// no cycle yet, into a chain of down-sets. A dynamic program finds the cheapest
// chain, and prices each step by the token game of Feldman and Ruhl ("The
// Directed Steiner Network Problem is Tractable for a Constant Number of
// Terminals", 2006). The time is n^O(w), where the width w is the most critical
// vertices of which none reaches another. A tree has at least w leaves.
//
// Any digraph is allowed. Groups of vertices that no cycle can join are solved
// apart. A group is refused at once, with an error that wraps
// [model.ErrNotApplicable], if it would take more than about half a minute. A
// strong component counts as one vertex. One path may have 2000 vertices, or
// 1000 with every arc on offer. For equally long paths that meet, the limits are
//
//	paths        2   3   4   5   6   7
//	vertices    91  31  18  13  10   9
func FewLeaves(ctx context.Context, existing Graph, offers []PricedArc) (chosen []int, err error) {
	arcs, err := checkedDigraph(existing)
	if err != nil {
		return nil, err
	}
	for _, offer := range offers {
		if err := checkRange("the end of an offer", arcs.Len(), offer.Tail, offer.Head); err != nil {
			return nil, err
		}
		if offer.Cost < 0 {
			return nil, fmt.Errorf("%w: an offer costs %d; use 0 or more", model.ErrInvalid, offer.Cost)
		}
	}
	groups, err := splitIntoGroups(arcs, offers)
	if err != nil {
		return nil, err
	}
	// All groups are measured before any is solved, so that a refusal comes at once.
	orders := make([]*reachOrder, len(groups))
	for i, g := range groups {
		orders[i], err = newReachOrder(ctx, g)
		if err != nil {
			return nil, err
		}
	}
	for i, g := range groups {
		bought, err := cheapestChain(ctx, g, orders[i])
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, bought...)
	}
	slices.Sort(chosen)
	return slices.Compact(chosen), nil
}

// offerGroup is a strong component of the existing and offered arcs together.
// Its vertices are strong components of the existing arcs, and no existing arc
// leads to a higher one.
type offerGroup struct {
	critical []bool
	arcs     []groupArc
}

const notOffered = -1

type groupArc struct {
	PricedArc
	// offer is a position in the caller's offers, or notOffered for an existing arc.
	offer int
}

// splitIntoGroups returns the groups that hold a critical vertex.
func splitIntoGroups(existing graph.Adjacency, offers []PricedArc) ([]*offerGroup, error) {
	component, count := existing.StrongComponents()
	members := graph.Buckets(count, component)
	condensed := existing.Contract(component, count)
	eachArc := func(visit func(tail, head int32, cost int64, offer int)) {
		for tail := range int32(count) {
			for _, head := range condensed.Of(tail) {
				visit(tail, head, 0, notOffered)
			}
		}
		for i, offer := range offers {
			visit(component[offer.Tail], component[offer.Head], offer.Cost, i)
		}
	}
	together := graph.Build(count, func(add func(vertex, item int32)) {
		eachArc(func(tail, head int32, _ int64, _ int) { add(tail, head) })
	})
	groupOf, groupCount := together.StrongComponents()

	all := make([]offerGroup, groupCount)
	position := make([]int32, count)
	for c, number := range groupOf {
		g := &all[number]
		position[c] = int32(len(g.critical))
		g.critical = append(g.critical, members.Degree(int32(c)) == 1)
	}
	for v, c := range component {
		if g := all[groupOf[c]]; len(g.critical) == 1 && g.critical[0] {
			return nil, fmt.Errorf("%w: no offers put vertex %d on a cycle", model.ErrInfeasible, v)
		}
	}
	eachArc(func(tail, head int32, cost int64, offer int) {
		if g := &all[groupOf[tail]]; tail != head && groupOf[tail] == groupOf[head] {
			g.arcs = append(g.arcs, groupArc{PricedArc{position[tail], position[head], cost}, offer})
		}
	})
	var groups []*offerGroup
	for i := range all {
		if slices.Contains(all[i].critical, true) {
			groups = append(groups, &all[i])
		}
	}
	return groups, nil
}
