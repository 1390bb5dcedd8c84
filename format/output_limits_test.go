package format

import (
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

// TestStoppedSearchesClaimNoMore has the outcomes that only a limit on the search leads to.
func TestStoppedSearchesClaimNoMore(t *testing.T) {
	in := &model.Instance{Left: []string{"Ada", "Ben"}, Right: []string{"Saw", "Weld"}}
	stopped := model.Outcome{Status: model.Feasible, Limit: model.LimitTime, Cost: 2, LowerBound: 1}
	plan := &model.Result{
		Outcome: stopped, K: 2, Budget: model.Within(3),
		Added:      []model.Offer{{Cost: 1}, {Edge: model.Edge{Left: 1, Right: 1}, Cost: 1}},
		WeakPoints: []model.Loss{{}, {Left: 1, Right: 1}}, WeakPointsBound: 1,
	}
	none := &model.Result{
		Outcome: model.Outcome{Status: model.Infeasible}, K: 2, Budget: model.Within(0.5),
		Shortfall: &model.Shortfall{OverBudget: true, Staffing: stopped},
	}
	var text strings.Builder
	must(t, Output{}.WriteResult(&text, in, plan, nil))
	must(t, Output{}.WriteResult(&text, in, none, nil))
	must(t, Output{}.WriteTradeoff(&text, in, []*model.Result{plan}))
	for _, want := range []string{
		"This is not proved optimal.\nNo plan within the budget leaves fewer than 1 weak point.\n" +
			"No plan that leaves at most 2 costs less than 1.\nThe search stopped at the time limit.",
		"costs from 1 to 2.\nThe search stopped at the time limit.",
		"no (weak points >= 1)",
		"The last point leaves: Ada - Saw and Ben - Weld.",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in\n%s", want, &text)
		}
	}
}
