package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExitsAgainstTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n := 1 + rng.Int32N(300)
		var near, far []int32
		for range 3 * n {
			near = append(near, rng.Int32N(n))
			far = append(far, rng.Int32N(n))
		}
		from := rng.Int32N(n)
		spans := []Span{{from, from + 1 + rng.Int32N(n-from)}}
		want := slices.DeleteFunc(Sequence(0, len(near)), func(arc int32) bool {
			return !InSpans(spans, near[arc]) || InSpans(spans, far[arc])
		})
		got := NewExits(Buckets(int(n), near), near, far).Append(nil, spans[0])
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("%v of %d: got %v, want %v", spans, n, got, want)
		}
	}
}

func TestClustersCutTheLightTies(t *testing.T) {
	const rings, length = 6, 16
	var ties []Tie
	for v := range int32(rings * length) {
		first := v / length * length
		ties = append(ties, Tie{[2]int32{v, first + (v+1)%length}, 1000})
		ties = append(ties, Tie{[2]int32{v, (v + length) % (rings * length)}, 1})
	}
	cluster, count := Clusters(rings*length, ties, length)
	for v := range cluster {
		if count != rings || cluster[v] != cluster[v/length*length] {
			t.Fatalf("%d clusters: %v", count, cluster)
		}
	}
}
