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

// tinyCase draws from every combination of shape, k, failure, pricing and safe marks.
func tinyCase(seed uint64) (*model.Instance, int, model.Failure) {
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
	return in, k, failures[rng.IntN(4)]
}

// TestSoak runs every method and back end against brute force. make soak runs it on many more instances.
func TestSoak(t *testing.T) {
	needHiGHS(t)
	backends := availableBackends(t)
	applied := map[rmaopt.Method]int{}
	for seed := *soakSeed; seed < *soakSeed+uint64(*soakInstances); seed++ {
		in, k, fail := tinyCase(seed)
		_, optimum := brute.Augment(in, k, fail)
		for _, method := range rmaopt.Methods() {
			options := rmaopt.Options{
				Requirement: model.Requirement{K: model.Exactly(k), Fail: fail},
				Method:      method, Solver: backends[seed%uint64(len(backends))], Certificate: true,
			}
			result, err := rmaopt.Solve(t.Context(), in, options)
			if errors.Is(err, model.ErrNotApplicable) && !isGeneral(method) {
				continue
			}
			if err == nil {
				err = compare(t, in, options, result, optimum)
			}
			if err != nil {
				t.Fatalf("seed %d, %s on %s, k %d, fail %s: %v\n%+v",
					seed, method, options.Solver.Name(), k, fail, err, *in)
			}
			if result.Cost > 0 {
				applied[method]++
			}
		}
	}
	t.Logf("%d instances; answers that cost something, by method: %v", *soakInstances, applied)
	for _, method := range rmaopt.Methods() {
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
		if result.Obstacle == nil {
			return errors.New("no obstacle")
		}
		return nil
	}
	exact := options.Method != rmaopt.Heuristic && options.Method != rmaopt.Greedy
	proved := provedBound(t, in, result)
	switch {
	case !brute.Robust(in, result.K, result.Fail, edgesOf(result)):
		return fmt.Errorf("%v is not robust", result.Added)
	case excludes(result.Outcome, optimum) || exact && result.Status != model.Optimal:
		return fmt.Errorf("%+v, but the optimum is %v", result.Outcome, optimum)
	case proved > optimum || exact && proved < optimum:
		return fmt.Errorf("the certificate proves %v, and the optimum is %v", proved, optimum)
	}
	return nil
}
