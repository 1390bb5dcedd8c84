package verify

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// unavoidableLosses returns the critical losses of the graph with everything bought, in the
// order of their vertices. More edges never hurt, so each plan that reaches k has them all.
func unavoidableLosses(
	ctx context.Context, in *model.Instance, fail model.Failure, goals []int,
) (losses []model.Loss, err error) {
	c := newCompletion(ctx, in, fail)
	for scenario, k := range goals {
		if err := c.begin(scenario, k); err != nil {
			return nil, err
		}
		shortage, err := c.obstacle(0)
		if err != nil {
			return nil, err
		}
		if shortage != nil {
			continue
		}
		critical, err := c.lastingCriticalArcs()
		if err != nil {
			return nil, err
		}
		losses = append(losses, c.losses(critical)...)
	}
	slices.SortFunc(losses, compareLosses)
	return slices.Compact(losses), nil
}

// lastingCriticalArcs lists unlisted pairs until none is left that crosses the cut of a critical arc.
// Those cuts are then as tight in the whole graph as in the listed part. The flow must reach k.
func (c *completion) lastingCriticalArcs() ([]int32, error) {
	_, buyable := c.in.UnlistedCost()
	for round := 0; ; round++ {
		critical, err := c.criticalArcs()
		if err != nil || !buyable || len(critical) == 0 {
			return critical, err
		}
		before := len(c.extra)
		if round == 0 {
			// Pairs for all leave few cuts to be widened one at a time.
			c.spread(1)
		}
		if len(c.extra) == before {
			if err := c.widenCuts(critical); err != nil {
				return nil, err
			}
		}
		if len(c.extra) == before {
			return critical, nil
		}
		if err := c.rebuild(); err != nil {
			return nil, err
		}
	}
}

// widenCuts adds pairs across a cut that each of the arcs is critical for, where there are any.
func (c *completion) widenCuts(critical []int32) error {
	done := make([]bool, c.arcs())
	for _, arc := range critical {
		if done[arc] {
			continue
		}
		if err := c.meter.err(); err != nil {
			return err
		}
		tail, head := c.ends(arc)
		capacity := int(c.capacity(arc))
		slack := c.slack([]int32{tail}, []int32{head}, capacity)
		for other := range c.cutArcs {
			done[other] = done[other] || int(c.capacity(other)) > slack
		}
		c.widen(capacity - slack)
	}
	return nil
}

// widen adds pairs across the cut of the exhausted frontier, enough to carry an amount if it can.
func (c *completion) widen(amount int) {
	f := c.exhausted
	s := c.supplying
	if f.direction == backward {
		s = c.served()
	}
	var inside, outside []int32
	for _, node := range f.queue {
		if on, v := c.vertex(node); node < c.source && on == s {
			inside = append(inside, v)
		}
	}
	if len(inside) == 0 {
		return
	}
	for _, node := range c.nodes(s.other()) {
		if _, v := c.vertex(node); !c.reached(f, node) {
			outside = append(outside, v)
		}
	}
	c.join(s, inside, outside, 2, 2*amount/len(inside))
}
