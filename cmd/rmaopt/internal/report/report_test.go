package report

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func planWith(in *model.Instance, req model.Requirement, added []model.Offer, cost float64) Plan {
	before := must(verify.Check(in, req))
	plan := Plan{
		Instance: in,
		Before:   before,
		Result: &model.Result{
			K: before.K, Fail: req.Fail, Losses: req.Losses, Scenarios: before.Scenarios, Added: added,
		},
	}
	plan.Result.Obstacle = must(verify.Feasible(in, req))
	if plan.Result.Obstacle != nil {
		plan.Result.Status = model.Infeasible
		return plan
	}
	plan.Result.Outcome = model.Outcome{Status: model.Optimal, Cost: cost, LowerBound: cost}
	plan.Explanation = must(verify.Explain(in, req, plan.added()))
	return plan
}

func solved(in *model.Instance, fail model.Failure) Plan {
	added, cost := brute.Augment(in, min(len(in.Left), len(in.Right)), fail)
	return planWith(in, model.Requirement{Fail: fail}, added, cost)
}

// band returns a triangular band that one added edge closes into a cycle.
func band(n int32) Plan {
	in := &model.Instance{Left: brute.Names("u", int(n)), Right: brute.Names("w", int(n))}
	for u := range n {
		for w := u; w < min(n, u+2); w++ {
			in.Edges = append(in.Edges, model.Edge{Left: u, Right: w})
		}
	}
	return planWith(in, model.Requirement{}, []model.Offer{{Edge: model.Edge{Left: n - 1}, Cost: 1}}, 1)
}

func workshop() *model.Instance {
	return &model.Instance{
		Left: []string{"Ana", "Ben"}, Right: []string{"Weld", "Paint"}, LeftLabel: "Worker",
		RightLabel: "Duty",
		Edges:      []model.Edge{{}, {Left: 1, Right: 1}, {Left: 1}},
		Offers:     []model.Offer{{Edge: model.Edge{Right: 1}, Cost: 1200.5}},
	}
}

func render(t *testing.T, plan Plan, wanted ...string) string {
	t.Helper()
	var html strings.Builder
	if err := Write(t.Context(), &html, plan); err != nil {
		t.Fatal(err)
	}
	for _, want := range wanted {
		if !strings.Contains(html.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	for _, unwanted := range []string{"<script", "://", "src=", "href=", "NaN", "Inf", "ZgotmplZ", "%!"} {
		if strings.Contains(html.String(), unwanted) {
			t.Errorf("the page has %q", unwanted)
		}
	}
	return html.String()
}

func TestPlanInTheWordsOfTheFile(t *testing.T) {
	plan := solved(workshop(), model.FailEdge)
	render(t, plan, "Add 1 pair at a cost of 1,200.5", "2 workers, 2 duties", "✓ Proved", "2 → 0",
		`class="weak dashed"`,
		`Ana – Weld<td><ol><li><b>Ben</b> takes Weld<li><b>Ana</b> takes Paint <span class="new">`)

	plan.Result.Status = model.Feasible
	plan.Result.LowerBound = 1200
	plan.Result.Limit = model.LimitTime
	html := render(t, plan, "Not proved", "under 1,200<", "gap is 0.05%", "time limit")
	if strings.Contains(html, "✓") {
		t.Error("an unproved plan has the mark of a proved one")
	}
}

func TestInfeasiblePlansSayWhy(t *testing.T) {
	in := workshop()
	render(t, solved(in, model.FailLeft), "No plan can", "no spare worker", "One more worker")
	in.Offers = nil
	in.DefaultCost = new(math.Inf(1))
	render(t, solved(in, model.FailEdge), "without Ana – Weld, "+
		"1 worker (Ana) can be paired with no duty", "pairs Ana with another duty")
	in.Edges = in.Edges[:1]
	render(t, solved(in, model.FailEdge), "no full assignment today",
		"1 duty (Paint) can be paired with no worker")
}

func TestNamesStayText(t *testing.T) {
	in := workshop()
	in.Left[0] = "<script>"
	in.Right[0] = "\x1b\u202e"
	in.LeftLabel = `"><img>`
	plan := solved(in, model.FailEdge)
	plan.Source = "</title><img>"
	html := render(t, plan, "&lt;script&gt;")
	if strings.Contains(html, "<img") || strings.ContainsAny(html, "\x1b\u202e") {
		t.Error("a name got through as it was")
	}
}

func TestEveryTinyPlanShowsEachPurchaseAndRepair(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		in := brute.Random(rng, brute.Shape{
			Left:    rng.IntN(5),
			Right:   rng.IntN(5),
			Pricing: brute.Pricing(rng.IntN(3)),
			Safe:    true,
		})
		plan := solved(in, model.Failure(rng.IntN(3)))
		html := render(t, plan)
		if plan.Explanation != nil &&
			strings.Count(html, `<td class="loss">`) != len(plan.Explanation.Repairs) ||
			strings.Count(html, `<td class="add">`) != len(plan.Result.Added) {
			t.Fatalf("rows are missing for %+v", in)
		}
	}
}

func TestArrangementIsBlockTriangular(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		n := 1 + rng.IntN(9)
		in := brute.Random(rng, brute.Shape{Left: n, Right: n, Matched: true})
		a := arrange(in, nil)
		var blockAt []int
		for block, size := range a.blocks {
			blockAt = append(blockAt, slices.Repeat([]int{block}, size)...)
		}
		diagonal := 0
		for _, e := range in.Edges {
			if blockAt[a.row[e.Left]] < blockAt[a.column[e.Right]] {
				t.Fatalf("%v is above the blocks of %+v", e, a)
			}
			if a.row[e.Left] == a.column[e.Right] {
				diagonal++
			}
		}
		if diagonal != n {
			t.Fatalf("%d of %d diagonal entries are edges", diagonal, n)
		}
	}
}

func TestLargePagesAreBounded(t *testing.T) {
	html := render(t, band(50_000), "50,000 blocks", "1 block;", "Left out", "not shown",
		`class="dot"`, `class="weak thin"`)
	if len(html) > 300_000 {
		t.Errorf("the page has %d bytes", len(html))
	}
	render(t, solved(&model.Instance{Left: brute.Names("u", 40)}, model.FailEdge), "40 left vertices")
}

func TestPartsMustFit(t *testing.T) {
	stray := solved(workshop(), model.FailEdge)
	stray.Before = band(5).Before
	for _, plan := range []Plan{{}, stray} {
		var html strings.Builder
		if err := Write(t.Context(), &html, plan); !errors.Is(err, model.ErrInvalid) || html.Len() > 0 {
			t.Errorf("got %v and %d bytes", err, html.Len())
		}
	}
}

func BenchmarkMillion(b *testing.B) {
	plan := band(1_000_000)
	for b.Loop() {
		var html strings.Builder
		if err := Write(b.Context(), &html, plan); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(html.Len()), "bytes")
	}
}
