package price

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Ranking orders the plans within a budget by one whole number: Weight·(weak points) + cost in units.
type Ranking struct {
	// Scale fits the prices that the budget can pay.
	Scale
	// Weight is one unit more than any such plan costs.
	Weight int64
}

// Rank returns the ranking of the plans that a budget buys from some offers.
func Rank(offers []model.Offer, budget float64) Ranking {
	var affordable []float64
	for _, offer := range offers {
		if offer.Cost <= budget {
			affordable = append(affordable, offer.Cost)
		}
	}
	scale := Fit(slices.Values(affordable), math.Inf(1), len(affordable))
	total := int64(0)
	for _, cost := range affordable {
		total += scale.Units(cost)
	}
	return Ranking{Scale: scale, Weight: min(total, scale.Within(budget)) + 1}
}
