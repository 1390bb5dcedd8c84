// Package brute solves tiny problems straight from their definitions, as a
// yardstick for the real algorithms. It shares no code with them.
package brute

import (
	"cmp"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Largest returns the size of the largest matching among the edges.
func Largest(in *model.Instance, edges []model.Edge) int {
	mate := slices.Repeat([]int32{model.None}, len(in.Right))
	seen := make([]bool, len(in.Right))
	// place matches u along an augmenting path, if there is one.
	var place func(u int32) bool
	place = func(u int32) bool {
		for _, e := range edges {
			if e.Left != u || seen[e.Right] {
				continue
			}
			seen[e.Right] = true
			free := mate[e.Right] == model.None
			if !free {
				free = place(mate[e.Right])
			}
			if free {
				mate[e.Right] = u
				return true
			}
		}
		return false
	}
	size := 0
	for u := range in.Left {
		clear(seen)
		placed := place(int32(u))
		if placed {
			size++
		}
	}
	return size
}

// Robust tries every single loss on the instance's edges and the added ones.
func Robust(in *model.Instance, k int, fail model.Failure, added []model.Edge) bool {
	edges := slices.Concat(in.Edges, added)
	if size := Largest(in, edges); size != k {
		return size > k
	}
	rest := make([]model.Edge, 0, len(edges))
	for _, lost := range edges {
		if isSafe(in, fail, lost) {
			continue
		}
		rest = rest[:0]
		for _, e := range edges {
			if !goesWith(fail, lost, e) {
				rest = append(rest, e)
			}
		}
		if Largest(in, rest) < k {
			return false
		}
	}
	return true
}

// goesWith says whether e is gone once the lost edge, or its end on the failing side, is.
func goesWith(fail model.Failure, lost, e model.Edge) bool {
	switch fail {
	case model.FailLeft:
		return e.Left == lost.Left
	case model.FailRight:
		return e.Right == lost.Right
	default:
		return e == lost
	}
}

func isSafe(in *model.Instance, fail model.Failure, e model.Edge) bool {
	switch fail {
	case model.FailLeft:
		return slices.Contains(in.SafeLeft, e.Left)
	case model.FailRight:
		return slices.Contains(in.SafeRight, e.Right)
	default:
		return slices.Contains(in.SafeEdges, e)
	}
}

// Offers lists every pair that can be bought.
func Offers(in *model.Instance) []model.Offer {
	offers := slices.Clone(in.Offers)
	cost, buyable := in.UnlistedCost()
	if !buyable {
		return offers
	}
	for u := range in.Left {
		for w := range in.Right {
			e := model.Edge{Left: int32(u), Right: int32(w)}
			listed := slices.ContainsFunc(in.Offers, func(o model.Offer) bool { return o.Edge == e })
			if !listed && !slices.Contains(in.Edges, e) && !slices.Contains(in.Forbidden, e) {
				offers = append(offers, model.Offer{Edge: e, Cost: cost})
			}
		}
	}
	return offers
}

// Augment is [Solve] for a matching of size k and one loss.
func Augment(in *model.Instance, k int, fail model.Failure) (added []model.Offer, cost float64) {
	return cheapestOffers(in, func(edges []model.Edge) bool { return Robust(in, k, fail, edges) })
}

// Solve returns the cheapest robust set that keeps to MaxNew, and its cost, which
// is +Inf if there is none. It ignores a budget, and is quick up to about 20 offers.
func Solve(in *model.Instance, req model.Requirement) (added []model.Offer, cost float64) {
	return cheapestOffers(in, func(edges []model.Edge) bool { return Survives(in, req, edges) })
}

func cheapestOffers(in *model.Instance, robust func([]model.Edge) bool) (added []model.Offer, cost float64) {
	offers := Offers(in)
	costs := make([]float64, len(offers))
	for i, offer := range offers {
		costs[i] = offer.Cost
	}
	var edges []model.Edge
	edgesOf := func(chosen []int) []model.Edge {
		edges = edges[:0]
		for _, i := range chosen {
			edges = append(edges, offers[i].Edge)
		}
		return edges
	}
	chosen, cost := cheapestAllowed(costs,
		func(chosen []int) bool { return robust(edgesOf(chosen)) },
		func(chosen []int) bool { return KeepsToMaxNew(in, edgesOf(chosen)) })
	for _, i := range chosen {
		added = append(added, offers[i])
	}
	return added, cost
}

// Cheapest returns the cheapest set of items that is good, and its cost, which
// is +Inf if there is none. Every superset of a good set must be good.
func Cheapest(costs []float64, good func(chosen []int) bool) (best []int, bestCost float64) {
	return cheapestAllowed(costs, good, func([]int) bool { return true })
}

// cheapestAllowed is [Cheapest] among the allowed sets. Every subset of one must be allowed.
func cheapestAllowed(costs []float64, good, allowed func(chosen []int) bool) (best []int, bestCost float64) {
	order := make([]int, len(costs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	bestCost = math.Inf(1)
	// The chosen items and the open ones together are always good.
	var search func(chosen, open []int, cost float64)
	search = func(chosen, open []int, cost float64) {
		switch {
		case cost >= bestCost || !allowed(chosen):
			// No cheaper set lies this way.
		case len(open) == 0:
			best = slices.Clone(chosen)
			bestCost = cost
		default:
			if good(slices.Concat(chosen, open[1:])) {
				search(chosen, open[1:], cost)
			}
			search(append(chosen, open[0]), open[1:], cost+costs[open[0]])
		}
	}
	if good(order) {
		search(nil, order, 0)
	}
	return best, bestCost
}
