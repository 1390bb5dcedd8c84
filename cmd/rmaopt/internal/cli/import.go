package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// boundOptions ask for a quick bound that needs no back end.
func boundOptions(req model.Requirement) rmaopt.Options {
	return rmaopt.Options{Requirement: req, Method: rmaopt.Heuristic, TimeLimit: 2 * time.Second}
}

// imported returns the outcome of a verified answer under one of rmaopt's own
// bounds. Equal floats show equal sums only if the prices add up exactly.
func imported(cost, bound float64, prices []float64) model.Outcome {
	outcome := model.Outcome{Status: model.Feasible, Cost: cost, LowerBound: min(bound, math.Nextafter(cost, 0)), Method: "import+heuristic"}
	if cost == 0 || bound == cost && price.Fit(slices.Values(prices), cost, len(prices)).Exact {
		outcome.Status, outcome.LowerBound = model.Optimal, cost
	}
	return outcome
}

func (r *modelRun) importEdges(ctx context.Context, j *job, in *model.Instance, edges []model.Edge) (model.Outcome, error) {
	verdict, err := verify.Solution(ctx, in, r.requirement, verify.Claim{Added: edges})
	if err == nil && !verdict.Robust {
		err = fmt.Errorf("%w: the solver's edges do not make the graph robust; lower its integrality tolerance", verify.ErrRejected)
	}
	if err != nil {
		return model.Outcome{}, err
	}
	options := boundOptions(r.requirement)
	options.Start = append([]model.Edge{}, edges...)
	result, err := rmaopt.Solve(ctx, in, options)
	if err != nil {
		return model.Outcome{}, err
	}
	unlisted, buyable := in.UnlistedCost()
	var prices []float64
	if buyable {
		prices = slices.Repeat([]float64{unlisted}, len(edges))
	}
	listed := make(map[model.Edge]float64, len(in.Offers))
	for _, offer := range in.Offers {
		listed[offer.Edge], prices = offer.Cost, append(prices, offer.Cost)
	}
	slices.SortFunc(edges, func(a, b model.Edge) int { return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right)) })
	result.Outcome, result.Added = imported(verdict.Cost, result.LowerBound, prices), nil
	for _, e := range edges {
		cost, isListed := listed[e]
		if !isListed {
			cost = unlisted
		}
		result.Added = append(result.Added, model.Offer{Edge: e, Cost: cost})
	}
	return result.Outcome, j.WriteResult(&j.result, in, result, nil)
}

func importArcs(ctx context.Context, j *job, p *model.SteinerProblem, arcs []model.Arc) (model.Outcome, error) {
	cost, err := verify.Steiner(p, arcs)
	if err != nil {
		return model.Outcome{}, err
	}
	ours, err := rmaopt.Steiner(ctx, p, boundOptions(model.Requirement{}))
	if err != nil {
		return model.Outcome{}, err
	}
	prices := slices.Clone(p.VertexCosts)
	for _, arc := range p.Arcs {
		prices = append(prices, arc.Cost)
	}
	result := &model.DigraphResult{Outcome: imported(cost, ours.LowerBound, prices), Arcs: arcs}
	return result.Outcome, j.WriteSteiner(&j.result, p, result)
}

func importSources(ctx context.Context, j *job, p *model.CoverProblem, sources []int32) (model.Outcome, error) {
	if err := verify.Cover(p, sources); err != nil {
		return model.Outcome{}, err
	}
	ours, err := rmaopt.Cover(ctx, p, boundOptions(model.Requirement{}))
	if err != nil {
		return model.Outcome{}, err
	}
	result := &model.DigraphResult{Outcome: imported(float64(len(sources)), ours.LowerBound, []float64{1}), Sources: sources}
	return result.Outcome, j.WriteCover(&j.result, p, result)
}
