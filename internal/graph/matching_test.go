package graph

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func checkMatching(t *testing.T, neighbours Adjacency, m Matching) {
	t.Helper()
	edges := m.Edges()
	for _, e := range edges {
		if m.LeftOf[e.Right] != e.Left || !slices.Contains(neighbours.Of(e.Left), e.Right) {
			t.Fatalf("%v does not belong in %+v", e, m)
		}
	}
	exposed := func(u int32) bool { return u == model.None }
	matchedRights := len(slices.DeleteFunc(slices.Clone(m.LeftOf), exposed))
	if len(edges) != m.Size || matchedRights != m.Size {
		t.Fatalf("size %d, but %d left and %d right vertices are matched", m.Size, len(edges), matchedRights)
	}
}

func TestMatchingIsLargest(t *testing.T) {
	variants := map[string]func(Adjacency, int) Matching{
		"whole": func(a Adjacency, rights int) Matching {
			m, _ := MaximumMatching(t.Context(), a, rights)
			return m
		},
	}
	// Karp and Sipser's rule leaves the later stages little to do, so they also run without it.
	for name, pushRounds := range map[string]int{"paths": 0, "pushes, then paths": 1, "pushes": 1 << 30} {
		variants[name] = func(a Adjacency, rights int) Matching {
			m := newMatcher(a, rights)
			m.augment(t.Context(), pushRounds)
			return m.Matching
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		lefts := rng.IntN(60)
		rights := max(lefts+rng.IntN(9)-4, 1)
		in := &model.Instance{Left: make([]string, lefts), Right: make([]string, rights)}
		for range lefts * rng.IntN(9) / 2 {
			edge := model.Edge{Left: rng.Int32N(int32(lefts)), Right: rng.Int32N(int32(rights))}
			in.Edges = append(in.Edges, edge)
		}
		neighbours := Neighbours(lefts, in.Edges)
		want := brute.Largest(in, in.Edges)
		for name, match := range variants {
			m := match(neighbours, rights)
			checkMatching(t, neighbours, m)
			if m.Size != want {
				t.Fatalf("%s: size %d, want %d, on %v", name, m.Size, want, in.Edges)
			}
		}
	}
}

// planted returns a perfect matching and two more edges for each left vertex, all shuffled.
func planted(n int, extra func(rng *rand.Rand, u, i int) (int, int)) Adjacency {
	rng := rand.New(rand.NewPCG(2, 2))
	left, right := rng.Perm(n), rng.Perm(n)
	var edges []model.Edge
	for u := range n {
		edges = append(edges, model.Edge{Left: int32(left[u]), Right: int32(right[u])})
		for i := range 2 {
			if a, b := extra(rng, u, i); b < n {
				edges = append(edges, model.Edge{Left: int32(left[a]), Right: int32(right[b])})
			}
		}
	}
	rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return Neighbours(n, edges)
}

var plantedFamilies = map[string]func(n int) Adjacency{
	"scatter": func(n int) Adjacency {
		return planted(n, func(rng *rand.Rand, _, _ int) (int, int) { return rng.IntN(n), rng.IntN(n) })
	},
	"ladder": func(n int) Adjacency {
		return planted(n, func(_ *rand.Rand, u, i int) (int, int) { return u, u + i + 1 })
	},
	"ring": func(n int) Adjacency {
		return planted(n, func(rng *rand.Rand, u, _ int) (int, int) { return u, (u + rng.IntN(20)) % n })
	},
}

func TestMatchingFindsPlanted(t *testing.T) {
	const n = 30_000
	for name, family := range plantedFamilies {
		neighbours := family(n)
		m, err := MaximumMatching(t.Context(), neighbours, n)
		checkMatching(t, neighbours, m)
		if err != nil || m.Size != n {
			t.Errorf("%s: size %d, error %v", name, m.Size, err)
		}
	}
}

func TestMatchingHeedsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	neighbours := plantedFamilies["scatter"](100)
	m, err := MaximumMatching(ctx, neighbours, 100)
	checkMatching(t, neighbours, m)
	if !errors.Is(err, context.Canceled) || m.Size == 100 {
		t.Errorf("size %d, error %v", m.Size, err)
	}
}

func BenchmarkMaximumMatching(b *testing.B) {
	const n = 1_000_000
	for name, family := range plantedFamilies {
		b.Run(name, func(b *testing.B) {
			neighbours := family(n)
			b.ReportAllocs()
			for b.Loop() {
				if m, err := MaximumMatching(b.Context(), neighbours, n); err != nil || m.Size != n {
					b.Fatal(m.Size, err)
				}
			}
		})
	}
}
