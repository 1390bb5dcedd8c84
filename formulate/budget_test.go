package formulate

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// limitedTrial draws a case with caps, a budget or both. It has no model yet.
func limitedTrial(rng *rand.Rand, caps, budget bool) (*model.Instance, model.Requirement, trial[model.Edge]) {
	in, req := brute.RandomRoster(rng, 9)
	if caps {
		brute.LimitNew(rng, in)
	}
	if !budget {
		return in, req, rosterTrial(in, req)
	}
	req.Losses = model.UpTo(1)
	curve := brute.Curve(in, req)
	req.Budget = model.Within(curve[rng.IntN(min(3, len(curve)))])
	offers := brute.Offers(in)
	ranking := price.Rank(offers, req.Budget.Most)
	rank := func(weak int, cost float64) float64 {
		return float64(ranking.Weight)*float64(weak) + math.Round(cost/ranking.Price(1))
	}
	c := trial[model.Edge]{name: "a budget", optimum: rank(brute.WithinBudget(curve, req.Budget.Most))}
	c.price = func(added []model.Edge) float64 {
		cost := 0.0
		for _, offer := range offers {
			if slices.Contains(added, offer.Edge) {
				cost += offer.Cost
			}
		}
		weak, staffed := brute.WeakPoints(in, req, added)
		if !staffed || cost > req.Budget.Most || !brute.KeepsToMaxNew(in, added) {
			return math.Inf(1)
		}
		return rank(len(weak), cost)
	}
	return in, req, c
}

func TestCapsAndBudgetsAgainstBruteForce(t *testing.T) {
	for name, build := range map[string]builder{"per loss": only(perLoss), "summed": Summed} {
		for variant, limits := range map[string][2]bool{
			"caps": {true, false}, "budget": {false, true}, "both": {true, true},
		} {
			t.Run(name+", "+variant, func(t *testing.T) {
				rng := rand.New(rand.NewPCG(3, 14))
				var sample trial[model.Edge]
				for range 150 {
					in, req, c := limitedTrial(rng, limits[0], limits[1])
					c.model, c.err = build(t.Context(), in, req)
					if name == "summed" && errors.Is(c.err, model.ErrNotApplicable) {
						continue
					}
					c.checkOnHiGHS(t)
					if c.optimum > sample.optimum && !math.IsInf(c.optimum, 1) {
						sample = c
					}
				}
				if sample.model == nil {
					t.Fatal("no case has an optimum above 0")
				}
				sample.checkOnCommands(t)
			})
		}
	}
}

func TestPricesTooFineForABudgetAreRefused(t *testing.T) {
	_, err := Augmentation(t.Context(), oddInstance(), model.Requirement{Budget: model.Within(1)})
	if !errors.Is(err, model.ErrNotApplicable) || !strings.Contains(err.Error(), "too fine") {
		t.Errorf("got %v", err)
	}
}
