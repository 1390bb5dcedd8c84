package combinatorial_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

func stronglyConnected(n int, arcs []model.Arc) bool {
	for v := range int32(n) {
		if slices.Contains(brute.Reach(n, arcs, v), false) {
			return false
		}
	}
	return true
}

// fewestToConnect tries all sets of arcs.
func fewestToConnect(n int, arcs []model.Arc) int {
	best, _ := brute.Cheapest(slices.Repeat([]float64{1}, n*n), func(chosen []int) bool {
		all := slices.Clone(arcs)
		for _, i := range chosen {
			all = append(all, model.Arc{Tail: int32(i / n), Head: int32(i % n)})
		}
		return stronglyConnected(n, all)
	})
	return len(best)
}

// endsToConnect counts the closed sets that each need an arc of their own.
func endsToConnect(n int, arcs []model.Arc) int {
	reach := make([][]bool, n)
	for v := range reach {
		reach[v] = brute.Reach(n, arcs, int32(v))
	}
	sources, sinks := 0, 0
	for v := range n {
		source, sink := 1, 1
		for w := range n {
			if reach[w][v] && (!reach[v][w] || w < v) {
				source = 0
			}
			if reach[v][w] && (!reach[w][v] || w < v) {
				sink = 0
			}
		}
		sources += source
		sinks += sink
	}
	return max(sources, sinks)
}

func TestEswaranTarjan(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	for round := range 4000 {
		n := rng.IntN(20)
		var arcs []model.Arc
		for range rng.IntN(3*n + 1) {
			if a, b := rng.Int32N(int32(n)), rng.Int32N(int32(n)); a < b || round%2 == 0 {
				arcs = append(arcs, model.Arc{Tail: a, Head: b})
			}
		}
		want := 0
		if n <= 4 {
			want = fewestToConnect(n, arcs)
		} else if !stronglyConnected(n, arcs) {
			want = endsToConnect(n, arcs)
		}
		added, err := combinatorial.EswaranTarjan(graphOf(n, arcs))
		if err != nil || len(added) != want || !stronglyConnected(n, slices.Concat(arcs, added)) {
			t.Fatalf("got %v, %v, want %d arcs for %v on %d vertices", added, err, want, arcs, n)
		}
	}
}

func TestMalformedGraphsAreErrors(t *testing.T) {
	ctx := t.Context()
	for _, g := range []combinatorial.Graph{
		{Items: []int32{0}},
		{Start: []int32{1, 1}, Items: []int32{0}},
		{Start: []int32{0, 2, 1}, Items: []int32{0}},
		{Start: []int32{0, 1}, Items: []int32{-1}},
		{Start: []int32{0, 1}, Items: []int32{1}},
	} {
		var errs [7]error
		_, errs[0] = combinatorial.MaximumMatching(ctx, g, 1)
		_, _, errs[1] = combinatorial.Condense(g)
		_, errs[2] = combinatorial.EswaranTarjan(g)
		_, errs[3] = combinatorial.GreedyCover(ctx, g, nil)
		_, errs[4] = combinatorial.ChordalCover(ctx, g, nil)
		_, errs[5] = combinatorial.TreewidthCover(ctx, g, nil, nil)
		_, errs[6] = combinatorial.MinFill(ctx, g, 3)
		for i, err := range errs {
			if !errors.Is(err, model.ErrInvalid) {
				t.Errorf("function %d on %v: got %v", i, g, err)
			}
		}
	}
	var empty combinatorial.Graph
	if _, err := combinatorial.GreedyCover(ctx, empty, []int32{0}); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a target out of range: got %v", err)
	}
	if edges, err := combinatorial.MaximumMatching(ctx, empty, 0); err != nil || len(edges) > 0 {
		t.Errorf("no vertices: got %v, %v", edges, err)
	}
}

func graphOf(n int, arcs []model.Arc) combinatorial.Graph {
	return combinatorial.Graph(graph.FromArcs(n, arcs))
}
