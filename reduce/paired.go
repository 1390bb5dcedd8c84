package reduce

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// paired is a gadget that starts with the vertices of an instance: first the
// matched edges, then each exposed vertex with a new partner.
type paired struct {
	gadget
	original *model.Instance
	// ofLeft and ofRight give the vertex of D that holds each original vertex.
	ofLeft, ofRight []int32
	// ends holds the original vertices in each vertex of D, or model.None.
	ends []model.Edge
}

// pairUp uses a matching of size k, and adds no other edge.
func pairUp(ctx context.Context, in *model.Instance, size model.Size) (p *paired, k int, err error) {
	if err := in.Validate(); err != nil {
		return nil, 0, err
	}
	if !in.IsPlain(model.Requirement{K: size}) {
		return nil, 0, errNotPlain
	}
	if len(in.SafeEdges) > 0 {
		return nil, 0, fmt.Errorf("%w: the reduction assumes that every edge can fail",
			model.ErrNotApplicable)
	}
	matching, err := graph.MaximumMatching(ctx, graph.Neighbours(len(in.Left), in.Edges), len(in.Right))
	if err != nil {
		return nil, 0, err
	}
	matched := matching.Edges()
	k, err = size.Resolve(in, len(matched))
	if err != nil {
		return nil, 0, err
	}
	if k > len(matched) {
		return nil, 0, fmt.Errorf(
			"%w: the reduction needs a matching of size %d, and the largest has %d edges",
			model.ErrNotApplicable, k, len(matched))
	}
	p = &paired{
		gadget:   newGadget(in.Left, in.Right),
		original: in,
		ends:     matched[:k],
		ofLeft:   graph.Filled(len(in.Left), model.None),
		ofRight:  graph.Filled(len(in.Right), model.None),
	}
	p.LeftLabel = in.LeftLabel
	p.RightLabel = in.RightLabel
	for _, e := range p.ends {
		v := p.matchedEdge(in.Left[e.Left], in.Right[e.Right])
		p.ofLeft[e.Left] = v
		p.ofRight[e.Right] = v
	}
	for u, name := range in.Left {
		if p.ofLeft[u] == model.None {
			p.ofLeft[u] = p.matchedEdge(name, p.name("leaf", u))
			p.ends = append(p.ends, model.Edge{Left: int32(u), Right: model.None})
		}
	}
	for w, name := range in.Right {
		if p.ofRight[w] == model.None {
			p.ofRight[w] = p.matchedEdge(p.name("leaf", w), name)
			p.ends = append(p.ends, model.Edge{Left: model.None, Right: int32(w)})
		}
	}
	return p, k, nil
}

// eachUnmatched visits the arcs of the original's edges outside the matching.
func (p *paired) eachUnmatched(visit func(tail, head int32)) {
	for _, e := range p.original.Edges {
		if tail, head := p.ofRight[e.Right], p.ofLeft[e.Left]; tail != head {
			visit(tail, head)
		}
	}
}

// copyPrices gives the original's default price to the new vertices too.
func (p *paired) copyPrices(in *model.Instance) {
	for _, offer := range in.Offers {
		p.offer(p.ofRight[offer.Right], p.ofLeft[offer.Left], offer.Cost)
	}
	cost, buyable := in.UnlistedCost()
	if !buyable {
		p.forbidUnlisted()
		return
	}
	if in.DefaultCost != nil || len(p.Offers) > 0 {
		p.DefaultCost = &cost
	}
	for _, e := range in.Forbidden {
		p.Forbidden = append(p.Forbidden, model.Edge{Left: p.ofLeft[e.Left], Right: p.ofRight[e.Right]})
	}
}

// listPrices offers each pair that can be bought in the original, and forbids all others.
func (p *paired) listPrices() error {
	listed, err := residual.ListAllPairs(p.original)
	if err == nil {
		p.copyPrices(listed)
	}
	return err
}

// originalEnds returns the original vertices at the ends of an edge of the image, or model.None.
func (p *paired) originalEnds(e model.Edge) model.Edge {
	ends := model.Edge{Left: model.None, Right: model.None}
	if int(e.Left) < len(p.ends) {
		ends.Left = p.ends[e.Left].Left
	}
	if int(e.Right) < len(p.ends) {
		ends.Right = p.ends[e.Right].Right
	}
	return ends
}

// image returns the gadget with the way back. The function move may replace
// the ends of each bought edge. Edges that the original has or cannot have are dropped.
func (p *paired) image(move func(ends model.Edge) model.Edge) (*Image[[]model.Edge], error) {
	existing := slices.Clone(p.original.Edges) // the caller may change the original before going back
	return newImage(p.gadget, func(added []model.Edge) []model.Edge {
		present := make(map[model.Edge]bool, len(existing))
		for _, e := range existing {
			present[e] = true
		}
		var bought []model.Edge
		for _, e := range added {
			e = move(p.originalEnds(e))
			if e.Left != model.None && e.Right != model.None && !present[e] {
				present[e] = true
				bought = append(bought, e)
			}
		}
		return bought
	})
}

func unmoved(ends model.Edge) model.Edge { return ends }
