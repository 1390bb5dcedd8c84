package crosscheck

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestOurMethodsAgreeUnderLimits(t *testing.T) {
	for seed := range uint64(90) {
		rng := rand.New(rand.NewPCG(seed, 22))
		in, options := randomRoster(seed)
		if seed%3 != 0 {
			brute.LimitNew(rng, in)
		}
		weak := 0
		_, cost := brute.Solve(in, options.Requirement)
		if seed%3 != 1 {
			options.Losses = model.UpTo(1)
			options.Budget = model.Within(float64(rng.IntN(12)))
			weak, cost = brute.WithinBudget(brute.Curve(in, options.Requirement), options.Budget.Most)
		}
		c, err := Compare(t.Context(), in, Entrants(), options)
		if err != nil || len(c.Disagreements) > 0 {
			t.Fatalf("seed %d: %v, %+v", seed, err, c)
		}
		last := c.Runs[len(c.Runs)-1]
		if math.IsInf(cost, 1) && last.Status == model.Infeasible {
			continue
		}
		if last.Cost == nil || !SameSum(*last.Cost, cost, 12) || last.weak() != weak {
			t.Fatalf("seed %d: got %#v, want %d weak points at %v", seed, last, weak, cost)
		}
	}
}

func TestFalseClaimsForABudgetAreDisagreements(t *testing.T) {
	in := &model.Instance{
		Left: brute.Names("u", 2), Right: brute.Names("w", 1), Edges: []model.Edge{{Left: 0, Right: 0}},
	}
	_, options := randomRoster(0)
	options.Requirement = model.Requirement{Budget: model.Within(1)}
	optimal := model.Outcome{Status: model.Optimal}
	for name, claim := range map[string]model.Result{
		"infeasible":  {Outcome: model.Outcome{Status: model.Infeasible}},
		"false bound": {Outcome: optimal, WeakPoints: make([]model.Loss, 1), WeakPointsBound: 1},
		"false count": {Outcome: optimal},
	} {
		solve := func(context.Context, *model.Instance, model.Requirement) (*model.Result, error) {
			return &claim, nil
		}
		entrants := []Entrant{{Method: name, Solve: solve}, {Method: "brute-force", Solve: byBruteForce}}
		c, err := Compare(t.Context(), in, entrants, options)
		if err != nil || len(c.Disagreements) != 1 {
			t.Errorf("%s: %v, %+v", name, err, c)
		}
	}
}
