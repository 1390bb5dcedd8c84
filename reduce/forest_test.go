package reduce

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestSteinerForestAgainstBruteForce(t *testing.T) {
	bought := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		in := &model.Instance{
			Left:        brute.Names("u", 3+rng.IntN(2)),
			Right:       brute.Names("w", 3),
			DefaultCost: new(math.Inf(1)),
		}
		for u := range int32(len(in.Left)) {
			for w := range int32(len(in.Right)) {
				e := model.Edge{Left: u, Right: w}
				draw := rng.IntN(6)
				switch {
				case u == w || draw == 0:
					in.Edges = append(in.Edges, e)
				case draw > 1:
					in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: float64(rng.IntN(9))})
				}
			}
		}
		fail := model.Failure(rng.IntN(2))
		_, optimum := brute.Augment(in, 3, fail)
		if math.IsInf(optimum, 1) {
			continue
		}
		forest, err := ToSteinerForest(t.Context(), in, model.Requirement{Fail: fail})
		if err != nil {
			t.Fatal(err)
		}
		cheapest := math.Inf(1)
		for set := range 1 << len(forest.Problem.Arcs) {
			var arcs []model.Arc
			cost := 0.0
			for i, arc := range forest.Problem.Arcs {
				if set>>i&1 == 1 {
					arcs = append(arcs, arc)
					cost += arc.Cost
				}
			}
			if cost >= cheapest {
				continue
			}
			added, err := forest.Back(arcs)
			if errors.Is(err, model.ErrInvalid) {
				continue
			}
			if err != nil || !brute.Robust(in, 3, fail, added) {
				t.Fatalf("seed %d: %v lead back to %v, %v", seed, arcs, added, err)
			}
			cheapest = cost
			bought += len(added)
		}
		if cheapest != optimum {
			t.Errorf("seed %d: the forest costs %v, and the instance %v", seed, cheapest, optimum)
		}
	}
	if bought < 100 {
		t.Errorf("only %d edges were bought", bought)
	}
}
