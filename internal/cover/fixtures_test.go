package cover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// example is a problem in both of its forms.
type example struct {
	*model.CoverProblem
	dag graph.Adjacency
}

func newExample(n int, targets []int32, each func(add func(tail, head int))) example {
	p := &model.CoverProblem{Digraph: model.Digraph{Names: make([]string, n)}, Targets: targets}
	each(func(tail, head int) {
		p.Arcs = append(p.Arcs, model.Arc{Tail: int32(tail), Head: int32(head)})
	})
	dag, targets, err := Unpack(p)
	if err != nil {
		panic(err)
	}
	p.Targets = targets
	return example{p, dag}
}

// randomLayers has sources, inner vertices and sinks under shuffled numbers.
// Most vertices have several predecessors, so that there is a choice.
func randomLayers(rng *rand.Rand) example {
	sources, inner, sinks := 2+rng.IntN(7), rng.IntN(7), 1+rng.IntN(12)
	n := sources + inner + sinks
	name := rng.Perm(n)
	var targets []int32
	for v := 0; rng.IntN(2*n) > 0 && v < n; v++ {
		if v >= sources+inner || rng.IntN(15) == 0 {
			targets = append(targets, int32(name[v]))
		}
	}
	return newExample(n, targets, func(add func(tail, head int)) {
		for v := sources; v < n; v++ {
			for range 2 + rng.IntN(2) {
				add(name[rng.IntN(min(v, sources+inner))], name[v])
			}
		}
	})
}

// randomIntervals covers points by intervals, which is totally balanced.
func randomIntervals(rng *rand.Rand, n, longest int) example {
	name := rng.Perm(2 * n)
	return newExample(2*n, nil, func(add func(tail, head int)) {
		for s := range n {
			for point := range min(1+rng.IntN(longest), n-s) {
				add(name[s], name[n+s+point])
			}
		}
	})
}

// ring has n sources, each with two targets that it shares with its neighbours.
func ring(n int) example {
	return newExample(2*n, nil, func(add func(tail, head int)) {
		for s := range n {
			add(s, n+s)
			add(s, n+(s+1)%n)
		}
	})
}

// pairsOf has a target for each pair of n sources. Its optimum is n-1, its width
// n-1 and its LP's optimum n/2.
func pairsOf(n int) example {
	return newExample(n+n*(n-1)/2, nil, func(add func(tail, head int)) {
		target := n
		for a := range n {
			for b := range a {
				add(a, target)
				add(b, target)
				target++
			}
		}
	})
}

// hourglass leads n sources along a path to n targets.
func hourglass(n, path int) example {
	return newExample(2*n+path, nil, func(add func(tail, head int)) {
		for v := range n {
			add(v, n)
			add(n+path-1, n+path+v)
		}
		for v := range path - 1 {
			add(n+v, n+v+1)
		}
	})
}

func (e example) covers(sources []int32) bool {
	reached := brute.Reach(len(e.Names), e.Arcs, sources...)
	return !slices.ContainsFunc(e.Targets, func(t int32) bool { return !reached[t] })
}

// check demands a minimal cover and a true bound.
func (e example) check(t *testing.T, answer Answer, optimum int) {
	t.Helper()
	if !e.covers(answer.Sources) || answer.Bound > optimum {
		t.Fatalf("%+v is no cover or has a bound above %d, for %+v", answer, optimum, e.CoverProblem)
	}
	for i, s := range answer.Sources {
		if slices.Contains(e.dag.Items, s) || e.covers(slices.Delete(slices.Clone(answer.Sources), i, i+1)) {
			t.Fatalf("%d in %+v is no source or is not needed, for %+v", s, answer, e.CoverProblem)
		}
	}
}
