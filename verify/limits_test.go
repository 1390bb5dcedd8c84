package verify

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestBudgetsFollowTheDefinition(t *testing.T) {
	eachStaffingCase(t, 14, 5000, func(c staffingCase) {
		c.req.Losses, c.req.Budget = model.UpTo(1), model.Within(math.Inf(1))
		weak, staffed := brute.WeakPoints(c.in, c.req, c.added)
		unavoidable, feasible := brute.WeakPoints(c.in, c.req, c.with(nil, 1).added)
		obstacle := must(Feasible(c.in, c.req))
		c.require((obstacle == nil) == feasible, "the obstacle", obstacle)
		v := must(Solution(c.Context(), c.in, c.req, Claim{Added: c.added}))
		c.require(v.Staffed == staffed, "whether it is staffed", v)
		c.require(!feasible || v.ProvedWeakPoints == len(unavoidable), "the unavoidable weak points", v)
		c.require(v.Optimal == (staffed && v.Cost == 0 && len(weak) == len(unavoidable)), "optimal", v)
		e, err := Explain(c.in, c.req, c.added)
		if !staffed {
			c.require(errors.Is(err, ErrRejected), "the error", err)
			return
		}
		c.require(err == nil && e.Omitted == 0, "the explanation", err)
		for scenario, roster := range e.Rosters {
			c.requireRoster(scenario, roster, weak)
		}
	})
}

// Most unlisted pairs of these stay unlisted, and the forbidden ones decide what is unavoidable.
func TestUnavoidableLossesAreThoseOfTheWholeGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 14))
	for range 600 {
		in := &model.Instance{Left: brute.Names("u", 12+rng.IntN(4)), Right: brute.Names("w", 12+rng.IntN(4))}
		a, b := rng.Int32N(12), rng.Int32N(12)
		for _, o := range brute.Offers(in) {
			if o.Left >= a && o.Right < b && rng.IntN(40) > 0 {
				in.Forbidden = append(in.Forbidden, o.Edge)
			}
		}
		req := model.Requirement{Fail: pick(rng, failures), Budget: model.Within(math.Inf(1))}
		all := offeredEdges(&model.Instance{Offers: brute.Offers(in)})
		want, goals, err := diagnoseRoster(t.Context(), in, req, all)
		got := must(unavoidableLosses(t.Context(), in, req.Fail, goals))
		if err != nil || !slices.Equal(got, want.Critical) {
			t.Fatalf("got %v, want %v, %v for %+v", got, want.Critical, err, in)
		}
	}
}

// pairOfTasks has two critical edges. Both offers together, at 0.1 and 0.2, protect them.
func pairOfTasks(budget float64) (*model.Instance, model.Requirement) {
	return &model.Instance{
		Left: brute.Names("u", 2), Right: brute.Names("w", 2),
		Edges: pairs(0, 0, 1, 1), Offers: []model.Offer{offer(0, 1, 0.1), offer(1, 0, 0.2)},
	}, model.Requirement{Budget: model.Within(budget)}
}

func TestAPlanMustKeepToItsLimits(t *testing.T) {
	both := Claim{Added: pairs(0, 1, 1, 0)}
	in, req := pairOfTasks(0.3)
	in.MaxNew = []int32{1, 1}
	must(Solution(t.Context(), in, req, both))
	in.MaxNew[1] = 0
	_, err := Solution(t.Context(), in, req, both)
	requireRejected(t, err, `"u1" may get at most 0`)
	in, req = pairOfTasks(math.Nextafter(0.3, 0))
	_, err = Solution(t.Context(), in, req, both)
	requireRejected(t, err, "above the budget")
}

func TestFewerCountsOnlyAboveTheBudget(t *testing.T) {
	for budget, want := range map[float64]int{0.29: 1, 0.3: 0, math.Inf(1): 0} {
		in, req := pairOfTasks(budget)
		c := parsed[*model.Certificate](t, `{"k":2,"unit":"1","weak_points":2,
			"fewer":{"k":2,"unit":"0.1","weak_points":0,"groups":[{"left":["u0"]},{"left":["u1"]}],
			"proofs":[{"bound":3,"rows":[{"leaving":[0]},{"leaving":[1]}],
			"nodes":[{"steps":[{"rows":[0,1],"values":[1,2]}]}]}]}}`)
		if got := must(Solution(t.Context(), in, req, Claim{Certificate: c})).ProvedWeakPoints; got != want {
			t.Errorf("for %v it proves %d weak points, want %d", budget, got, want)
		}
		// The bound for no weak point says nothing about a plan with two.
		got := must(Solution(t.Context(), in, req, Claim{Certificate: c.Fewer}))
		if got.ProvedLowerBound != 0 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestShortfallNeedsABoundAboveALimit(t *testing.T) {
	for _, c := range []struct {
		maxNew []int32
		budget float64
		bound  int
		want   string
	}{
		{nil, 0.2, 3, "true 0.3"},
		{nil, 0.3, 3, "rules out no plan"},
		{[]int32{1, 1}, 0.3, 9, "rules out no plan"},
		{[]int32{1, 0}, 5, 2, "false 0"},
		{[]int32{1, 0}, 5, 1, "rules out no plan"},
	} {
		in, req := pairOfTasks(c.budget)
		in.Edges, in.MaxNew = nil, c.maxNew
		certificate := parsed[*model.Certificate](t, fmt.Sprintf(`{"k":2,"losses":0,"unit":"0.1",
			"groups":[{"left":["u0"]},{"left":["u1"]}],"proofs":[{"bound":%d,
			"rows":[{"leaving":[0]},{"leaving":[1]}],
			"nodes":[{"steps":[{"rows":[0,1],"values":[1,2]}]}]}]}`, c.bound))
		got, err := Shortfall(t.Context(), in, req, certificate)
		if err != nil {
			requireRejected(t, err, c.want)
		} else if fmt.Sprint(got.OverBudget, got.Staffing.LowerBound) != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
		_, err = Shortfall(t.Context(), in, req, nil)
		requireRejected(t, err, "takes a certificate")
		in.Offers = in.Offers[:1]
		req.Budget = model.Within(0)
		_, err = Shortfall(t.Context(), in, req, certificate)
		requireRejected(t, err, "even without the limits")
	}
}

func TestMalformedLimitsAreRejected(t *testing.T) {
	const one, cut = `"weak_points":1,`, `{"leaving":[0],`
	for _, c := range []struct{ want, head, rows string }{
		{"must say how many", ``, ``},
		{"at least 0", `"weak_points":-1,`, ``},
		{"must say how many", one + `"fewer":{},`, ``},
		{"of its own", one + `"fewer":{"fewer":{}},`, ``},
		{"allows none", `"weak_points":0,`, `{"weak_points":true}`},
		{"allows no weak point", `"weak_points":0,`, cut + `"watched":[[3,0]]}`},
		{"one of", one, `{"weak_points":true,"max_new":0}`},
		{"one of", one, cut + `"max_new":0}`},
		{"no left vertex", one, `{"max_new":2}`},
		{"no group 4", one, `{"max_new":4}`},
		{"a limit has no", one, `{"max_new":0,"watched":[[3,0]]}`},
		{"cannot be in a sum", one, `{"max_new":0},{"sum":[0]}`},
		{"cannot be in a sum", one, `{"weak_points":true},{"sum":[0]}`},
		{"no further", one, cut + `"further":1}`},
		{"no scale", one, cut + `"scale":2}`},
		{"2 losses", one, cut + `"lost_pairs":[[0,2],[0,3]]}`},
		{"cannot list", one, cut + `"lost_pairs":[[0,2]],"watched":[[3,0]]}`},
		{"twice", one, cut + `"watched":[[3,0],[3,0]]}`},
		{"no loss", one, cut + `"watched":[[0,3]]}`},
		{"to itself", one, cut + `"watched":[[0,0]]}`},
		{"a tight row needs", one, cut + `"tight":true}`},
		{"is safe", one, cut + `"watched":[[2,1]]}`},
	} {
		in, req := pairOfTasks(1)
		in.MaxNew, in.SafeEdges = []int32{1, 1}, pairs(1, 0)
		text := `{` + c.head + `"k":2,"unit":"1","proofs":[{"rows":[` + c.rows + `]}]}`
		certificate := parsed[*model.Certificate](t, text)
		certificate.Groups = vertexGroups(in)
		_, err := Solution(t.Context(), in, req, Claim{Certificate: certificate})
		requireRejected(t, err, c.want)
	}
	in, _ := pairOfTasks(1)
	for text, want := range map[string]string{
		one: "counts weak points", `"fewer":{},`: "counts weak points",
		`"proofs":[{"rows":[{"max_new":0}]}],`: "the instance does not",
	} {
		c := parsed[*model.Certificate](t, `{`+text+`"k":2,"unit":"1"}`)
		_, err := Solution(t.Context(), in, model.Requirement{}, Claim{Certificate: c})
		requireRejected(t, err, want)
	}
}

func TestHugeWeightsOnLimitsDoNotWrap(t *testing.T) {
	in, _ := pairOfTasks(0)
	in.MaxNew = []int32{0, 0}
	for steps, want := range map[string]string{
		`"rows":[0,0],"values":[9223372036854775807,9223372036854775807]`: "overflows",
		`"rows":[0,1],"values":[9223372036854775807,5]`:                   "",
	} {
		c := parsed[*model.Certificate](t, `{"k":2,"unit":"0.1","groups":[{"left":["u0"]},{"right":["w0"]}],
			"proofs":[{"bound":5,"rows":[{"max_new":0},{"leaving":[0],"lost_pairs":[[0,1]]}],
			"nodes":[{"steps":[{`+steps+`}]}]}]}`)
		in.Offers[0].Cost = 1
		v, err := Solution(t.Context(), in, model.Requirement{}, Claim{Certificate: c})
		if want != "" {
			requireRejected(t, err, want)
		} else if err != nil || v.ProvedLowerBound != 0.5 {
			t.Errorf("got %+v, %v", v, err)
		}
	}
}
