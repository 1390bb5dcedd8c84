package konig

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// The matching grows from the largest one of the existing edges to size k, along augmenting paths
// that Dijkstra's algorithm finds. An existing edge weighs 0 and an offer its given weight. Giving
// up a bought edge earns nothing back, so the matching is light but need not be the lightest.

// completion is a matching on its way to size k.
type completion struct {
	*oracle
	graph.Matching
	arcs   *branchcut.Arcs
	byTail graph.Adjacency
	weight []float64

	// via is the arc by which a right vertex is matched, or model.None for an existing edge.
	via []int32
	// The search leaves in these, for each right vertex, the last left vertex of its path, the
	// last arc, the first vertex and the length.
	from, by, root []int32
	distance       []float64
}

// complete returns a matching of size k and the arcs in it, or false if the subset holds none.
func (o *oracle) complete(
	ctx context.Context, arcs *branchcut.Arcs, subset []int32, weight []float64,
) (graph.Matching, []int32, bool) {
	c := &completion{
		oracle: o,
		Matching: graph.Matching{
			RightOf: slices.Clone(o.matching.RightOf),
			LeftOf:  slices.Clone(o.matching.LeftOf),
			Size:    o.matching.Size,
		},
		arcs:     arcs,
		weight:   weight,
		via:      graph.Filled(o.Rights, model.None),
		from:     make([]int32, o.Rights),
		by:       make([]int32, o.Rights),
		root:     make([]int32, o.Rights),
		distance: make([]float64, o.Rights),
	}
	c.byTail = graph.Build(o.Lefts, func(add func(vertex, item int32)) {
		for _, arc := range subset {
			add(arcs.Tail[arc], arc)
		}
	})
	for c.Size < o.K {
		// The nearer half of the paths are rarely in the way of better ones.
		ends := c.search((o.K - c.Size + 1) / 2)
		if len(ends) == 0 || ctx.Err() != nil {
			return c.Matching, nil, false
		}
		for _, w := range ends {
			c.augment(w)
		}
	}
	bought := slices.DeleteFunc(c.via, func(arc int32) bool { return arc == model.None })
	return c.Matching, bought, true
}

// search grows shortest paths from all exposed left vertices, and returns the
// nearest exposed right ones, at most one for each. Their paths are disjoint.
func (c *completion) search(most int) (ends []int32) {
	var queue graph.Heap[float64]
	for w := range c.distance {
		c.distance[w] = math.Inf(1)
	}
	scan := func(u, root int32, distance float64) {
		relax := func(w, arc int32, through float64) {
			if through < c.distance[w] {
				c.distance[w] = through
				c.from[w] = u
				c.by[w] = arc
				c.root[w] = root
				queue.Push(through, w)
			}
		}
		for _, w := range c.Network.Edges.Of(u) {
			relax(w, model.None, distance)
		}
		for _, arc := range c.byTail.Of(u) {
			relax(c.arcs.Head[arc]-int32(c.Lefts), arc, distance+c.weight[arc])
		}
	}
	for u, mate := range c.RightOf {
		if mate == model.None {
			scan(int32(u), int32(u), 0)
		}
	}
	served := make([]bool, c.Lefts)
	for queue.Len() > 0 && len(ends) < most {
		distance, w := queue.Pop()
		switch {
		case distance > c.distance[w]:
			// A shorter path has been found since.
		case c.LeftOf[w] != model.None:
			scan(c.LeftOf[w], c.root[w], distance)
		case !served[c.root[w]]:
			served[c.root[w]] = true
			ends = append(ends, w)
		}
	}
	return ends
}

// augment flips the path that ends at w.
func (c *completion) augment(w int32) {
	for w != model.None {
		u := c.from[w]
		previous := c.RightOf[u]
		c.LeftOf[w] = u
		c.RightOf[u] = w
		c.via[w] = c.by[w]
		w = previous
	}
	c.Size++
}
