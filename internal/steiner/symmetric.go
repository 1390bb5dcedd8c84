package steiner

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/undirected"
	"github.com/rmaopt/rmaopt/model"
)

// A tree in which each arc has a reverse of the same cost is a Steiner Tree in an undirected graph,
// and any terminal can be its root. The tests of package undirected take turns with dual ascents from
// different roots, whose reduced costs exclude edges (detours.go). Each makes room for the other.
// What is left is solved as a tree. A certificate has no rules for these steps.

const (
	// The turns end when idleTurns of them in a row have removed less than one edge in leastRemoved each.
	idleTurns    = 4
	leastRemoved = 100
	// annealingPerEdge is the work of the local search in each turn.
	annealingPerEdge = 3000
)

// symmetric is a tree and its undirected graph.
type symmetric struct {
	*undirected.Graph
	original *branches
	// arcOf gives each of the graph's first edges one of its arcs.
	arcOf []int32
	// best is the cheapest solution so far, in the original arcs, and inBest marks its vertices.
	best     []int32
	bestCost int64
	inBest   []bool
	// bound holds for all trees that are cheaper.
	bound int64

	rng  *rand.Rand
	work branchcut.Work
}

// asSymmetric returns nil if some link that a solution could use is free or has no equal reverse.
func asSymmetric(f *Forest, t *tree) *symmetric {
	b := newBranches(f, t)
	noLength := func(int32) float64 { return 0 }
	fromRoot := b.distances(b.down, []int32{b.root}, noLength)
	toTerminal := b.distances(b.up, b.terminals, noLength)
	s := &symmetric{original: b, rng: rand.New(rand.NewPCG(1, 2)), inBest: make([]bool, f.vertices())}
	var edges []undirected.Edge
	for link := range int32(len(b.upper)) {
		upper, lower := b.upper[link], b.lower[link]
		if lower == b.root || fromRoot[upper]+toTerminal[lower] == unlimited {
			continue
		}
		if !b.isPriced(link) || upper != b.root && b.costOf(b.reverse[link]) != b.cost[link] {
			return nil
		}
		if upper == b.root || upper < lower {
			edges = append(edges, undirected.Edge{Ends: [2]int32{upper, lower}, Cost: b.cost[link]})
			s.arcOf = append(s.arcOf, link)
		}
	}
	s.Graph = undirected.New(slices.Clone(b.isTerminal), edges)
	return s
}

// rooted is what is left of the graph, as a tree. Edge i of its list has the arcs 2i and 2i + 1.
type rooted struct {
	Forest
	edges []int32
	// vertexOf gives each vertex its number in the graph.
	vertexOf []int32
}

// rootAt roots the graph at the terminal that choose picks from their list.
func (s *symmetric) rootAt(choose func(terminals []int32) int32) *rooted {
	r := &rooted{edges: s.Remaining()}
	local := graph.Filled(len(s.IsTerminal), int32(-1))
	var terminals []int32
	for _, e := range r.edges {
		edge := s.Edges[e]
		for _, v := range edge.Ends {
			if local[v] >= 0 {
				continue
			}
			local[v] = int32(len(r.vertexOf))
			r.vertexOf = append(r.vertexOf, v)
			if s.IsTerminal[v] {
				terminals = append(terminals, v)
			}
		}
		r.Arcs.Add(local[edge.Ends[0]], local[edge.Ends[1]], edge.Cost)
		r.Arcs.Add(local[edge.Ends[1]], local[edge.Ends[0]], edge.Cost)
	}
	if len(terminals) > 0 {
		root := choose(terminals)
		for _, terminal := range terminals {
			if terminal != root {
				r.Pairs = append(r.Pairs, model.Pair{Source: local[root], Target: local[terminal]})
			}
		}
	}
	r.Free = waysBack(len(r.vertexOf), r.Pairs)
	return r
}

// keep makes a solution of a rooted graph the best one, if it is.
func (s *symmetric) keep(r *rooted, solution []int32) {
	var edges, arcs []int32
	for _, arc := range solution {
		edges = append(edges, r.edges[arc/2])
	}
	b := s.original
	for _, e := range s.Originals(edges) {
		arcs = append(arcs, s.arcOf[e])
		if b.upper[s.arcOf[e]] != b.root {
			arcs = append(arcs, b.reverse[s.arcOf[e]])
		}
	}
	s.keepArcs(arcs)
}

func (s *symmetric) keepArcs(arcs []int32) {
	b := s.original
	loaded := b.load(context.Background(), arcs)
	if !loaded || s.best != nil && b.total >= s.bestCost {
		return
	}
	s.best, s.bestCost = b.solution(), b.total
	for v := range s.inBest {
		s.inBest[v] = b.has(int32(v))
	}
}

// followBest grows a tree of a rooted graph that stays close to the best solution.
func (s *symmetric) followBest(ctx context.Context, r *rooted, l *localSearch) (found bool) {
	const discount = 1e-3
	isKept := func(v int32) bool { return s.inBest[r.vertexOf[v]] || s.IsTerminal[r.vertexOf[v]] }
	return l.build(ctx, ctx, func(arc int32) float64 {
		if isKept(r.Arcs.Tail[arc]) && isKept(r.Arcs.Head[arc]) {
			return discount * float64(r.Arcs.Cost[arc])
		}
		return float64(r.Arcs.Cost[arc])
	})
}

// ascendFrom deletes the edges that no tree below the best one has, but for those of one tree that
// keeps the terminals connected. It returns the bound of the ascent.
func (s *symmetric) ascendFrom(ctx context.Context, r *rooted) (bound int64) {
	l := newLists(&r.Forest)
	t := asTree(&r.Forest, l)
	a := ascend(ctx, &r.Forest, l, t, nil)
	o := treeOracle{&oracle{search: newLocalSearch(&r.Forest, t, s.rng)}}
	if !o.search.build(ctx, ctx, a.guidedPrice) {
		return 0
	}
	if s.FixedCost+o.search.total > s.bestCost && s.best != nil && s.rng.IntN(2) == 0 {
		if !s.followBest(ctx, r, o.search) {
			return 0
		}
	}
	solution := o.search.anneal(ctx, annealingPerEdge*workOf(len(r.edges)))
	s.keep(r, solution)
	s.work += o.search.work + 5*workOf(a.work)

	bound = s.FixedCost + a.bound()
	reduced := make([]float64, len(a.slack))
	for arc, slack := range a.slack {
		reduced[arc] = float64(slack)
	}
	detours := o.Detours(reduced)
	for _, arc := range solution {
		detours[arc] = -unlimited
	}
	for i, e := range r.edges {
		if min(detours[2*i], detours[2*i+1]) >= float64(s.bestCost-bound) {
			s.Delete(e)
		}
	}
	return bound
}

// reduce takes turns until they stop paying, and returns the root that gave the best bound.
func (s *symmetric) reduce(ctx context.Context, options Options) (bestRoot int32) {
	for idle := 0; idle < idleTurns && ctx.Err() == nil; {
		before := len(s.Remaining())
		s.Reduce(ctx)
		var root int32
		r := s.rootAt(func(terminals []int32) int32 {
			root = terminals[s.rng.IntN(len(terminals))]
			return root
		})
		if len(r.Pairs) == 0 {
			break
		}
		bound := s.ascendFrom(ctx, r)
		if bound > s.bound {
			s.bound, bestRoot = min(bound, s.bestCost), root
		}
		if s.best != nil && options.Round != nil {
			options.Round(s.bestCost, s.bound)
		}
		if s.best != nil && float64(s.bestCost-s.bound) <= options.Gap*float64(s.bestCost) {
			break
		}
		idle++
		if (before-len(s.Remaining()))*leastRemoved > before {
			idle = 0
		}
	}
	return bestRoot
}

// solve reduces the graph and solves the rest. The result is in the original arcs.
func (s *symmetric) solve(ctx context.Context, options Options) (result Result, err error) {
	if options.Start != nil {
		s.keepArcs(options.Start)
	}
	bestRoot := s.reduce(ctx, options)
	if s.best == nil || float64(s.bestCost-s.bound) > options.Gap*float64(s.bestCost) {
		r := s.rootAt(func(terminals []int32) int32 {
			// The best root may have been merged into another terminal.
			return terminals[max(slices.Index(terminals, bestRoot), 0)]
		})
		result, err = Solve(ctx, &r.Forest, s.optionsFor(ctx, r, options))
		if err == nil {
			s.keep(r, result.Chosen)
			s.bound = max(s.bound, min(s.FixedCost+result.Bound, s.bestCost))
		} else if s.best != nil && ctx.Err() != nil {
			err = nil
		}
	}
	result.Chosen, result.Cost, result.Bound = s.best, s.bestCost, s.bound
	result.Work += s.work + 10*workOf(s.Work)
	return result, err
}

// optionsFor returns the options of the search in what is left, whose costs leave out the fixed edges.
func (s *symmetric) optionsFor(ctx context.Context, r *rooted, options Options) Options {
	options.Start = nil
	options.isReduced = true
	if t := asTree(&r.Forest, newLists(&r.Forest)); t != nil && s.best != nil {
		l := newLocalSearch(&r.Forest, t, s.rng)
		if s.followBest(ctx, r, l) {
			options.Start = l.solution()
			options.Gap *= float64(s.FixedCost+l.total) / float64(l.total)
		}
	}
	if round := options.Round; round != nil {
		options.Round = func(cost, bound int64) {
			cost += s.FixedCost
			if s.best != nil {
				cost = min(cost, s.bestCost)
			}
			round(cost, max(s.bound, min(s.FixedCost+bound, cost)))
		}
	}
	return options
}
