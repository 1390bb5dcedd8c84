package formulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

type builder func(context.Context, *model.Instance, model.Requirement) (*Model[model.Edge], error)

// only builds the model of one layout, even where another is smaller.
func only(l layout) builder {
	return func(ctx context.Context, in *model.Instance, req model.Requirement) (*Model[model.Edge], error) {
		return assignmentModel(ctx, in, req, l)
	}
}

// rosterTrial returns a trial that has no model yet.
func rosterTrial(in *model.Instance, req model.Requirement) trial[model.Edge] {
	c := trial[model.Edge]{name: fmt.Sprintf("%+v, %+v", req, in)}
	_, c.optimum = brute.Solve(in, req)
	c.price = func(added []model.Edge) (cost float64) {
		bought := 0
		for _, offer := range brute.Offers(in) {
			if slices.Contains(added, offer.Edge) {
				cost += offer.Cost
				bought++
			}
		}
		if bought != len(added) || !brute.Survives(in, req, added) {
			return math.Inf(1)
		}
		return cost
	}
	return c
}

func TestRostersAgainstBruteForce(t *testing.T) {
	builders := []struct {
		name    string
		build   builder
		general bool
	}{
		{"smallest", Augmentation, true},
		{"per loss", only(perLoss), true},
		{"summed", Summed, false},
		{"surplus", only(surplus), false},
	}
	paying := map[string]int{}
	for seed := range uint64(1000) {
		in, req := brute.RandomRoster(rand.New(rand.NewPCG(seed, 13)), 12)
		c := rosterTrial(in, req)
		for _, b := range builders {
			c.name = fmt.Sprintf("seed %d, %s: %+v, %+v", seed, b.name, req, in)
			c.model, c.err = b.build(t.Context(), in, req)
			if !b.general && errors.Is(c.err, model.ErrNotApplicable) {
				continue
			}
			c.checkOnHiGHS(t)
			if req.Losses.Count() > 0 && c.optimum > 0 && !math.IsInf(c.optimum, 1) {
				paying[b.name]++
			}
		}
	}
	for _, b := range builders {
		if paying[b.name] < 20 {
			t.Errorf("%s had something to buy against a loss on only %d rosters", b.name, paying[b.name])
		}
	}
}

func TestOtherSolversReachTheOptimumOfRosters(t *testing.T) {
	type roster struct {
		*model.Instance
		model.Requirement
	}
	above := func(counts []int32, least int32) bool { return counts != nil && slices.Max(counts) > least }
	losesPairs := func(s model.Scenario) bool { return len(s.LostPairs) > 0 }
	several := func(fail model.Failure) func(roster) bool {
		return func(r roster) bool { return r.Fail == fail && r.Losses.Count() > 1 }
	}
	variants := []struct {
		name, title string
		matches     func(r roster) bool
	}{
		{"no loss", "assignment", func(r roster) bool { return r.Losses.Count() == 0 }},
		{"head counts", "summed", func(r roster) bool { return above(r.Demand, 1) }},
		{"absences", "surplus", several(model.FailLeft)},
		{"closures", "surplus", several(model.FailRight)},
		{"edge losses", "summed", several(model.FailEdge)},
		{"safe workers", "", func(r roster) bool { return r.Fail == model.FailLeft && len(r.SafeLeft) > 0 }},
		{"capacities", "assignment", func(r roster) bool {
			return above(r.Capacity, 1) && r.Losses.Count() > 0
		}},
		{"hours", "", func(r roster) bool {
			return above(r.Demand, 500) && r.PairCapacity == model.MaxCount
		}},
		{"shifts", "", func(r roster) bool { return len(r.Scenarios) > 1 && r.Scenarios[1].Demand != nil }},
		{"lost pairs", "", func(r roster) bool { return slices.ContainsFunc(r.Scenarios, losesPairs) }},
		{"forbidden pairs", "", func(r roster) bool { return len(r.Forbidden) > 0 }},
	}
	for _, variant := range variants {
		t.Run(variant.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(14, 15))
			costly(func() (c trial[model.Edge]) {
				in, req := brute.RandomRoster(rng, 12)
				if in.IsPlain(req) || !variant.matches(roster{in, req}) {
					return c
				}
				m, err := Augmentation(t.Context(), in, req)
				if err == nil && !strings.HasPrefix(m.title, variant.title) {
					return c
				}
				c = rosterTrial(in, req)
				c.model = m
				c.err = err
				return c
			}).checkOnCommands(t)
		})
	}
}

// crew has one task for three, and workers who can all learn it for 1.
func crew(workers int) *model.Instance {
	return &model.Instance{Left: brute.Names("u", workers), Right: []string{"w"}, Demand: []int32{3}}
}

func TestTheModelOfAbsencesDoesNotGrowWithTheirNumber(t *testing.T) {
	for _, losses := range []int{2, 40} {
		req := model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(losses)}
		m, err := Augmentation(t.Context(), crew(100), req)
		if err != nil {
			t.Fatal(err)
		}
		if columns := len(m.Problem().Columns); columns != 200 {
			t.Errorf("%d absences take %d columns, not a binary and a flow for each worker", losses, columns)
		}
	}
}

func TestRostersAreRefusedWithTheReason(t *testing.T) {
	hours := func(capacity, demand int32) *model.Instance {
		in := crew(3)
		in.Capacity = slices.Repeat([]int32{capacity}, 3)
		in.Demand = []int32{demand}
		in.PairCapacity = model.MaxCount
		return in
	}
	for _, c := range []struct {
		build  builder
		in     *model.Instance
		losses int
		want   string
	}{
		{Augmentation, ring(2000), 2, "about 16002000 columns"},
		{Augmentation, crew(3000), 5, "about 1.0e+16 columns"},
		{Augmentation, hours(20_000, 20_001), 1, "one can fill 20000"},
		{Summed, hours(8, 12), 1, "one can take 8"},
	} {
		_, err := c.build(t.Context(), c.in, model.Requirement{Losses: model.UpTo(c.losses)})
		if !errors.Is(err, model.ErrNotApplicable) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	// A common factor of the counts does no harm.
	in := hours(500_000, 1_000_000)
	c := rosterTrial(in, model.Requirement{})
	c.model, c.err = Summed(t.Context(), in, model.Requirement{})
	c.checkOnHiGHS(t)
}

func TestForbiddenPairsHaveNoColumn(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 17))
	eachVariant(t, func(t *testing.T, shape brute.Shape, fail model.Failure) {
		shape.Left = 4
		shape.Right = 3 + rng.IntN(2)
		for range 20 {
			in := brute.Random(rng, shape)
			for _, offer := range brute.Offers(in) {
				if !slices.Contains(in.Offers, offer) && rng.IntN(3) == 0 {
					in.Forbidden = append(in.Forbidden, offer.Edge)
				}
			}
			req := model.Requirement{K: model.Exactly(3), Fail: fail}
			c := rosterTrial(in, req)
			for _, build := range []builder{Augmentation, Summed} {
				c.model, c.err = build(t.Context(), in, req)
				c.checkOnHiGHS(t)
			}
		}
	})
}
