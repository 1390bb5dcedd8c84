package rmaopt_test

import (
	"flag"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

var stallInstances = flag.Int("stalls", 1000, "the number of instances in BenchmarkStalls")

// smallRoster draws a case of up to about 30 by 12, with any features and limits.
func smallRoster(seed uint64) (*model.Instance, model.Requirement) {
	rng := rand.New(rand.NewPCG(seed, 11))
	served := 4 + rng.IntN(9)
	in, req := brute.RandomRosterOf(rng, served+rng.IntN(2*served), served)
	if rng.IntN(5) == 0 {
		brute.LimitNew(rng, in)
	}
	if rng.IntN(5) == 0 {
		req.Losses = model.UpTo(1)
		req.Budget = model.Within(float64(rng.IntN(4 * served)))
	}
	return in, req
}

// BenchmarkStalls counts the small rosters that are not proved in a second, and logs their seeds.
func BenchmarkStalls(b *testing.B) {
	needHiGHS(b)
	for b.Loop() {
		stalls := 0
		for seed := *soakSeed; seed < *soakSeed+uint64(*stallInstances); seed++ {
			in, req := smallRoster(seed)
			options := rmaopt.Options{Requirement: req, TimeLimit: time.Second, Certificate: true}
			result, err := rmaopt.Solve(b.Context(), in, options)
			if err != nil {
				stalls++
				b.Logf("seed %d, %+v: %v", seed, req, err)
			} else if result.Status == model.Feasible || result.CertifiedBound != result.LowerBound {
				stalls++
				b.Logf("seed %d, %+v: cost %v, bound %v", seed, req, result.Cost, result.CertifiedBound)
			}
		}
		b.ReportMetric(float64(stalls), "stalls")
	}
}
