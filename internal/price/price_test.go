package price

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func TestFitFindsTheLargestUnit(t *testing.T) {
	for unit, prices := range map[string][]float64{
		"1":                {0, 0},
		"50":               {150, 100, 0},
		"0.05":             {0.1, 120.25},
		"0.000001":         {0.000001, 1000},
		"1000000000000000": {1e15},
	} {
		if scale := Fit(slices.Values(prices), math.Inf(1), 10); scale.String() != unit || !scale.Exact {
			t.Errorf("%v: got %s, exact %v, want %s", prices, scale, scale.Exact, unit)
		}
	}
}

func TestUnitsNeverOverstateAPrice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		prices := make([]float64, 3)
		for i := range prices {
			mantissas := []float64{rng.Float64(), float64(rng.IntN(1000))}
			prices[i] = mantissas[rng.IntN(2)] * math.Pow10(rng.IntN(20)-8)
		}
		ceiling := []float64{math.Inf(1), prices[0]}[rng.IntN(2)]
		scale := Fit(slices.Values(prices), ceiling, 1000)
		for _, price := range prices {
			exact, _ := new(big.Rat).SetString(strconv.FormatFloat(price, 'g', -1, 64))
			order := scale.exactPrice(scale.Units(price)).Cmp(exact)
			mustBeExact := scale.Exact && price <= ceiling
			if order > 0 || (mustBeExact && order != 0) || scale.Units(price) > exactUnits+1 {
				t.Fatalf("%v is %d units of %s", price, scale.Units(price), scale)
			}
		}
	}
}

func TestOutcomeIsOptimalOnlyIfExactlySo(t *testing.T) {
	want := model.Outcome{Status: model.Optimal, Cost: 0.3, LowerBound: 0.3}
	if got := Of(0.1).Outcome([]float64{0.1, 0.2}, 3); got != want {
		t.Errorf("got %+v", got)
	}
	got := Of(1).Outcome([]float64{1e15, 1e-6}, 1e15)
	if got.Status != model.Feasible || got.LowerBound >= got.Cost {
		t.Errorf("got %+v", got)
	}
}
