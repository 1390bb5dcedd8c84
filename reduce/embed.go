package reduce

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/model"
)

// ToIndependentEdges embeds an instance in a graph that is only a perfect
// matching: the other edges become free offers. A solution is a list of edges
// to add to in. The instance must have a perfect matching and no safe edges, or
// the error wraps [model.ErrNotApplicable].
func ToIndependentEdges(ctx context.Context, in *model.Instance) (*Image[[]model.Edge], error) {
	p, err := stripToMatching(ctx, in)
	if err != nil {
		return nil, err
	}
	p.copyPrices(in)
	return p.image(unmoved)
}

// ToStar is [ToIndependentEdges] into a star with a leaf at each of its vertices.
// Pairs that the paper makes dear cannot be bought at all, so a default price
// is written out for each pair of the original.
func ToStar(ctx context.Context, in *model.Instance) (*Image[[]model.Edge], error) {
	return embed(ctx, in, func(g gadget, matched int32) {
		center := g.vertex("center", 0)
		arm := g.vertex("arm", 0)
		g.arc(center, arm)
		g.offer(arm, center, 0)
		for v := range matched {
			g.arc(center, v)
		}
	})
}

// ToPendantPath is [ToStar] into a path with a leaf at each of its vertices.
func ToPendantPath(ctx context.Context, in *model.Instance) (*Image[[]model.Edge], error) {
	return embed(ctx, in, func(g gadget, matched int32) {
		for v := range matched {
			link := g.vertex("link", int(v))
			g.arc(link, v)
			if v > 0 {
				g.arc(link, v-1)
			}
			if matched > 1 {
				g.offer(link, matched+(v+1)%matched, 0)
			}
		}
	})
}

// embed lets connect add new vertices after the original matched edges, whose number it is
// given. No arc may lead from those to the new ones, so that they share no cycle.
func embed(
	ctx context.Context, in *model.Instance, connect func(g gadget, matched int32),
) (*Image[[]model.Edge], error) {
	p, err := stripToMatching(ctx, in)
	if err != nil {
		return nil, err
	}
	if err := p.listPrices(); err != nil {
		return nil, err
	}
	connect(p.gadget, int32(len(in.Left)))
	return p.image(unmoved)
}

func stripToMatching(ctx context.Context, in *model.Instance) (*paired, error) {
	p, _, err := pairUp(ctx, in, model.Size{})
	if err != nil {
		return nil, err
	}
	if len(in.Left) != len(in.Right) {
		return nil, fmt.Errorf("%w: the embedding needs sides of equal size; "+
			"reduce to a perfect matching first", model.ErrNotApplicable)
	}
	p.eachUnmatched(func(tail, head int32) { p.offer(tail, head, 0) })
	return p, nil
}
