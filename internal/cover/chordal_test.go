package cover

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

func randomBipartite(rng *rand.Rand) example {
	sources, targets := 1+rng.IntN(12), 1+rng.IntN(12)
	density := rng.Float64()
	return newExample(sources+targets, nil, func(add func(tail, head int)) {
		for s := range sources {
			for t := range targets {
				if rng.Float64() < density {
					add(s, sources+t)
				}
			}
		}
	})
}

func TestOrderIsDoublyLexical(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	for range 3000 {
		e := randomBipartite(rng)
		m, err := Flatten(t.Context(), e.dag, e.Targets)
		if err != nil {
			t.Fatal(err)
		}
		m, err = m.ordered(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, lines := range []graph.Adjacency{m.Rows, m.Columns} {
			numbers := make([]uint64, lines.Len())
			for i := range numbers {
				for _, digit := range lines.Of(int32(i)) {
					numbers[i] |= 1 << digit
				}
			}
			if !slices.IsSorted(numbers) {
				t.Fatalf("%b does not rise, for %v", numbers, e.Arcs)
			}
		}
	}
}

// Both outcomes carry a proof, so no other test of total balance is needed.
func TestChordalGivesAPackingOrACycle(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	packings, longCycles := 0, 0
	for round := range 6000 {
		e := []func(*rand.Rand) example{randomBipartite, randomLayers}[round%2](rng)
		reaches := func(s, target int32) bool { return brute.Reach(len(e.Names), e.Arcs, s)[target] }
		sources, packing, err := SolveChordal(t.Context(), e.dag, e.Targets)
		if cycle, ok := errors.AsType[*model.UnbalancedError](err); ok {
			n := len(cycle.Sources)
			for i, target := range cycle.Targets {
				for j, s := range cycle.Sources {
					if n < 3 || len(cycle.Targets) != n || reaches(s, target) != (j == i || j == (i+1)%n) {
						t.Fatalf("%#v is no cycle without a chord in %v", cycle, e.Arcs)
					}
				}
			}
			longCycles += min(n-3, 1)
			continue
		}
		if err != nil || len(packing) != len(sources) || !e.covers(sources) {
			t.Fatalf("got %v, %v, %v for %v", sources, packing, err, e.Arcs)
		}
		for _, s := range Sources(e.dag) {
			reached := func(target int32) bool { return reaches(s, target) }
			missed := slices.DeleteFunc(slices.Clone(packing), reached)
			if len(missed) < len(packing)-1 {
				t.Fatalf("source %d reaches two of %v in %v", s, packing, e.Arcs)
			}
		}
		packings++
	}
	if packings < 1000 || longCycles < 50 {
		t.Errorf("only %d packings and %d long cycles", packings, longCycles)
	}
}
