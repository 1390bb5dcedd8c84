package combinatorial

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// MaximumMatching returns a largest matching of a bipartite graph, in the order
// of its left vertices. The vertices of neighbours are the left ones, and their
// lists hold right vertices, from 0 to rights-1.
//
// It runs Karp and Sipser's rule, push-relabel and, if that is slow, Hopcroft
// and Karp's algorithm, and takes O(m√n) time at worst.
func MaximumMatching(ctx context.Context, neighbours Graph, rights int) ([]model.Edge, error) {
	if rights < 0 || rights > model.MaxVertices {
		return nil, fmt.Errorf("%w: there are %d right vertices; use 0 to %d",
			model.ErrInvalid, rights, model.MaxVertices)
	}
	lists, err := checkedLists(neighbours, rights)
	if err != nil {
		return nil, err
	}
	matching, err := graph.MaximumMatching(ctx, lists, rights)
	if err != nil {
		return nil, err
	}
	return matching.Edges(), nil
}
