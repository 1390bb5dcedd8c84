package steiner

import (
	"math"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

const noLink = -1

// unlimited is the weight of a link that no path may use, and the limit that any path meets.
var unlimited = math.Inf(1)

// linkGraph is the graph that the heuristics search. Its links are some of the priced arcs,
// numbered first, and all free arcs.
type linkGraph struct {
	// arcOf gives the arc of each priced link.
	arcOf []int32
	cost  []int64
	// ends has the head of each link at along, and its tail at against.
	ends  [2][]int32
	lists [2]graph.Adjacency
	// weight is what a path pays for a link.
	weight []float64

	// window, if set, has the only vertices that a shortest path may visit.
	window *window

	searches [2]search
	work     branchcut.Work
}

// search is one half of a bidirectional Dijkstra search.
type search struct {
	seen     graph.Marks
	distance []float64
	via      []int32
	queue    graph.Heap[float64]
	work     int
}

func (s *search) restart(root int32) {
	s.seen.Clear()
	s.queue.Clear()
	s.offer(root, noLink, 0)
	s.work = 0
}

// offer gives a vertex a path that ends with a link, and reports whether that is its best so far.
func (s *search) offer(v, link int32, distance float64) bool {
	if distance == unlimited || s.seen.Has(v) && distance >= s.distance[v] {
		return false
	}
	s.seen.Add(v)
	s.distance[v] = distance
	s.via[v] = link
	s.queue.Push(distance, v)
	return true
}

func workOf(steps int) branchcut.Work { return branchcut.Work(steps) }

// newLinkGraph takes the priced arcs in the subset. All weights start at 0.
func newLinkGraph(free graph.Adjacency, arcs *branchcut.Arcs, subset []int32) *linkGraph {
	n := free.Len()
	links := len(subset) + len(free.Items)
	g := &linkGraph{arcOf: subset, cost: make([]int64, len(subset)), weight: make([]float64, links)}
	heads := make([]int32, 0, links)
	tails := make([]int32, 0, links)
	for link, arc := range subset {
		g.cost[link] = arcs.Cost[arc]
		heads = append(heads, arcs.Head[arc])
		tails = append(tails, arcs.Tail[arc])
	}
	for v := range int32(n) {
		for _, w := range free.Of(v) {
			heads = append(heads, w)
			tails = append(tails, v)
		}
	}
	g.ends = [2][]int32{heads, tails}
	g.lists = [2]graph.Adjacency{graph.Buckets(n, tails), graph.Buckets(n, heads)}
	for i := range g.searches {
		g.searches[i] = search{seen: graph.NewMarks(n), distance: make([]float64, n), via: make([]int32, n)}
	}
	g.work = branchcut.Work(30 * (n + links))
	return g
}

func (g *linkGraph) isPriced(link int32) bool { return int(link) < len(g.arcOf) }

// shortestPath returns the links of a lightest path, in no order, if it weighs less than limit.
// Source and target must differ. It searches from both ends, in O(m log m) for m links, and
// stops when the least keys of the two queues show that no lighter path is left:
//
//	ahead + behind ≥ min(limit, weight of the lightest path found).
func (g *linkGraph) shortestPath(source, target int32, limit float64) (links []int32, found bool) {
	for direction, root := range [2]int32{source, target} {
		g.searches[direction].restart(root)
	}
	from, to := &g.searches[along], &g.searches[against]
	meeting := int32(noLink)
	for from.queue.Len() > 0 && to.queue.Len() > 0 {
		ahead, v := from.queue.Min()
		behind, w := to.queue.Min()
		if ahead+behind >= limit {
			break
		}
		direction := along
		if to.work+g.lists[against].Degree(w) < from.work+g.lists[along].Degree(v) {
			direction = against
		}
		limit, meeting = g.settle(direction, limit, meeting)
	}
	g.work += branchcut.Work(100 + 25*(from.work+to.work))
	if meeting == noLink {
		return nil, false
	}
	for direction := range g.searches {
		via := g.searches[direction].via
		for link := via[meeting]; link != noLink; link = via[g.ends[1-direction][link]] {
			links = append(links, link)
		}
	}
	return links, true
}

// settle scans the nearest vertex of one search. It takes and returns the weight of the
// lightest path so far, and the vertex at which the two searches meet on it.
func (g *linkGraph) settle(direction int, lightest float64, meeting int32) (float64, int32) {
	s, other := &g.searches[direction], &g.searches[1-direction]
	distance, v := s.queue.Pop()
	if distance > s.distance[v] {
		return lightest, meeting
	}
	s.work += g.lists[direction].Degree(v) + 2
	for _, link := range g.lists[direction].Of(v) {
		w := g.ends[direction][link]
		through := distance + g.weight[link]
		if through >= lightest || g.window != nil && !g.window.lists(w) {
			continue
		}
		isBetter := s.offer(w, link, through)
		if isBetter && other.seen.Has(w) && through+other.distance[w] < lightest {
			lightest = through + other.distance[w]
			meeting = w
		}
	}
	return lightest, meeting
}
