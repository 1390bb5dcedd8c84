package mincut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func randomLinks(rng *rand.Rand, vertices, count int) (links []Link) {
	for range count {
		link := Link{
			Tail:    rng.Int32N(int32(vertices)),
			Head:    rng.Int32N(int32(vertices)),
			Forward: One / (1 << rng.IntN(3)),
		}
		if link.Tail != link.Head {
			links = append(links, link)
		}
	}
	return links
}

func capacityLeaving(links []Link, inside func(v int32) bool) (capacity int64) {
	for _, link := range links {
		if inside(link.Tail) && !inside(link.Head) {
			capacity += link.Forward
		}
	}
	return capacity
}

func TestSaturateEqualsTheSmallestCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		links, smallest := randomLinks(rng, 7, 20), int64(1<<40)
		for set := 1; set < 1<<6; set += 2 {
			smallest = min(smallest, capacityLeaving(links, func(v int32) bool { return set>>v&1 == 1 }))
		}
		if sent := NewNetwork(7, links).Saturate(t.Context(), 0, 6, 1<<40); sent != smallest {
			t.Fatalf("sent %d, and the smallest cut is %d: %v", sent, smallest, links)
		}
	}
}

// longChains puts a path of solid links into most links, so that only the kernel can decide a pair.
func longChains(rng *rand.Rand, vertices int, short []Link) (links []Link, count int) {
	next := int32(vertices)
	for _, link := range short {
		for range rng.IntN(3) * nearby / 4 {
			links, link.Tail = append(links, Link{Tail: link.Tail, Head: next, Forward: One}), next
			next++
		}
		links = append(links, link)
	}
	return links, int(next)
}

func TestSeparateFindsOnlyTrueCutsAndMissesNone(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	violatedCases := 0
	const cases = 400
	for range cases {
		links, n := longChains(rng, 5, randomLinks(rng, 5, 25))
		var pairs []model.Pair
		violated := false
		for range 1 + rng.IntN(3) {
			link := links[rng.IntN(len(links))]
			pair := model.Pair{
				Source: link.Head,
				Target: []int32{link.Tail, rng.Int32N(int32(n))}[rng.IntN(2)],
			}
			if pair.Source != pair.Target {
				pairs = append(pairs, pair)
				violated = violated ||
					NewNetwork(n, links).Saturate(t.Context(), pair.Source, pair.Target, One) < One
			}
		}
		sides, _ := NewNetwork(n, links).Separate(t.Context(), Connectivity{Pairs: pairs, Units: 1})
		if violated != (len(sides) > 0) {
			t.Fatalf("violated is %v, but there are %d cuts", violated, len(sides))
		}
		for _, side := range sides {
			inside := slices.Repeat([]bool{side.Entering}, n)
			for _, v := range side.Set {
				inside[v] = !side.Entering
			}
			divides := slices.ContainsFunc(
				pairs,
				func(p model.Pair) bool { return inside[p.Source] && !inside[p.Target] },
			)
			if capacity := capacityLeaving(links, func(v int32) bool { return inside[v] }); !divides ||
				capacity >= One {
				t.Fatalf("a side has the capacity %d, and divides a pair: %v", capacity, divides)
			}
		}
		if violated {
			violatedCases++
		}
	}
	if violatedCases < cases/10 || violatedCases > cases*9/10 {
		t.Errorf("%d of %d cases were violated", violatedCases, cases)
	}
}

// No pair on a long ring is decided nearby, so the first pass is cut short.
func TestSeparateFindsTheOneWeakLinkOfALongRing(t *testing.T) {
	const n, weak = 3000, 1234
	var links []Link
	var pairs []model.Pair
	for v := range int32(n) {
		links = append(links, Link{Tail: v, Head: (v + 1) % n, Forward: One})
		pairs = append(pairs, model.Pair{Source: (v + n/2) % n, Target: v})
	}
	wanted := Connectivity{Pairs: pairs, Units: 1}
	if sides, _ := NewNetwork(n, links).Separate(t.Context(), wanted); len(sides) > 0 {
		t.Errorf("a whole ring has %d cuts", len(sides))
	}
	links[weak].Forward = One / 2
	sides, _ := NewNetwork(n, links).Separate(t.Context(), wanted)
	if len(sides) == 0 || capacityOf(links, sides[0]) != One/2 {
		t.Errorf("none of %d cuts is the weak link", len(sides))
	}
}
