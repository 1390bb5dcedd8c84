package steiner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func wholeUnits(price float64) int64 { return int64(price) }

func joinsAll(f *Forest, chosen []int32) bool {
	bought := f.with(&f.Arcs, chosen)
	return !slices.ContainsFunc(f.Pairs, func(pair model.Pair) bool {
		return !bought.Reach(pair.Source)[pair.Target]
	})
}

// eachTinyForest visits forests that have a solution, with their optima. Two in three are trees.
func eachTinyForest(visit func(f *Forest, optimum int64)) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("v", 6)}}
		for range 15 {
			arc := model.Arc{Tail: rng.Int32N(6), Head: rng.Int32N(6), Cost: float64(1 + rng.IntN(9))}
			p.Arcs = append(p.Arcs, arc)
		}
		for v := range int32(3) {
			shapes := []model.Pair{{Target: v + 1}, {Source: v + 1}, {Source: v, Target: 3 + rng.Int32N(3)}}
			p.Pairs = append(p.Pairs, shapes[seed%3])
		}
		if optimum := brute.Steiner(p); !math.IsInf(optimum, 1) {
			visit(&Contract(FromProblem(p, wholeUnits)).Forest, int64(optimum))
		}
	}
}

func TestSubsetsAgainstBruteForce(t *testing.T) {
	trees := 0
	eachTinyForest(func(f *Forest, optimum int64) {
		l := newLists(f)
		if program := newSubsets(f, l, asTree(f, l)); program != nil {
			trees++
			chosen := program.solve(t.Context())
			if !joinsAll(f, chosen) || f.Arcs.Total(chosen) != optimum {
				t.Fatalf("%v costs %d, and the optimum is %d: %+v", chosen, f.Arcs.Total(chosen), optimum, f)
			}
		}
	})
	if trees < 100 {
		t.Errorf("only %d trees", trees)
	}
}

func TestAscentJoinsAllPairsAndStaysBelowTheOptimum(t *testing.T) {
	eachTinyForest(func(f *Forest, optimum int64) {
		l := newLists(f)
		a := ascend(t.Context(), f, l, asTree(f, l), nil)
		bound := 0.0
		for _, dual := range a.duals {
			bound += dual
		}
		if bound <= 0 || bound > float64(optimum) || slices.Min(a.slack) < 0 || !joinsAll(f, a.saturated()) {
			t.Fatalf("the bound is %v, and the optimum %d: %+v", bound, optimum, f)
		}
	})
}

func TestPairsOnCyclesAreJoinedWhenNoTimeIsLeft(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	answers := 0
	eachTinyForest(func(f *Forest, _ int64) {
		if result, err := Solve(ended, f, Options{}); err == nil {
			answers++
			if !joinsAll(f, result.Chosen) {
				t.Fatalf("%v leaves a pair without a path: %+v", result.Chosen, f)
			}
		} else if sharesEnd(f.Pairs, along) {
			t.Fatalf("a tree gave %v: %+v", err, f)
		}
	})
	if answers < 100 {
		t.Errorf("only %d answers", answers)
	}
}
