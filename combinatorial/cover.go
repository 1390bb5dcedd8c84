package combinatorial

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/model"
)

// SourceCover is a set of sources of an acyclic digraph that together reach
// every target, and from which none can be dropped. The functions that find one
// take the targets as listed, so nil means none.
type SourceCover struct {
	// Sources are in rising order.
	Sources []int32
	// Bound is a size that no cover is below. The cover is optimal if it has that size.
	Bound int
	// Packing is set by [ChordalCover]. It proves the bound by equally many
	// targets of which no source reaches two.
	Packing []int32
}

// GreedyCover takes, again and again, the source that reaches the most targets
// not yet covered, and then drops those that became redundant. If no source
// reaches more than d targets, the cover is at most H(d) ≤ 1 + ln d times as
// large as its bound, and so as the optimum (Johnson 1974, Lovász 1975).
//
// The bound is the best of dual fitting and a packing of targets that share no
// source. The digraph is never flattened, so memory is linear; the time is a
// search for each time that a source's count is renewed. If the context ends,
// it finishes in near-linear time with a cover and a true bound, but without
// the guarantee. A cycle is a [*model.CycleError].
func GreedyCover(ctx context.Context, dag Graph, targets []int32) (SourceCover, error) {
	return solveCover(ctx, dag, targets, cover.Options{Method: cover.Greedy})
}

// TreewidthCover returns a smallest cover by the dynamic program of
// [TreewidthSteinerTree], within the same limits. The decomposition is of dag,
// or nil for min-fill on the part that matters. If the context ends, it returns
// a greedy cover with a true bound. A cycle is a [*model.CycleError].
func TreewidthCover(
	ctx context.Context, dag Graph, targets []int32, d *model.TreeDecomposition,
) (SourceCover, error) {
	return solveCover(ctx, dag, targets, cover.Options{Method: cover.Treewidth, Decomposition: d})
}

func solveCover(ctx context.Context, dag Graph, targets []int32, options cover.Options) (SourceCover, error) {
	lists, err := checkedDigraph(dag)
	if err != nil {
		return SourceCover{}, err
	}
	answer, err := cover.Solve(ctx, lists, targets, options)
	return SourceCover{Sources: answer.Sources, Bound: answer.Bound}, err
}

// ChordalCover returns a smallest cover, and as its proof equally many targets
// of which no source reaches two. It flattens the digraph into the matrix of
// sources and of those targets that no other target reaches, puts that in doubly
// lexical order, and runs the greedy algorithm of Hoffman, Kolen and Sakarovitch
// (1985).
//
// The matrix must be totally balanced, as it is for the condensation of a
// chordal bipartite graph; if not, the error is an [*model.UnbalancedError]. Flattening
// gives up with [model.ErrNotApplicable] once it has followed 20 million arcs more
// than there are. A cycle is a [*model.CycleError].
func ChordalCover(ctx context.Context, dag Graph, targets []int32) (SourceCover, error) {
	lists, err := checkedDigraph(dag)
	if err != nil {
		return SourceCover{}, err
	}
	sources, packing, err := cover.SolveChordal(ctx, lists, targets)
	return SourceCover{Sources: sources, Bound: len(packing), Packing: packing}, err
}
