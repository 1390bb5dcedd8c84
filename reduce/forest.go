// Package reduce holds the reductions between robust matching augmentation and
// other problems, each with the way back from a solution. A function named From
// makes an instance out of another problem. One named To makes a simpler
// instance, or another problem, out of an instance.
//
// The reductions are for one loss from a matching. For several losses, demands, capacities
// or scenarios, the error wraps [model.ErrNotApplicable].
package reduce

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

var errNotPlain = fmt.Errorf("%w: the reduction covers one loss from a matching, "+
	"with no demands, capacities, scenarios, budget or limits on new edges", model.ErrNotApplicable)

// SteinerForest is a Directed Steiner Forest with the optimum of an instance.
type SteinerForest struct {
	// Problem has a vertex for each strong component of the alternating digraph,
	// a terminal pair for each critical loss, and arcs of cost 0 for the existing edges.
	// Of parallel offers it keeps the cheapest, so no two arcs have the same
	// ends. It must not be changed while Back or Offer is still needed.
	Problem *model.SteinerProblem

	// offers belong to the first arcs.
	offers []model.Offer
}

// ToSteinerForest reduces an instance that has a matching of size k, so that
// any algorithm for Directed Steiner Forest can solve it, with the same
// approximation ratio. Without such a matching, or with more than 25 million
// pairs at the default price, the error wraps [model.ErrNotApplicable].
func ToSteinerForest(ctx context.Context, in *model.Instance, req model.Requirement) (*SteinerForest, error) {
	if err := residual.Validate(in, req); err != nil {
		return nil, err
	}
	if !in.IsPlain(req) {
		return nil, errNotPlain
	}
	_, matching, k, err := residual.Match(ctx, in, req)
	switch {
	case err != nil:
		return nil, err
	case matching.Size < k:
		return nil, fmt.Errorf("%w: the largest matching has %d edges, not %d",
			model.ErrNotApplicable, matching.Size, k)
	case matching.Size > k:
		return &SteinerForest{Problem: &model.SteinerProblem{}}, nil
	}
	listed, err := residual.ListAllPairs(in)
	if err != nil {
		return nil, err
	}
	// The bits of a price have its order, and the 1 keeps an offer at 0 from counting as existing.
	units := func(price float64) int64 { return int64(math.Float64bits(math.Abs(price))) + 1 }
	n := residual.New(listed, k, req.Fail, units)
	c := steiner.Contract(n.Forest(matching, n.Offers))
	f := &SteinerForest{Problem: &model.SteinerProblem{Pairs: c.Pairs}}
	for arc, origin := range c.Origin {
		offer := listed.Offers[origin]
		f.offers = append(f.offers, offer)
		priced := model.Arc{Tail: c.Arcs.Tail[arc], Head: c.Arcs.Head[arc], Cost: offer.Cost}
		f.Problem.Arcs = append(f.Problem.Arcs, priced)
	}
	for v := range int32(c.Free.Len()) {
		f.Problem.Names = append(f.Problem.Names, strconv.Itoa(int(v)+1))
		for _, w := range c.Free.Of(v) {
			f.Problem.Arcs = append(f.Problem.Arcs, model.Arc{Tail: v, Head: w})
		}
	}
	return f, nil
}

// Offer returns the offer that the arc at a position stands for. It reports
// false for an arc of existing edges. The offers of a solution's arcs make the
// instance robust.
func (f *SteinerForest) Offer(arc int) (model.Offer, bool) {
	if arc < 0 || arc >= len(f.offers) {
		return model.Offer{}, false
	}
	return f.offers[arc], true
}

// Back turns a solution of the problem into edges that make the instance robust
// at the same cost. If an arc is not one of the problem's, or a terminal pair is left
// without a path, the error wraps [model.ErrInvalid].
func (f *SteinerForest) Back(arcs []model.Arc) ([]model.Edge, error) {
	if f == nil {
		return nil, fmt.Errorf("%w: the forest is nil", model.ErrInvalid)
	}
	if _, err := verify.Steiner(f.Problem, arcs); err != nil {
		return nil, fmt.Errorf("%w: %w", model.ErrInvalid, err)
	}
	chosen := make(map[model.Arc]bool, len(arcs))
	for _, arc := range arcs {
		chosen[arc] = true
	}
	var added []model.Edge
	for position, arc := range f.Problem.Arcs {
		if offer, isOffer := f.Offer(position); isOffer && chosen[arc] {
			added = append(added, offer.Edge)
		}
	}
	return added, nil
}
