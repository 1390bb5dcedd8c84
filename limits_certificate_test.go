package rmaopt_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// limitedCase has a budget, a limit on new edges, or both.
type limitedCase struct {
	in  *model.Instance
	req model.Requirement
	// curve is brute.Curve if there is a budget, and otherwise holds the one optimum.
	curve []float64
}

func newLimitedCase(in *model.Instance, req model.Requirement) limitedCase {
	if req.Budget.Given {
		return limitedCase{in, req, brute.Curve(in, req)}
	}
	_, optimum := brute.Solve(in, req)
	return limitedCase{in, req, []float64{optimum}}
}

func drawLimitedCase(rng *rand.Rand) limitedCase {
	in, req := brute.RandomRoster(rng, 11)
	if rng.IntN(3) == 0 {
		shape := brute.Shape{Left: 3, Right: 3 + rng.IntN(2), Matched: true}
		shape.Pricing = brute.Pricing(rng.IntN(3))
		in = brute.Random(rng, shape)
		req.K = model.Size{}
	}
	limits := rng.IntN(4)
	if limits < 2 {
		brute.LimitNew(rng, in)
	}
	if limits == 0 {
		return newLimitedCase(in, req)
	}
	req.Losses = model.UpTo(1)
	req.Budget = model.Within(0)
	c := newLimitedCase(in, req)
	c.req.Budget = c.drawBudget(rng)
	return c
}

// drawBudget returns the cost of a point of the curve, or a little less.
func (c limitedCase) drawBudget(rng *rand.Rand) model.Budget {
	costs := slices.Compact(slices.Clone(c.curve))
	return model.Within(max(0, costs[rng.IntN(len(costs))]-float64(rng.IntN(3)/2)/2))
}

func (c limitedCase) leastCost(weakPoints int) float64 {
	return c.curve[min(weakPoints, len(c.curve)-1)]
}

// best returns the fewest weak points and their least cost, which is +Inf if there is no plan.
func (c limitedCase) best() (weakPoints int, cost float64) {
	if !c.req.Budget.Given {
		return 0, c.curve[0]
	}
	return brute.WithinBudget(c.curve, c.req.Budget.Most)
}

// proves says whether a certificate settles the case, and fails the test if it proves something false.
func (c limitedCase) proves(t *testing.T, added []model.Edge, certificate *model.Certificate) (bool, error) {
	t.Helper()
	fewest, cost := c.best()
	require := func(isTrue bool, got any) {
		t.Helper()
		if !isTrue {
			t.Fatalf("got %+v with the curve %v\n%+v\n%+v\n%s",
				got, c.curve, c.in, c.req, encoded(t, certificate))
		}
	}
	if shortfall, err := verify.Shortfall(t.Context(), c.in, c.req, certificate); err == nil {
		staffing := c.leastCost(math.MaxInt)
		require(math.IsInf(cost, 1) && shortfall.Staffing.LowerBound <= staffing, shortfall)
		require(shortfall.OverBudget || math.IsInf(staffing, 1), shortfall)
		return true, nil
	}
	claim := verify.Claim{Added: added, Certificate: certificate}
	verdict, err := verify.Solution(t.Context(), c.in, c.req, claim)
	if err != nil {
		require(errors.Is(err, verify.ErrRejected), err)
		return false, err
	}
	require(verdict.ProvedLowerBound <= c.leastCost(len(verdict.Critical)), verdict)
	require(verdict.ProvedWeakPoints <= fewest || math.IsInf(cost, 1), verdict)
	require(!verdict.Optimal || verdict.Cost == cost && len(verdict.Critical) == fewest, verdict)
	return verdict.Optimal, nil
}

// withOtherLimits returns the case with another budget, or with more new edges at one vertex.
func (c limitedCase) withOtherLimits(rng *rand.Rand) limitedCase {
	if c.in.MaxNew != nil {
		in := *c.in
		in.MaxNew = slices.Clone(in.MaxNew)
		in.MaxNew[rng.IntN(len(in.Left))] += 1 + rng.Int32N(2)
		if rng.IntN(4) == 0 {
			in.MaxNew = nil
		}
		c = newLimitedCase(&in, c.req)
	}
	if c.req.Budget.Given {
		c.req.Budget = c.drawBudget(rng)
	}
	return c
}

func TestCertificatesForLimitsProveBothBoundsAndNoChangeProvesMore(t *testing.T) {
	needHiGHS(t)
	seen := map[string]int{}
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 14))
		c := drawLimitedCase(rng)
		result := solved(t, c.in, rmaopt.Options{Requirement: c.req, Certificate: true})
		if result.Obstacle != nil {
			continue
		}
		added := edgesOf(result)
		if settled, err := c.proves(t, added, result.Certificate); !settled {
			t.Fatalf("seed %d: %v for %+v\n%+v\n%+v\n%s",
				seed, err, result, c.in, c.req, encoded(t, result.Certificate))
		}
		countFeatures(seen, result)
		if len(result.Certificate.Proofs) == 0 && result.Certificate.Fewer == nil {
			continue
		}
		other := c.withOtherLimits(rng)
		for round := range 40 {
			changed := tamperedWithin(t, rng, result.Certificate)
			settled, err := []limitedCase{c, other}[round%2].proves(t, added, changed)
			switch {
			case err != nil:
				seen["rejected"]++
			case settled:
				seen["intact"]++
			default:
				seen["weaker"]++
			}
		}
	}
	t.Log(seen)
	requireFeatures(t, seen, "rejected", "intact", "weaker", "over budget", "no plan", "fewer",
		"max_new", "weak_points", "watched", "branch")
}

// These are too large for brute force, and large enough for the search to branch.
func TestCertificatesOfLargerSearchesWithinLimitsProveBothBounds(t *testing.T) {
	needHiGHS(t)
	seen := map[string]int{}
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 15))
		req := model.Requirement{Fail: model.Failure(seed % 3), Budget: model.Within(math.Inf(1))}
		lefts, rights := 8+int32(req.Fail%2), 8+int32(req.Fail/2)
		in := allOnOffer(lefts, rights, func() float64 { return float64(rng.IntN(20)) })
		in.Offers = slices.DeleteFunc(in.Offers, func(o model.Offer) bool {
			if o.Left == o.Right {
				in.Edges = append(in.Edges, o.Edge)
			}
			return o.Left == o.Right || rng.IntN(3) == 0
		})
		if seed%4 == 0 {
			in.DefaultCost = new(12.0)
		}
		if seed%2 == 0 {
			in.MaxNew = slices.Repeat([]int32{1 + rng.Int32N(2)}, len(in.Left))
		}
		whole := solved(t, in, rmaopt.Options{Requirement: req})
		req.Budget = model.Within(math.Floor(whole.Cost * rng.Float64()))
		result := solved(t, in, rmaopt.Options{Requirement: req, Certificate: true})
		claim := verify.Claim{Added: edgesOf(result), Certificate: result.Certificate}
		if verdict, err := verify.Solution(t.Context(), in, req, claim); err != nil || !verdict.Optimal {
			t.Fatalf("seed %d: got %+v, %v for %+v", seed, verdict, err, result)
		}
		countFeatures(seen, result)
	}
	t.Log(seen)
	requireFeatures(t, seen, "fewer", "max_new", "weak_points", "branch")
}

func requireFeatures(t *testing.T, seen map[string]int, features ...string) {
	t.Helper()
	for _, feature := range features {
		if seen[feature] < 3 {
			t.Errorf("%q occurs %d times, which is too seldom to test anything", feature, seen[feature])
		}
	}
}

func countFeatures(seen map[string]int, result *model.Result) {
	count := func(feature string, occurs bool) {
		if occurs {
			seen[feature]++
		}
	}
	count("over budget", result.Shortfall != nil && result.Shortfall.OverBudget)
	count("no plan", result.Shortfall != nil && !result.Shortfall.OverBudget)
	count("fewer", result.Certificate.Fewer != nil)
	for c := result.Certificate; c != nil; c = c.Fewer {
		for _, proof := range c.Proofs {
			count("branch", len(proof.Nodes) > 1)
			for _, row := range proof.Rows {
				count("max_new", row.MaxNew != nil)
				count("weak_points", row.WeakPoints)
				count("watched", len(row.Watched) > 0)
				count("tight", row.Tight)
				count("sum", len(row.Sum) > 0)
			}
		}
	}
}

// tamperedWithin returns a copy with a change to one of its two parts, which claims more than is true.
func tamperedWithin(t *testing.T, rng *rand.Rand, original *model.Certificate) *model.Certificate {
	t.Helper()
	c := copied(t, original)
	part := c
	if c.Fewer != nil && rng.IntN(2) == 0 {
		part = c.Fewer
	}
	for i := range part.Proofs {
		part.Proofs[i].Bound += 1 + rng.Int64N(2)*part.Proofs[i].Bound
	}
	changes := []func(){
		func() { part.WeakPoints = new(rng.IntN(6) - 1) },
		func() { part.WeakPoints = nil },
		func() { c.Fewer = copied(t, part) },
		func() { *c = *copied(t, part) },
		func() { part.Unit = []string{"2", "1.5", "0.5"}[rng.IntN(3)] },
	}
	if part.WeakPoints != nil {
		changes = append(changes, func() { *part.WeakPoints++ })
	}
	if len(part.Proofs) > 0 && len(part.Proofs[0].Rows) > 0 && len(part.Groups) > 0 {
		changes = append(changes, changesToLimits(rng, part, &part.Proofs[0])...)
	}
	changes[rng.IntN(len(changes))]()
	return c
}

func changesToLimits(rng *rand.Rand, c *model.Certificate, proof *model.Proof) []func() {
	row := &proof.Rows[rng.IntN(len(proof.Rows))]
	g, h := rng.Int32N(int32(len(c.Groups))), rng.Int32N(int32(len(c.Groups)))
	loss := model.Variable{g, h}
	if c.Fail != model.FailEdge {
		loss = model.Variable{g, g}
	}
	return []func(){
		func() { changeOneThing(rng, c, proof) },
		func() { changeOneThing(rng, c, proof) },
		func() { row.Watched = toggled(row.Watched, loss) },
		func() { row.Watched = row.Watched[min(1, len(row.Watched)):] },
		func() { row.Watched = append(row.Watched, row.Watched...) },
		func() { row.MaxNew = &g },
		func() { row.Tight = !row.Tight },
		func() { row.WeakPoints = !row.WeakPoints },
		func() { *row = model.ProofRow{MaxNew: &g} },
		func() { *row = model.ProofRow{WeakPoints: true} },
		func() { row.Capped = toggled(row.Capped, loss) },
		func() {
			if len(proof.Nodes) > 0 {
				proof.Nodes[rng.IntN(len(proof.Nodes))].Branch = &loss
			}
		},
	}
}
