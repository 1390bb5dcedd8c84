package verify

import (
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
			for size := 1; size <= len(all) && c.counts(scenario)[s][v] > 0; size++ {
				for set := range brute.Subsets(all, size) {
					needed, _, supplied := c.supply(scenario, s, set, lost)
					if slices.Contains(set, v) && supplied < needed {
						return true
					}
				}
			}
			return false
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
