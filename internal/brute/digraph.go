package brute

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Reach marks what the arcs lead to from the roots, among n vertices.
func Reach(n int, arcs []model.Arc, roots ...int32) []bool {
	reached := make([]bool, n)
	for _, root := range roots {
		reached[root] = true
	}
	for grew := true; grew; {
		grew = false
		for _, arc := range arcs {
			if reached[arc.Tail] && !reached[arc.Head] {
				reached[arc.Head] = true
				grew = true
			}
		}
	}
	return reached
}

// Steiner returns the optimum of the problem, or +Inf if it has no solution.
func Steiner(p *model.SteinerProblem) float64 {
	// The items are the arcs, and after them the vertices that have a price.
	var costs []float64
	for _, arc := range p.Arcs {
		costs = append(costs, arc.Cost)
	}
	costs = append(costs, p.VertexCosts...)
	_, cost := Cheapest(costs, func(chosen []int) bool {
		paid := func(v int32) bool {
			return p.VertexCosts == nil || slices.Contains(chosen, len(p.Arcs)+int(v))
		}
		var arcs []model.Arc
		for _, i := range chosen {
			if i < len(p.Arcs) && paid(p.Arcs[i].Tail) && paid(p.Arcs[i].Head) {
				arcs = append(arcs, p.Arcs[i])
			}
		}
		return !slices.ContainsFunc(p.Pairs, func(pair model.Pair) bool {
			return !paid(pair.Source) || !Reach(len(p.Names), arcs, pair.Source)[pair.Target]
		})
	})
	return cost
}

// Cover returns the optimum of the problem, or -1 if a cycle keeps a target out of reach.
func Cover(p *model.CoverProblem) int {
	var sources []int32
	targets := p.Targets
	for v := range int32(len(p.Names)) {
		entered := slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool { return arc.Head == v })
		if !entered {
			sources = append(sources, v)
		}
		isSink := !slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool { return arc.Tail == v })
		if p.Targets == nil && isSink {
			targets = append(targets, v)
		}
	}
	best, cost := Cheapest(slices.Repeat([]float64{1}, len(sources)), func(chosen []int) bool {
		roots := make([]int32, len(chosen))
		for i, s := range chosen {
			roots[i] = sources[s]
		}
		reached := Reach(len(p.Names), p.Arcs, roots...)
		return !slices.ContainsFunc(targets, func(t int32) bool { return !reached[t] })
	})
	if math.IsInf(cost, 1) {
		return -1
	}
	return len(best)
}
