package crosscheck

import (
	"fmt"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// FormOf returns the form in which a rival gets an instance: an edge list, unless that
// cannot hold its counts, caps or scenarios.
func FormOf(in *model.Instance) format.Form {
	if in.Capacity != nil || in.Demand != nil || in.PairCapacity > 1 || len(in.Scenarios) > 0 ||
		in.MaxNew != nil {
		return format.JSON
	}
	return format.CSV
}

// allListed returns the same problem without a default cost and without forbidden pairs, so that
// an edge list can hold it. It refuses one that would take millions of offers, or in which
// nothing can be bought.
func allListed(in *model.Instance) (*model.Instance, error) {
	const mostPairs = 4_000_000
	out := *in
	out.DefaultCost = nil
	out.Forbidden = nil
	cost, buyable := in.UnlistedCost()
	pairs := len(in.Left) * len(in.Right)
	switch {
	case !buyable:
		// An edge list with offers says this already.
	case cost == 1 && len(in.Offers) == 0 && len(in.Forbidden) == 0:
		// So does one without.
		return &out, nil
	case pairs > mostPairs:
		return nil, fmt.Errorf("%w: an edge list has no default cost, "+
			"and %d pairs are too many to list", model.ErrInvalid, pairs)
	default:
		listed, err := residual.ListAllPairs(in)
		if err != nil {
			return nil, err
		}
		out.Offers = listed.Offers
	}
	if len(out.Offers) == 0 && len(in.Edges) < pairs {
		return nil, fmt.Errorf("%w: an edge list cannot say that nothing can be bought", model.ErrInvalid)
	}
	return &out, nil
}
