package steiner

import "github.com/rmaopt/rmaopt/internal/graph"

// routes lists the routes of a routing that buy something.
func (g *routing) routes() (all []*route) {
	seen := map[*route]bool{}
	for _, through := range g.through {
		for _, r := range through {
			if !r.removed && !seen[r] {
				seen[r] = true
				all = append(all, r)
			}
		}
	}
	return all
}

// borrow takes over what is cheaper in another routing on the same link graph. Routes
// that share a terminal pair or a priced link form a zone. Zones are independent, so
//
//	total afterwards = Σ over the zones Z of min(cost of g in Z, cost of other in Z).
func (g *routing) borrow(other *routing) {
	// The elements of the partition are the priced links, and after them the terminal pairs.
	links := int32(len(g.arcOf))
	zones := graph.NewPartition(int(links) + len(g.pairs))
	zoneOf := func(r *route) int32 { return zones.Find(links + r.pairs[0]) }
	ours, theirs := g.routes(), other.routes()
	for _, routes := range [2][]*route{ours, theirs} {
		for _, r := range routes {
			for _, i := range r.pairs {
				zones.Join(zoneOf(r), links+i)
			}
			for _, link := range r.links {
				if g.isPriced(link) {
					zones.Join(zoneOf(r), link)
				}
			}
		}
	}
	saving := make([]int64, len(zones))
	for link := range links {
		boughtHere, boughtThere := min(g.uses[link], 1), min(other.uses[link], 1)
		saving[zones.Find(link)] += g.cost[link] * int64(boughtHere-boughtThere)
	}
	for _, r := range ours {
		if saving[zoneOf(r)] > 0 {
			g.remove(r)
		}
	}
	for _, r := range theirs {
		if saving[zoneOf(r)] > 0 {
			g.add(&route{links: r.links, pairs: r.pairs})
		}
	}
}
