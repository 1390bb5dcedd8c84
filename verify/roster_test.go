package verify

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// staffingCase is a tiny roster, with some edges added, and what the definition says about it.
type staffingCase struct {
	*testing.T
	in           *model.Instance
	req          model.Requirement
	added, edges []model.Edge
}

// eachStaffingCase adds each offer with a chance that it draws for the case.
func eachStaffingCase(t *testing.T, seed uint64, count int, test func(staffingCase)) {
	rng := rand.New(rand.NewPCG(seed, 12))
	for range count {
		in, req := brute.RandomRoster(rng, 8+rng.IntN(12))
		test(staffingCase{T: t, in: in, req: req}.with(rng, 0.4+0.8*rng.Float64()))
	}
}

func (c staffingCase) with(rng *rand.Rand, chance float64) staffingCase {
	c.added = nil
	for _, offer := range brute.Offers(c.in) {
		if chance >= 1 || rng.Float64() < chance {
			c.added = append(c.added, offer.Edge)
		}
	}
	c.edges = slices.Concat(c.in.Edges, c.added)
	return c
}

func (c staffingCase) require(holds bool, what string, got any) {
	c.Helper()
	if !holds {
		c.Fatalf("%s: got %+v\nfor %+v\nwith %+v and %v", what, got, c.in, c.req, c.added)
	}
}

func (c staffingCase) missing(scenario int, lost []model.Loss) int {
	return brute.Goal(c.in, c.req, scenario) - brute.Staffed(c.in, scenario, c.edges, lost)
}

// survivesUpTo is true for a negative number.
func (c staffingCase) survivesUpTo(r int) bool {
	req := c.req
	req.Losses = model.UpTo(r)
	return r < 0 || brute.Survives(c.in, req, c.added)
}

func isTaken(lost []model.Loss, e model.Edge) bool {
	return slices.ContainsFunc(lost, func(loss model.Loss) bool {
		return (loss.Left == e.Left || loss.Left == none) && (loss.Right == e.Right || loss.Right == none)
	})
}

func (c staffingCase) counts(scenario int) [2][]int32 {
	capacity, demand := c.in.Counts(scenario)
	return [2][]int32{capacity, demand}
}

func (c staffingCase) carries(scenario int, e model.Edge, lost []model.Loss) int {
	barred := len(c.in.Scenarios) > 0 && slices.Contains(c.in.Scenarios[scenario].LostPairs, e)
	if barred || isTaken(lost, e) || !slices.Contains(c.edges, e) {
		return 0
	}
	counts := c.counts(scenario)
	return int(min(max(c.in.PairCapacity, 1), counts[left][e.Left], counts[right][e.Right]))
}

// supply returns what some vertices of a side need, who can serve them, and with how much.
func (c staffingCase) supply(
	scenario int, s side, needy []int32, lost []model.Loss,
) (needed int, able []int32, supplied int) {
	counts := c.counts(scenario)
	for _, v := range needy {
		needed += int(counts[s][v])
	}
	for x, count := range counts[s.other()] {
		offered := 0
		for _, v := range needy {
			offered += c.carries(scenario, s.edge(v, int32(x)), lost)
		}
		if offered > 0 {
			able = append(able, int32(x))
			supplied += min(offered, int(count))
		}
	}
	return needed, able, supplied
}

func (c staffingCase) requireObstacle(o *model.Obstacle) {
	c.Helper()
	c.require(c.survivesUpTo(len(o.Losses)-1), "the fewest losses", o)
	c.require(o.Missing > 0 && o.Missing == c.missing(o.Scenario, o.Losses), "what is missing", o)
	c.require(o.Loss == nil && o.Losses == nil || *o.Loss == o.Losses[0], "the first loss", o)
	if o.NoSpare && o.Needy == nil {
		return
	}
	for _, loss := range o.Losses {
		c.require(slices.Contains(brute.Losable(c.in, c.req.Fail, c.edges), loss), "a losable part", o)
	}
	s := right
	if o.NeedyLeft {
		s = left
	}
	needed, able, supplied := c.supply(o.Scenario, s, o.Needy, o.Losses)
	c.require(o.Needed == needed && o.Supplied == supplied, "need and supply", o)
	c.require(slices.Equal(o.Able, able) || c.in.IsPlain(c.req), "the able vertices", o)
	var remaining [2]int
	for at, counts := range c.counts(o.Scenario) {
		for v, count := range counts {
			if !slices.Contains(o.Losses, model.Loss(side(at).edge(int32(v), none))) {
				remaining[at] += int(count)
			}
		}
	}
	k := brute.Goal(c.in, c.req, o.Scenario)
	c.require(remaining[s]-needed+supplied == k-o.Missing, "Hall's count", o)
	noSpare := min(remaining[left], remaining[right]) < k
	c.require(o.NoSpare == noSpare || c.in.IsPlain(c.req), "no spare", o)
}

func (c staffingCase) requireDiagnosis(d *model.Diagnosis) {
	c.Helper()
	c.require(d.Robust == brute.Survives(c.in, c.req, c.added), "robust", d)
	c.require(d.Robust == (d.Obstacle == nil) && d.Losses == c.req.Losses, "the obstacle", d)
	var sum model.Staffing
	var critical []model.Loss
	for scenario := range c.in.ScenarioCount() {
		k, largest := brute.Goal(c.in, c.req, scenario), brute.Staffed(c.in, scenario, c.edges, nil)
		sum.K += k
		sum.Largest += largest
		if len(c.in.Scenarios) > 0 {
			c.require(d.Scenarios[scenario] == model.Staffing{K: k, Largest: largest}, "the scenarios", d)
		}
		for _, loss := range brute.Losable(c.in, c.req.Fail, c.edges) {
			if largest >= k && c.req.Losses.Count() > 0 && c.missing(scenario, []model.Loss{loss}) > 0 {
				critical = append(critical, loss)
			}
		}
	}
	slices.SortFunc(critical, compareLosses)
	c.require(slices.Equal(d.Critical, slices.Compact(critical)), "the critical losses", d)
	c.require(d.K == sum.K && d.Largest == sum.Largest, "the sums", d)
	if !d.Robust {
		c.require(len(d.Obstacle.Losses) <= c.req.Losses.Count(), "the number of losses", d.Obstacle)
		c.requireObstacle(d.Obstacle)
	}
}

func TestRosterDiagnosesFollowTheDefinition(t *testing.T) {
	eachStaffingCase(t, 1, 6000, func(c staffingCase) {
		verdict, err := Solution(t.Context(), c.in, c.req, Claim{Added: c.added})
		c.require(err == nil, "the error", err)
		c.requireDiagnosis(&verdict.Diagnosis)
		c.added, c.edges = nil, c.in.Edges
		d, err := Check(c.in, c.req)
		c.require(err == nil, "the error", err)
		c.requireDiagnosis(d)
	})
}

func TestRosterIsFeasibleIfBuyingAllIsRobust(t *testing.T) {
	eachStaffingCase(t, 2, 6000, func(c staffingCase) {
		c = c.with(nil, 1)
		o, err := Feasible(c.in, c.req)
		c.require(err == nil, "the error", err)
		c.require((o == nil) == brute.Survives(c.in, c.req, c.added), "feasible", o)
		if o != nil {
			c.requireObstacle(o)
		}
	})
}

func TestForbiddenPairCannotBeBought(t *testing.T) {
	pair := []model.Edge{{Left: 1, Right: 0}}
	in := &model.Instance{Left: brute.Names("w", 2), Right: brute.Names("t", 1), Forbidden: pair}
	_, err := Solution(t.Context(), in, model.Requirement{}, Claim{Added: pair})
	if !errors.Is(err, ErrRejected) {
		t.Errorf("buying it gives %v", err)
	}
	if o, err := Feasible(in, model.Requirement{}); o == nil || err != nil {
		t.Errorf("the obstacle is %v, and the error %v", o, err)
	}
}

func TestRosterCheckHonoursTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := &model.Instance{Left: brute.Names("w", 2), Right: brute.Names("t", 1)}
	_, err := Solution(ctx, in, model.Requirement{Losses: model.UpTo(2)}, Claim{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
