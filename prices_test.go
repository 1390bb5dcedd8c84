package rmaopt_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func exactly(price float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(price, 'g', -1, 64))
	return r
}

// exactOptimum tries every set of offers in rational arithmetic. It returns nil if none is robust.
func exactOptimum(in *model.Instance, k int) (best *big.Rat) {
	for set := range 1 << len(in.Offers) {
		cost := new(big.Rat)
		edges := []model.Edge{}
		for i, offer := range in.Offers {
			if set>>i&1 == 1 {
				cost = cost.Add(cost, exactly(offer.Cost))
				edges = append(edges, offer.Edge)
			}
		}
		if (best == nil || cost.Cmp(best) < 0) && brute.Robust(in, k, model.FailEdge, edges) {
			best = cost
		}
	}
	return best
}

func TestAwkwardPricesNeverGiveAFalseOptimum(t *testing.T) {
	needHiGHS(t)
	for name, c := range map[string]struct {
		price  func(rng *rand.Rand) float64
		proved bool
	}{
		"zero":         {func(*rand.Rand) float64 { return 0 }, true},
		"equal":        {func(*rand.Rand) float64 { return 0.1 }, true},
		"cents":        {func(rng *rand.Rand) float64 { return float64(rng.IntN(100000)) / 100 }, true},
		"near 1e12":    {func(rng *rand.Rand) float64 { return 1e12 - float64(rng.IntN(5)) }, true},
		"near 1e15":    {func(rng *rand.Rand) float64 { return 1e15 - float64(rng.IntN(5)) }, false},
		"1e-6 to 1e12": {func(rng *rand.Rand) float64 { return math.Pow10(rng.IntN(19) - 6) }, false},
		"17 digits":    {func(rng *rand.Rand) float64 { return rng.Float64() }, false},
		"last digit":   {func(rng *rand.Rand) float64 { return 1 + float64(rng.IntN(4))*0x1p-52 }, false},
		"denormal":     {func(rng *rand.Rand) float64 { return float64(rng.IntN(4)) * 1e-310 }, true},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(40) {
				rng := rand.New(rand.NewPCG(seed, 2))
				in := brute.Random(rng, brute.Shape{
					Left: 3, Right: 3, Pricing: brute.Listed, Matched: seed%4 > 0,
				})
				for i := range in.Offers {
					in.Offers[i].Cost = c.price(rng)
				}
				optimum := exactOptimum(in, 3)
				for _, method := range []rmaopt.Method{rmaopt.Auto, rmaopt.Flow} {
					if optimum != nil {
						checkExactly(t, in, method, optimum, c.proved && method == rmaopt.Auto)
					}
				}
			}
		})
	}
}

func checkExactly(t *testing.T, in *model.Instance, method rmaopt.Method, optimum *big.Rat, mustProve bool) {
	t.Helper()
	result := solved(t, in, rmaopt.Options{Method: method, Certificate: true})
	cost := new(big.Rat)
	for _, offer := range result.Added {
		cost.Add(cost, exactly(offer.Cost))
	}
	nearest, _ := optimum.Float64()
	switch {
	case result.Status == model.Optimal && cost.Cmp(optimum) != 0,
		result.LowerBound > nearest, provedBound(t, in, result) > nearest:
		t.Errorf("%s: %+v, but the optimum is %v: %v", method, result.Outcome, optimum, in.Offers)
	case result.Status != model.Optimal &&
		(mustProve || result.Limit != model.LimitPrecision || result.Gap() > 1e-8):
		t.Errorf("%s: %+v is not close enough: %v", method, result.Outcome, in.Offers)
	}
}

func TestDecimalsAddUpAndDearOffersCostNoPrecision(t *testing.T) {
	needHiGHS(t)
	in := &model.Instance{Left: brute.Names("u", 3), Right: brute.Names("w", 3)}
	in.Edges = []model.Edge{
		{Left: 0, Right: 0}, {Left: 1, Right: 1}, {Left: 2, Right: 2}, {Left: 2, Right: 0},
	}
	in.Offers = []model.Offer{
		{Edge: model.Edge{Left: 0, Right: 1}, Cost: 0.0000001},
		{Edge: model.Edge{Left: 1, Right: 2}, Cost: 0.0000002},
		{Edge: model.Edge{Left: 0, Right: 2}, Cost: 1e15},
	}
	if got := solved(t, in, rmaopt.Options{}); got.Status != model.Optimal || got.Cost != 0.0000003 {
		t.Errorf("got %+v", got.Outcome)
	}
}
