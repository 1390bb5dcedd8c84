package mincut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
)

// wholeLinks draws a network from vertex 0 to the last one, with capacities of up to so many units.
func wholeLinks(rng *rand.Rand, vertices, count int, heaviest int64) []Link {
	links := randomLinks(rng, vertices, count)
	for i := range links {
		links[i].Forward = (1 + rng.Int64N(heaviest)) * One
	}
	return links
}

func TestInterdictAgreesWithTryingAllLosses(t *testing.T) {
	const cases, vertices = 1500, 6
	rng := rand.New(rand.NewPCG(3, 3))
	harmed := 0
	for range cases {
		heaviest := 1 + rng.Int64N(3)
		links := wholeLinks(rng, vertices, 30+rng.IntN(15), heaviest)
		wanted := Interdiction{Losses: 1 + rng.IntN(3), Heaviest: heaviest * One}
		for link := range int32(len(links)) {
			if rng.IntN(3) == 0 {
				wanted.Losable = append(wanted.Losable, link)
			}
		}
		n := NewNetwork(vertices, links)
		k := n.Saturate(t.Context(), 0, vertices-1, (1+rng.Int64N(3*heaviest))*One)

		isHarmed := false
		for lost := range brute.Subsets(wanted.Losable, min(wanted.Losses, len(wanted.Losable))) {
			rest := slices.Clone(links)
			for _, link := range lost {
				rest[link].Forward = 0
			}
			isHarmed = isHarmed || NewNetwork(vertices, rest).Saturate(t.Context(), 0, vertices-1, k) < k
		}
		sides, _ := n.Interdict(t.Context(), wanted)
		if isHarmed != (len(sides) > 0) {
			t.Fatalf("harmed is %v, but there are %d cuts: %+v in %v", isHarmed, len(sides), wanted, links)
		}
		if isHarmed {
			harmed++
		}
	}
	if harmed < cases/10 || harmed > cases*9/10 {
		t.Errorf("%d of %d cases were harmed", harmed, cases)
	}
}
