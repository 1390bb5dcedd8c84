package unitcost

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// walkSteps limits the vertices and edges that all tries together go through.
	walkSteps = 10_000_000
	// mostStalls limits the tries in a row that save no edge.
	mostStalls = 300
)

// CompleteAndProtect returns a robust set, for a valid instance in which every
// pair can be bought and whose largest matching has at most k edges. It matches
// exposed vertices and protects the result. If all pairs cost the same, it then
// keeps another matching of that set and protects that instead, again and again.
// This is a good start, but not always optimal.
func CompleteAndProtect(
	ctx context.Context, in *model.Instance, largest graph.Matching, k int, fail model.Failure,
) ([]model.Edge, error) {
	existing := graph.Neighbours(len(in.Left), in.Edges)
	incumbent, err := protectMatching(ctx, in, existing, complete(largest, k), fail)
	if err != nil || len(in.Offers) > 0 || largest.Size >= k {
		return incumbent, err
	}
	return rematch(ctx, in, existing, incumbent, k, fail), nil
}

// rematch protects random matchings of the edges and the incumbent, and returns the smallest
// robust set that it has seen. A try that fails or is cut short loses nothing but a chance.
func rematch(
	ctx context.Context, in *model.Instance, existing graph.Adjacency, incumbent []model.Edge,
	k int, fail model.Failure,
) []model.Edge {
	rng := rand.New(rand.NewPCG(5, 6))
	tries := walkSteps / (len(in.Edges) + len(in.Left) + len(in.Right))
	stalls := 0
	for try := 0; try < tries && stalls < min(k, mostStalls); try++ {
		edges := slices.Concat(in.Edges, incumbent)
		rng.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
		another, stopped := graph.MaximumMatching(ctx, graph.Neighbours(len(in.Left), edges), len(in.Right))
		if stopped != nil {
			break
		}
		stalls++
		other, err := protectMatching(ctx, in, existing, another, fail)
		if err != nil || len(other) > len(incumbent) {
			continue
		}
		if len(other) < len(incumbent) {
			stalls = 0
		}
		incumbent = other
	}
	return incumbent
}

// complete returns a copy of the matching that has grown to size k, by pairs of the first
// exposed vertices.
func complete(largest graph.Matching, k int) graph.Matching {
	matching := graph.Matching{
		RightOf: slices.Clone(largest.RightOf),
		LeftOf:  slices.Clone(largest.LeftOf),
		Size:    largest.Size,
	}
	var u, w int32
	for matching.Size < k {
		u += int32(slices.Index(matching.RightOf[u:], model.None))
		w += int32(slices.Index(matching.LeftOf[w:], model.None))
		matching.RightOf[u] = w
		matching.LeftOf[w] = u
		matching.Size++
	}
	return matching
}

// protectMatching returns the edges that a matching of size k lacks, and those that protect it.
func protectMatching(
	ctx context.Context, in *model.Instance, existing graph.Adjacency, matching graph.Matching,
	fail model.Failure,
) ([]model.Edge, error) {
	added := slices.DeleteFunc(matching.Edges(), func(e model.Edge) bool {
		return slices.Contains(existing.Of(e.Left), e.Right)
	})
	completed := *in
	completed.Edges = slices.Concat(in.Edges, added)
	neighbours := graph.Neighbours(len(in.Left), completed.Edges)
	greedy := cover.Options{Method: cover.Greedy}
	answer, err := Augment(ctx, &completed, neighbours, matching, matching.Size, fail, greedy)
	return append(added, answer.Added...), err
}
