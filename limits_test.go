package rmaopt_test

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestMethodsWithNoAnswerAtTheLimitGiveTheHeuristics(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []rmaopt.Method{rmaopt.Flow, rmaopt.FewLeaves} {
		result, err := rmaopt.Solve(ctx, generated(t, "path", 40, 1), rmaopt.Options{Method: method})
		if err != nil {
			t.Fatalf("%s: %v", method, err)
		}
		if result.Limit != model.LimitInterrupt || result.Method != string(rmaopt.Heuristic) {
			t.Errorf("%s: got %+v", method, result.Outcome)
		}
	}
}

// One dear offer makes the first unit so coarse that all other prices round to 0.
func TestAnInterruptKeepsWhatTheFinerUnitHasFound(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "staff", 300, 1)
	for i := range in.Offers {
		in.Offers[i].Cost /= 1000
	}
	in.Offers[0].Cost = 1e15
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen rmaopt.Progress
	result, err := rmaopt.Solve(ctx, in, rmaopt.Options{Certificate: true, Progress: func(p rmaopt.Progress) {
		seen = p
		if p.LowerBound > 0 {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if result.LowerBound == 0 || result.LowerBound < seen.LowerBound || provedBound(t, in, result) == 0 {
		t.Errorf("got %+v after %+v", result.Outcome, seen)
	}
}

// allOnOffer has no edge, and an offer for each pair.
func allOnOffer(lefts, rights int32, price func() float64) *model.Instance {
	in := &model.Instance{Left: brute.Names("u", int(lefts)), Right: brute.Names("w", int(rights))}
	for pair := range lefts * rights {
		e := model.Edge{Left: pair / rights, Right: pair % rights}
		in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: price()})
	}
	return in
}

func TestThreadsDoNotChangeWhichFreeOffersAreTaken(t *testing.T) {
	needHiGHS(t)
	// The pauses let the second thread run ahead of the search.
	paused := rmaopt.Options{Threads: 2, Progress: func(rmaopt.Progress) { time.Sleep(2 * time.Millisecond) }}
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 3))
		in := allOnOffer(20, 20, func() float64 { return float64(rng.IntN(30)) })
		one, two := solved(t, in, rmaopt.Options{Threads: 1}), solved(t, in, paused)
		if !cmp.Equal(one, two) {
			t.Fatalf("seed %d: %v with one thread, and %v with two", seed, one.Added, two.Added)
		}
	}
}

func TestAVertexWithNoEdgeIsProvedToNeedTwo(t *testing.T) {
	needHiGHS(t)
	for fail, sides := range map[model.Failure][2]int32{model.FailLeft: {21, 20}, model.FailRight: {20, 21}} {
		in := allOnOffer(sides[0], sides[1], func() float64 { return 7 })
		options := rmaopt.Options{Certificate: true}
		options.Fail = fail
		result := solved(t, in, options)
		if result.Cost != 2*20*7 || provedBound(t, in, result) != result.Cost {
			t.Errorf("%v: got %+v", fail, result.Outcome)
		}
	}
}

func TestTheHeuristicUsesCheapUnlistedPairs(t *testing.T) {
	in := &model.Instance{Left: brute.Names("u", 30), Right: brute.Names("w", 30), DefaultCost: new(0.0)}
	for v := range int32(30) {
		in.Offers = append(in.Offers, model.Offer{Edge: model.Edge{Left: v, Right: v}, Cost: 7})
	}
	if result := solved(t, in, rmaopt.Options{Method: rmaopt.Heuristic}); result.Cost != 0 {
		t.Errorf("got %+v", result.Outcome)
	}
}
