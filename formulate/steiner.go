package formulate

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Steiner returns the multi-commodity flow model of a Directed Steiner Tree or
// Forest: a binary for each arc and vertex that has a price, and a unit flow
// for each terminal pair. Its answer is the arcs of one path for each of those,
// free arcs included, in the order of the problem.
//
// A model above [MaxCoefficients] is an error that wraps
// [model.ErrNotApplicable], and a terminal pair with no path one that wraps
// [model.ErrInfeasible].
func Steiner(ctx context.Context, p *model.SteinerProblem) (*Model[model.Arc], error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	// The model looks at the problem for as long as it lives.
	p = &model.SteinerProblem{
		Digraph:     model.Digraph{Names: slices.Clone(p.Names), Arcs: slices.Clone(p.Arcs)},
		Pairs:       slices.Clone(p.Pairs),
		VertexCosts: slices.Clone(p.VertexCosts),
	}
	f, priced, err := newFlows(p, func(a int32) bool { return p.Arcs[a].Cost > 0 })
	if err != nil {
		return nil, err
	}
	for _, a := range priced {
		arc := p.Arcs[a]
		f.arcColumn[a] = f.binary(arc.Cost, func() string {
			return fmt.Sprintf("buys the arc from %+q to %+q", p.Names[arc.Tail], p.Names[arc.Head])
		})
	}
	f.addVertexPrices()
	unreachable, err := f.addFlows(ctx)
	if err != nil {
		return nil, err
	}
	if unreachable != nil {
		return nil, fmt.Errorf("%w: no path leads %s", model.ErrInfeasible, f.describePair(*unreachable))
	}
	return &Model[model.Arc]{program: f.complete(), answer: f.paths}, nil
}

// addVertexPrices fixes the binary of a terminal at 1, which spares the objective a constant.
func (f *flows) addVertexPrices() {
	lower := make([]float64, len(f.steiner.Names))
	for _, pair := range f.steiner.Pairs {
		lower[pair.Source] = 1
		lower[pair.Target] = 1
	}
	for v, cost := range f.steiner.VertexCosts {
		if cost > 0 {
			f.vertexColumn[v] = f.integer(cost, lower[v], 1, func() string {
				return fmt.Sprintf("pays for the vertex %+q", f.steiner.Names[v])
			})
		}
	}
}

// paths looks for the paths again, because the flows may be split or hold cycles.
func (f *flows) paths(ctx context.Context, taken []bool) ([]model.Arc, error) {
	arcs := f.steiner.Arcs
	paid := func(column int32) bool { return column == model.None || taken[column] }
	usable := func(a int32) bool { return paid(f.arcColumn[a]) && paid(f.vertexColumn[arcs[a].Head]) }
	onPath := make([]bool, len(arcs))
	search := f.newSearch()
	for _, pair := range f.terminalPairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !search.connects(pair, usable) {
			return nil, fmt.Errorf("%w: the chosen arcs hold no path %s",
				model.ErrInvalid, f.describePair(pair))
		}
		for v := pair.Target; v != pair.Source; v = arcs[search.via[v]].Tail {
			onPath[search.via[v]] = true
		}
	}
	return takenItems(arcs)(ctx, onPath)
}
