package brute

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// KeepsToMaxNew reports whether no left vertex gets more of the added edges than it may.
func KeepsToMaxNew(in *model.Instance, added []model.Edge) bool {
	left := slices.Clone(in.MaxNew)
	for _, e := range added {
		if left != nil {
			left[e.Left]--
		}
	}
	return !slices.ContainsFunc(left, func(count int32) bool { return count < 0 })
}

// WeakPoints lists the single losses that leave some scenario short. Staffed is
// false if one is short with no loss.
func WeakPoints(
	in *model.Instance,
	req model.Requirement,
	added []model.Edge,
) (weak []model.Loss, staffed bool) {
	edges := slices.Concat(in.Edges, added)
	goals := make([]int, in.ScenarioCount())
	for scenario := range goals {
		goals[scenario] = Goal(in, req, scenario)
	}
	isShort := func(lost ...model.Loss) bool {
		for scenario, k := range goals {
			if Staffed(in, scenario, edges, lost) < k {
				return true
			}
		}
		return false
	}
	if isShort() {
		return nil, false
	}
	for _, loss := range Losable(in, req.Fail, edges) {
		if isShort(loss) {
			weak = append(weak, loss)
		}
	}
	return weak, true
}

// Curve returns, at each position w, the least cost of a plan that keeps to MaxNew, reaches k and
// leaves at most w weak points, or +Inf. The last entry holds for any larger w too. It tries every
// set of offers, so it is quick up to about 10 of them.
func Curve(in *model.Instance, req model.Requirement) []float64 {
	offers := Offers(in)
	curve := slices.Repeat([]float64{math.Inf(1)}, 1+len(in.Edges)+len(offers))
	for set := range 1 << len(offers) {
		var added []model.Edge
		cost := 0.0
		for i, offer := range offers {
			if set>>i&1 == 1 {
				added = append(added, offer.Edge)
				cost += offer.Cost
			}
		}
		if cost >= curve[0] || !KeepsToMaxNew(in, added) {
			continue
		}
		weak, staffed := WeakPoints(in, req, added)
		for w := len(weak); staffed && w < len(curve); w++ {
			curve[w] = min(curve[w], cost)
		}
	}
	return curve
}

// WithinBudget returns the fewest weak points on a curve for an amount, and their
// least cost. The cost is +Inf if the amount buys no plan.
func WithinBudget(curve []float64, amount float64) (weakPoints int, cost float64) {
	for w, cost := range curve {
		if cost <= amount && !math.IsInf(cost, 1) {
			return w, cost
		}
	}
	return 0, math.Inf(1)
}

// LimitNew gives each left vertex a small MaxNew, the same for all or not.
func LimitNew(rng *rand.Rand, in *model.Instance) {
	in.MaxNew = slices.Repeat([]int32{1 + rng.Int32N(2)}, len(in.Left))
	if rng.IntN(2) == 0 {
		for u := range in.MaxNew {
			in.MaxNew[u] = rng.Int32N(4)
		}
	}
}
