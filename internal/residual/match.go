package residual

import (
	"context"
	"errors"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Match validates an instance and a requirement. It returns the neighbours of
// each left vertex, a largest matching, and the size to keep.
func Match(
	ctx context.Context, in *model.Instance, req model.Requirement,
) (neighbours graph.Adjacency, matching graph.Matching, k int, err error) {
	if err := errors.Join(in.Validate(), req.Fail.Validate()); err != nil {
		return neighbours, matching, 0, err
	}
	neighbours = graph.Neighbours(len(in.Left), in.Edges)
	matching, err = graph.MaximumMatching(ctx, neighbours, len(in.Right))
	if err != nil {
		return neighbours, matching, 0, err
	}
	k, err = req.K.Resolve(in, matching.Size)
	return neighbours, matching, k, err
}
