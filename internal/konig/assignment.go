package konig

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/internal/residual"
)

// Staffing one scenario, with no loss, is a minimum-cost flow if no edge carries more than 1, and
// close to one otherwise. Rows would find that out slowly, so the heuristic begins with such a flow,
// and the LP with the cuts that prove it cheapest.

const (
	// assignmentPasses limits the work of one flow, in passes over its network.
	assignmentPasses = 1000
	// mostLevelEntries limits the coefficients of the first rows that come from flows.
	mostLevelEntries = 10_000_000
)

// assignment is a cheap flow in one scenario. It is sent towards the side that is served in full,
// so its links are mirrored if that is the left.
type assignment struct {
	*mincut.CheapFlow
	mirrored bool
	links    []mincut.Link
	costs    []float64
}

// assign buys a cheap assignment for each scenario in turn, in which what is bought already is
// free. It returns the cuts of the first that needs anything, if asked for them.
func (c *covering) assign(ctx context.Context, wantsCuts bool) (cuts []branchcut.Cut) {
	for _, scenario := range c.scenarios {
		if scenario.Largest >= scenario.K || ctx.Err() != nil {
			continue
		}
		a := c.cheapAssignment(ctx, scenario)
		firstOffer := len(a.links) - len(c.allowed)
		for i, arc := range c.allowed {
			if !c.chosen[arc] && a.Returnable(firstOffer+i) > 0 && c.hasRoom(arc) {
				c.choose(arc, true)
			}
		}
		c.work += branchcut.Work(100*len(a.links) + 10*a.Work)
		if wantsCuts && cuts == nil {
			cutter := c.newCutter(scenario, c.newSupport(branchcut.Point{}))
			cutter.keepsCover = true
			for _, side := range a.levelSets() {
				cuts = append(cuts, cutter.rows(side)...)
			}
		}
	}
	return cuts
}

func (c *covering) cheapAssignment(ctx context.Context, scenario *residual.Scenario) *assignment {
	a := &assignment{links: c.Links(scenario)}
	a.costs = make([]float64, len(a.links), len(a.links)+len(c.allowed))
	for _, arc := range c.allowed {
		tail, head := c.arcs.Tail[arc], c.arcs.Head[arc]
		carries := scenario.Carries(tail, head)
		cost := c.weight[arc] / float64(max(carries, 1))
		if c.chosen[arc] {
			cost = 0
		}
		a.links = append(a.links, mincut.Link{Tail: tail, Head: head, Forward: int64(carries) * mincut.One})
		a.costs = append(a.costs, cost)
	}
	source, sink := c.Source(), c.Sink()
	a.mirrored = !c.isFull(scenario, sink) && c.isFull(scenario, source)
	if a.mirrored {
		source, sink = sink, source
		for i, link := range a.links {
			a.links[i].Tail, a.links[i].Head = link.Head, link.Tail
		}
	}
	a.CheapFlow = mincut.NewNetwork(c.Vertices(), a.links).NewCheapFlow(source, a.costs)
	limit := assignmentPasses * len(a.links)
	if !c.isFull(scenario, sink) {
		a.Send(ctx, sink, int64(scenario.K)*mincut.One, limit)
		return a
	}
	for _, link := range a.links {
		if link.Head == sink {
			a.Send(ctx, link.Tail, link.Forward, limit)
		}
	}
	return a
}

// levelSets returns the connected parts of the sets {v : π(v) ≥ θ}, for θ > 0. A link connects its
// ends if it costs less than the potential of its head, since parts that it joined would overcharge it.
func (a *assignment) levelSets() (sides []mincut.Side) {
	const tie = 1e-9
	isLowest := func(v int32) bool { return a.Potential[v] <= tie }
	order := slices.DeleteFunc(graph.Sequence(0, a.Vertices()), isLowest)
	slices.SortStableFunc(order, func(v, w int32) int { return cmp.Compare(a.Potential[w], a.Potential[v]) })
	degree := make([]int, a.Vertices())
	neighbours := graph.Build(a.Vertices(), func(add func(vertex, item int32)) {
		for i, link := range a.links {
			if link.Forward > 0 && a.costs[i] < a.Potential[link.Head]+tie {
				add(link.Tail, link.Head)
				add(link.Head, link.Tail)
			}
		}
	})
	for _, link := range a.links {
		degree[link.Head]++
	}
	parts := graph.NewPartition(a.Vertices())
	members := make([][]int32, a.Vertices())
	grown := graph.NewMarks(a.Vertices())
	entries := 0
	for len(order) > 0 && entries < mostLevelEntries {
		level := 0
		for level < len(order) && a.Potential[order[level]] > a.Potential[order[0]]*(1-tie) {
			v := order[level]
			members[v] = []int32{v}
			for _, w := range neighbours.Of(v) {
				if members[parts.Find(w)] != nil {
					join(parts, members, v, w)
				}
			}
			level++
		}
		grown.Clear()
		for _, v := range order[:level] {
			part := parts.Find(v)
			if isNew := grown.Add(part); isNew {
				sides = append(sides, mincut.Side{Set: slices.Clone(members[part]), Entering: !a.mirrored})
				for _, member := range members[part] {
					entries += degree[member]
				}
			}
		}
		order = order[level:]
	}
	return sides
}

// join merges two parts, and keeps their members at the representative.
func join(parts graph.Partition, members [][]int32, v, w int32) {
	v, w = parts.Find(v), parts.Find(w)
	if v == w {
		return
	}
	larger, smaller := members[v], members[w]
	if len(larger) < len(smaller) {
		larger, smaller = smaller, larger
	}
	parts.Join(v, w)
	members[parts.Find(v)] = append(larger, smaller...)
}
