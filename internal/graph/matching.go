package graph

import (
	"context"
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// Matching gives each vertex its partner, or model.None.
type Matching struct {
	RightOf, LeftOf []int32
	Size            int
}

// Edges lists the matching in the order of its left vertices.
func (m Matching) Edges() []model.Edge {
	edges := make([]model.Edge, 0, m.Size)
	for u, w := range m.RightOf {
		if w != model.None {
			edges = append(edges, model.Edge{Left: int32(u), Right: w})
		}
	}
	return edges
}

// Neighbours lists the right neighbours of each of the left vertices.
func Neighbours(lefts int, edges []model.Edge) Adjacency {
	return Build(lefts, func(add func(vertex, item int32)) {
		for _, e := range edges {
			add(e.Left, e.Right)
		}
	})
}

// pollEvery is how many pushes pass between two looks at the context.
const pollEvery = 1 << 14

// MaximumMatching returns a largest matching between the vertices of
// neighbours and the given number of right vertices. Parallel edges and isolated
// vertices are allowed. If the context ends first, it returns a matching that may
// be smaller, and the context's error.
//
// It starts with Karp and Sipser's rule and goes on by push-relabel, which is
// the fastest in practice. After √n rounds of that, each of linear time,
// Hopcroft and Karp's phases take over, so the worst case is O(m√n).
func MaximumMatching(ctx context.Context, neighbours Adjacency, rights int) (Matching, error) {
	m := newMatcher(neighbours, rights)
	m.karpSipser(ctx)
	m.augment(ctx, int(math.Sqrt(float64(rights))))
	return m.Matching, ctx.Err()
}

type matcher struct {
	Matching
	ofLeft, ofRight Adjacency

	// settled are the right vertices whose partner is the same in some largest
	// matching, so that no search needs to pass them.
	settled []int32

	// distance is, for a right vertex, a lower bound on the matched edges of an
	// alternating path to an exposed right vertex.
	distance []int32
	queue    []int32
}

func newMatcher(neighbours Adjacency, rights int) *matcher {
	return &matcher{
		Matching: Matching{
			RightOf: Filled(neighbours.Len(), model.None),
			LeftOf:  Filled(rights, model.None),
		},
		ofLeft:  neighbours,
		ofRight: neighbours.Transpose(rights),
	}
}

// match makes u and w partners. It leaves Size and their former partners to the caller.
func (m *matcher) match(u, w int32) {
	m.RightOf[u] = w
	m.LeftOf[w] = u
}
