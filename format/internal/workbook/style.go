package workbook

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/rmaopt/rmaopt/format/internal/table"
)

// numberFormat is the part of a cell's style that changes what its number means.
type numberFormat struct {
	date, percent bool
	// digits is the width to which a code such as 007 is padded.
	digits int
}

func (w *workbook) readStyles(part string) error {
	custom := map[string]numberFormat{}
	return w.walk(part, func(e *element) error {
		id := e.attribute("numFmtId")
		switch {
		case e.name == "numFmt" && e.parent.name == "numFmts":
			custom[id] = customFormat(e.attribute("formatCode"))
		case e.name == "xf" && e.parent.name == "cellXfs":
			format, found := custom[id]
			if !found {
				format = builtInFormat(id)
			}
			w.styles = append(w.styles, format)
		}
		return nil
	})
}

// builtInFormat knows the numbers that XLSX reserves for dates, times and percentages.
func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id)
	between := func(low, high int) bool { return n >= low && n <= high }
	return numberFormat{
		date:    between(14, 22) || between(27, 36) || between(45, 47) || between(50, 58),
		percent: between(9, 10),
	}
}

// customFormat judges a format code by its symbols, without the literal text and what is in brackets.
func customFormat(code string) numberFormat {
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
	return numberFormat{
		date:    strings.ContainsAny(bare, "ymdhs") && !strings.ContainsAny(bare, "#0"),
		percent: strings.Contains(bare, "%"),
	}
}

func (w *workbook) formatOf(style string) numberFormat {
	if n, err := strconv.Atoi(style); err == nil && n >= 0 && n < len(w.styles) {
		return w.styles[n]
	}
	return numberFormat{}
}

// show returns a stored number to the 15 digits that a spreadsheet works with.
// Dates and percentages become text: they make good names, but no prices.
func (f numberFormat) show(stored string) (text string, numeric bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || !(math.Abs(x) < 1e15) {
		return table.Trim(stored), err == nil
	}
	switch {
	case f.date && x >= 0 && x < 3e6:
		return showDate(x), false
	case f.percent:
		return strconv.FormatFloat(100*x, 'g', 15, 64) + "%", false
	case x >= 0 && x == math.Trunc(x):
		text = strconv.FormatInt(int64(x), 10)
		return strings.Repeat("0", max(0, f.digits-len(text))) + text, true
	}
	return strconv.FormatFloat(x, 'g', 15, 64), true
}

func showDate(days float64) string {
	const secondsPerDay, unixEpoch = 24 * 60 * 60, 25569
	moment := time.Unix(int64(math.Round((days-unixEpoch)*secondsPerDay)), 0).UTC()
	switch {
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}

// cellText undoes the escapes, such as _x000D_, for characters that XML cannot hold.
func cellText(stored string) string {
	const escapeBytes = len("_x000D_")
	if !strings.Contains(stored, "_x") {
		return table.Trim(stored)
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
	return table.Trim(text.String())
}
