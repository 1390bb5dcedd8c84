// Package price turns prices into whole numbers of a common unit, and back,
// without ever overstating a lower bound. A float64 price stands for the
// shortest decimal that reads back as it.
package price

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
)

// decimal is digits * 10^exponent.
type decimal struct {
	digits   int64
	exponent int
}

// decimalOf writes a whole number with the exponent 0.
func decimalOf(price float64) decimal {
	if price == math.Trunc(price) {
		return decimal{digits: int64(price)}
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], price, 'e', -1, 64)
	mantissa, power, _ := bytes.Cut(text, []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	d := decimal{exponent: exponent + 1}
	for _, c := range mantissa {
		if c != '.' {
			d.digits = 10*d.digits + int64(c-'0')
			d.exponent--
		}
	}
	return d
}

// at returns the whole number of times that 10^exponent fits in d, or
// math.MaxInt64 if that is more.
func (d decimal) at(exponent int) int64 {
	n := d.digits
	for e := d.exponent; e > exponent && n > 0; e-- {
		if n > math.MaxInt64/10 {
			return math.MaxInt64
		}
		n *= 10
	}
	for e := d.exponent; e < exponent && n > 0; e++ {
		n /= 10
	}
	return n
}

func (d decimal) rat() *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(d.exponent, -d.exponent))), nil)
	if d.exponent < 0 {
		return new(big.Rat).SetFrac(big.NewInt(d.digits), power)
	}
	return new(big.Rat).SetInt(power.Mul(power, big.NewInt(d.digits)))
}

// sum adds the prices exactly.
func sum(prices []float64) *big.Rat {
	byExponent := map[int]*big.Int{}
	var digits big.Int
	for _, price := range prices {
		d := decimalOf(price)
		if byExponent[d.exponent] == nil {
			byExponent[d.exponent] = new(big.Int)
		}
		byExponent[d.exponent].Add(byExponent[d.exponent], digits.SetInt64(d.digits))
	}
	total := new(big.Rat)
	for exponent, digits := range byExponent {
		term := decimal{1, exponent}.rat()
		total.Add(total, term.Mul(term, new(big.Rat).SetInt(digits)))
	}
	return total
}

// Less reports whether the first prices add up to less than the second, exactly.
func Less(a, b []float64) bool { return sum(a).Cmp(sum(b)) < 0 }

// Affords reports whether an amount, which may be +Inf, pays for all the prices, exactly.
func Affords(amount float64, prices []float64) bool {
	if amount >= math.MaxInt64/2 {
		total, _ := sum(prices).Float64()
		return total <= amount
	}
	return !Less([]float64{amount}, prices)
}

// Ceiling returns the least amount that pays for all the prices.
func Ceiling(prices []float64) float64 {
	amount, _ := sum(prices).Float64()
	for !Affords(amount, prices) {
		amount = math.Nextafter(amount, math.Inf(1))
	}
	return amount
}
