package steiner

import (
	"context"
	"math"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// regionSize is the least number of vertices that a region grows to from its seed.
	regionSize = 300
	// regionBudget limits the work of the branch and cut on one region.
	regionBudget = 100_000_000
	// regionGrowth limits the factor by which the released routes may enlarge a region.
	regionGrowth = 10
	// agreedValue is the value above which the LP counts as agreeing with a bought link.
	agreedValue = 0.9
	// hubDegree is the degree from which a vertex is no sign that its neighbours are close.
	hubDegree = 200
)

// region is a part of the link graph that is solved exactly while the rest stays as it is:
// a large-neighbourhood search. A change is kept only if
//
//	cost of the links that stay bought + cost of the region's solution < total before.
type region struct {
	*routing
	inside   graph.Marks
	vertices []int32
	// local gives each vertex that is inside its index in vertices.
	local []int32
}

// improveRegions solves regions around the links on which a solution and the LP disagree.
func (o *oracle) improveRegions(ctx context.Context, g *routing, value []float64, budget branchcut.Work) {
	r := &region{routing: g, inside: graph.NewMarks(o.vertices()), local: make([]int32, o.vertices())}
	seeds := g.bought()
	o.rng.Shuffle(len(seeds), func(a, b int) { seeds[a], seeds[b] = seeds[b], seeds[a] })
	visited := make([]bool, o.vertices())
	for _, link := range seeds {
		if g.work > budget || ctx.Err() != nil {
			return
		}
		centre := g.ends[along][link]
		if g.uses[link] == 0 || value[link] > agreedValue || visited[centre] {
			continue
		}
		r.inside.Clear()
		r.vertices = r.vertices[:0]
		r.include(centre)
		r.widen(regionSize+o.rng.IntN(regionSize), func(int32) bool { return true })
		for _, v := range r.vertices[:len(r.vertices)/2] {
			visited[v] = true
		}
		r.solve(ctx, o.options)
	}
}

func (r *region) include(v int32) {
	if r.inside.Add(v) {
		r.local[v] = int32(len(r.vertices))
		r.vertices = append(r.vertices, v)
	}
}

// widen grows the region breadth first over the wanted links, to about the given size.
func (r *region) widen(size int, wanted func(link int32) bool) {
	for at := 0; at < len(r.vertices) && len(r.vertices) < size; at++ {
		for direction, lists := range r.lists {
			links := lists.Of(r.vertices[at])
			if len(links) >= hubDegree {
				continue
			}
			for _, link := range links {
				if wanted(link) {
					r.include(r.ends[direction][link])
				}
			}
		}
	}
}

// boughtLinks lists the bought links at the region's vertices, but for those that leave it at a hub.
func (r *region) boughtLinks() (links []int32) {
	for _, v := range r.vertices {
		for direction, lists := range r.lists {
			for _, link := range lists.Of(v) {
				inner := r.inside.Has(r.ends[direction][link]) || lists.Degree(v) < hubDegree
				if r.isPriced(link) && r.uses[link] > 0 && inner {
					links = append(links, link)
				}
			}
		}
	}
	return links
}

// solve gives up the region's bought links, and joins their terminal pairs again.
func (r *region) solve(ctx context.Context, options branchcut.Options) {
	before := r.total
	size := len(r.vertices)
	released, pairs := r.release(r.boughtLinks()...)
	for _, route := range released {
		for _, link := range route.links {
			r.include(r.ends[along][link])
			r.include(r.ends[against][link])
		}
	}
	var made []*route
	cheaper := false
	if len(r.vertices) < regionGrowth*size {
		r.widen(len(r.vertices)+size, func(link int32) bool { return r.weight[link] == 0 })
		made, cheaper = r.rejoin(ctx, released, pairs, before, options)
	}
	if !cheaper {
		r.restore(released, made)
	}
}

// rejoin solves the forest of the released terminal pairs on the region's links, and routes
// them along its solution if that brings the total below before.
func (r *region) rejoin(
	ctx context.Context, released []*route, pairs []int32, before int64, options branchcut.Options,
) (made []*route, cheaper bool) {
	forest, links := r.forest(pairs)
	wasUsed := map[int32]bool{}
	for _, route := range released {
		for _, link := range route.links {
			wasUsed[link] = true
		}
	}
	start := []int32{}
	for arc, link := range links {
		if wasUsed[link] {
			start = append(start, int32(arc))
		}
	}
	result, err := Solve(ctx, forest, Options{
		Options: branchcut.Options{Backend: options.Backend, Nested: true, Budget: regionBudget},
		Start:   start,
	})
	r.work += result.Work
	// A failure here loses nothing but a chance; the main search reports a broken back end.
	if err != nil || r.total+result.Cost >= before {
		return nil, false
	}
	for _, arc := range result.Chosen {
		r.weight[links[arc]] = math.SmallestNonzeroFloat64
	}
	made, cheaper = r.join(ctx, pairs, float64(before))
	for _, arc := range result.Chosen {
		if link := links[arc]; r.uses[link] == 0 {
			r.weight[link] = r.price[link]
		}
	}
	return made, cheaper
}

// forest returns the region as an instance, and the link of each of its arcs.
func (r *region) forest(pairs []int32) (f *Forest, links []int32) {
	f = &Forest{Free: graph.Adjacency{Start: []int32{0}}}
	for tail, v := range r.vertices {
		for _, link := range r.lists[along].Of(v) {
			w := r.ends[along][link]
			switch {
			case !r.inside.Has(w):
			case r.isPriced(link) && r.uses[link] == 0:
				f.Arcs.Add(int32(tail), r.local[w], r.cost[link])
				links = append(links, link)
			default:
				f.Free.Items = append(f.Free.Items, r.local[w])
			}
		}
		f.Free.Start = append(f.Free.Start, int32(len(f.Free.Items)))
	}
	for _, i := range pairs {
		pair := r.pairs[i]
		f.Pairs = append(f.Pairs, model.Pair{Source: r.local[pair.Source], Target: r.local[pair.Target]})
	}
	return f, links
}
