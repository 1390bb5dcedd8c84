package report

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// withAllOffers returns the plan that buys every offer.
func withAllOffers(in *model.Instance, req model.Requirement) Plan {
	return planWith(in, req, in.Offers, 50)
}

// shifts needs Cy to learn welding, if a welder may be absent by day.
func shifts() *model.Instance {
	return &model.Instance{
		Left: []string{"Ana", "Bo", "Cy", "Di"}, LeftLabel: "worker",
		Right: []string{"Weld", "Saw"}, RightLabel: "task",
		Edges:  []model.Edge{{}, {Left: 1}, {Left: 2, Right: 1}, {Left: 3, Right: 1}},
		Offers: []model.Offer{{Edge: model.Edge{Left: 2}, Cost: 50}},
		Scenarios: []model.Scenario{
			{Name: "<Day>", Demand: []int32{2, 1}},
			{Name: "Night", Demand: []int32{1, 1}, AbsentLeft: []int32{1}},
		},
	}
}

func TestRosterPlan(t *testing.T) {
	html := render(t, withAllOffers(shifts(), model.Requirement{Fail: model.FailLeft}),
		"fill the places in each of 2 scenarios, also after the loss of any one worker", "2 → 0",
		`<td>Night<td class="count">3<td class="count">2<td class="count">2`,
		"What can go wrong today", "<h3>&lt;Day&gt;</h3>", `<b>Cy</b> takes Weld <span class="new">`)
	if strings.Contains(html, "one to one") {
		t.Error("a roster is called one to one")
	}
}

func TestInfeasibleRostersSayWhy(t *testing.T) {
	in := shifts()
	render(t, withAllOffers(in, model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(2)}),
		"No plan can", "any 2 workers at once", "No new pair can help", "too few workers", "More workers")
	in.Scenarios[0].Demand = []int32{1, 3}
	render(t, withAllOffers(in, model.Requirement{Losses: model.UpTo(0)}),
		"in the scenario &lt;Day&gt;, 1 task (Saw) can have 2 of 3 places filled, by 2 workers",
		"1 place short",
		"Only a new offer for Saw")
}

func TestLargeRosterHasNoBlocks(t *testing.T) {
	in := band(100).Instance
	in.Capacity = make([]int32, 100)
	in.Demand = make([]int32, 100)
	in.Capacity[0] = 3
	in.Demand[0] = 3
	in.PairCapacity = 3
	html := render(t, planWith(in, model.Requirement{Losses: model.UpTo(0)}, nil, 0),
		"The goal is to fill 3 places.", "(3 places)")
	if strings.Contains(html, "<figure>") {
		t.Error("the page has a picture of blocks")
	}
}

func TestEveryTinyRosterShowsEachRepair(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	shown := 0
	for range 400 {
		in, req := brute.RandomRoster(rng, 8)
		if _, buyable := in.UnlistedCost(); buyable || in.IsPlain(req) {
			continue
		}
		plan := withAllOffers(in, req)
		html := render(t, plan)
		if plan.Explanation == nil {
			continue
		}
		repairs := 0
		for _, roster := range plan.Explanation.Rosters {
			repairs += len(roster.Repairs)
		}
		if rows := strings.Count(html, `<td class="loss">`); rows != repairs {
			t.Fatalf("%d of %d repairs are shown for %+v", rows, repairs, in)
		}
		shown += repairs
	}
	if shown == 0 {
		t.Error("no roster had a repair")
	}
}
