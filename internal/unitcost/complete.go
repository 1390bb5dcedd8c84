package unitcost

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// walkSteps limits the vertices and edges that all tries together go through.
const walkSteps = 10_000_000

// CompleteAndProtect returns a robust set, for a valid instance in which every
// pair can be bought and whose largest matching has at most k edges. It pairs up
// exposed vertices and protects the result. If all pairs cost the same, it then
// keeps another matching of that set and protects that instead, again and again.
// This is a good start, but not always optimal.
func CompleteAndProtect(ctx context.Context, in *model.Instance, largest graph.Matching, k int, fail model.Failure) ([]model.Edge, error) {
	matching := graph.Matching{RightOf: slices.Clone(largest.RightOf), LeftOf: slices.Clone(largest.LeftOf), Size: largest.Size}
	for u, w := int32(0), int32(0); matching.Size < k; matching.Size++ {
		u += int32(slices.Index(matching.RightOf[u:], model.None))
		w += int32(slices.Index(matching.LeftOf[w:], model.None))
		matching.RightOf[u], matching.LeftOf[w] = w, u
	}
	existing := graph.Neighbours(len(in.Left), in.Edges)
	best, err := protectMatching(ctx, in, existing, matching, fail)
	rng := rand.New(rand.NewPCG(5, 6))
	tries, patience := 0, min(k, 300)
	if len(in.Offers) == 0 && largest.Size < k {
		tries = walkSteps / (len(in.Edges) + len(in.Left) + len(in.Right))
	}
	for failed := 0; err == nil && tries > 0 && failed < patience; failed, tries = failed+1, tries-1 {
		edges := slices.Concat(in.Edges, best)
		rng.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
		another, stopped := graph.MaximumMatching(ctx, graph.Neighbours(len(in.Left), edges), len(in.Right))
		if stopped != nil {
			break
		}
		if other, err := protectMatching(ctx, in, existing, another, fail); err == nil && len(other) <= len(best) {
			if len(other) < len(best) {
				failed = -1
			}
			best = other
		}
	}
	return best, err
}

// protectMatching returns the edges that a matching of size k lacks, and those that protect it.
func protectMatching(ctx context.Context, in *model.Instance, existing graph.Adjacency, matching graph.Matching, fail model.Failure) ([]model.Edge, error) {
	added := slices.DeleteFunc(matching.Edges(), func(e model.Edge) bool { return slices.Contains(existing.Of(e.Left), e.Right) })
	completed := *in
	completed.Edges = slices.Concat(in.Edges, added)
	answer, err := Augment(ctx, &completed, graph.Neighbours(len(in.Left), completed.Edges), matching, matching.Size, fail,
		cover.Options{Method: cover.Greedy})
	return append(added, answer.Added...), err
}
