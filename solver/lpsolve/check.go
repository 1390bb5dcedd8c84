package lpsolve

import (
	"math"
	"slices"
)

const (
	// feasibilityTolerance and dualityTolerance are relative to the sizes involved.
	feasibilityTolerance = 1e-6
	dualityTolerance     = 1e-9
)

// plainlyInfeasible finds the contradictions that lp_solve refuses as input or overlooks.
func (p *program) plainlyInfeasible() bool {
	for _, c := range p.columns {
		if c.Lower > c.Upper {
			return true
		}
	}
	for _, r := range p.rows {
		isEmpty := !slices.ContainsFunc(r.Values, func(value float64) bool { return value != 0 })
		excludesZero := r.Lower > 0 || r.Upper < 0
		if r.Lower > r.Upper || isEmpty && excludesZero {
			return true
		}
	}
	return false
}

// obeys reports whether the point keeps to all rows and bounds.
func (p *program) obeys(values []float64) bool {
	within := func(x, lower, upper float64) bool {
		slack := feasibilityTolerance * max(1, math.Abs(x))
		return x >= lower-slack && x <= upper+slack
	}
	if values == nil {
		return false
	}
	for j, c := range p.columns {
		if !within(values[j], c.Lower, c.Upper) {
			return false
		}
	}
	for _, r := range p.rows {
		activity := 0.0
		for at, j := range r.Indices {
			activity += r.Values[at] * values[j]
		}
		if !within(activity, r.Lower, r.Upper) {
			return false
		}
	}
	return true
}

// objective returns the cost of a point.
func (p *program) objective(values []float64) float64 {
	sum := 0.0
	for j, c := range p.columns {
		sum += c.Cost * values[j]
	}
	return sum
}

// dualBound returns the bound that the duals prove, and whether the point is
// feasible and costs that much but for rounding errors. It sets to 0 each
// multiplier whose sign points at an absent bound.
//
// For any multipliers y, with the reduced costs d = c − yA, every feasible x has
//
//	cx ≥ Σ_i min(y_i·lower_i, y_i·upper_i) + Σ_j min(d_j·lower_j, d_j·upper_j)
//
// where i runs over the rows and j over the columns.
func (p *program) dualBound(values, duals []float64) (bound float64, optimal bool) {
	if len(duals) != len(p.rows) || !p.obeys(values) {
		return math.Inf(-1), false
	}
	reduced := make([]float64, len(p.columns))
	size := make([]float64, len(p.columns)) // Σ_i |y_i·a_ij|, the scale of the error in d_j
	magnitude := 0.0                        // the scale of the error in the bound
	for i, r := range p.rows {
		side := activeBound(duals[i], r.Lower, r.Upper)
		if math.IsInf(side, 0) {
			duals[i] = 0
			continue
		}
		bound += duals[i] * side
		magnitude += math.Abs(duals[i] * side)
		for at, j := range r.Indices {
			reduced[j] -= duals[i] * r.Values[at]
			size[j] += math.Abs(duals[i] * r.Values[at])
		}
	}
	for j, c := range p.columns {
		reduced[j] += c.Cost
		side := activeBound(reduced[j], c.Lower, c.Upper)
		// A reduced cost that is only a rounding error must not make the bound minus infinity.
		if math.IsInf(side, 0) && math.Abs(reduced[j]) <= dualityTolerance*max(1, size[j]) {
			side = values[j]
		}
		bound += reduced[j] * side
		magnitude += math.Abs(c.Cost * values[j])
	}
	return bound, math.Abs(p.objective(values)-bound) <= dualityTolerance*max(1, magnitude)
}

// activeBound returns the bound at which multiplier times x is least.
func activeBound(multiplier, lower, upper float64) float64 {
	if multiplier >= 0 {
		return lower
	}
	return upper
}
