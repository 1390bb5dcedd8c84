package brute

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

// The two definitions share no code: one augments a matching, the other tries all cuts.
func TestBothDefinitionsAgreeOnMatchings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		in := Random(rng, Shape{Left: 1 + rng.IntN(5), Right: 1 + rng.IntN(5), Matched: true, Safe: true})
		k := rng.IntN(min(len(in.Left), len(in.Right)) + 1)
		req := model.Requirement{K: model.Exactly(k), Fail: model.Failure(rng.IntN(3))}
		if got, want := Survives(in, req, nil), Robust(in, k, req.Fail, nil); got != want {
			t.Fatalf("%+v with %+v: survives is %v, robust is %v", in, req, got, want)
		}
	}
}

func TestRandomRostersAreValidAndVaried(t *testing.T) {
	const count = 300
	rng := rand.New(rand.NewPCG(3, 4))
	infeasible, paying := 0, 0
	for range count {
		in, req := RandomRoster(rng, 16)
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		if err := in.ValidateRequirement(req); err != nil {
			t.Fatal(err)
		}
		switch _, cost := Solve(in, req); {
		case math.IsInf(cost, 1):
			infeasible++
		case cost > 0:
			paying++
		}
	}
	if infeasible < count/10 || paying < count/3 {
		t.Errorf("of %d cases, %d are infeasible and %d cost something", count, infeasible, paying)
	}
}
