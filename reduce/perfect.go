package reduce

import (
	"context"

	"github.com/rmaopt/rmaopt/model"
)

// ToPerfectMatching reduces keeping a matching of size k, when any one edge
// fails, to keeping a perfect one. A solution is a list of edges to add to in.
// The instance must have a matching of size k and no safe edges, or the error
// wraps [model.ErrNotApplicable].
//
// Each exposed vertex gets a leaf, and each side that has exposed vertices gets
// a hub. The paper always adds exactly one hub, which is wrong if no side or
// both sides have exposed vertices.
//
// Unit costs stay unit costs. Prices carry over too; a default price beside
// listed offers or forbidden pairs is then written out for each pair.
func ToPerfectMatching(ctx context.Context, in *model.Instance, k model.Size) (*Image[[]model.Edge], error) {
	p, size, err := pairUp(ctx, in, k)
	if err != nil {
		return nil, err
	}
	p.eachUnmatched(p.arc)
	spare := model.Edge{
		Left:  addHub(p.gadget, "left-hub", p.ofLeft, size, p.arc),
		Right: addHub(p.gadget, "right-hub", p.ofRight, size, func(hub, v int32) { p.arc(v, hub) }),
	}
	if _, buyable := in.UnlistedCost(); !buyable || len(in.Offers) > 0 || len(in.Forbidden) > 0 {
		if err := p.listPrices(); err != nil {
			return nil, err
		}
		return p.image(unmoved)
	}
	// At one price for all pairs, an exposed vertex is the best end on its side.
	p.copyPrices(in)
	return p.image(func(ends model.Edge) model.Edge {
		if spare.Left != model.None {
			ends.Left = spare.Left
		}
		if spare.Right != model.None {
			ends.Right = spare.Right
		}
		return ends
	})
}

// addHub links a hub to each vertex of a side, and back from the exposed ones,
// which come after the k matched edges. It returns an exposed vertex. If there
// is none it adds nothing, and returns [model.None].
func addHub(g gadget, role string, side []int32, k int, link func(hub, v int32)) (exposed int32) {
	if len(side) == k {
		return model.None
	}
	hub := g.matchedEdge(g.mark+role, g.mark+role)
	for original, v := range side {
		link(hub, v)
		if int(v) >= k {
			link(v, hub)
			exposed = int32(original)
		}
	}
	return exposed
}
