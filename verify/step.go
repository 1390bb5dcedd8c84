package verify

import (
	"github.com/rmaopt/rmaopt/model"
)

// apply returns the bound ⌈z⌉ of a step. For multipliers y ≥ 0 and reduced costs r = c − yA,
//
//	c·x = y·Ax + r·x ≥ z = b·y + Σ_{j free} min(0, r_j) + Σ_{j fixed to 1} r_j.
//
// If that is below the claim, it fixes each free variable with z + |r_j| > claim − 1, whose other
// value would cost the claim or more. All sums are scaled by 2^Shift.
func (t *tree) apply(step model.Multipliers) (int64, error) {
	var total wide
	if err := t.proveZones(&total, step.Zones); err != nil {
		return 0, err
	}
	if err := t.table.weigh(step); err != nil {
		return 0, err
	}
	if err := t.weighZones(step.Zones); err != nil {
		return 0, err
	}
	for i, number := range step.Rows {
		earned, fits := product(t.table.rows[number].rhs, step.Values[i])
		if !fits {
			return 0, overflow()
		}
		total.add(earned)
	}
	reducedCost := func(j int32) int64 { return reduced(scaled(t.cost(j), step.Shift), t.table.load[j]) }
	for _, j := range t.order[:t.free] {
		if r := reducedCost(j); r < 0 {
			total.add(r)
		}
	}
	for _, j := range t.ones {
		total.add(reducedCost(j))
	}
	if t.unlisted != nil {
		complete, err := t.unlisted.charge(&total, t.table, step)
		if !complete {
			return 0, err
		}
	}
	bound := total.ceiling(step.Shift)
	if bound < t.claim {
		room := total.shortOf(t.claim-1, step.Shift)
		// Going backwards, a fixing moves only variables that have been seen.
		for i := t.free - 1; i >= 0; i-- {
			j := t.order[i]
			if r := reducedCost(j); max(r, -r) > room {
				t.fix(j, r < 0)
			}
		}
	}
	return bound, nil
}
