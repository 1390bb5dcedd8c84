package steiner

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// spanningTrees joins the ends of the terminal pairs in each strong component to one root and
// back, so that s → root → t is a path for each (s, t). It prunes the two cheapest arborescences,
// which cost at most twice the optimum if the solution must be strongly connected. It takes
// O(m log m) for m arcs, and returns nil if a terminal pair lies on no cycle.
func (f *Forest) spanningTrees(price func(arc int32) float64) []int32 {
	all := graph.Sequence(0, f.Arcs.Len())
	component, count := f.with(&f.Arcs, all).StrongComponents()
	var roots []int32
	hasRoot := graph.NewMarks(count)
	for _, pair := range f.Pairs {
		if component[pair.Source] != component[pair.Target] {
			return nil
		}
		if hasRoot.Add(component[pair.Source]) {
			roots = append(roots, pair.Source)
		}
	}
	g := newLinkGraph(f.Free, &f.Arcs, all)
	for _, arc := range all {
		g.weight[arc] = price(arc)
	}
	usable := func(link int32) bool {
		tail, head := g.ends[against][link], g.ends[along][link]
		return component[tail] == component[head] && hasRoot.Has(component[tail])
	}
	arcs := []int32{}
	for direction := range g.searches {
		via := g.lightestArborescence(direction, roots, usable)
		for _, pair := range f.Pairs {
			v := end(pair, 1-direction)
			for via[v] != noLink {
				link := via[v]
				if g.isPriced(link) {
					arcs = append(arcs, link)
					g.weight[link] = 0
				}
				via[v] = noLink // A later walk stops where it meets this one.
				v = g.ends[1-direction][link]
			}
		}
	}
	slices.Sort(arcs)
	return slices.Compact(arcs)
}
