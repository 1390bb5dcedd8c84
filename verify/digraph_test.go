package verify

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func randomDigraph(rng *rand.Rand, n, arcs int) model.Digraph {
	g := model.Digraph{Names: brute.Names("v", n)}
	for range arcs {
		g.Arcs = append(g.Arcs, model.Arc{
			Tail: int32(rng.IntN(n)), Head: int32(rng.IntN(n)), Cost: float64(rng.IntN(4)),
		})
	}
	return g
}

func requireAccepted(t *testing.T, want bool, err error, problem any) {
	t.Helper()
	if want && err != nil || !want && !errors.Is(err, ErrRejected) {
		t.Fatalf("got %v, want accepted = %v for %+v", err, want, problem)
	}
}

func TestSteinerAgainstReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 600 {
		n := 1 + rng.IntN([]int{6, 300}[round%2])
		p := &model.SteinerProblem{
			Digraph: randomDigraph(rng, n, rng.IntN(2*n)), VertexCosts: slices.Repeat([]float64{10}, n),
		}
		arcs := p.Arcs[:len(p.Arcs)*3/4]
		used := map[int32]bool{}
		want := 0.0
		connected := true
		for _, arc := range arcs {
			used[arc.Tail] = true
			used[arc.Head] = true
			want += arc.Cost
		}
		// At most one pair has no path, so that missing any one shows.
		for stray := rng.IntN(4 * n); len(p.Pairs) < n; stray-- {
			pair := model.Pair{Source: int32(rng.IntN(n)), Target: int32(rng.IntN(n))}
			reached := brute.Reach(n, arcs, pair.Source)
			for stray != 0 && !reached[pair.Target] {
				pair.Target = (pair.Target + 1) % int32(n)
			}
			p.Pairs = append(p.Pairs, pair)
			connected = connected && reached[pair.Target]
			used[pair.Source], used[pair.Target] = true, true
		}
		cost, err := Steiner(p, arcs)
		requireAccepted(t, connected, err, p)
		want += 10 * float64(len(used))
		if connected && cost != want {
			t.Fatalf("got %v, want %v for %+v", cost, want, p)
		}
	}
}

func TestSteinerArcsMustBeInTheProblem(t *testing.T) {
	arc := model.Arc{Head: 1, Cost: 0.1}
	p := &model.SteinerProblem{
		Digraph: model.Digraph{Names: brute.Names("v", 2), Arcs: []model.Arc{arc, arc}},
	}
	for _, arcs := range [][]model.Arc{{arc, arc, arc}, {{Head: 1}}, {{Tail: 1, Cost: 0.1}}, {{Head: 2}}} {
		_, err := Steiner(p, arcs)
		requireAccepted(t, false, err, arcs)
	}
	if cost := must(Steiner(p, p.Arcs)); cost != 0.2 {
		t.Errorf("two parallel arcs cost %v", cost)
	}
}

func TestCoverAndConnectedAgainstReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 3000 {
		n := 1 + rng.IntN(5)
		p := &model.CoverProblem{Digraph: randomDigraph(rng, n, rng.IntN(n+2))}
		if rng.IntN(2) == 0 {
			p.Targets = []int32{int32(rng.IntN(n))}
		}
		added := randomDigraph(rng, n, rng.IntN(3*n)).Arcs
		sources := []int32{int32(rng.IntN(n)), int32(rng.IntN(n))}[:rng.IntN(3)]
		covers := len(slices.Compact(slices.Clone(sources))) == len(sources) &&
			!slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool {
				return slices.Contains(sources, arc.Head)
			})
		strong := true
		for v := range int32(n) {
			sink := !slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool { return arc.Tail == v })
			if p.Targets == nil && sink || slices.Contains(p.Targets, v) {
				covers = covers && brute.Reach(n, p.Arcs, sources...)[v]
			}
			strong = strong && !slices.Contains(brute.Reach(n, slices.Concat(p.Arcs, added), v), false)
		}
		requireAccepted(t, covers, Cover(p, sources), p)
		requireAccepted(t, strong, Connected(&p.Digraph, added), p)
	}
	requireRejected(t, Cover(&model.CoverProblem{}, []int32{0}), "outside")
	requireRejected(t, Connected(&model.Digraph{}, []model.Arc{{}}), "outside")
}

func TestNilDigraphsAreInvalid(t *testing.T) {
	_, err := Steiner(nil, nil)
	for _, err := range []error{err, Cover(nil, nil), Connected(nil, nil)} {
		if !errors.Is(err, model.ErrInvalid) {
			t.Errorf("got %v", err)
		}
	}
}
