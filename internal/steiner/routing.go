package steiner

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// priceMargin is added to each cost, so that a path takes no link of cost 0 that it can do without.
	priceMargin = 1e-3
	// fewPairs is the most terminal pairs that servedBy looks through at one vertex.
	fewPairs = 4
)

// demands are the terminal pairs of a forest, indexed for routing.
type demands struct {
	pairs []model.Pair
	// returns says that a free arc leads from the target back to the source.
	// A path for such a terminal pair is part of a cycle, and joins all that lie on it.
	returns []bool
	// byTarget lists the terminal pairs that end at each vertex.
	byTarget graph.Adjacency
	// windows is nil unless the forest is long and thin.
	windows []window
}

func newDemands(f *Forest) *demands {
	d := &demands{pairs: f.Pairs, returns: make([]bool, len(f.Pairs))}
	d.byTarget = graph.Build(f.vertices(), func(add func(vertex, item int32)) {
		for i, pair := range f.Pairs {
			add(pair.Target, int32(i))
		}
	})
	sources := graph.NewMarks(f.vertices())
	for target := range int32(f.vertices()) {
		if d.byTarget.Degree(target) > 0 {
			sources.Reset(f.Free.Of(target))
		}
		for _, i := range d.byTarget.Of(target) {
			d.returns[i] = sources.Has(f.Pairs[i].Source)
		}
	}
	return d
}

// route is a path that joins some terminal pairs. It shows which of them a link serves.
type route struct {
	links []int32
	pairs []int32
	// removed marks a route that is out of use, though lists in through may still hold it.
	removed bool
}

// routing is a solution: a route for each terminal pair. A priced link is bought while a
// route uses it. Between changes,
//
//	uses[link]   = the number of routes through the link,
//	weight[link] = 0 if uses[link] > 0, and price[link] otherwise,
//	total        = Σ { cost[link] : uses[link] > 0 }.
type routing struct {
	*linkGraph
	*demands
	// price is the weight of a link that is not bought.
	price []float64

	routed  []bool
	uses    []int32
	through [][]*route
	total   int64
	onPath  graph.Marks
}

// newRouting starts with no route, and with prices that are the costs.
func newRouting(r *linkGraph, d *demands) *routing {
	priced := len(r.arcOf)
	g := &routing{
		linkGraph: r,
		demands:   d,
		price:     make([]float64, priced),
		routed:    make([]bool, len(d.pairs)),
		uses:      make([]int32, priced),
		through:   make([][]*route, priced),
		onPath:    graph.NewMarks(d.byTarget.Len()),
	}
	g.reprice(g.plainPrice)
	return g
}

func (g *routing) plainPrice(link int32) float64 { return float64(g.cost[link]) + priceMargin }

func (g *routing) reprice(price func(link int32) float64) {
	for link := range int32(len(g.price)) {
		g.price[link] = price(link)
		g.weight[link] = 0
		if g.uses[link] == 0 {
			g.weight[link] = g.price[link]
		}
	}
}

// join routes the terminal pairs that have no route, as long as the total stays below
// limit, and returns the new routes. It does not take them back if it fails.
func (g *routing) join(ctx context.Context, pairs []int32, limit float64) (made []*route, joined bool) {
	for _, i := range pairs {
		if g.routed[i] {
			continue
		}
		links, found := g.pathFor(g.pairs[i], limit-float64(g.total))
		if !found || ctx.Err() != nil {
			return made, false
		}
		r := &route{links: links, pairs: g.servedBy(links, i)}
		g.add(r)
		made = append(made, r)
	}
	return made, float64(g.total) < limit
}

// pathFor stays within the window of a terminal pair, unless any path will do and there is none.
// The links that weigh nothing could otherwise lead a search through the whole of a thin graph.
func (g *routing) pathFor(pair model.Pair, limit float64) (links []int32, found bool) {
	g.window = around(g.windows, pair)
	links, found = g.shortestPath(pair.Source, pair.Target, limit)
	if found || g.window == nil || limit < unlimited {
		return links, found
	}
	g.window = nil
	return g.shortestPath(pair.Source, pair.Target, limit)
}

// servedBy lists terminal pair i, and others without a route that its path joins too.
func (g *routing) servedBy(links []int32, i int32) []int32 {
	served := []int32{i}
	if !g.returns[i] {
		return served
	}
	g.onPath.Clear()
	for _, link := range links {
		g.onPath.Add(g.ends[against][link])
	}
	for _, link := range links {
		ending := g.byTarget.Of(g.ends[along][link])
		if len(ending) > fewPairs {
			// The root of a tree ends every terminal pair, and would be looked through each time.
			continue
		}
		for _, other := range ending {
			if other == i || g.routed[other] || !g.onPath.Has(g.pairs[other].Source) {
				continue
			}
			latest := served[max(len(served)-fewPairs, 0):]
			if !slices.Contains(latest, other) {
				served = append(served, other)
			}
		}
	}
	return served
}

func (g *routing) add(r *route) {
	r.removed = false
	for _, i := range r.pairs {
		g.routed[i] = true
	}
	for _, link := range r.links {
		if !g.isPriced(link) {
			continue
		}
		g.uses[link]++
		if g.uses[link] == 1 {
			g.total += g.cost[link]
			g.weight[link] = 0
		}
		g.through[link] = append(g.through[link], r)
	}
	g.work += branchcut.Work(10 * len(r.links))
}

func (g *routing) remove(r *route) {
	r.removed = true
	for _, i := range r.pairs {
		g.routed[i] = false
	}
	for _, link := range r.links {
		if !g.isPriced(link) {
			continue
		}
		g.uses[link]--
		if g.uses[link] == 0 {
			g.total -= g.cost[link]
			g.weight[link] = g.price[link]
			g.through[link] = g.through[link][:0]
		}
	}
}

// release removes every route that uses one of the links, and returns them and their terminal pairs.
func (g *routing) release(links ...int32) (released []*route, pairs []int32) {
	for _, link := range links {
		for _, r := range g.through[link] {
			if !r.removed {
				g.remove(r)
				released = append(released, r)
				pairs = append(pairs, r.pairs...)
			}
		}
	}
	return released, pairs
}

// restore takes back a change. The old routes are copied, because lists of
// other links still hold them as removed.
func (g *routing) restore(released, made []*route) {
	for _, r := range made {
		g.remove(r)
	}
	for _, r := range released {
		g.add(&route{links: r.links, pairs: r.pairs})
	}
}

// bought returns the links in use, dearest first.
func (g *routing) bought() (links []int32) {
	for link, uses := range g.uses {
		if uses > 0 {
			links = append(links, int32(link))
		}
	}
	slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(g.cost[b], g.cost[a]) })
	return links
}

func (g *routing) solution() []int32 {
	arcs := []int32{}
	for _, link := range g.bought() {
		arcs = append(arcs, g.arcOf[link])
	}
	return arcs
}
