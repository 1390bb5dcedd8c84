package rmaopt_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// hiddenCycle has a perfect matching as its edges. The only unlisted pairs cost 1, and close one
// alternating cycle through all vertices. Every other pair is a dearer offer. Each left vertex needs
// one more edge, so the optimum is n.
func hiddenCycle(rng *rand.Rand, n int) *model.Instance {
	in := &model.Instance{Left: brute.Names("u", n), Right: brute.Names("w", n), DefaultCost: new(1.0)}
	order := rng.Perm(n)
	for i, u := range order {
		successor := order[(i+1)%n]
		for w := range n {
			e := model.Edge{Left: int32(u), Right: int32(w)}
			if w == u {
				in.Edges = append(in.Edges, e)
			} else if w != successor {
				in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: float64(50 + rng.IntN(50))})
			}
		}
	}
	return in
}

// Pricing goes through the candidates in batches, and stops at the first batch that has an unlisted
// pair of negative reduced cost. The sum so far is then no bound, since the pairs that it has not
// seen would lower it. Here the dear offers drive the duals so high that nearly all n² pairs are
// candidates, which is several batches, and each batch holds only a part of the cheap cycle.
func TestIncompletePricingOfUnlistedPairsGivesNoBound(t *testing.T) {
	needHiGHS(t)
	const n = 250
	for seed := range uint64(3) {
		in := hiddenCycle(rand.New(rand.NewPCG(seed, 11)), n)
		highestBound := 0.0
		result := solved(t, in, rmaopt.Options{
			Method:      rmaopt.Cuts,
			Certificate: true,
			Progress:    func(p rmaopt.Progress) { highestBound = max(highestBound, p.LowerBound) },
		})
		if highestBound > n {
			t.Errorf("seed %d: the search reported a bound of %v, and the optimum is %d",
				seed, highestBound, n)
		}
		if result.Status != model.Optimal || result.Cost != n {
			t.Errorf("seed %d: got %+v, and the optimum is %d", seed, result.Outcome, n)
		}
		if proved := provedBound(t, in, result); proved != n {
			t.Errorf("seed %d: the certificate proves %v, and the optimum is %d", seed, proved, n)
		}
	}
}
