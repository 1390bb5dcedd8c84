package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// asExisting returns the case with its added edges as existing ones, and nothing on offer.
func (c staffingCase) asExisting() staffingCase {
	in := *c.in
	in.Edges, in.Offers = c.edges, nil
	in.SafeEdges = slices.DeleteFunc(slices.Clone(in.SafeEdges), func(e model.Edge) bool {
		return !slices.Contains(c.edges, e)
	})
	c.in, c.added = &in, nil
	return c
}

// toleranceOf tries ever larger sets of losses.
func (c staffingCase) toleranceOf(harms func(scenario int, lost []model.Loss) bool) model.Tolerance {
	losable := brute.Losable(c.in, c.req.Fail, c.edges)
	harmsAny := func(lost []model.Loss) bool {
		for scenario := range c.in.ScenarioCount() {
			if harms(scenario, lost) {
				return true
			}
		}
		return false
	}
	for size := 0; harmsAny(losable); size++ {
		for lost := range brute.Subsets(losable, size) {
			if harmsAny(lost) {
				return model.Tolerance{Survived: size - 1}
			}
		}
	}
	return model.Tolerance{Unlimited: true}
}

// ownTolerances is nil unless vertices fail and the other side must be served in full.
func (c staffingCase) ownTolerances() (own []model.Tolerance) {
	if c.req.Fail == model.FailEdge {
		return nil
	}
	s := failingSide(c.req.Fail).other()
	var all []int32
	for v := range sizes(c.in)[s] {
		all = append(all, int32(v))
	}
	for scenario := range c.in.ScenarioCount() {
		if whole, _, _ := c.supply(scenario, s, all, nil); whole != brute.Goal(c.in, c.req, scenario) {
			return nil
		}
	}
	for _, v := range all {
		own = append(own, c.toleranceOf(func(scenario int, lost []model.Loss) bool {
			// Some largest assignment leaves v short exactly if one place less there costs nothing.
			counts := c.counts(scenario)
			if counts[s][v] == 0 {
				return false
			}
			counts[s][v]--
			fewer := *c.in
			fewer.Capacity, fewer.Demand = counts[left], counts[right]
			if len(c.in.Scenarios) > 0 {
				fewer.Scenarios = []model.Scenario{{LostPairs: c.in.Scenarios[scenario].LostPairs}}
			}
			return brute.Staffed(&fewer, 0, c.edges, lost) == brute.Staffed(c.in, scenario, c.edges, lost)
		}))
	}
	return own
}

func TestMarginFollowsTheDefinition(t *testing.T) {
	eachStaffingCase(t, 3, 2500, func(c staffingCase) {
		c = c.asExisting()
		margin, err := Margin(t.Context(), c.in, c.req, nil)
		c.require(err == nil, "the error", err)
		want := c.toleranceOf(func(scenario int, lost []model.Loss) bool {
			return c.missing(scenario, lost) > 0
		})
		c.require(margin.Tolerance == want, "the margin", []any{margin, want})
		c.require((margin.Obstacle == nil) == want.Unlimited, "the obstacle", margin)
		if margin.Obstacle != nil {
			c.require(len(margin.Obstacle.Losses) == want.Survived+1, "the set", margin.Obstacle)
			c.requireObstacle(margin.Obstacle)
		}
		own := c.ownTolerances()
		c.require(slices.Equal(margin.Own, own), "the own margins", []any{margin.Own, own})
	})
}

// These have more served vertices, with little to spare, so that they compete for the same suppliers.
func TestOwnMarginsAmongRivalsFollowTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 14))
	for range 600 {
		in := &model.Instance{Left: brute.Names("u", 7), Right: brute.Names("w", 5)}
		in.PairCapacity = rng.Int32N(3)
		mostCapacity := 1 + rng.Int32N(4)
		for u := range int32(len(in.Left)) {
			in.Capacity = append(in.Capacity, 1+rng.Int32N(mostCapacity))
			if rng.IntN(12) == 0 {
				in.SafeLeft = append(in.SafeLeft, u)
			}
		}
		for w := range int32(len(in.Right)) {
			in.Demand = append(in.Demand, 1+rng.Int32N(2))
			for _, u := range rng.Perm(len(in.Left))[:1+rng.IntN(6)] {
				in.Edges = append(in.Edges, left.edge(int32(u), w))
			}
		}
		c := staffingCase{T: t, in: in, req: model.Requirement{Fail: model.FailLeft}, edges: in.Edges}
		got, want := must(Margin(t.Context(), in, c.req, nil)).Own, c.ownTolerances()
		c.require(slices.Equal(got, want), "the own margins", []any{got, want})
	}
}

func TestAShortageElsewhereLeavesAnOwnMarginAlone(t *testing.T) {
	in := &model.Instance{
		Left: brute.Names("u", 4), Right: brute.Names("w", 2), Demand: []int32{5, 1},
		Edges: pairs(0, 0, 0, 1, 1, 1, 2, 1, 3, 1),
	}
	got := must(Margin(t.Context(), in, model.Requirement{Fail: model.FailLeft}, nil)).Own
	if want := []model.Tolerance{{Survived: -1}, {Survived: 2}}; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMarginOutOfWorkClaimsNoMoreThanIsTrue(t *testing.T) {
	budget, cutShort := 0, 0
	eachStaffingCase(t, 4, 4000, func(c staffingCase) {
		c = c.asExisting()
		checked := must(Check(c.in, c.req))
		exact := must(Margin(t.Context(), c.in, c.req, checked))
		budget = (budget + 37) % 3000
		s := &marginSearch{network: newNetwork(newMeter(t.Context()), c.in, c.req.Fail, nil), budget: budget}
		margin := marginOf(checked)
		err := s.complete(margin, must(scenarioGoals(s.meter, c.in, c.req)))
		c.require(err == nil, "the error", err)
		truths := append(slices.Clone(exact.Own), exact.Tolerance)
		for i, got := range append(margin.Own, margin.Tolerance) {
			isBelow := got.AtLeast && (truths[i].Unlimited || got.Survived <= truths[i].Survived)
			c.require(got == truths[i] || isBelow, "a margin", []any{margin, exact})
		}
		if margin.AtLeast {
			cutShort++
			c.require(margin.Obstacle == nil && margin.Survived >= c.req.Losses.Count(), "a bound", margin)
		}
	})
	if cutShort < 100 {
		t.Errorf("only %d searches ran out of work", cutShort)
	}
}

func TestLargePlainCaseGetsTheMarginOfItsCheck(t *testing.T) {
	const n = largestPlainSearch / 4
	in := &model.Instance{Left: brute.Names("w", n), Right: brute.Names("t", n)}
	for v := range int32(n) {
		in.Edges = append(in.Edges, left.edge(v, v), left.edge(v, (v+1)%n), left.edge(v, (v+2)%n))
	}
	for fail, want := range map[model.Failure]model.Tolerance{
		model.FailEdge: {Survived: 1, AtLeast: true},
		model.FailLeft: {Survived: 0},
	} {
		req := model.Requirement{Fail: fail}
		for _, checked := range []*model.Diagnosis{nil, must(Check(in, req))} {
			if got := must(Margin(t.Context(), in, req, checked)).Tolerance; got != want {
				t.Errorf("with %v failures the margin is %+v, want %+v", fail, got, want)
			}
		}
	}
}
