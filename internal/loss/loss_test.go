package loss_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/model"
)

// randomInstance has safe marks of all three kinds in any order. Those of vertices may repeat.
func randomInstance(rng *rand.Rand) *model.Instance {
	lefts, rights := 1+rng.IntN(4), 1+rng.IntN(4)
	in := &model.Instance{Left: make([]string, lefts), Right: make([]string, rights)}
	for range rng.IntN(4) {
		in.SafeLeft = append(in.SafeLeft, rng.Int32N(int32(lefts)))
		in.SafeRight = append(in.SafeRight, rng.Int32N(int32(rights)))
	}
	safeShare := rng.Float64()
	for _, i := range rng.Perm(lefts * rights) {
		pair := model.Edge{Left: int32(i / rights), Right: int32(i % rights)}
		if rng.IntN(2) == 0 {
			in.Edges = append(in.Edges, pair)
		} else {
			in.Offers = append(in.Offers, model.Offer{Edge: pair, Cost: 1})
		}
		if rng.Float64() < safeShare {
			in.SafeEdges = append(in.SafeEdges, pair)
		}
	}
	return in
}

func TestAgainstTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		in := randomInstance(rng)
		for _, fail := range []model.Failure{model.FailEdge, model.FailLeft, model.FailRight} {
			checkSet(t, in, fail)
		}
	}
}

func checkSet(t *testing.T, in *model.Instance, fail model.Failure) {
	t.Helper()
	set := loss.Of(in, fail)
	pairs := slices.Clone(in.Edges)
	safeOffers := 0
	for _, offer := range in.Offers {
		pairs = append(pairs, offer.Edge)
		if fail == model.FailEdge && slices.Contains(in.SafeEdges, offer.Edge) {
			safeOffers++
		}
	}
	vertices := map[int32]bool{}
	for _, pair := range pairs {
		edge := fail == model.FailEdge && !slices.Contains(in.SafeEdges, pair)
		left := fail == model.FailLeft && !slices.Contains(in.SafeLeft, pair.Left)
		right := fail == model.FailRight && !slices.Contains(in.SafeRight, pair.Right)
		want := [...]bool{edge, left, right, edge || left || right}
		got := [...]bool{
			set.HasEdge(pair), set.HasLeft(pair.Left), set.HasRight(pair.Right), set.Threatens(pair),
		}
		if got != want {
			t.Fatalf("%+v, fail %v, pair %v: got %v, want %v", in, fail, pair, got, want)
		}
		if left {
			vertices[pair.Left] = true
		}
		if right {
			vertices[pair.Right] = true
		}
	}
	if set.Vertices() != len(vertices) || set.SafeOffers() != safeOffers {
		t.Fatalf("%+v, fail %v: %d losable vertices and %d safe offers, want %d and %d",
			in, fail, set.Vertices(), set.SafeOffers(), len(vertices), safeOffers)
	}
}
