package report

import (
	"math/big"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// mostInGroup is how many of its added edges one vertex lists.
const mostInGroup = 500

// grouping is the added edges, by their vertex on one side.
type grouping struct {
	By, Of noun
	Groups folded[group]
}

// group is a vertex and its added edges. AtLimit says that it may get no more.
type group struct {
	Name, Cost string
	Partners   []partner
	More       int
	AtLimit    bool
}

// partner has a cost if the sum of its group does not tell it.
type partner struct {
	Name, Cost string
}

// groupBy lists the vertices of the left side, or else of the right, that get an edge.
func (p *page) groupBy(left bool) grouping {
	by, of := p.sides(left)
	added := p.Result.Added
	ends := make([]int32, len(added))
	for i, offer := range added {
		ends[i] = by.end(offer.Edge)
	}
	members := graph.Buckets(len(by.names), ends)
	onePrice := !slices.ContainsFunc(added, func(o model.Offer) bool { return o.Cost != added[0].Cost })
	vertices := slices.DeleteFunc(by.vertices(), func(v int32) bool { return len(members.Of(v)) == 0 })
	var groups []group
	listed := 0
	for _, v := range vertices {
		if listed >= mostRows {
			break
		}
		size := len(members.Of(v))
		g := group{Name: by.name(v), More: max(0, size-mostInGroup)}
		g.AtLimit = left && p.Instance.MaxNew != nil && size == int(p.Instance.MaxNew[v])
		var sum big.Rat
		for _, i := range members.Of(v) {
			sum.Add(&sum, decimal(added[i].Cost))
		}
		cost, _ := sum.Float64()
		g.Cost = amount(cost)
		for _, i := range members.Of(v)[:size-g.More] {
			next := partner{Name: of.name(of.end(added[i].Edge))}
			if size > 1 && !onePrice {
				next.Cost = amount(added[i].Cost)
			}
			g.Partners = append(g.Partners, next)
		}
		groups = append(groups, g)
		listed += len(g.Partners)
	}
	return grouping{by.noun, of.noun, fold(groups, len(vertices))}
}
