package brute

import (
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// RandomRoster draws a valid instance and requirement with up to so many pairs,
// 16 for a quick [Solve]. Each feature of a roster is drawn by itself, so every
// combination occurs. About three cases in four have a solution.
func RandomRoster(rng *rand.Rand, pairs int) (*model.Instance, model.Requirement) {
	req := randomRequirement(rng)
	// The side that must be served is the smaller one, or few cases would have a solution.
	few := 1 + rng.IntN(3) + rng.IntN(2)
	many := max(1, pairs/few-rng.IntN(2))
	return randomRoster(rng, req, min(many, 7), few)
}

// RandomRosterOf is [RandomRoster] with so many vertices on the side that may fail, and on the other.
func RandomRosterOf(rng *rand.Rand, failing, served int) (*model.Instance, model.Requirement) {
	return randomRoster(rng, randomRequirement(rng), failing, served)
}

func randomRequirement(rng *rand.Rand) model.Requirement {
	return model.Requirement{
		Fail:   model.Failure(rng.IntN(3)),
		Losses: model.UpTo([]int{0, 1, 1, 1, 2, 2, 2, 3}[rng.IntN(8)]),
	}
}

func randomRoster(
	rng *rand.Rand,
	req model.Requirement,
	failing, served int,
) (*model.Instance, model.Requirement) {
	shape := Shape{Left: failing, Right: served, Pricing: Pricing(rng.IntN(3)), Safe: rng.IntN(3) == 0}
	if req.Fail == model.FailRight {
		shape.Left, shape.Right = shape.Right, shape.Left
	}
	in := Random(rng, shape)
	drawCounts(rng, in, req.Fail)
	if rng.IntN(3) == 0 {
		ForbidSome(rng, in)
	}
	if rng.IntN(3) == 0 {
		for _, name := range Names("s", 1+rng.IntN(3)) {
			in.Scenarios = append(in.Scenarios, randomScenario(rng, in, name))
		}
	}
	if len(in.Scenarios) <= 1 {
		switch rng.IntN(8) {
		case 0:
			req.K = model.Largest()
		case 1, 2:
			req.K = model.Exactly(rng.IntN(Goal(in, req, 0) + 1))
		}
	}
	return in, req
}

func drawCounts(rng *rand.Rand, in *model.Instance, fail model.Failure) {
	// Counts in hours reach the thousands.
	unit := []int32{1, 1, 1, 1, 3, 1000}[rng.IntN(6)]
	mostCapacity, mostDemand := 4*unit, 2*unit
	if fail == model.FailRight {
		mostCapacity, mostDemand = mostDemand, mostCapacity
	}
	if unit > 1 || rng.IntN(2) == 0 {
		in.Capacity = randomCounts(rng, len(in.Left), mostCapacity)
	}
	if unit > 1 || rng.IntN(2) == 0 {
		in.Demand = randomCounts(rng, len(in.Right), mostDemand)
	}
	in.PairCapacity = []int32{unit - 1, unit, 2 * unit, model.MaxCount}[rng.IntN(4)]
}

// randomCounts has a 0 now and then.
func randomCounts(rng *rand.Rand, n int, most int32) []int32 {
	counts := make([]int32, n)
	for v := range counts {
		if rng.IntN(10) > 0 {
			counts[v] = 1 + rng.Int32N(most)
		}
	}
	return counts
}

// ForbidSome forbids about a fifth of the unlisted pairs that can be bought.
func ForbidSome(rng *rand.Rand, in *model.Instance) {
	for _, offer := range Offers(in) {
		if !slices.Contains(in.Offers, offer) && rng.IntN(5) == 0 {
			in.Forbidden = append(in.Forbidden, offer.Edge)
		}
	}
}

func randomScenario(rng *rand.Rand, in *model.Instance, name string) model.Scenario {
	s := model.Scenario{Name: name}
	if in.Demand != nil && rng.IntN(2) == 0 {
		s.Demand = randomCounts(rng, len(in.Right), max(1, slices.Max(in.Demand)))
	}
	if rng.IntN(3) == 0 {
		s.AbsentLeft = []int32{rng.Int32N(int32(len(in.Left)))}
	}
	if rng.IntN(5) == 0 {
		s.AbsentRight = []int32{rng.Int32N(int32(len(in.Right)))}
	}
	for range rng.IntN(3) {
		lost := model.Edge{Left: rng.Int32N(int32(len(in.Left))), Right: rng.Int32N(int32(len(in.Right)))}
		s.LostPairs = append(s.LostPairs, lost)
	}
	return s
}
