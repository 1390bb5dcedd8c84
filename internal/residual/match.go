package residual

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Validate checks an instance and then a requirement for it.
func Validate(in *model.Instance, req model.Requirement) error {
	if err := in.Validate(); err != nil {
		return err
	}
	return in.ValidateRequirement(req)
}

// Match returns the neighbours of each left vertex, a largest matching, and the
// size to keep. The instance and the requirement are valid and plain.
func Match(
	ctx context.Context, in *model.Instance, req model.Requirement,
) (neighbours graph.Adjacency, matching graph.Matching, k int, err error) {
	neighbours = graph.Neighbours(len(in.Left), in.Edges)
	matching, err = graph.MaximumMatching(ctx, neighbours, len(in.Right))
	if err != nil {
		return neighbours, matching, 0, err
	}
	k, err = req.K.Resolve(in, matching.Size)
	return neighbours, matching, k, err
}
