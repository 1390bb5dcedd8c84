package formulate

import (
	"context"
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
)

// Augmentation returns a model of the cheapest edges that make the instance
// meet the requirement. Its answer is the edges to buy, in no particular order;
// as they rest on a solver's tolerances, check them with package verify.
//
// For one loss from a matching of size k that exists, the model is a multi-commodity
// flow on the condensed graph, or a far smaller covering model if all missing edges
// have one price. Otherwise each scenario gets the smallest of those that are exact
// for it: the model of [Summed], a flow for each task with r more places, or a flow
// for each set of r losses.
//
// The model keeps to the instance's MaxNew. With a budget it has a binary for each loss, and its
// objective is W·(weak points) + cost, in whole units of price, where W is one unit more than
// a plan can cost. The first comment of its file gives W and the unit.
//
// A model above [MaxCoefficients], or with counts too large or prices too fine for a solver's
// tolerances, is an error that wraps [model.ErrNotApplicable]. An instance with no robust set gives
// an error that wraps [model.ErrInfeasible], or an infeasible model.
func Augmentation(ctx context.Context, in *model.Instance,
	req model.Requirement) (*Model[model.Edge], error) {
	if err := residual.Validate(in, req); err != nil {
		return nil, err
	}
	if !in.IsPlain(req) {
		return assignmentModel(ctx, in, req, perLoss, surplus, summed)
	}
	_, matching, k, err := residual.Match(ctx, in, req)
	if err != nil {
		return nil, err
	}
	price, uniform := uniformPrice(in)
	switch {
	case matching.Size > k:
		// No loss takes more than one edge out of a matching, so there is nothing to buy.
		return settledModel(nil, 0), nil
	case matching.Size < k:
		return assignmentModel(ctx, in, req, summed)
	case uniform:
		return uniformModel(ctx, in, matching, req.Fail, price)
	default:
		return flowModel(ctx, in, req)
	}
}

// Summed is [Augmentation] with a model that holds only the sum of k+1 assignments: one, and
// a backup for the loss of each of its parts. For one loss its size is linear. For r losses it
// has such a sum for each set of r−1.
//
// That is exact if no loss takes more than one place from an assignment. For any other
// instance, and for k above 10,000, the error wraps [model.ErrNotApplicable].
func Summed(ctx context.Context, in *model.Instance, req model.Requirement) (*Model[model.Edge], error) {
	if err := residual.Validate(in, req); err != nil {
		return nil, err
	}
	return assignmentModel(ctx, in, req, summed)
}

// flowModel reduces the instance to a Directed Steiner Forest on its condensed graph, and
// writes the rows of [flows]. The arcs that stand for offers have the binaries.
func flowModel(ctx context.Context, in *model.Instance, req model.Requirement) (*Model[model.Edge], error) {
	if err := admitUnlisted(ctx, in, req); err != nil {
		return nil, err
	}
	forest, err := reduce.ToSteinerForest(ctx, in, req)
	if err != nil {
		return nil, err
	}
	if len(forest.Problem.Pairs) == 0 {
		return settledModel(nil, 0), nil
	}
	isOffer := func(arc int32) bool {
		_, ok := forest.Offer(int(arc))
		return ok
	}
	f, offered, err := newFlows(forest.Problem, isOffer)
	if err != nil {
		return nil, err
	}
	edges := make([]model.Edge, len(offered))
	for j, arc := range offered {
		offer, _ := forest.Offer(int(arc))
		edges[j] = offer.Edge
		f.arcColumn[arc] = f.binary(offer.Cost, buysEdge(in, offer.Edge))
	}
	unreachable, err := f.addFlows(ctx)
	if err != nil {
		return nil, err
	}
	if unreachable != nil {
		return nil, fmt.Errorf("%w: even with every offer bought, some loss cannot be repaired",
			model.ErrInfeasible)
	}
	return &Model[model.Edge]{program: f.complete(), answer: takenItems(edges)}, nil
}

// admitUnlisted refuses a model with a default price before the pairs are
// listed, which for millions takes seconds. The components and the commodities
// do not depend on the offers, and two components have an offer at least one way,
// unless it is forbidden.
func admitUnlisted(ctx context.Context, in *model.Instance, req model.Requirement) error {
	const quicklyListed = 1e6
	pairs := float64(len(in.Left)) * float64(len(in.Right))
	if _, buyable := in.UnlistedCost(); !buyable || pairs <= quicklyListed {
		return nil
	}
	listedOnly := *in
	listedOnly.DefaultCost = new(math.Inf(1))
	forest, err := reduce.ToSteinerForest(ctx, &listedOnly, req)
	if err != nil {
		return err
	}
	components := float64(len(forest.Problem.Names))
	offers := max(0, min(pairs, components*components)/2-float64(len(in.Forbidden)))
	return flowSize(float64(len(forest.Problem.Pairs)), components, offers, offers).admit(flowTitle)
}

// buysEdge returns the meaning of an offer's binary, for the legend of a model file.
func buysEdge(in *model.Instance, e model.Edge) func() string {
	left, right := in.Left[e.Left], in.Right[e.Right]
	return func() string { return fmt.Sprintf("buys the edge from %+q to %+q", left, right) }
}
