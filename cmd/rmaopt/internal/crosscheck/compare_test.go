package crosscheck

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestOurMethodsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 90 {
		in := brute.Random(rng, brute.Shape{
			Left: 1 + rng.IntN(4), Right: 1 + rng.IntN(4), Pricing: brute.Pricing(round % 3),
			Matched: rng.IntN(3) > 0, Safe: rng.IntN(3) == 0,
		})
		options := Options{
			Requirement: model.Requirement{Fail: model.Failure(rng.IntN(3))},
			TimeLimit:   time.Minute,
		}
		c, err := Compare(t.Context(), in, Entrants(), options)
		if err != nil || len(c.Disagreements) > 0 || c.Answers() < 2 {
			t.Fatalf("round %d: %v, %+v", round, err, c)
		}
	}
}

// square needs one of its two offers for k = 2, and the first is cheaper.
func square() *model.Instance {
	var b model.Builder
	b.AddEdge("a", "x")
	b.AddEdge("b", "y")
	b.AddEdge("a", "y")
	b.AddOffer("b", "x", 1)
	b.AddOffer("a", "z", 5)
	b.AddLeft("c")
	in, _ := b.Build()
	return in
}

func TestCompareCatchesLies(t *testing.T) {
	in := square()
	answer := func(status model.Status, cost, bound float64, added ...model.Offer) *model.Result {
		return &model.Result{
			Outcome: model.Outcome{Status: status, Cost: cost, LowerBound: bound},
			Added:   added,
		}
	}
	forged := answer(model.Optimal, 1, 1, in.Offers[0])
	forged.Certificate = &model.Certificate{K: 1, Unit: "1"}
	for want, lie := range map[string]struct {
		result *model.Result
		err    error
	}{
		"nothing costs less than 6, but the answer of brute-force costs 1": {
			result: answer(model.Optimal, 6, 6, in.Offers...),
		},
		"nothing costs less than 2":    {result: answer(model.Feasible, 6, 2, in.Offers...)},
		"do not make the graph robust": {result: answer(model.Optimal, 0, 0)},
		"cost 0.5, but they cost 1":    {result: answer(model.Optimal, 0.5, 0.5, in.Offers[0])},
		"its status is optimal":        {result: answer(model.Optimal, 1, 0, in.Offers[0])},
		"it says infeasible":           {result: answer(model.Infeasible, 0, 0)},
		"rejected":                     {result: forged},
		"liar failed: out of luck":     {err: errors.New("out of luck")},
	} {
		entrants := []Entrant{
			{Method: "liar",
				Solve: func(context.Context, *model.Instance, model.Requirement) (*model.Result, error) {
					return lie.result, lie.err
				}},
			{Method: "brute-force", Solve: byBruteForce},
		}
		c, err := Compare(t.Context(), in, entrants, Options{
			Requirement: model.Requirement{K: model.Exactly(2)},
			TimeLimit:   time.Minute,
		})
		if err != nil || len(c.Disagreements) != 1 || !strings.Contains(c.Disagreements[0], want) {
			t.Errorf("want %q, got %v, %q", want, err, c.Disagreements)
		}
	}
}

func TestSlowMethodIsStopped(t *testing.T) {
	slow := Entrant{Method: "slow",
		Solve: func(ctx context.Context, _ *model.Instance, _ model.Requirement) (*model.Result, error) {
			<-ctx.Done()
			return nil, ctx.Err()
		}}
	c, err := Compare(t.Context(), square(), []Entrant{slow}, Options{TimeLimit: time.Millisecond})
	if err != nil || c.Runs[0].Status != Stopped || len(c.Disagreements) > 0 || c.Answers() != 0 {
		t.Errorf("got %v, %+v", err, c)
	}
}

func TestSameSum(t *testing.T) {
	if !SameSum(0.30000000000000004, 0.3, 2) || SameSum(0.3000001, 0.3, 2) ||
		SameSum(1e15, 1e15+1, 1000) || SameSum(0, 1e-300, 5) {
		t.Error("only the rounding of a sum may be forgiven")
	}
}
