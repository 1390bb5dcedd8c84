package steiner

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

func TestArborescenceAgainstBruteForce(t *testing.T) {
	const n = 6
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 7))
		p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("v", n)}}
		for range 14 {
			p.Arcs = append(
				p.Arcs,
				model.Arc{Tail: rng.Int32N(n), Head: rng.Int32N(n), Cost: float64(1 + rng.IntN(9))},
			)
		}
		for v := int32(1); v < n; v++ {
			p.Pairs = append(p.Pairs, model.Pair{Target: v})
		}
		optimum := brute.Steiner(p)
		if math.IsInf(optimum, 1) {
			continue
		}
		f := FromProblem(p, wholeUnits)
		g := newLinkGraph(f.Free, &f.Arcs, graph.Sequence(0, f.Arcs.Len()))
		for link, cost := range g.cost {
			g.weight[link] = float64(cost)
		}
		chosen := g.lightestArborescence(along, []int32{0}, g.isPriced)[1:]
		if !joinsAll(f, chosen) || f.Arcs.Total(chosen) != int64(optimum) {
			t.Fatalf(
				"seed %d: %v costs %d, and the optimum is %v",
				seed,
				chosen,
				f.Arcs.Total(chosen),
				optimum,
			)
		}
	}
}

// The start is grown at random prices, so that the moves have much to do.
func TestLocalSearchKeepsATreeAndMostlyFindsTheOptimum(t *testing.T) {
	trees, optimalAtFirst, optimal := 0, 0, 0
	rng := rand.New(rand.NewPCG(1, 9))
	check := func(f *Forest) {
		tree := asTree(f, newLists(f))
		if tree == nil {
			return
		}
		optimum := byProgram(t, f)
		l := newLocalSearch(f, tree, rng)
		for link := range l.weight {
			l.weight[link] = rng.Float64()
		}
		if !l.grow(t.Context()) {
			t.Fatalf("no tree: %+v", f)
		}
		first := l.total
		best := l.anneal(t.Context(), 300_000)
		last := l.solution()
		if !joinsAll(f, best) || !joinsAll(f, last) || f.Arcs.Total(last) != l.total ||
			f.Arcs.Total(best) > first {
			t.Fatalf("from %d to %v and %v at %d: %+v", first, best, last, l.total, f)
		}
		trees++
		if first == optimum {
			optimalAtFirst++
		}
		if f.Arcs.Total(best) == optimum {
			optimal++
		}
	}
	eachTinyForest(func(f *Forest, _ int64) { check(f) })
	for range 300 {
		check(undirectedTree(rng))
	}
	if optimal < trees*9/10 || optimalAtFirst > trees*2/3 {
		t.Errorf("of %d trees, %d were optimal at first and %d in the end", trees, optimalAtFirst, optimal)
	}
}
