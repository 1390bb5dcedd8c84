// Package unitcost solves instances in which every missing edge costs the same,
// without listing those edges. With ν for the size of a largest matching:
//
//	k < ν   nothing is needed;
//	k = ν   one edge is enough if both sides have an exposed vertex; otherwise the optimum is
//	        that of a Source Cover on the condensation (see [Cover]), or, for a perfect
//	        matching, the larger of two, one in each direction;
//	k > ν   a closed form applies, or none does ([ErrNoClosedForm]).
package unitcost

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/model"
)

// The methods, beside those of package cover.
const (
	// EswaranTarjan makes the whole condensation strongly connected.
	EswaranTarjan = "eswaran-tarjan"
	// ClosedForm is the method of an answer that needed no cover. It cannot be asked for.
	ClosedForm = "closed-form"
)

// ErrNoClosedForm says that there is no matching of size k yet, and no rule for this case.
var ErrNoClosedForm = errors.New("there is no matching of size k yet, and no closed form applies")

// Answer is a robust set of edges.
type Answer struct {
	// Added is ordered by left and then by right vertex.
	Added []model.Edge
	// Bound is a number of edges that no robust set is below.
	Bound  int
	Method string

	// Covers explains Bound, which is the sum of their bounds. There is one,
	// except that a lone critical edge with no other edge has two, which no
	// edge serves both, and that the method ClosedForm has none. Its bound is 0,
	// or else k minus the largest matching, plus 1 unless the whole side is safe.
	Covers []Cover
}

// Augment returns the fewest edges after whose addition a matching of size k
// survives any one loss. The instance is valid, k fits its smaller side,
// neighbours lists its edges and matching is a largest one.
//
// The method is one of package cover or [EswaranTarjan]. A decomposition is of
// the bipartite graph, with the right vertices numbered after the left ones.
// When the context ends, the answer is the best so far, with a true bound.
func Augment(
	ctx context.Context, in *model.Instance, neighbours graph.Adjacency, matching graph.Matching,
	k int, fail model.Failure, options cover.Options,
) (Answer, error) {
	if options.Method != EswaranTarjan {
		if err := options.Validate(); err != nil {
			return Answer{}, err
		}
	}
	if err := checkFeasible(in, k, fail); err != nil {
		return Answer{}, err
	}
	switch {
	case k < matching.Size:
		return Answer{Method: ClosedForm}, nil
	case k > matching.Size:
		return grow(in, matching, k, fail)
	}
	answer, err := condense(in, neighbours, matching).protect(ctx, fail, options)
	slices.SortFunc(answer.Added, func(a, b model.Edge) int {
		return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
	})
	return answer, err
}

func checkFeasible(in *model.Instance, k int, fail model.Failure) error {
	losable := loss.Of(in, fail)
	onePair := len(in.Left) == 1 && len(in.Right) == 1
	switch {
	case k == 1 && onePair && losable.HasEdge(model.Edge{}):
		return fmt.Errorf("%w: there is only one pair", model.ErrInfeasible)
	case losable.Vertices() > 0 && k == failingSide(in, fail):
		return fmt.Errorf("%w: the %v side has no spare vertex", model.ErrInfeasible, fail)
	}
	return nil
}

// failingSide returns the number of vertices on the side that may lose one.
func failingSide(in *model.Instance, fail model.Failure) int {
	if fail == model.FailRight {
		return len(in.Right)
	}
	return len(in.Left)
}

// grow handles a k above the largest matching. An edge raises that by 1 at most.
// If just enough are added to reach k, each is in every matching of size k, so
// one more is needed unless none of them can be lost. With one more, between
// exposed vertices, the matching has an edge to spare.
func grow(in *model.Instance, matching graph.Matching, k int, fail model.Failure) (Answer, error) {
	short := k - matching.Size
	losable := loss.Of(in, fail)
	safe := losable.SafeOffers()
	if fail != model.FailEdge {
		if losable.Vertices() == 0 {
			return joinExposed(matching, short), nil
		}
		safe = failingSide(in, fail) - losable.Vertices()
	}
	if safe >= short || k == min(len(in.Left), len(in.Right)) {
		return Answer{}, ErrNoClosedForm
	}
	return joinExposed(matching, short+1), nil
}

// joinExposed adds count disjoint edges between exposed vertices.
func joinExposed(matching graph.Matching, count int) Answer {
	answer := Answer{Bound: count, Method: ClosedForm}
	lefts, rights := exposed(matching.RightOf), exposed(matching.LeftOf)
	for i := range count {
		answer.Added = append(answer.Added, model.Edge{Left: lefts[i], Right: rights[i]})
	}
	return answer
}

func exposed(partners []int32) []int32 {
	var vertices []int32
	for v, partner := range partners {
		if partner == model.None {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}
