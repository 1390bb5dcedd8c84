package combinatorial_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/treewidth"
	"github.com/rmaopt/rmaopt/model"
)

// randomTreeProblem prices the arcs, the vertices or both, by the low bits of pricing.
func randomTreeProblem(rng *rand.Rand, pricing int) (combinatorial.TreeProblem, *model.SteinerProblem) {
	n := 1 + rng.IntN(8)
	name := rng.Perm(n)
	p := combinatorial.TreeProblem{Vertices: n, Root: int32(name[rng.IntN(1+n/6)])}
	plain := &model.SteinerProblem{
		Digraph: model.Digraph{Names: make([]string, n)},
		Pairs:   []model.Pair{{Source: p.Root, Target: p.Root}},
	}
	for v := range n {
		head := int32(name[v])
		for range min(v, 1+rng.IntN(2)+rng.IntN(2)*rng.IntN(2)) {
			tail := int32(name[rng.IntN(v)])
			cost := rng.Int64N(9) * int64(pricing&1)
			p.Arcs = append(p.Arcs, combinatorial.PricedArc{Tail: tail, Head: head, Cost: cost})
			plain.Arcs = append(plain.Arcs, model.Arc{Tail: tail, Head: head, Cost: float64(cost)})
		}
		cost := rng.Int64N(9)
		if pricing&2 != 0 {
			p.VertexCosts = append(p.VertexCosts, cost)
			plain.VertexCosts = append(plain.VertexCosts, float64(cost))
		}
		if rng.IntN(n) < v {
			p.Terminals = append(p.Terminals, head)
			plain.Pairs = append(plain.Pairs, model.Pair{Source: p.Root, Target: head})
		}
	}
	return p, plain
}

// randomDecomposition spreads each vertex over the tree paths to the bags that its arcs were put in.
func randomDecomposition(rng *rand.Rand, n int, arcs []model.Arc) *model.TreeDecomposition {
	d := &model.TreeDecomposition{Bags: make([][]int32, 1+rng.IntN(12))}
	for node := 1; node < len(d.Bags); node++ {
		d.Links = append(d.Links, [2]int32{int32(node), rng.Int32N(int32(node))})
	}
	home := make([]int32, n)
	for v := range home {
		home[v] = rng.Int32N(int32(len(d.Bags)))
		d.Bags[home[v]] = append(d.Bags[home[v]], int32(v))
	}
	for _, arc := range arcs {
		a, b := home[arc.Tail], home[arc.Head]
		for {
			a, b = max(a, b), min(a, b)
			d.Bags[a] = append(d.Bags[a], arc.Tail)
			if a == b {
				break
			}
			a = d.Links[a-1][1]
		}
	}
	return d
}

func TestTreewidthSteinerTree(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	for round := range 1200 {
		p, plain := randomTreeProblem(rng, 1+round%3)
		want := brute.Steiner(plain)
		for _, d := range []*model.TreeDecomposition{nil, randomDecomposition(rng, p.Vertices, plain.Arcs)} {
			positions, cost, err := combinatorial.TreewidthSteinerTree(t.Context(), p, d)
			_, unreachable := errors.AsType[*combinatorial.UnreachableError](err)
			if unreachable && math.IsInf(want, 1) {
				continue
			}
			var tree []model.Arc
			sum := 0.0
			for _, position := range positions {
				tree = append(tree, plain.Arcs[position])
				sum += plain.Arcs[position].Cost
			}
			reached := brute.Reach(p.Vertices, tree, p.Root)
			for v, price := range plain.VertexCosts {
				if reached[v] {
					sum += price
				}
			}
			missesOne := slices.ContainsFunc(p.Terminals, func(v int32) bool { return !reached[v] })
			if err != nil || float64(cost) != want || sum != want || missesOne {
				t.Fatalf("got %v at %d, %v, want %v for %+v with %v", tree, cost, err, want, p, d)
			}
		}
	}
}

func TestTreewidthCoverWithAGivenDecomposition(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 15))
	for range 300 {
		p := &model.CoverProblem{
			Digraph: model.Digraph{Names: make([]string, 9)},
			Targets: []int32{5, 6, 7, 8},
		}
		for head := int32(4); head < 9; head++ {
			p.Arcs = append(p.Arcs, model.Arc{Tail: rng.Int32N(min(head, 5)), Head: head})
			p.Arcs = append(p.Arcs, model.Arc{Tail: rng.Int32N(4), Head: head})
		}
		d := randomDecomposition(rng, 9, p.Arcs)
		got, err := combinatorial.TreewidthCover(t.Context(), graphOf(9, p.Arcs), p.Targets, d)
		if want := brute.Cover(p); err != nil || len(got.Sources) != want || got.Bound != want {
			t.Fatalf("got %+v, %v, want %d for %v", got, err, want, p.Arcs)
		}
	}
}

// band has an arc from each vertex to each of the next few, so its treewidth is their number.
func band(n, width int) (combinatorial.TreeProblem, combinatorial.Graph) {
	rng := rand.New(rand.NewPCG(16, 16))
	p := combinatorial.TreeProblem{Vertices: n}
	var arcs []model.Arc
	for v := range int32(n) {
		for tail := max(v-int32(width), 0); tail < v; tail++ {
			p.Arcs = append(p.Arcs, combinatorial.PricedArc{Tail: tail, Head: v, Cost: rng.Int64N(100)})
			arcs = append(arcs, model.Arc{Tail: tail, Head: v})
		}
		if (n-int(v))%3 == 1 {
			p.Terminals = append(p.Terminals, v)
		}
	}
	return p, graphOf(n, arcs)
}

func TestMinFill(t *testing.T) {
	_, g := band(300, 5)
	if _, err := combinatorial.MinFill(t.Context(), g, 4); !errors.Is(err, model.ErrNotApplicable) {
		t.Errorf("below the treewidth: got %v", err)
	}
	if _, err := combinatorial.MinFill(t.Context(), g, 5); err != nil {
		t.Errorf("at the treewidth: got %v", err)
	}
	rng := rand.New(rand.NewPCG(17, 17))
	for range 500 {
		n := rng.IntN(40)
		arcs := make([]model.Arc, n*rng.IntN(4))
		for i := range arcs {
			arcs[i] = model.Arc{Tail: rng.Int32N(int32(n)), Head: rng.Int32N(int32(n))}
		}
		g := graphOf(n, arcs)
		d, err := combinatorial.MinFill(t.Context(), g, math.MaxInt)
		err = errors.Join(err, treewidth.Validate(graph.Adjacency(g), d))
		if err != nil {
			t.Fatalf("%v for %v", err, arcs)
		}
	}
}

func TestWrongDecompositions(t *testing.T) {
	p, g := band(3, 1)
	path := [][2]int32{{0, 1}, {1, 2}}
	for name, d := range map[string]model.TreeDecomposition{
		"a vertex in no bag":   {Bags: [][]int32{{0, 1}}},
		"an arc in no bag":     {Bags: [][]int32{{0, 1}, {1}, {2}}, Links: path},
		"a vertex torn apart":  {Bags: [][]int32{{0, 1}, {0}, {1, 2}}, Links: path},
		"an unknown vertex":    {Bags: [][]int32{{0, 1, 2, 3}}},
		"too few links":        {Bags: [][]int32{{0, 1}, {1, 2}}},
		"a link to no bag":     {Bags: [][]int32{{0, 1}, {1, 2}}, Links: [][2]int32{{0, 2}}},
		"links that are round": {Bags: [][]int32{{0, 1}, {1, 2}, {}}, Links: [][2]int32{{0, 1}, {1, 0}}},
	} {
		_, _, err := combinatorial.TreewidthSteinerTree(t.Context(), p, &d)
		validateErr := treewidth.Validate(graph.Adjacency(g), &d)
		if !errors.Is(err, model.ErrInvalid) || !errors.Is(validateErr, model.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTreewidthSteinerTreeRefuses(t *testing.T) {
	wide, _ := band(20, 15)
	long, _ := band(500, 14)
	oneArc := func(tail, head int32, cost int64) combinatorial.TreeProblem {
		arc := combinatorial.PricedArc{Tail: tail, Head: head, Cost: cost}
		return combinatorial.TreeProblem{Vertices: 2, Arcs: []combinatorial.PricedArc{arc}}
	}
	for i, c := range []struct {
		p    combinatorial.TreeProblem
		want error
	}{
		{wide, model.ErrNotApplicable}, {long, model.ErrNotApplicable},
		{oneArc(0, 1, -1), model.ErrInvalid}, {oneArc(0, 1, math.MaxInt64), model.ErrInvalid},
		{oneArc(0, 2, 1), model.ErrInvalid}, {oneArc(1, 1, 1), model.ErrInvalid},
		{combinatorial.TreeProblem{}, model.ErrInvalid},
	} {
		if _, _, err := combinatorial.TreewidthSteinerTree(t.Context(), c.p, nil); !errors.Is(err, c.want) {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := combinatorial.TreewidthSteinerTree(ctx, long, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

// At a fixed width, the time for each vertex stays the same as the graph grows.
func BenchmarkTreewidthSteinerTree(b *testing.B) {
	for n := 1000; n <= 1_000_000; n *= 10 {
		b.Run(fmt.Sprintf("width=4/vertices=%d", n), func(b *testing.B) {
			p, _ := band(n, 4)
			for b.Loop() {
				if _, _, err := combinatorial.TreewidthSteinerTree(b.Context(), p, nil); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/vertex")
		})
	}
}
