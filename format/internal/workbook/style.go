package workbook

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// numberFormat is the part of a cell's style that changes what its number means.
type numberFormat struct {
	table.Format
	percent bool
	// digits is the width to which a code such as 007 is padded.
	digits int
}

// style is what matters of a cell's style.
type style struct {
	numberFormat
	coloured bool
}

func (w *workbook) readStyles(part string) error {
	custom := map[string]numberFormat{}
	var fills []bool
	coloured := false
	return w.walk(part, func(e *element) error {
		id := e.attribute("numFmtId")
		switch {
		case e.name == "numFmt" && e.parent.name == "numFmts":
			custom[id] = customFormat(e.attribute("formatCode"))
		case e.name == "fgColor":
			white := strings.HasSuffix(e.attribute("rgb"), "FFFFFF") ||
				e.attribute("theme") == "0" && e.attribute("tint") == ""
			coloured = !white && e.parent.attribute("patternType") != "none"
		case e.name == "gradientFill":
			coloured = true
		case e.name == "fill" && e.parent.name == "fills":
			fills = append(fills, coloured)
			coloured = false
		case e.name == "xf" && e.parent.name == "cellXfs":
			format, found := custom[id]
			if !found {
				format = builtInFormat(id)
			}
			fill, _ := strconv.Atoi(e.attribute("fillId"))
			w.styles = append(w.styles, style{format, uint(fill) < uint(len(fills)) && fills[fill]})
		}
		return nil
	})
}

var plainStyle style

func (w *workbook) styleOf(index string) *style {
	if n, err := strconv.Atoi(cmp.Or(index, "0")); err == nil && n >= 0 && n < len(w.styles) {
		return &w.styles[n]
	}
	return &plainStyle
}

// builtInFormat knows the numbers that XLSX reserves for dates, times and percentages.
func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id)
	between := func(low, high int) bool { return n >= low && n <= high }
	date := between(14, 22) || between(27, 36) || between(45, 47) || between(50, 58)
	return numberFormat{Format: table.Format{Date: date}, percent: between(9, 10)}
}

// customFormat judges a format code by its symbols, without the literal text and what is in brackets.
func customFormat(code string) numberFormat {
	const longestCode = 1 << 10 // a spreadsheet allows 255 characters
	code = code[:min(len(code), longestCode)]
	if strings.Trim(code, "0") == "" {
		return numberFormat{digits: min(len(code), 32)}
	}
	var symbols strings.Builder
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:], '"')
		case '[':
			i += 1 + strings.IndexByte(code[i+1:], ']')
		default:
			symbols.WriteByte(code[i])
		}
	}
	bare := strings.ToLower(symbols.String())
	bare, _, _ = strings.Cut(bare, "s.0") // fractions of a second are no digits of a number
	date := strings.ContainsAny(bare, "ymdhs") && !strings.ContainsAny(bare, "#0")
	return numberFormat{
		Format:  table.Format{Date: date, Currency: currencyOf(code)},
		percent: strings.Contains(bare, "%"),
	}
}

// currencyOf finds the currency in a format code: a tag such as [$€-407], or literal text.
func currencyOf(code string) string {
	var literal strings.Builder
	for rest := []rune(code); len(rest) > 0; rest = rest[1:] {
		switch c := rest[0]; {
		case c == '[' && slices.Contains(rest, ']'):
			end := slices.Index(rest, ']')
			tag, _, _ := strings.Cut(string(rest[1:end]), "-")
			if len(tag) > 1 && tag[0] == '$' {
				return strings.TrimSpace(tag[1:])
			}
			rest = rest[end:]
		case (c == '_' || c == '*') && len(rest) > 1: // the next character only pads
			rest = rest[1:]
			literal.WriteByte(' ')
		case unicode.IsLetter(c) || unicode.Is(unicode.Sc, c):
			literal.WriteRune(c)
		case c != '\\' && c != '"':
			literal.WriteByte(' ')
		}
	}
	for word := range strings.FieldsSeq(strings.ReplaceAll(literal.String(), "General", " ")) {
		if amount.IsCurrency(word) {
			return word
		}
	}
	return ""
}

// show returns a stored number to the 15 digits that a spreadsheet works with.
// Dates and percentages become text: they make good names, but no prices.
func (f numberFormat) show(stored string, from1904 bool) (text string, numeric bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || !(math.Abs(x) < 1e15) {
		return table.Trim(stored), err == nil
	}
	switch {
	case f.Date && x >= 0 && x < 3e6:
		return showDate(x, from1904), false
	case f.percent:
		return strconv.FormatFloat(100*x, 'g', 15, 64) + "%", false
	case x >= 0 && x == math.Trunc(x):
		text = strconv.FormatInt(int64(x), 10)
		return strings.Repeat("0", max(0, f.digits-len(text))) + text, true
	}
	return strconv.FormatFloat(x, 'g', 15, 64), true
}

// showDate writes a count of days. The system of 1900 counts a 29 February 1900.
func showDate(days float64, from1904 bool) string {
	const secondsPerDay, leapDay = 24 * 60 * 60, 60
	unixEpoch := 25569.0
	if from1904 {
		unixEpoch = 24107
	} else if days < leapDay {
		unixEpoch--
	}
	moment := time.Unix(int64(math.Round((days-unixEpoch)*secondsPerDay)), 0).UTC()
	switch {
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}

// showISODate writes a date that is stored as text as [showDate] would.
func showISODate(stored string) string {
	text := strings.TrimSuffix(strings.TrimSuffix(table.Trim(stored), "Z"), ".000")
	return strings.TrimSpace(strings.Replace(strings.TrimSuffix(text, "T00:00:00"), "T", " ", 1))
}

func (w *workbook) cellText(stored string) string {
	if w.exact {
		return unescape(stored)
	}
	return table.Trim(unescape(stored))
}

// unescape undoes the escapes, such as _x000D_, for characters that XML cannot hold.
func unescape(stored string) string {
	const escapeBytes = len("_x000D_")
	if !strings.Contains(stored, "_x") {
		return stored
	}
	var text strings.Builder
	for i := 0; i < len(stored); i++ {
		rest := stored[i:]
		if len(rest) >= escapeBytes && rest[:2] == "_x" && rest[escapeBytes-1] == '_' {
			if code, err := strconv.ParseUint(rest[2:escapeBytes-1], 16, 16); err == nil {
				text.WriteRune(rune(code))
				i += escapeBytes - 1
				continue
			}
		}
		text.WriteByte(stored[i])
	}
	return text.String()
}
