// Package steiner solves Directed Steiner Forest: buy the cheapest priced arcs that,
// with the free arcs, hold a path from s to t for each terminal pair (s, t).
//
// It is an oracle for the branch and cut, on the directed cut formulation
//
//	minimise    Σ c(a) x(a)
//	subject to  x(δ⁺(S)) ≥ 1   for each S with s ∈ S and t ∉ S that no free arc leaves,
//	            x(a) ∈ {0, 1},
//
// where δ⁺(S) is the set of priced arcs that leave S. [Solve] goes through these steps:
//
//	reduce     contract.go and replace.go; symmetric.go, for an undirected tree
//	bound      ascent.go
//	incumbent  first.go, from spanning.go and arborescence.go, or by heuristic.go on routing.go and paths.go
//	cut        separate.go and direct.go; detours.go fixes the arcs of a tree
//	improve    improve.go, with crossover.go and region.go
//	finish     within.go, for the zones of a large forest; subsets.go, for a tree with few terminals
//
// A tree has its own heuristics: branches.go, anneal.go, exchange.go, insert.go and recombine.go.
// A long, thin forest is seen through windows: layers.go and window.go.
package steiner

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Forest is an instance of Directed Steiner Forest.
type Forest struct {
	// Free lists the heads of the free arcs of each vertex.
	Free graph.Adjacency
	// Arcs are the priced arcs.
	Arcs branchcut.Arcs
	// Pairs are the terminal pairs.
	Pairs []model.Pair

	// Unlisted, if set, describes further priced arcs. The listed ones must hold a
	// solution by themselves.
	Unlisted *branchcut.Unlisted
}

func (f *Forest) vertices() int { return f.Free.Len() }

// isDense says that the average vertex has arcs to a tenth of all, and to more than 100.
func (f *Forest) isDense() bool { return f.Arcs.Len() > max(100, f.vertices()/10)*f.vertices() }

// with returns the graph of the free arcs and the bought ones.
func (f *Forest) with(arcs *branchcut.Arcs, bought []int32) graph.Adjacency {
	return graph.Build(f.vertices(), func(add func(vertex, item int32)) {
		for v := range int32(f.vertices()) {
			for _, w := range f.Free.Of(v) {
				add(v, w)
			}
		}
		for _, arc := range bought {
			add(arcs.Tail[arc], arcs.Head[arc])
		}
	})
}

// withoutJoinedPairs drops the terminal pairs that lie on a cycle of free arcs.
func (f *Forest) withoutJoinedPairs() *Forest {
	component, _ := f.Free.StrongComponents()
	open := *f
	open.Pairs = slices.DeleteFunc(slices.Clone(f.Pairs), func(pair model.Pair) bool {
		return component[pair.Source] == component[pair.Target]
	})
	return &open
}

// IsOnCycles reports whether each terminal pair lies on a cycle. The forest then has a solution.
func (f *Forest) IsOnCycles() bool {
	all := &Forest{Free: f.with(&f.Arcs, graph.Sequence(0, f.Arcs.Len())), Pairs: f.Pairs}
	return len(all.withoutJoinedPairs().Pairs) == 0
}

// A direction is along the arcs or against them.
const (
	along = iota
	against
)

// end returns the vertex from which a search in the direction starts.
func end(pair model.Pair, direction int) int32 {
	if direction == along {
		return pair.Source
	}
	return pair.Target
}

// cutAround returns the inequality of a set that a search in the direction cannot leave:
// x(δ⁺(set)) ≥ 1 along the arcs, and x(δ⁻(set)) ≥ 1 against them.
func cutAround(set []int32, direction int) branchcut.Cut {
	return branchcut.Cut{Set: set, Entering: direction == against, RHS: 1}
}

// lists gives both directions of a forest's arcs.
type lists struct {
	// free holds neighbours, and priced holds arcs whose other ends are in far.
	free, priced [2]graph.Adjacency
	far          [2][]int32
}

func newLists(f *Forest) *lists {
	n := f.vertices()
	return &lists{
		free:   [2]graph.Adjacency{f.Free, f.Free.Transpose(n)},
		priced: [2]graph.Adjacency{graph.Buckets(n, f.Arcs.Tail), graph.Buckets(n, f.Arcs.Head)},
		far:    [2][]int32{f.Arcs.Head, f.Arcs.Tail},
	}
}

func (l *lists) degree(direction int, v int32) int {
	return l.free[direction].Degree(v) + l.priced[direction].Degree(v)
}

// tree is a forest whose terminal pairs all start, or all end, at one root.
type tree struct {
	root int32
	// direction leads from the terminals to the root.
	direction int
	// terminals has the other end of each terminal pair.
	terminals []int32
}

// longestChain is the most free arcs that pastChain follows. Gadgets make chains of one or two.
const longestChain = 4

// pastChain starts at one end of a terminal pair, follows the free arcs that none of its
// paths can avoid, and returns where they lead.
func (l *lists) pastChain(pair model.Pair, direction int) int32 {
	v := end(pair, direction)
	for range longestChain {
		forced := l.degree(direction, v) == 1 && l.free[direction].Degree(v) == 1
		if !forced || v == end(pair, 1-direction) {
			break
		}
		v = l.free[direction].Of(v)[0]
	}
	return v
}

// asTree finds a common root, also behind free arcs that no path can avoid. It returns nil
// if there is none, and for a forest with unlisted arcs or with no terminal pair.
func asTree(f *Forest, l *lists) *tree {
	if f.Unlisted != nil || len(f.Pairs) == 0 {
		return nil
	}
	for _, direction := range []int{against, along} {
		t := &tree{root: l.pastChain(f.Pairs[0], 1-direction), direction: direction}
		for _, pair := range f.Pairs {
			if l.pastChain(pair, 1-direction) != t.root {
				break
			}
			t.terminals = append(t.terminals, l.pastChain(pair, direction))
		}
		if len(t.terminals) == len(f.Pairs) {
			return t
		}
	}
	return nil
}
