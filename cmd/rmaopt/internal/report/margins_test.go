package report

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// survived counts by enumeration the losses that the edges always survive in some scenarios.
func survived(
	in *model.Instance, req model.Requirement, edges []model.Edge, scenarios ...int,
) model.Tolerance {
	losable := brute.Losable(in, req.Fail, edges)
	for size := range len(losable) + 1 {
		for lost := range brute.Subsets(losable, size) {
			for _, scenario := range scenarios {
				if brute.Staffed(in, scenario, edges, lost) < brute.Goal(in, req, scenario) {
					return model.Tolerance{Survived: size - 1}
				}
			}
		}
	}
	return model.Tolerance{Unlimited: true}
}

func TestMarginsOfTinyPlansMatchEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	plans, scenarios := 0, 0
	for range 1500 {
		in, req := brute.RandomRoster(rng, 8)
		added, cost := brute.Solve(in, req)
		plan := planWith(in, req, added, cost)
		p := must(newPage(t.Context(), plan))
		plans += len(p.stages) - 1
		for i, s := range p.stages {
			edges := [][]model.Edge{in.Edges, slices.Concat(in.Edges, plan.added())}[i]
			all := make([]int, in.ScenarioCount())
			for scenario := range all {
				all[scenario] = scenario
			}
			if want := survived(in, req, edges, all...); s.margin.Tolerance != want {
				t.Fatalf("stage %d has %+v, want %+v, for %+v and %+v", i, s.margin, want, in, req)
			}
			for scenario, margin := range s.byScenario {
				scenarios++
				if want := survived(in, req, edges, scenario); margin.Tolerance != want {
					t.Fatalf("scenario %d has %+v, want %+v: %+v, %+v", scenario, margin, want, in, req)
				}
			}
		}
		render(t, plan)
		render(t, Plan{Instance: in, Before: plan.Before})
	}
	if plans < 50 || scenarios < 50 {
		t.Errorf("only %d plans and %d scenarios were compared", plans, scenarios)
	}
}

func TestTasksAndScenariosShowTheirMargins(t *testing.T) {
	in := shifts()
	in.Scenarios[1].AbsentLeft = nil
	render(t, withAllOffers(in, model.Requirement{Fail: model.FailLeft}),
		"<dt>Margin<dd>0 → 1", "Tightest today:</b> &lt;Day&gt;, with a margin of 0.<",
		"Tightest after:</b> all alike, with a margin of 1.<",
		`<td>&lt;Day&gt; <span class="tag tight">`,
		`<td>Weld<td class="count">1–2<td class="count">2<td class="count">3`+
			`<td class="margin"><b class="low">0</b> <span class="soft">in &lt;Day&gt;</span>`+
			`<td class="margin"><b>1</b> <span class="soft">in &lt;Day&gt;</span>`)
}

func TestTheScenarioThatLacksMostIsTightest(t *testing.T) {
	in := shifts()
	in.Scenarios[0].Demand = []int32{3, 1}
	in.Scenarios[1].Demand = []int32{3, 1}
	before := must(verify.Check(in, model.Requirement{Fail: model.FailLeft}))
	render(t, Plan{Instance: in, Before: before}, "<h1>3 places cannot be filled today", "5 of 8",
		"Tightest:</b> Night, 2 places short.", `<b class="low">short</b>`)
}

func TestAMarginThatIsNotExactSaysSo(t *testing.T) {
	in := shifts()
	before := must(verify.Check(in, model.Requirement{Fail: model.FailLeft}))
	before.Margin = &model.Margin{Own: []model.Tolerance{{}, {Survived: 1, AtLeast: true}}}
	before.Margin.Obstacle = before.Obstacle
	render(t, Plan{Instance: in, Before: before}, "<b>≥1</b>", "<td>≥1", "≥ means “at least”",
		"Others may be as tight.")
}

func TestAPageWithNoTimeForMarginsHasNone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var html strings.Builder
	plan := withAllOffers(shifts(), model.Requirement{Fail: model.FailLeft})
	if err := Write(ctx, &html, plan); err != nil {
		t.Fatal(err)
	}
	page := html.String()
	if strings.Contains(page, "Margin today") || !strings.Contains(page, "too long to find are left out") {
		t.Errorf("the page is %s", page)
	}
}

func TestABudgetShowsWhatStaysWeak(t *testing.T) {
	in := shifts()
	in.Scenarios = nil
	in.Demand = []int32{2, 2}
	in.Left = append(in.Left, "Ed")
	in.Offers = []model.Offer{{Edge: model.Edge{Left: 4, Right: 1}, Cost: 50}}
	in.MaxNew = []int32{2, 2, 2, 2, 1}
	plan := withAllOffers(in, model.Requirement{Fail: model.FailLeft, Budget: model.Within(60)})
	plan.Result.Budget = model.Within(60)
	plan.Result.WeakPoints = []model.Loss{{Left: 0, Right: model.None}, {Left: 1, Right: model.None}}
	render(t, plan, "can leave a place empty at 1 task (Weld).", `Ed <span class="tag">at limit`,
		`>Ana<td class="fact">2<td class="fact risk">✕<td class="fact low">✕<td>●<td>`+"\n",
		`>Cy<td class="fact">2<td class="fact risk">✕<td class="fact"><td><td>●`+"\n",
		`Margin after<td class="low">0<td>1`)
}

func TestWhenTasksFailWorkersHaveTheMargins(t *testing.T) {
	in := workshop()
	in.Demand = []int32{2, 2}
	in.SafeRight = []int32{1}
	render(t, withAllOffers(in, model.Requirement{Fail: model.FailRight}), "Each worker, tightest first",
		`>Ana<td class="fact low">0<td class="fact">∞<td>●<td class="add">&#43;`,
		"Safe<td><td>■", `Weak point today<td class="risk">✕<td>`)
}
