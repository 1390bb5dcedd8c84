// Package amount reads prices, as programs and as people write them.
// Its errors complete a sentence that begins with the text that was read.
package amount

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// The faults that a caller can offer a remedy for.
var (
	ErrNoNumber = errors.New("is not a number")
	ErrTwoWays  = errors.New("reads two ways")
)

var (
	errNegative = errors.New("is negative; a price is 0 or more")
	errDigits   = errors.New("has more digits than a price can hold; round it to 15 significant digits")
)

// exactDigits is the length up to which every decimal survives the way through a float64.
const exactDigits = 15

// Plain reads a price with a decimal point and perhaps an exponent. It refuses
// digits that would be lost: the text must be a float64, rounded to the text's own length.
func Plain(text string) (float64, error) {
	if price, ok := Whole(text); ok {
		return price, nil
	}
	price, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(text, "nNxX_"):
		// ParseFloat also takes NaN, Inf, hexadecimal and underscores.
		return 0, ErrNoNumber
	case price < 0:
		return 0, errNegative
	case price > model.MaxPrice:
		return 0, fmt.Errorf("is above %g, the highest price; "+
			"use a larger unit, or leave out what cannot be bought",
			model.MaxPrice)
	case len(text) <= exactDigits && price > 1e-300:
		return price, nil
	}
	price = math.Abs(price) // of -0
	digits := significant(text)
	shortest := strconv.FormatFloat(price, 'e', -1, 64)
	if digits == significant(shortest) {
		return price, nil
	}
	rounded := strconv.FormatFloat(price, 'e', min(len(digits), 800)-1, 64)
	if digits != significant(rounded) {
		return 0, errDigits
	}
	return price, nil
}

// Whole is the quick way for a price that is nothing but a few digits.
func Whole(text string) (float64, bool) {
	var n int64
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int64(digit)
	}
	return float64(n), len(text) > 0 && len(text) <= exactDigits
}

// significant returns the digits of a number, without its sign, point, exponent and outer zeros.
func significant(number string) string {
	if at := strings.IndexAny(number, "eE"); at >= 0 {
		number = number[:at]
	}
	return strings.Trim(strings.Replace(number, ".", "", 1), "+-0")
}

// IsInfinite reports the spellings of the price of what cannot be bought.
func IsInfinite(text string) bool {
	text = strings.TrimPrefix(text, "+")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity") || text == "∞"
}

// Format writes the shortest decimal that reads back as the same number. It
// has an exponent only if it would begin with a long run of zeros.
func Format(price float64) string {
	if price != 0 && math.Abs(price) < 1e-20 {
		return strconv.FormatFloat(price, 'e', -1, 64)
	}
	return strconv.FormatFloat(price, 'f', -1, 64)
}

// Sum adds finite numbers as the decimals that they stand for.
func Sum(terms ...float64) float64 {
	var sum, term big.Rat
	for _, x := range terms {
		term.SetString(Format(x))
		sum.Add(&sum, &term)
	}
	total, _ := sum.Float64()
	return total
}
