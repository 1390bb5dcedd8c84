package mincut

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func capacityOf(links []Link, side Side) int64 {
	return capacityLeaving(links, func(v int32) bool { return slices.Contains(side.Set, v) != side.Entering })
}

func randomSet(rng *rand.Rand, size int32) (set []int32) {
	for v := range size {
		if rng.IntN(2) == 0 {
			set = append(set, v)
		}
	}
	return set
}

func randomContraction(rng *rand.Rand, vertices, parts int) *Contraction {
	partOf := make([]int32, vertices)
	for i, v := range rng.Perm(vertices) {
		partOf[v] = rng.Int32N(int32(parts))
		if i < parts {
			partOf[v] = int32(i)
		}
	}
	return Contract(partOf, parts)
}

func TestExpandingACutKeepsItsCapacity(t *testing.T) {
	const vertices, parts = 9, 5
	rng := rand.New(rand.NewPCG(7, 7))
	for range 500 {
		links := randomLinks(rng, vertices, 30)
		c := randomContraction(rng, vertices, parts)
		side := Side{Set: randomSet(rng, parts), Entering: rng.IntN(2) == 0}
		want := capacityOf(c.Links(links), side)
		whole, smaller := c.Expand(side), c.ExpandSmaller(side)
		if capacityOf(links, whole) != want || capacityOf(links, smaller) != want {
			t.Fatalf("%v or %v has not the capacity %d in %v", whole, smaller, want, links)
		}
		if 2*len(smaller.Set) > vertices {
			t.Fatalf("%v is the larger side", smaller)
		}
	}
}

func TestSplitsAgainstTheDefinition(t *testing.T) {
	const vertices, parts = 7, 5
	rng := rand.New(rand.NewPCG(8, 8))
	for range 500 {
		c := randomContraction(rng, vertices, parts)
		set := randomSet(rng, vertices)
		want := false
		for _, v := range set {
			for w := range int32(vertices) {
				want = want || c.PartOf(v) == c.PartOf(w) && !slices.Contains(set, w)
			}
		}
		if c.Splits(set) != want {
			t.Fatalf("Splits(%v) is not %v for %v", set, want, c.partOf)
		}
	}
}
