// Package konig solves an instance that has no matching of size k yet. It buys
// edges to reach k and to protect it in one branch and cut, whose cuts come
// from König's theorem.
package konig

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
)

// coreDegree is the number of cheapest offers at each vertex that the LP starts with.
const coreDegree = 3

// oracle is the [branchcut.Oracle] of König's rows, which cuts.go writes out.
type oracle struct {
	*residual.Network
	matching graph.Matching
	// neighbours has the existing edges at both ends.
	neighbours graph.Adjacency
	// safe marks the offers that cannot fail. It is nil if the instance has none.
	safe    []bool
	options branchcut.Options
	rng     *rand.Rand
}

// Solve is [steiner.Solve] for a network whose offers hold a solution, and a
// largest matching of its edges that is smaller than K.
func Solve(
	ctx context.Context, n *residual.Network, matching graph.Matching, options steiner.Options,
) (steiner.Result, error) {
	seeds := listSomeUnlisted(n, matching, options.Start)
	o := newOracle(n, matching, options.Options)
	problem := branchcut.Problem{
		Vertices:      n.Vertices(),
		Arcs:          n.Offers,
		Unlisted:      n.Unlisted,
		Safe:          o.safe,
		Oracle:        o,
		Incumbent:     options.Start,
		IncumbentWork: 4 * matchingWork * branchcut.Work(n.Vertices()),
		Core:          o.cheapestOffers(),
	}
	violated, _ := o.Separate(ctx, branchcut.Point{})
	problem.Cuts = append(o.firstCuts(), violated...)
	grace := options.PatientOr(ctx)
	for _, subset := range [][]int32{problem.Core, graph.Sequence(0, n.Offers.Len())} {
		if problem.Incumbent == nil {
			point := branchcut.Point{Arcs: n.Offers}.With(subset)
			problem.Incumbent, _ = o.completeAndProtect(grace, point, nil, 0)
		}
	}
	if problem.Incumbent == nil {
		return steiner.Result{}, grace.Err()
	}
	if len(seeds) > 0 {
		point := branchcut.Point{Arcs: n.Offers}.With(problem.Core).With(seeds)
		problem.Incumbent, _ = o.Improve(ctx, point, problem.Incumbent, 0)
	}
	result, err := branchcut.Solve(ctx, problem, options.Options)
	if slices.ContainsFunc(result.Chosen, func(arc int32) bool { return result.Arcs.Cost[arc] == 0 }) {
		// An LP may buy what costs nothing without needing it. How far a second
		// thread has drawn from the old generator depends on timing.
		o.rng = newGenerator()
		result.Chosen = o.dropUnneeded(grace, result.Arcs, result.Chosen)
	}
	return steiner.Result{Result: result, GroupOf: graph.Sequence(0, n.Vertices())}, err
}

func newGenerator() *rand.Rand { return rand.New(rand.NewPCG(3, 4)) }

func newOracle(n *residual.Network, matching graph.Matching, options branchcut.Options) *oracle {
	o := &oracle{Network: n, matching: matching, options: options, rng: newGenerator()}
	o.neighbours = graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
		for u := range int32(n.Lefts) {
			for _, w := range n.Edges.Of(u) {
				add(u, n.Right(w))
				add(n.Right(w), u)
			}
		}
	})
	if n.HasSafeOffers {
		o.safe = make([]bool, n.Offers.Len())
		for arc, tail := range n.Offers.Tail {
			o.safe[arc] = !n.Losable.HasEdge(n.Edge(tail, n.Offers.Head[arc]))
		}
	}
	return o
}

// cheapestOffers returns the coreDegree cheapest offers at each vertex.
func (o *oracle) cheapestOffers() (core []int32) {
	for _, ends := range [][]int32{o.Offers.Tail, o.Offers.Head} {
		lists := graph.Buckets(o.Vertices(), ends)
		for v := range o.Source() {
			arcs := lists.Of(v)
			for range min(coreDegree, len(arcs)) {
				cheapest := 0
				for i, arc := range arcs {
					if o.Offers.Cost[arc] < o.Offers.Cost[arcs[cheapest]] {
						cheapest = i
					}
				}
				core = append(core, arcs[cheapest])
				arcs[cheapest] = arcs[0]
				arcs = arcs[1:]
			}
		}
	}
	slices.Sort(core)
	return slices.Compact(core)
}
