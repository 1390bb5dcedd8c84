package layout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// series is a row or a column of a grid.
type series struct {
	label Cell
	// values has NaN at a cell that is no number. A mark counts in marks alone.
	values []float64
	marks  []bool
	// numbers counts the values that are not NaN, and low and high bound them.
	numbers   int
	low, high float64
	// priced says that some number has a currency, and marked that some cell is a yes or a no.
	priced, marked bool
	// percent says that some number has that sign, and fractions that some is not whole.
	percent, fractions bool
}

func (s *series) add(r *Reader, cell string) {
	value, whole := amount.Whole(cell)
	if !whole {
		value = looseNumber(cell)
	}
	isWord := cell != "" && math.IsNaN(value)
	s.values = append(s.values, value)
	s.marks = append(s.marks, isWord && (vocab.IsYes(cell) || vocab.IsSign(vocab.CircleSigns, cell)))
	s.marked = s.marked || isWord && r.isValue(cell)
	s.priced = s.priced || isWord && amount.HasCurrency(cell)
	if math.IsNaN(value) {
		return
	}
	s.percent = s.percent || strings.HasSuffix(cell, "%")
	s.fractions = s.fractions || value != math.Trunc(value)
	if s.numbers == 0 {
		s.low = value
		s.high = value
	}
	s.numbers++
	s.low = min(s.low, value)
	s.high = max(s.high, value)
}

// looseNumber reads a number well enough to compare it, or returns NaN.
func looseNumber(cell string) float64 {
	if cell == "" || !vocab.HasDigit(cell) {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSuffix(cell, "%"), ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// isFull reports a series with a number in every cell.
func (s *series) isFull() bool { return s.numbers == len(s.values) && s.numbers > 1 }

// countsUp reports whole numbers that rise by 1.
func (s *series) countsUp() bool {
	for i, value := range s.values {
		if value != math.Trunc(s.low)+float64(i) {
			return false
		}
	}
	return s.isFull()
}

func (s *series) isDistinct() bool {
	return s.isFull() && len(slices.Compact(slices.Sorted(slices.Values(s.values)))) == s.numbers
}
