package steiner

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// Options steer a run.
type Options struct {
	branchcut.Options
	// Start is nil or a solution.
	Start []int32
	// AllowDP lets a dynamic program finish a tree with few terminals. It leaves no proof.
	AllowDP bool
	// Grace, if set, takes the place of the context until there is a first solution.
	Grace context.Context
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

// Solve reduces a forest that has a solution, finds a first bound and a first
// solution, and hands over to the branch and cut. When the context ends it
// returns the best that it has, or the context's error if it has nothing.
func Solve(ctx context.Context, f *Forest, options Options) (result Result, err error) {
	c := Contract(f)
	l := newLists(&c.Forest)
	t := asTree(&c.Forest, l)
	o := newOracle(&c.Forest, options.Options, rand.New(rand.NewPCG(1, 2)))
	if t != nil {
		o.isTree = true
		o.direct, o.indirect = directCuts(&c.Forest, l, t)
	}
	a := ascend(ctx, &c.Forest, l, t)
	problem := branchcut.Problem{
		Vertices: c.vertices(),
		Arcs:     c.Arcs,
		Unlisted: c.Unlisted,
		Oracle:   o,
		Cuts:     a.cuts,
		Duals:    a.duals,
		Core:     a.core(),
	}

	grace := options.GraceOr(ctx)
	if options.Start != nil {
		problem.Incumbent = c.forward(options.Start, l)
		grace = ctx // With an incumbent there is no need for a grace period.
	}
	o.addFirstSolution(ctx, grace, a, &problem)
	if problem.Incumbent == nil {
		return result, cmp.Or(grace.Err(), errors.New("a pair of the forest has no path"))
	}

	// Where the dynamic program is an option, the search gets half of its work and then gives way.
	program, work := newSubsets(&c.Forest, l, t)
	mayProgram := program != nil && options.AllowDP && !options.Prove
	if mayProgram {
		options.Budget = work/2 + 1
	}
	result.Result, err = branchcut.Solve(ctx, problem, options.Options)
	gapIsOpen := float64(result.Cost-result.Bound) > options.Gap*float64(result.Cost)
	if mayProgram && err == nil && gapIsOpen {
		if chosen := program.solve(ctx); chosen != nil {
			result.Chosen = chosen
			result.Cost = c.Arcs.Total(chosen)
			result.Bound = result.Cost
			result.ByDP = true
		}
	}

	result.GroupOf = c.VertexOf
	result.Work += problem.IncumbentWork + branchcut.Work(5*a.work+100*(f.vertices()+f.Arcs.Len()))
	result.Arcs, result.Chosen = c.back(result.Arcs, result.Chosen)
	if len(c.zeroCost) > 0 {
		needed := neededZeroCost(options.GraceOr(ctx), f, &result.Arcs, result.Chosen, c.zeroCost)
		result.Chosen = append(result.Chosen, needed...)
	}
	return result, err
}

// Where there is no LP, up to restarts further routings follow the first, within restartWork.
const (
	restarts    = 12
	restartWork = 500_000_000
)

// addFirstSolution routes the terminal pairs at the prices c(a) + 2·slack(a), over the arcs
// that the ascent has saturated, or over all if those are too few. The result becomes the
// incumbent, unless the problem has one that is as cheap.
func (o *oracle) addFirstSolution(ctx, grace context.Context, a *ascent, problem *branchcut.Problem) {
	keep := func(solution []int32) {
		if solution == nil {
			return
		}
		if problem.Incumbent == nil || o.Arcs.Total(solution) < o.Arcs.Total(problem.Incumbent) {
			problem.Incumbent = solution
		}
	}
	for _, subset := range [][]int32{a.saturated(), graph.Sequence(0, o.Arcs.Len())} {
		g := newRouting(newLinkGraph(o.Free, &o.Arcs, subset), o.demands)
		price := func(link int32) float64 {
			return g.plainPrice(link) + 2*float64(a.slack[subset[link]])
		}
		routed := g.construct(grace, o.shuffledPairs(), price)
		if routed {
			g.polish(ctx, 2*g.work)
			problem.IncumbentWork = g.work
			keep(g.solution())
			break
		}
	}
	if problem.Incumbent == nil {
		problem.Incumbent = o.spanningTrees()
	}
	if o.options.Backend != nil || problem.Incumbent == nil {
		return
	}
	for try := 0; try < restarts && problem.IncumbentWork < restartWork && ctx.Err() == nil; try++ {
		// An arc is the more likely the more of its cost the duals explain.
		guess := branchcut.Point{Arcs: o.Arcs}.With(problem.Core)
		for j, arc := range guess.Columns {
			explained := 1 - float64(a.slack[arc])/float64(o.Arcs.Cost[arc]+1)
			guess.Values[j] = (0.5 + 0.4*o.rng.Float64()) * explained
		}
		solution, work := o.Improve(ctx, guess, problem.Incumbent, 0)
		problem.IncumbentWork += work
		keep(solution)
	}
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
