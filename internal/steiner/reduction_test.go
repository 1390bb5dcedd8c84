package steiner

import (
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// cheapestAmong is the optimum of a tiny forest, by brute force.
func cheapestAmong(f *Forest) int64 {
	costs := make([]float64, f.Arcs.Len())
	for arc, cost := range f.Arcs.Cost {
		costs[arc] = float64(cost)
	}
	_, optimum := brute.Cheapest(costs, func(chosen []int) bool {
		arcs := make([]int32, len(chosen))
		for i, arc := range chosen {
			arcs[i] = int32(arc)
		}
		return joinsAll(f, arcs)
	})
	return int64(optimum)
}

func TestReplacingArcsKeepsTheOptimum(t *testing.T) {
	dropped := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("v", 6)}}
		for range 16 {
			// Costs of 0 make free arcs, and the few others make ties.
			arc := model.Arc{Tail: rng.Int32N(6), Head: rng.Int32N(6), Cost: float64(rng.IntN(7) / 2)}
			p.Arcs = append(p.Arcs, arc)
		}
		p.Pairs = []model.Pair{
			{Source: 0, Target: 1},
			{Source: 2, Target: 3},
			{Source: 4, Target: rng.Int32N(4)},
		}
		c := Contract(FromProblem(p, wholeUnits))
		all := graph.Sequence(0, c.Arcs.Len())
		if !joinsAll(&c.Forest, all) {
			continue
		}
		optimum, total := cheapestAmong(&c.Forest), c.Arcs.Total(all)
		substituted, _ := c.dropReplaceable(t.Context(), all)
		dropped += len(all) - c.Arcs.Len()
		if !joinsAll(&c.Forest, substituted) || c.Arcs.Total(substituted) > total {
			t.Fatalf("seed %d: %v is no solution, or is dearer", seed, substituted)
		}
		if after := cheapestAmong(&c.Forest); after != optimum {
			t.Fatalf("seed %d: the optimum went from %d to %d", seed, optimum, after)
		}
	}
	if dropped < 200 {
		t.Errorf("only %d arcs were dropped", dropped)
	}
}

// undirectedTree returns a connected graph with few terminals, whose root is vertex 0.
func undirectedTree(rng *rand.Rand) *Forest {
	n := 6 + rng.IntN(40)
	dearest := []int{1, 3, 100}[rng.IntN(3)]
	p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("v", n)}}
	for i := 1; i < n*(2+rng.IntN(3)); i++ {
		v := int32(min(i, 1+i%(n-1)))
		w, cost := rng.Int32N(v), float64(1+rng.IntN(dearest))
		p.Arcs = append(
			p.Arcs,
			model.Arc{Tail: v, Head: w, Cost: cost},
			model.Arc{Tail: w, Head: v, Cost: cost},
		)
	}
	for range 1 + rng.IntN(7) {
		p.Pairs = append(p.Pairs, model.Pair{Target: 1 + rng.Int32N(int32(n-1))})
	}
	return &Contract(FromProblem(p, wholeUnits)).Forest
}

// byProgram is the optimum of a tree. The program has its own test against brute force.
func byProgram(t *testing.T, f *Forest) int64 {
	l := newLists(f)
	return f.Arcs.Total(newSubsets(f, l, asTree(f, l)).solve(t.Context()))
}

func TestUndirectedTreesAreSolvedExactly(t *testing.T) {
	for seed := range uint64(400) {
		f := undirectedTree(rand.New(rand.NewPCG(seed, 5)))
		if asSymmetric(f, asTree(f, newLists(f))) == nil {
			t.Fatalf("seed %d is not seen as undirected", seed)
		}
		optimum := byProgram(t, f)
		result, err := Solve(t.Context(), f, Options{AllowDP: true})
		if err != nil || !joinsAll(f, result.Chosen) || f.Arcs.Total(result.Chosen) != result.Cost {
			t.Fatalf("seed %d: %v, or no solution in %+v", seed, err, result)
		}
		if result.Cost != optimum || result.Bound != optimum {
			t.Fatalf(
				"seed %d: cost %d and bound %d, and the optimum is %d",
				seed,
				result.Cost,
				result.Bound,
				optimum,
			)
		}
	}
}

func TestDetoursAreLowerBounds(t *testing.T) {
	eachTinyForest(func(f *Forest, optimum int64) {
		l := newLists(f)
		tree := asTree(f, l)
		if tree == nil {
			return
		}
		lengths := make([]float64, f.Arcs.Len())
		for arc, cost := range f.Arcs.Cost {
			lengths[arc] = float64(cost)
		}
		detours := treeOracle{&oracle{search: newLocalSearch(f, tree, nil)}}.Detours(lengths)
		for _, arc := range newSubsets(f, l, tree).solve(t.Context()) {
			if detours[arc] > float64(optimum) || detours[arc] < lengths[arc] {
				t.Fatalf("arc %d of an optimum of %d has the detour %v: %+v", arc, optimum, detours[arc], f)
			}
		}
	})
}
