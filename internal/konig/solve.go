// Package konig buys edges so that each scenario has an assignment of size k, and keeps one after
// any r losses. It does both in one branch and cut, whose rows come from the max-flow min-cut
// theorem (rule.go). For a matching that is König's theorem.
package konig

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
)

// coreDegree is the number of cheapest offers at each vertex that the LP starts with.
const coreDegree = 3

// Goal is what a network must survive.
type Goal struct {
	Scenarios []*residual.Scenario
	Losses    int
	// Matching is set in the plain case only. It is a largest one of the existing edges.
	Matching *graph.Matching

	// MaxNew is nil, or limits the offers bought at each left vertex.
	MaxNew []int32
	// WeakPoints is how many single losses need not be survived. If it is positive, Losses is 1, there
	// is a cutoff, and the offers together survive each loss.
	WeakPoints int
	// Cutoff, if positive, is a cost from which on solutions are of no interest.
	Cutoff int64
	// Pool is nil, or carries rows and columns from one search with weak points to the next.
	Pool *Pool
}

// PlainGoal asks that a matching of size K survives one loss.
func PlainGoal(n *residual.Network, largest graph.Matching) Goal {
	return Goal{Scenarios: []*residual.Scenario{n.Matching()}, Losses: 1, Matching: &largest}
}

// oracle is the [branchcut.Oracle] of those rows.
type oracle struct {
	*residual.Network
	scenarios []*residual.Scenario
	losses    int
	maxNew    []int32
	// waives says that weakPoints losses may stay weak.
	waives     bool
	weakPoints int
	// plain says that the goal is a [PlainGoal]. It has its own form of row, and its own heuristic.
	plain    bool
	matching *graph.Matching

	// neighbours has the existing edges at both ends.
	neighbours graph.Adjacency
	// offered has the far ends of the first offers, at both ends. It is set if weak points may remain.
	offered         graph.Adjacency
	hasSafeVertices bool
	options         branchcut.Options
	rng             *rand.Rand
}

// Solve is [steiner.Solve] for a network and a goal. The error is model.ErrInfeasible if nothing
// meets the goal even without its limits. With limits it may choose nothing, as [branchcut.Result]
// describes; the cutoff is then at most the cost of the dearest plan plus 1. A plain goal must have a
// solution among the network's offers.
func Solve(
	ctx context.Context,
	n *residual.Network,
	goal Goal,
	options steiner.Options,
) (steiner.Result, error) {
	o := newOracle(n, goal, options.Options)
	grace := options.GraceOr(ctx)
	problem, err := o.newProblem(ctx, grace, options.Start)
	if err != nil {
		return steiner.Result{}, err
	}
	o.addLimits(&problem, goal.Cutoff)
	// That there is no plan at all is never said without a proof.
	options.Prove = options.Prove || problem.Incumbent == nil && goal.Cutoff == 0
	if goal.Pool != nil {
		goal.Pool.lend(n, &problem)
		options.KeepLP = true
	}
	result, err := branchcut.Solve(ctx, problem, options.Options)
	if goal.Pool != nil {
		goal.Pool.keep(n, result)
	}
	if slices.ContainsFunc(result.Chosen, func(arc int32) bool { return result.Arcs.Cost[arc] == 0 }) {
		// An LP may buy what costs nothing without needing it. How far a second
		// thread has drawn from the old generator depends on timing.
		o.rng = newGenerator()
		result.Chosen = o.dropUnneeded(grace, result.Arcs, result.Chosen)
	}
	return steiner.Result{Result: result, GroupOf: graph.Sequence(0, n.Vertices())}, err
}

func newGenerator() *rand.Rand { return rand.New(rand.NewPCG(3, 4)) }

func newOracle(n *residual.Network, goal Goal, options branchcut.Options) *oracle {
	o := &oracle{
		Network: n, scenarios: goal.Scenarios, losses: goal.Losses,
		maxNew: goal.MaxNew, waives: goal.WeakPoints > 0, weakPoints: goal.WeakPoints,
		plain: goal.Matching != nil, matching: goal.Matching, options: options, rng: newGenerator(),
	}
	o.neighbours = graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
		for u := range int32(n.Lefts) {
			for _, w := range n.Edges.Of(u) {
				add(u, n.Right(w))
				add(n.Right(w), u)
			}
		}
	})
	if o.waives {
		o.offered = graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
			for arc, tail := range n.Offers.Tail {
				add(tail, n.Offers.Head[arc])
				add(n.Offers.Head[arc], tail)
			}
		})
	}
	switch n.Fail {
	case model.FailLeft:
		o.hasSafeVertices = n.Losable.Vertices() < n.Lefts
	case model.FailRight:
		o.hasSafeVertices = n.Losable.Vertices() < n.Rights
	}
	return o
}

// isSafe says that no loss takes an edge between these vertices away.
func (o *oracle) isSafe(tail, head int32) bool { return !o.Losable.Threatens(o.Edge(tail, head)) }

// newProblem finds the first rows, the first columns and the first solution. It may list more offers.
func (o *oracle) newProblem(ctx, grace context.Context, start []int32) (branchcut.Problem, error) {
	problem := branchcut.Problem{
		Vertices: o.Vertices(), Unlisted: o.Unlisted, Oracle: o, Incumbent: start, NestsCuts: !o.waives,
	}
	if o.plain {
		problem.Oracle = plainOracle{o}
		seeds := listSomeUnlisted(o.Network, *o.matching, start)
		problem.Core = o.cheapestOffers()
		c := o.newCutter(o.scenarios[0], nil)
		for _, side := range o.singletons(o.scenarios[0]) {
			problem.Cuts = append(problem.Cuts, c.rows(side)...)
		}
		o.startFromMatching(ctx, grace, &problem, seeds)
		if problem.Incumbent == nil {
			return problem, grace.Err()
		}
	} else {
		if err := o.startFromRows(ctx, grace, &problem); err != nil {
			return problem, err
		}
		problem.Core = o.cheapestOffers()
	}
	violated, _ := o.Separate(ctx, branchcut.Point{})
	problem.Cuts = append(problem.Cuts, violated...)
	problem.Arcs = o.Offers
	return problem, nil
}

// Improve implements [branchcut.Oracle].
func (o *oracle) Improve(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	if o.plain {
		return o.improveMatching(ctx, point, incumbent, budget)
	}
	return o.improveByRows(ctx, point, incumbent, budget)
}

// guidedWeights returns the prices of the point's columns, lowered as far as the point buys them.
func (o *oracle) guidedWeights(point branchcut.Point) []float64 {
	weight := make([]float64, point.Arcs.Len())
	for j, arc := range point.Columns {
		cost := float64(point.Arcs.Cost[arc]) + 1e-3
		missing := 1.001 - point.Values[j]
		noise := 1 + 0.1*o.rng.Float64()
		weight[arc] = cost * missing * noise
	}
	return weight
}

// dropUnneeded returns a solution within the given one, without what it does not need.
func (o *oracle) dropUnneeded(ctx context.Context, arcs branchcut.Arcs, solution []int32) []int32 {
	var within []int32
	if o.plain {
		within, _ = o.completeAndProtect(ctx, branchcut.Point{Arcs: arcs}.With(solution), nil, 0)
	} else {
		within = o.withFewFreeOffers(ctx, arcs, solution)
	}
	if within == nil {
		return solution
	}
	return within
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

// FreeArcs implements [branchcut.Zoned].
func (o *oracle) FreeArcs() graph.Adjacency { return o.neighbours }
