package layout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// levels tells the cells that reach --min-level.
type levels struct {
	words   []string
	minimum float64
	// percent says that the minimum has a percent sign.
	percent bool
	// marks reads the marks that stand among the levels.
	marks *marks
}

// levels reads --min-level and --levels. It returns nil without the former.
func (r *Reader) levels() (*levels, error) {
	l := &levels{words: r.Options.Levels}
	text := strings.TrimSpace(r.Options.MinLevel)
	var err error
	switch {
	case text == "":
		return nil, nil
	case len(l.words) > 0:
		l.minimum = l.position(text)
		if l.minimum < 0 {
			return nil, r.Errorf(0, "--min-level %s is not one of --levels", input.Quote(text))
		}
	case vocab.IsYes(text):
		// Any level above 0 will do.
		l.minimum = math.SmallestNonzeroFloat64
	default:
		l.percent = strings.HasSuffix(text, "%")
		digits, sign := cutSign(strings.TrimSpace(strings.TrimSuffix(text, "%")))
		l.minimum, err = amount.Plain(strings.Replace(digits, ",", ".", 1))
		l.minimum *= sign
		if err != nil {
			return nil, r.Errorf(0,
				"--min-level %s is not a number; "+
					"list levels that are words, lowest first, with --levels",
				input.Quote(text))
		}
	}
	return l, nil
}

// position returns the rank of a level that is a word, or -1.
func (l *levels) position(word string) float64 {
	return float64(slices.IndexFunc(l.words, func(w string) bool {
		return strings.EqualFold(strings.TrimSpace(w), word)
	}))
}

// reachesLevel takes a mark for the highest level, and a "no" or an empty cell for none.
func (r *Reader) reachesLevel(l *levels, row *table.Row, column int) (bool, error) {
	cell := row.Cell(column)
	position := l.position(cell)
	switch {
	case cell == "":
		return false, nil
	case position >= 0:
		return position >= l.minimum, nil
	}
	if yes, isMark := l.marks.read(row, column); isMark {
		return yes, nil
	}
	if vocab.IsDate(cell) {
		_, err := r.costAt(row, column)
		return false, err
	}
	digits, sign := cutSign(strings.TrimSpace(strings.TrimSuffix(cell, "%")))
	level, err := r.NumberAt(row, column, digits)
	level *= sign
	if err != nil || len(l.words) > 0 || amount.HasCurrency(cell) {
		return false, r.ErrorAt(row, column,
			"%s is not a known level; list levels that are words, lowest first, with --levels%s",
			input.Quote(cell), r.orLeaveOut(row, column))
	}
	// Beside a percentage, a bare number below 1 is a fraction, and one above 1 is in percent.
	switch percent := strings.HasSuffix(cell, "%"); {
	case percent && !l.percent && l.minimum == 1:
		return false, r.ErrorAt(row, column,
			"%s is a percentage; say --min-level 100%% or --min-level 1%%", input.Quote(cell))
	case percent && !l.percent && l.minimum < 1:
		return hundredth(level) >= l.minimum, nil
	case l.percent && !percent && level > 0 && level < 1:
		return false, r.ErrorAt(row, column,
			"%s has no percent sign; if the levels are fractions, use --min-level %v",
			input.Quote(cell), hundredth(l.minimum))
	}
	return level >= l.minimum, nil
}

// hundredth moves the decimal point, since x / 100 may round to just below the decimal.
func hundredth(x float64) float64 {
	shifted, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', -1, 64)+"e-2", 64)
	return shifted
}

// cutSign parts a number from its minus, since a level may be negative, unlike a price.
func cutSign(text string) (digits string, sign float64) {
	for _, minus := range []string{"-", "−"} {
		if digits, negative := strings.CutPrefix(text, minus); negative {
			return digits, -1
		}
	}
	return text, 1
}
