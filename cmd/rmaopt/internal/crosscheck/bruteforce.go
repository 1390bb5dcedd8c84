package crosscheck

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// The limits of brute force. One check of a roster cannot be interrupted, so its steps are limited too.
const (
	mostOffers     = 25
	mostVertices   = 60
	mostCheckSteps = 1e8
)

// byBruteForce needs the size of a plain requirement as a number.
func byBruteForce(ctx context.Context, in *model.Instance, req model.Requirement) (*model.Result, error) {
	count := len(in.Offers)
	if _, buyable := in.UnlistedCost(); buyable {
		count = len(in.Left)*len(in.Right) - len(in.Edges) - len(in.Forbidden)
	}
	if count > mostOffers || len(in.Left)+len(in.Right) > mostVertices {
		return nil, fmt.Errorf("%w: takes up to %d offers and %d vertices",
			model.ErrNotApplicable, mostOffers, mostVertices)
	}
	offers := brute.Offers(in)
	robust, err := definition(in, req, offers)
	if err != nil {
		return nil, err
	}
	if hasLimits(in, req) {
		return bestLimitedPlan(ctx, in, req, offers, robust)
	}
	costs := make([]float64, len(offers))
	for i, offer := range offers {
		costs[i] = offer.Cost
	}
	chosen, cost := brute.Cheapest(costs, func(chosen []int) bool {
		edges := make([]model.Edge, len(chosen))
		for i, at := range chosen {
			edges[i] = offers[at].Edge
		}
		return ctx.Err() == nil && robust(edges)
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if math.IsInf(cost, 1) {
		return &model.Result{Outcome: model.Outcome{Status: model.Infeasible}}, nil
	}
	result := &model.Result{Outcome: model.Outcome{Status: model.Optimal, Cost: cost, LowerBound: cost}}
	for _, at := range chosen {
		result.Added = append(result.Added, offers[at])
	}
	return result, nil
}

// definition returns the test of whether some of the offers make the instance robust.
func definition(in *model.Instance, req model.Requirement,
	offers []model.Offer) (robust func(added []model.Edge) bool, err error) {
	if in.IsPlain(req) {
		k, err := req.K.Resolve(in, 0)
		return func(added []model.Edge) bool { return brute.Robust(in, k, req.Fail, added) }, err
	}
	// A check tries each set of losses against each set of right vertices.
	pairs := slices.Concat(in.Edges, EdgesOf(offers))
	losable := len(brute.Losable(in, req.Fail, pairs))
	lossSets := combin.GeneralizedBinomial(float64(losable), float64(min(req.Losses.Count(), losable)))
	stepsEach := math.Ldexp(float64(len(pairs)+len(in.Left)+len(in.Right)), len(in.Right))
	if float64(in.ScenarioCount())*lossSets*stepsEach > mostCheckSteps {
		return nil, fmt.Errorf("%w: has too many sets of losses and of right vertices to try",
			model.ErrNotApplicable)
	}
	return func(added []model.Edge) bool { return brute.Survives(in, req, added) }, nil
}
