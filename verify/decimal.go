package verify

import (
	"bytes"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// Prices are exact here. Each stands for the shortest decimal that reads back as the same float64,
// and a certificate counts it as ⌊price / unit⌋ units, so unit · count ≤ price.

// decimal is digits times ten to the exponent.
type decimal struct {
	digits   uint64
	exponent int
}

// shortestDecimal returns the number that a valid price stands for.
func shortestDecimal(price float64) decimal {
	if whole := uint64(price); float64(whole) == price {
		return decimal{whole, 0}
	}
	// No two decimals of at most 15 digits read as the same float64.
	if millionths := math.Round(price * 1e6); millionths < 1e15 && millionths/1e6 == price {
		return decimal{uint64(millionths), -6}
	}
	var buffer [32]byte
	scientific := strconv.AppendFloat(buffer[:0], price, 'e', -1, 64)
	mantissa, power, _ := bytes.Cut(scientific, []byte("e"))
	var d decimal
	for _, c := range power[1:] {
		d.exponent = 10*d.exponent + int(c-'0')
	}
	if power[0] == '-' {
		d.exponent = -d.exponent
	}
	// The first digit comes before the point, and each of the others lowers the exponent.
	d.exponent++
	for _, c := range mantissa {
		if c != '.' {
			d.digits = 10*d.digits + uint64(c-'0')
			d.exponent--
		}
	}
	return d
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// priceSum adds prices exactly. Its zero value is 0.
type priceSum struct {
	// byPlaces[p] sums the digits of the prices with p decimal places.
	byPlaces []*big.Int
	term     big.Int
}

func (s *priceSum) add(price float64) {
	d := shortestDecimal(price)
	for len(s.byPlaces) <= -d.exponent {
		s.byPlaces = append(s.byPlaces, new(big.Int))
	}
	sum := s.byPlaces[-d.exponent]
	sum.Add(sum, s.term.SetUint64(d.digits))
}

func (s *priceSum) exact() *big.Rat {
	total := new(big.Rat)
	for places, sum := range s.byPlaces {
		total.Add(total, new(big.Rat).SetFrac(sum, powerOfTen(places)))
	}
	return total
}

func nearest(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

func roundedDown(x *big.Rat) float64 {
	f := min(nearest(x), math.MaxFloat64)
	if new(big.Rat).SetFloat64(f).Cmp(x) > 0 {
		return math.Nextafter(f, 0)
	}
	return f
}

// decimalOf returns the number that a finite amount stands for. Unlike a price it may be of any size.
func decimalOf(amount float64) *big.Rat {
	x, _ := new(big.Rat).SetString(strconv.FormatFloat(amount, 'e', -1, 64))
	return x
}

// priceAtMost returns the largest amount that stands for no more than x, which is not negative.
func priceAtMost(x *big.Rat) float64 {
	f := min(nearest(x), math.MaxFloat64)
	if decimalOf(f).Cmp(x) > 0 {
		return math.Nextafter(f, 0)
	}
	return f
}

// maxUnitBytes leaves room to write out the smallest float64.
const maxUnitBytes = 400

// unit is the amount in which a certificate counts prices.
type unit struct {
	size *big.Rat
	// worth[p] is how many units a digit in decimal place p is.
	worth []*big.Rat
}

func parseUnit(text string) (*unit, error) {
	whole, fraction, _ := strings.Cut(text, ".")
	if len(text) <= maxUnitBytes && strings.Trim(whole+fraction, "0123456789") == "" {
		if digits, ok := new(big.Int).SetString(whole+fraction, 10); ok && digits.Sign() > 0 {
			return &unit{size: new(big.Rat).SetFrac(digits, powerOfTen(len(fraction)))}, nil
		}
	}
	return nil, rejectf("the unit %.40q is not a positive decimal such as 0.01", text)
}

// count returns the whole units in a price, or the largest int64 if there are more.
func (u *unit) count(price float64) int64 {
	d := shortestDecimal(price)
	for places := len(u.worth); places <= -d.exponent; places++ {
		digit := new(big.Rat).SetFrac(big.NewInt(1), powerOfTen(places))
		u.worth = append(u.worth, digit.Quo(digit, u.size))
	}
	num, denom := u.worth[-d.exponent].Num(), u.worth[-d.exponent].Denom()
	if num.IsUint64() && denom.IsUint64() {
		if high, low := bits.Mul64(d.digits, num.Uint64()); high == 0 {
			return int64(min(low/denom.Uint64(), math.MaxInt64))
		}
	}
	units := new(big.Int).SetUint64(d.digits)
	units.Mul(units, num)
	units.Quo(units, denom)
	if units.IsInt64() {
		return units.Int64()
	}
	return math.MaxInt64
}
