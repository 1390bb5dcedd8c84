package rmaopt_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

var (
	soakInstances = flag.Int("instances", 1500, "the number of instances in the soak test")
	soakSeed      = flag.Uint64("seed", 0, "the seed of the first instance in the soak test")
)

// tinyMatching draws from every combination of shape, k, failure, pricing and safe marks.
func tinyMatching(seed uint64) (*model.Instance, model.Requirement) {
	rng := rand.New(rand.NewPCG(seed, 7))
	shape := brute.Shape{
		Left: 1 + rng.IntN(5), Pricing: brute.Pricing(rng.IntN(3)),
		Matched: rng.IntN(2) == 0, Safe: rng.IntN(3) == 0,
	}
	shape.Right = shape.Left
	if rng.IntN(2) == 0 {
		shape.Right = 1 + rng.IntN(5)
	}
	in := brute.Random(rng, shape)
	k := min(shape.Left, shape.Right)
	switch rng.IntN(6) {
	case 0:
		k = rng.IntN(k + 1)
	case 1:
		k = brute.Largest(in, in.Edges)
	}
	failures := []model.Failure{model.FailEdge, model.FailEdge, model.FailLeft, model.FailRight}
	req := model.Requirement{K: model.Exactly(k), Fail: failures[rng.IntN(4)]}
	if rng.IntN(6) == 0 {
		brute.ForbidSome(rng, in)
	}
	return in, req
}

func tinyRoster(seed uint64) (*model.Instance, model.Requirement) {
	rng := rand.New(rand.NewPCG(seed, 8))
	in, req := brute.RandomRoster(rng, 16)
	if rng.IntN(4) == 0 {
		brute.LimitNew(rng, in)
	}
	return in, req
}

// TestSoak runs every method and back end against brute force. make soak runs it on many more instances.
func TestSoak(t *testing.T) {
	needHiGHS(t)
	t.Run("matchings", func(t *testing.T) { soak(t, tinyMatching, rmaopt.Methods()) })
	t.Run("rosters", func(t *testing.T) {
		soak(t, tinyRoster, []rmaopt.Method{rmaopt.Auto, rmaopt.Cuts, rmaopt.Flow, rmaopt.Heuristic})
	})
}

// soak tries all methods, and expects the given ones to buy something now and then.
func soak(t *testing.T, draw func(uint64) (*model.Instance, model.Requirement), expected []rmaopt.Method) {
	backends := availableBackends(t)
	applied := map[rmaopt.Method]int{}
	for seed := *soakSeed; seed < *soakSeed+uint64(*soakInstances); seed++ {
		in, req := draw(seed)
		_, optimum := brute.Solve(in, req)
		for _, method := range rmaopt.Methods() {
			options := rmaopt.Options{
				Requirement: req, Method: method, Certificate: true,
				Solver: backends[seed%uint64(len(backends))],
			}
			result, err := rmaopt.Solve(t.Context(), in, options)
			// Within caps the heuristic may find no plan.
			mayRefuse := !isGeneral(method) || method == rmaopt.Heuristic && in.MaxNew != nil
			if errors.Is(err, model.ErrNotApplicable) && mayRefuse {
				continue
			}
			if err == nil {
				err = compare(t, in, options, result, optimum)
			}
			if err != nil {
				t.Fatalf(
					"seed %d, %s on %s, %+v: %v\n%+v",
					seed,
					method,
					options.Solver.Name(),
					req,
					err,
					*in,
				)
			}
			if result.Cost > 0 {
				applied[method]++
			}
		}
	}
	t.Logf("%d instances; answers that cost something, by method: %v", *soakInstances, applied)
	for _, method := range expected {
		if applied[method] < *soakInstances/100 {
			t.Errorf("%s had something to buy on only %d instances", method, applied[method])
		}
	}
}

func isGeneral(method rmaopt.Method) bool {
	return method == rmaopt.Auto || method == rmaopt.Cuts ||
		method == rmaopt.Flow || method == rmaopt.Heuristic
}

func compare(
	t *testing.T, in *model.Instance, options rmaopt.Options, result *model.Result, optimum float64,
) error {
	if (result.Status == model.Infeasible) != math.IsInf(optimum, 1) {
		return fmt.Errorf("status %s, but the optimum is %v", result.Status, optimum)
	}
	if result.Status == model.Infeasible {
		if (result.Obstacle == nil) == (result.Shortfall == nil) {
			return errors.New("there is not just one of obstacle and shortfall")
		}
		return nil
	}
	exact := options.Method != rmaopt.Heuristic && options.Method != rmaopt.Greedy
	proved := provedBound(t, in, result)
	switch {
	case !brute.Survives(in, options.Requirement, edgesOf(result)):
		return fmt.Errorf("%v is not robust", result.Added)
	case excludes(result.Outcome, optimum) || exact && result.Status != model.Optimal:
		return fmt.Errorf("%+v, but the optimum is %v", result.Outcome, optimum)
	case proved > optimum || exact && proved < optimum:
		return fmt.Errorf("the certificate proves %v, and the optimum is %v", proved, optimum)
	}
	return nil
}

// A start that has a forbidden pair is completed with unlisted ones, and none may be listed again.
func TestUnlistedPairsAreNotBoughtTwice(t *testing.T) {
	needHiGHS(t)
	for _, price := range []float64{1, 2, 3} {
		in := &model.Instance{
			Left: []string{"u0"}, Right: []string{"w0", "w1", "w2", "w3"},
			Offers: []model.Offer{
				{Edge: model.Edge{Right: 1}, Cost: 4},
				{Edge: model.Edge{Right: 2}, Cost: 2},
			},
			Forbidden: []model.Edge{{Right: 0}}, DefaultCost: &price,
		}
		result, err := rmaopt.Solve(t.Context(), in, rmaopt.Options{})
		if err != nil || result.Cost != price+2 {
			t.Errorf("at the default price %v: got %+v, %v, want the cost %v", price, result, err, price+2)
		}
	}
}
