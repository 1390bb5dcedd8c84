package steiner

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

// Options steer a run.
type Options struct {
	branchcut.Options
	// Start is nil or a solution.
	Start []int32
	// AllowDP lets a dynamic program finish a tree with few terminals. It leaves no proof.
	AllowDP bool
	// OnlyStart asks for the first solution and no more. There must be no back end.
	OnlyStart bool
	// Grace, if set, takes the place of the context until there is a first solution.
	Grace context.Context

	// isReduced says that the forest is what the tests for undirected graphs have left.
	isReduced bool
}

// GraceOr returns the context for work that must be done to have any solution.
func (o *Options) GraceOr(ctx context.Context) context.Context {
	if o.Grace != nil {
		return o.Grace
	}
	return ctx
}

// Result is the best that a run found, in the arcs of the forest.
type Result struct {
	branchcut.Result
	// GroupOf gives each vertex its group in the proof.
	GroupOf []int32
	// ByDP says that the dynamic program gave the answer.
	ByDP bool
}

// Sides lists the sets of the cuts that the options asked to keep, in the vertices of the forest.
func (r *Result) Sides() iter.Seq[mincut.Side] {
	return func(yield func(mincut.Side) bool) {
		members := graph.Buckets(len(r.GroupOf), r.GroupOf)
		for _, cut := range r.Cuts {
			side := mincut.Side{Set: members.OfAll(cut.Set), Entering: cut.Entering}
			for _, span := range cut.Spans {
				side.Set = append(side.Set, members.Items[members.Start[span[0]]:members.Start[span[1]]]...)
			}
			if !yield(side) {
				return
			}
		}
	}
}

// Solve reduces a forest that has a solution, finds a first bound and a first
// solution, and hands over to the branch and cut. When the context ends it
// returns the best that it has, or the context's error if it has nothing.
func Solve(ctx context.Context, f *Forest, options Options) (result Result, err error) {
	c := Contract(f)
	if options.Start != nil {
		options.Start = c.forward(options.Start)
	}
	if s := c.symmetric(options); s != nil {
		result, err = s.solve(ctx, options)
		result.Arcs = c.Arcs
	} else {
		result, err = c.solve(ctx, options)
	}
	if result.Chosen == nil {
		return result, err
	}
	result.GroupOf = c.VertexOf
	result.Work += 100 * workOf(f.vertices()+f.Arcs.Len())
	result.Arcs, result.Chosen = c.back(result.Arcs, result.Chosen)
	if len(c.zeroCost) > 0 {
		needed := neededZeroCost(options.GraceOr(ctx), f, &result.Arcs, result.Chosen, c.zeroCost)
		result.Chosen = append(result.Chosen, needed...)
	}
	return result, err
}

// symmetric returns the contraction as an undirected graph, if it is one and may be reduced as one.
func (c *Contraction) symmetric(options Options) *symmetric {
	if options.Prove || options.OnlyStart || options.isReduced {
		return nil
	}
	t := asTree(&c.Forest, newLists(&c.Forest))
	if t == nil {
		return nil
	}
	return asSymmetric(&c.Forest, t)
}

// solve works in the arcs of the contraction, from which it may drop some.
func (c *Contraction) solve(ctx context.Context, options Options) (result Result, err error) {
	start, work := options.Start, branchcut.Work(0)
	if !options.Prove {
		start, work = c.dropReplaceable(ctx, start)
	}
	l := newLists(&c.Forest)
	t := asTree(&c.Forest, l)
	o := newOracle(&c.Forest, options.Options, rand.New(rand.NewPCG(1, 2)))
	if c.layers != nil {
		o.windows = slide(l, c.layers, wideStride)
		o.scales = [][]window{slide(l, c.layers, narrowStride), o.windows}
	}
	a := ascend(ctx, &c.Forest, l, t, o.scales)
	problem := branchcut.Problem{
		Vertices:   c.vertices(),
		Arcs:       c.Arcs,
		Unlisted:   c.Unlisted,
		Oracle:     o.specialise(l, t),
		Cuts:       a.cuts,
		Duals:      a.duals,
		Core:       a.core(),
		NestsCuts:  true,
		SkipsDives: t != nil,
	}

	grace := options.GraceOr(ctx)
	if start != nil {
		grace = ctx // With an incumbent there is no need for a grace period.
	}
	problem.Incumbent, problem.IncumbentWork = o.firstSolution(ctx, grace, a, start)
	if problem.Incumbent != nil && options.Backend == nil && !options.OnlyStart {
		o.restart(ctx, a, &problem)
	}
	if problem.Incumbent == nil {
		return result, cmp.Or(grace.Err(), errors.New("a pair of the forest has no path"))
	}
	result, err = searchOrProgram(ctx, problem, newSubsets(&c.Forest, l, t), options)
	result.Work += work + problem.IncumbentWork + 5*workOf(a.work+a.windowWork)
	return result, err
}

// searchOrProgram runs the branch and cut. Where the dynamic program is an option, the search gets
// half of its work and then gives way.
func searchOrProgram(
	ctx context.Context, problem branchcut.Problem, program *subsets, options Options,
) (result Result, err error) {
	mayProgram := program != nil && options.AllowDP && !options.Prove
	if mayProgram {
		options.Budget = program.work/2 + 1
	}
	result.Result, err = branchcut.Solve(ctx, problem, options.Options)
	gapIsOpen := float64(result.Cost-result.Bound) > options.Gap*float64(result.Cost)
	if !mayProgram || err != nil || !gapIsOpen {
		return result, err
	}
	if chosen := program.solve(ctx); chosen != nil {
		result.Chosen = chosen
		result.Cost = problem.Arcs.Total(chosen)
		result.Bound = result.Cost
		result.ByDP = true
	}
	return result, nil
}

// neededZeroCost picks, among the arcs of cost 0, few that complete a solution.
// If the context ends first, it takes them all.
func neededZeroCost(ctx context.Context, f *Forest, arcs *branchcut.Arcs, chosen, zeroCost []int32) []int32 {
	rest := (&Forest{Free: f.with(arcs, chosen), Pairs: f.Pairs}).withoutJoinedPairs()
	g := newRouting(newLinkGraph(rest.Free, arcs, zeroCost), newDemands(rest))
	routed := g.construct(ctx, graph.Sequence(0, len(rest.Pairs)), g.plainPrice)
	if !routed {
		return zeroCost
	}
	g.polish(ctx, 100*g.work)
	return g.solution()
}
