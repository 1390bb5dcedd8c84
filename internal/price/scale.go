package price

import (
	"iter"
	"math"
	"math/big"

	"github.com/rmaopt/rmaopt/model"
)

const (
	// exactUnits is the most units in one price. Beyond it, float64 duals
	// cannot prove a bound to the last unit.
	exactUnits = 1 << 42
	// roundedUnits takes its place where prices must be rounded anyway.
	roundedUnits = 1 << 36
	// totalUnits keeps any sum of prices well inside an int64.
	totalUnits = 1 << 58
)

// Scale is a unit of price. For every price p,
//
//	Units(p) · unit ≤ p,
//
// so a lower bound in units is one in prices too.
type Scale struct {
	unit decimal
	// most is the number of units that stands for every price above the ceiling.
	most int64
	// Exact says that no price up to the ceiling loses a digit.
	Exact bool
}

// Fit returns the largest unit that divides all prices up to the ceiling, or,
// if that is too fine, a power of ten. Up to terms prices can then be added.
func Fit(prices iter.Seq[float64], ceiling float64, terms int) Scale {
	highest := 0.0
	finest := 0 // The exponent of the last decimal place in use.
	for price := range prices {
		if price <= ceiling {
			highest = max(highest, price)
			finest = min(finest, decimalOf(price).exponent)
		}
	}
	// A price above the ceiling must stay dearer than any set that costs the ceiling.
	top := decimalOf(highest)
	if !math.IsInf(ceiling, 1) {
		top = decimalOf(math.Min(ceiling, math.MaxInt64/2))
	}
	room := totalUnits / int64(terms+1)
	if top.at(finest) < math.MaxInt64 {
		divisor := int64(0)
		for price := range prices {
			if divisor == 1 {
				break
			}
			if price <= ceiling {
				divisor = gcd(divisor, decimalOf(price).at(finest))
			}
		}
		divisor = max(divisor, 1)
		if units := top.at(finest) / divisor; units <= min(exactUnits, room) {
			return Scale{unit: decimal{divisor, finest}, most: units + 1, Exact: true}
		}
	}
	for top.at(finest) > min(roundedUnits, room) {
		finest++
	}
	return Scale{unit: decimal{1, finest}, most: top.at(finest) + 1}
}

// Of returns the scale whose unit is the given positive price.
func Of(unit float64) Scale { return Scale{unit: decimalOf(unit), most: math.MaxInt64, Exact: true} }

// Units returns the price in units, rounded down.
func (s Scale) Units(price float64) int64 {
	return min(decimalOf(price).at(s.unit.exponent)/s.unit.digits, s.most)
}

// Within returns the most units that an amount pays for, or 2^56 if that is more.
func (s Scale) Within(amount float64) int64 {
	const most = 1 << 56
	if amount >= math.MaxInt64/2 {
		return most
	}
	units := new(big.Rat).Quo(decimalOf(amount).rat(), s.unit.rat())
	whole := new(big.Int).Quo(units.Num(), units.Denom())
	if !whole.IsInt64() {
		return most
	}
	return min(whole.Int64(), most)
}

// Price returns the float64 nearest to so many units.
func (s Scale) Price(units int64) float64 {
	price, _ := s.exactPrice(units).Float64()
	return price
}

func (s Scale) exactPrice(units int64) *big.Rat {
	unit := s.unit.rat()
	return unit.Mul(unit, new(big.Rat).SetInt64(units))
}

// String returns the unit as a plain decimal.
func (s Scale) String() string { return s.unit.rat().FloatString(max(-s.unit.exponent, 0)) }

// Outcome gives the status, cost and bound of an answer that pays these prices
// and is proved to need so many units. The two floats are equal only if the
// exact numbers are. A bound above the cost stays above it, to be noticed.
func (s Scale) Outcome(paid []float64, bound int64) model.Outcome {
	cost := sum(paid)
	proved := s.exactPrice(bound)
	outcome := model.Outcome{Status: model.Feasible}
	outcome.Cost, _ = cost.Float64()
	outcome.LowerBound, _ = proved.Float64()
	order := proved.Cmp(cost)
	switch {
	case order == 0:
		outcome.Status = model.Optimal
	case outcome.LowerBound == outcome.Cost:
		outcome.LowerBound = math.Nextafter(outcome.Cost, math.Inf(order))
	}
	return outcome
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
