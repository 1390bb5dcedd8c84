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
	"github.com/rmaopt/rmaopt/model"
)

// cycleProblem asks for the cheapest offers that put each of n vertices on a cycle.
type cycleProblem struct {
	n        int
	existing []model.Arc
	offers   []combinatorial.PricedArc
}

func (p cycleProblem) solve(ctx context.Context) ([]int, error) {
	return combinatorial.FewLeaves(ctx, graphOf(p.n, p.existing), p.offers)
}

func (p cycleProblem) solvedBy(chosen []int) bool {
	arcs := slices.Clone(p.existing)
	for _, i := range chosen {
		arcs = append(arcs, model.Arc{Tail: p.offers[i].Tail, Head: p.offers[i].Head})
	}
	for v := range int32(p.n) {
		var successors []int32
		for _, arc := range arcs {
			if arc.Tail == v && arc.Head != v {
				successors = append(successors, arc.Head)
			}
		}
		if !brute.Reach(p.n, arcs, successors...)[v] {
			return false
		}
	}
	return true
}

// cost returns that of the answer of FewLeaves, which must be a solution, or +Inf.
func (p cycleProblem) cost(t *testing.T) (total float64) {
	t.Helper()
	chosen, err := p.solve(t.Context())
	if errors.Is(err, model.ErrInfeasible) {
		return math.Inf(1)
	}
	if err != nil || !p.solvedBy(chosen) || !slices.IsSorted(chosen) {
		t.Fatalf("%+v: got %v and %v, which is no solution", p, chosen, err)
	}
	for _, i := range chosen {
		total += float64(p.offers[i].Cost)
	}
	return total
}

func (p cycleProblem) compare(t *testing.T, seed uint64) {
	t.Helper()
	var costs []float64
	for _, offer := range p.offers {
		costs = append(costs, float64(offer.Cost))
	}
	if _, want := brute.Cheapest(costs, p.solvedBy); p.cost(t) != want {
		t.Fatalf("seed %d: %+v costs %v, want %v", seed, p, p.cost(t), want)
	}
}

func (p *cycleProblem) offerRandom(rng *rand.Rand, count int) {
	lowest := min(rng.Int64N(3), 1)
	spread := []int64{1, 3, 30}[rng.IntN(3)]
	for range count {
		p.offers = append(p.offers, combinatorial.PricedArc{
			Tail: rng.Int32N(int32(p.n)), Head: rng.Int32N(int32(p.n)), Cost: lowest + rng.Int64N(spread),
		})
	}
}

// armsProblem has paths that end in vertex 0, and no offers yet.
func armsProblem(n, arms int) cycleProblem {
	p := cycleProblem{n: n}
	for v := 1; v < n; v++ {
		p.existing = append(p.existing, model.Arc{Tail: int32(v), Head: int32(max(v-arms, 0))})
	}
	return p
}

// offerAll prices each pair by its distance along the arms.
func (p cycleProblem) offerAll(price func(jump float64) float64) cycleProblem {
	for tail := range int32(p.n) {
		for head := range int32(p.n) {
			cost := int64(price(math.Abs(float64(tail - head))))
			p.offers = append(p.offers, combinatorial.PricedArc{Tail: tail, Head: head, Cost: cost})
		}
	}
	return p
}

func TestFewLeavesOnAnyDigraph(t *testing.T) {
	for seed := range uint64(2500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := cycleProblem{n: 1 + rng.IntN(6)}
		for range rng.IntN(2 * p.n) {
			arc := model.Arc{Tail: rng.Int32N(int32(p.n)), Head: rng.Int32N(int32(p.n))}
			p.existing = append(p.existing, arc)
		}
		p.offerRandom(rng, 5+rng.IntN(12))
		p.compare(t, seed)
	}
}

// TestFewLeavesOnTrees directs the edges at random, and makes some vertices safe.
func TestFewLeavesOnTrees(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := armsProblem(5+rng.IntN(5), 1+rng.IntN(3))
		for i, arc := range p.existing {
			reverse := model.Arc{Tail: arc.Head, Head: arc.Tail}
			switch rng.IntN(8) {
			case 0:
				p.existing = append(p.existing, reverse)
			case 1:
				p.existing[i] = reverse
			}
		}
		p.offerRandom(rng, 18)
		p.compare(t, seed)
	}
}

// TestFewLeavesOnARing needs flips that gather many tokens: each path to or
// from any root runs through other critical vertices.
func TestFewLeavesOnARing(t *testing.T) {
	p := cycleProblem{n: 6}
	for v := range int32(p.n) {
		p.offers = append(p.offers, combinatorial.PricedArc{Tail: v, Head: (v + 1) % 6, Cost: 10},
			combinatorial.PricedArc{Tail: v ^ 1, Head: v, Cost: 11})
	}
	if got := p.cost(t); got != 60 {
		t.Errorf("got %v, want 60 for the ring and not 63 for three short cycles", got)
	}
}

func TestFewLeavesLimits(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	ring := func(n, arms int, cost int64) cycleProblem {
		p := armsProblem(n, arms)
		for v := range int32(n) {
			p.offers = append(p.offers, combinatorial.PricedArc{Head: v, Cost: cost})
		}
		return p
	}
	for i, c := range []struct {
		ctx context.Context
		p   cycleProblem
		err error
	}{
		{t.Context(), cycleProblem{}, nil},
		{t.Context(), ring(2000, 1, 1), nil},
		{t.Context(), ring(2001, 1, 1), model.ErrNotApplicable},
		{t.Context(), ring(92, 2, 1), model.ErrNotApplicable},
		{t.Context(), ring(1000, 999, 1), model.ErrNotApplicable},
		{t.Context(), ring(3, 1, math.MaxInt64), model.ErrNotApplicable},
		{t.Context(), ring(3, 1, -1), model.ErrInvalid},
		{t.Context(), cycleProblem{n: 1, offers: []combinatorial.PricedArc{{Head: 1}}}, model.ErrInvalid},
		{t.Context(), armsProblem(3, 1), model.ErrInfeasible},
		{stopped, ring(9, 2, 1), context.Canceled},
	} {
		if _, err := c.p.solve(c.ctx); !errors.Is(err, c.err) {
			t.Errorf("case %d: got %v, want %v", i, err, c.err)
		}
	}
}

func BenchmarkFewLeavesAtItsLimit(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, size := range [][2]int{{1000, 1}, {91, 2}, {31, 3}, {18, 4}, {13, 5}, {10, 6}, {9, 7}} {
		for _, pricing := range []struct {
			name  string
			price func(jump float64) float64
		}{
			{"convex", func(jump float64) float64 {
				return math.Pow(1+jump/float64(size[1]), 1.5) * (5 + 10*rng.Float64())
			}},
			{"concave", func(jump float64) float64 { return math.Sqrt(1+jump) * (100 + 10*rng.Float64()) }},
		} {
			name := fmt.Sprintf("%d vertices on %d paths, %s", size[0], size[1], pricing.name)
			b.Run(name, func(b *testing.B) {
				p := armsProblem(size[0], size[1]).offerAll(pricing.price)
				for b.Loop() {
					if _, err := p.solve(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func ExampleFewLeaves() {
	path, _ := combinatorial.NewGraph(4, []model.Arc{
		{Tail: 0, Head: 1}, {Tail: 1, Head: 2}, {Tail: 2, Head: 3},
	})
	offers := []combinatorial.PricedArc{
		{Tail: 3, Head: 0, Cost: 9}, {Tail: 1, Head: 0, Cost: 3}, {Tail: 3, Head: 2, Cost: 4},
	}
	fmt.Println(combinatorial.FewLeaves(context.Background(), path, offers))
	// Output: [1 2] <nil>
}
