package amount

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Reader reads the prices of one table, which share a decimal mark and a currency.
type Reader struct {
	// Decimal is '.' or ',', or 0 if it is not known.
	Decimal byte

	// Settle is asked for the decimal mark when a price reads two ways and
	// Decimal is 0. It returns 0 if it cannot tell.
	Settle func(text string) byte

	currency string
}

// Read reads a price that may have a currency sign, thousands separators and a decimal comma.
func (r *Reader) Read(text string) (float64, error) {
	if price, ok := Whole(text); ok {
		return price, nil
	}
	number, currency := splitCurrency(text)
	price, err := readNumber(number, r.Decimal)
	if errors.Is(err, ErrTwoWays) && r.Settle != nil {
		if mark := r.Settle(text); mark != 0 {
			price, err = readNumber(number, mark)
		}
	}
	if err != nil {
		return price, err
	}
	return r.inCurrency(price, currency)
}

// ReadStored reads a number of a workbook, whose format shows a currency or none.
func (r *Reader) ReadStored(text, currency string) (float64, error) {
	price, err := Plain(text)
	if err != nil {
		return price, err
	}
	return r.inCurrency(price, currency)
}

// inCurrency holds a price to the currency of those before it.
func (r *Reader) inCurrency(price float64, currency string) (float64, error) {
	if currency == "" {
		return price, nil
	}
	if r.currency != "" && r.currency != currency {
		return 0, fmt.Errorf("is in %s, but an earlier price is in %s; use one currency",
			currency, r.currency)
	}
	r.currency = currency
	return price, nil
}

// IsNumber reports whether text is a number under either decimal mark, in range or not.
func IsNumber(text string) bool {
	number, _ := splitCurrency(text)
	_, err := readNumber(number, 0)
	return !errors.Is(err, ErrNoNumber)
}

// HasCurrency reports whether text begins or ends with the sign or code of a currency.
func HasCurrency(text string) bool {
	_, currency := splitCurrency(text)
	return currency != ""
}

// DecimalMark returns the only decimal mark under which text is a number, or 0.
func DecimalMark(text string) byte {
	if !strings.ContainsAny(text, ".,") {
		return 0
	}
	number, _ := splitCurrency(text)
	_, withPoint := readNumber(number, '.')
	_, withComma := readNumber(number, ',')
	switch {
	case withPoint == nil && withComma != nil:
		return '.'
	case withPoint != nil && withComma == nil:
		return ','
	}
	return 0
}

// readNumber reads a number without a currency. If decimal is 0, it tries both marks.
func readNumber(number string, decimal byte) (float64, error) {
	if decimal != 0 {
		return Plain(ungroup(number, decimal))
	}
	withPoint, withComma := ungroup(number, '.'), ungroup(number, ',')
	switch {
	case withPoint == "":
		return Plain(withComma)
	case withComma == "" || withComma == withPoint:
		return Plain(withPoint)
	}
	if _, err := Plain(withPoint); err != nil {
		return 0, err
	}
	return 0, fmt.Errorf("%w, as %s or as %s; settle it with --decimal point or --decimal comma",
		ErrTwoWays, withPoint, withComma)
}

// ungroup rewrites a number for [Plain]. It returns "" if a separator is out of place.
func ungroup(number string, decimal byte) string {
	const separators = ".,' \u00a0\u202f\u2009\u2019"
	isSeparator := func(r rune) bool {
		return (r < '0' || r > '9') && strings.ContainsRune(separators, r)
	}
	whole, fraction, hasFraction := strings.Cut(number, string(rune(decimal)))
	if strings.ContainsFunc(fraction, isSeparator) {
		return ""
	}
	if at := strings.IndexFunc(whole, isSeparator); at >= 0 {
		separator, _ := utf8.DecodeRuneInString(whole[at:])
		groups := strings.Split(whole, string(separator))
		if !wellGrouped(groups) {
			return ""
		}
		whole = strings.Join(groups, "")
	} else if decimal == '.' {
		return number
	}
	if hasFraction {
		return whole + "." + fraction
	}
	return whole
}

// wellGrouped allows groups of three digits, and the Indian groups of two before the last.
func wellGrouped(groups []string) bool {
	first := strings.TrimLeft(groups[0], "+-")
	if _, ok := Whole(first); !ok || len(first) > 3 || first[0] == '0' {
		return false
	}
	for i, group := range groups[1:] {
		_, ok := Whole(group)
		isLast := i == len(groups)-2
		if !ok || len(group) != 3 && (len(group) != 2 || isLast) {
			return false
		}
	}
	return true
}

var currencyCodes = []string{
	"aud", "brl", "cad", "chf", "cny", "czk", "dkk", "eur", "euro", "fr", "ft", "gbp",
	"hkd", "huf", "inr", "jpy", "kr", "krw", "kč", "mxn", "nok", "nzd", "pln", "rs",
	"rub", "sek", "sgd", "try", "usd", "zar", "zł", "руб", "円", "元",
}

// IsCurrency reports a sign such as € or US$, or a code such as EUR.
func IsCurrency(word string) bool {
	sign := []rune(strings.TrimLeft(word, "ACHKNRSUZ"))
	return len(sign) == 1 && unicode.Is(unicode.Sc, sign[0]) ||
		slices.Contains(currencyCodes, strings.ToLower(strings.TrimSuffix(word, ".")))
}

// splitCurrency parts a price into its number and its currency. A minus or an opening
// bracket makes the number negative. Text with anything else around it is returned whole.
func splitCurrency(text string) (number, currency string) {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	first := strings.IndexFunc(text, isDigit)
	last := strings.LastIndexFunc(text, isDigit)
	if first < 0 || first == 0 && last == len(text)-1 {
		return text, ""
	}
	number = text[first : last+1]
	before := text[:first]
	after := text[last+1:]
	if rest, found := strings.CutSuffix(before, "."); found && !strings.ContainsFunc(rest, unicode.IsLetter) {
		number = "." + number
		before = rest
	}
	// A price without cents may be written as 120,- or 120.-
	for _, mark := range []string{",", "."} {
		if rest, found := strings.CutPrefix(after, mark+"-"); found {
			number += mark + "0"
			after = rest
		}
	}
	if strings.ContainsAny(before, "-−(") {
		number = "-" + number
	}
	currency = strings.TrimFunc(before+after, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("-−()", r)
	})
	if currency != "" && !IsCurrency(currency) || strings.ContainsAny(after, "-−") {
		return text, ""
	}
	return number, currency
}

// PointIfPossible settles a price that reads two ways: a point is a decimal point, unless
// the price also has a comma or a currency. It returns 0 if the doubt remains.
func PointIfPossible(text string) byte {
	if strings.Contains(text, ",") || HasCurrency(text) {
		return 0
	}
	return '.'
}
