package rmaopt_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestMILPsUnderLimitsAgainstBruteForce(t *testing.T) {
	needHiGHS(t)
	answers := map[rmaopt.Method]int{}
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 31))
		in, req := tinyForBudget(rng)
		weak, cost := 0, 0.0
		if seed%3 == 0 {
			brute.LimitNew(rng, in)
			req.Losses = model.UpTo(rng.IntN(3))
			_, cost = brute.Solve(in, req)
		} else {
			curve := brute.Curve(in, req)
			req.Budget = model.Within(someBudget(rng, curve))
			weak, cost = brute.WithinBudget(curve, req.Budget.Most)
		}
		for _, method := range []rmaopt.Method{rmaopt.Flow, rmaopt.Summed} {
			options := rmaopt.Options{Requirement: req, Method: method, Certificate: seed%5 == 0}
			result, err := rmaopt.Solve(t.Context(), in, options)
			switch {
			case method == rmaopt.Summed && errors.Is(err, model.ErrNotApplicable):
			case err != nil:
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			case math.IsInf(cost, 1) && result.Status == model.Infeasible:
			case result.Status != model.Optimal || result.Cost != cost || len(result.WeakPoints) != weak:
				t.Fatalf("seed %d, %s: %+v, but the best is %d weak points at %v",
					seed, method, result, weak, cost)
			case options.Certificate && result.CertifiedBound != cost:
				t.Fatalf("seed %d, %s: the certificate proves %v of %v",
					seed, method, result.CertifiedBound, cost)
			case result.Method == string(method) && weak > 0:
				answers[method]++
			}
		}
	}
	if min(answers[rmaopt.Flow], answers[rmaopt.Summed]) < 20 {
		t.Errorf("too few plans with weak points come from the models: %v", answers)
	}
}
