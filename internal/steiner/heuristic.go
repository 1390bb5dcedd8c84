package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
)

const (
	// fewRoutes is the most routes through a link that are worth laying again from nothing.
	fewRoutes = 8
	// tieMargin lets a change pass that leaves the total as it is. It is below priceMargin.
	tieMargin = 1e-4
)

// construct is the shortest-path heuristic. It routes the terminal pairs in order, each by a
// lightest path, where a bought link weighs 0 and any other its price. It reports false if
// a terminal pair has no path or the context ends. It makes one search for each at most.
func (g *routing) construct(ctx context.Context, order []int32, price func(link int32) float64) bool {
	g.reprice(price)
	_, joined := g.join(ctx, order, unlimited)
	g.reprice(g.plainPrice)
	return joined
}

// polish is a local search that tries to do without each bought link, dearest first. The
// total never rises, and every terminal pair keeps a route. It stops after a round with no
// gain, or when the work passes the limit.
func (g *routing) polish(ctx context.Context, limit branchcut.Work) {
	for {
		before := g.total
		for _, keepRest := range []bool{true, false} {
			for _, link := range g.bought() {
				if g.work > limit || ctx.Err() != nil {
					return
				}
				if g.uses[link] > 0 && (keepRest || g.uses[link] <= fewRoutes) {
					g.avoid(ctx, link, keepRest)
				}
			}
		}
		if g.total == before {
			return
		}
	}
}

// avoid reroutes the terminal pairs that a link serves without it, if that is cheaper.
// With keepRest they stay close to their old routes, whose other links are free.
func (g *routing) avoid(ctx context.Context, link int32, keepRest bool) {
	limit := float64(g.total)
	if g.cost[link] == 0 {
		limit += tieMargin
	}
	released, pairs := g.release(link)
	if keepRest {
		g.setReleasedWeights(released, 0)
	}
	g.weight[link] = unlimited
	made, cheaper := g.join(ctx, pairs, limit)
	g.setReleasedWeights(released, 1)
	if !cheaper {
		g.restore(released, made)
	}
}

// setReleasedWeights sets the unused links of the routes to a share of their prices.
func (g *routing) setReleasedWeights(routes []*route, share float64) {
	for _, r := range routes {
		for _, link := range r.links {
			if g.isPriced(link) && g.uses[link] == 0 {
				g.weight[link] = share * g.price[link]
			}
		}
	}
}
