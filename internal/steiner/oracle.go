package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// oracle tells the branch and cut which sets of arcs join all terminal pairs. Separate
// finds violated cuts x(δ⁺(S)) ≥ 1, and Improve finds 0-1 points that violate none.
type oracle struct {
	*Forest
	demands *demands
	isTree  bool
	// direct cuts stand for some terminal pairs of a tree, and indirect lists the others.
	direct   []directCut
	indirect []model.Pair
	options  branchcut.Options
	rng      *rand.Rand
}

func newOracle(f *Forest, options branchcut.Options, rng *rand.Rand) *oracle {
	return &oracle{Forest: f, demands: newDemands(f), indirect: f.Pairs, options: options, rng: rng}
}

// Heuristic returns an oracle whose Improve serves a forest that is not contracted.
// It also accepts nil for the incumbent.
func Heuristic(f *Forest, options branchcut.Options, rng *rand.Rand) branchcut.Oracle {
	return newOracle(f.withoutJoinedPairs(), options, rng)
}

// Improve routes the terminal pairs at the prices c(a)·(1.001 − x(a)), where x is the LP's
// point, and crosses the result with the incumbent. With work to spare it then solves regions
// exactly. It returns nil if the point's columns and the incumbent hold no solution, or if
// the context ends before there is one.
func (o *oracle) Improve(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	point = point.With(incumbent)
	g := newRouting(newLinkGraph(o.Free, &point.Arcs, point.Columns), o.demands)
	discounted := func(link int32) float64 {
		return g.plainPrice(link) * (1.001 - point.Values[link])
	}
	routed := g.construct(ctx, o.shuffledPairs(), discounted)
	if !routed {
		return nil, g.work
	}
	g.polish(ctx, 3*g.work)
	if incumbent != nil && !o.options.Nested {
		g = o.crossed(ctx, g, &point.Arcs, incumbent)
		// All routes of a tree meet, and a small forest is a single region.
		hasRegions := !o.isTree && len(o.Pairs) >= regionSize
		if hasRegions && o.options.Backend != nil && g.work < budget {
			o.improveRegions(ctx, g, point.Values, budget)
		}
	}
	return g.solution(), g.work
}

// crossed routes and polishes the incumbent, and returns it with all that is cheaper in g.
func (o *oracle) crossed(ctx context.Context, g *routing, arcs *branchcut.Arcs, incumbent []int32) *routing {
	price := graph.Filled(arcs.Len(), unlimited)
	for _, arc := range incumbent {
		price[arc] = 0
	}
	other := newRouting(g.linkGraph, o.demands)
	incumbentOnly := func(link int32) float64 { return price[g.arcOf[link]] }
	routed := other.construct(ctx, o.shuffledPairs(), incumbentOnly)
	if routed {
		other.polish(ctx, g.work+branchcut.Work(1000*len(g.arcOf)))
		other.borrow(g)
		g = other
	}
	g.reprice(g.plainPrice)
	return g
}

// shuffledPairs returns the terminal pairs in random order (inside-out Fisher–Yates).
func (o *oracle) shuffledPairs() []int32 {
	order := make([]int32, len(o.Pairs))
	for i := range order {
		j := o.rng.IntN(i + 1)
		order[i] = order[j]
		order[j] = int32(i)
	}
	return order
}
