package combinatorial

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// noRoute is above every cost, and leaves room to add one.
const noRoute = math.MaxInt64 / 2

// routes holds the cheapest paths between all vertices of a group.
type routes struct {
	n    int
	arcs []groupArc
	// cost and lastArc have a row for each first vertex.
	cost    []int64
	lastArc []int32
	// out and in list the arcs that are themselves cheapest paths, by their other end.
	out, in [][]routeStep
	// bought collects the offers on the paths passed to buy.
	bought []int
}

type routeStep struct {
	vertex, arc int32
	cost        int64
}

// newRoutes runs Dijkstra's algorithm from each vertex, in O(n m log m) for m arcs.
func newRoutes(ctx context.Context, g *offerGroup) (*routes, error) {
	n := len(g.critical)
	r := &routes{
		n:       n,
		arcs:    g.arcs,
		cost:    graph.Filled[int64](n*n, noRoute),
		lastArc: make([]int32, n*n),
		out:     make([][]routeStep, n),
		in:      make([][]routeStep, n),
	}
	for i, arc := range g.arcs {
		r.out[arc.Tail] = append(r.out[arc.Tail], routeStep{arc.Head, int32(i), arc.Cost})
	}
	var queue graph.Heap[int64]
	for from := range int32(n) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cost := r.cost[int(from)*n:][:n]
		lastArc := r.lastArc[int(from)*n:][:n]
		cost[from] = 0
		queue.Push(0, from)
		for queue.Len() > 0 {
			spent, v := queue.Pop()
			if spent > cost[v] {
				continue
			}
			for _, step := range r.out[v] {
				if total := spent + step.cost; total < cost[step.vertex] {
					cost[step.vertex] = total
					lastArc[step.vertex] = step.arc
					queue.Push(total, step.vertex)
				}
			}
		}
		// A tie goes to the first direct arc, so no cheapest path is lost.
		r.out[from] = slices.DeleteFunc(r.out[from], func(step routeStep) bool {
			return lastArc[step.vertex] != step.arc
		})
		for _, step := range r.out[from] {
			r.in[step.vertex] = append(r.in[step.vertex], routeStep{from, step.arc, step.cost})
		}
	}
	return r, nil
}

func (r *routes) between(from, to int32) int64 { return r.cost[int(from)*r.n+int(to)] }

// buy takes the offers on a cheapest walk through the stops.
func (r *routes) buy(stops ...int32) {
	for i, to := range stops[1:] {
		from := stops[i]
		for to != from {
			arc := r.arcs[r.lastArc[int(from)*r.n+int(to)]]
			if arc.offer != notOffered {
				r.bought = append(r.bought, arc.offer)
			}
			to = arc.Tail
		}
	}
}

// cheapestCycle returns the cost of the cheapest cycle through v, and another vertex on it.
func (r *routes) cheapestCycle(v int32) (cost int64, via int32) {
	cost = noRoute
	for _, step := range r.out[v] {
		if total := step.cost + r.between(step.vertex, v); total < cost {
			cost = total
			via = step.vertex
		}
	}
	return cost, via
}
