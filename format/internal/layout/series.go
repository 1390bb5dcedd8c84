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
	// prices counts the cells with a currency, which are not among the numbers.
	prices int
	// marked says that some cell is a yes or a no.
	marked bool
	// percent says that some number has that sign, and fractions that some is not whole.
	percent, fractions bool
}

func (s *series) add(r *Reader, cell string) {
	isNumber := s.addNumber(cell)
	isWord := cell != "" && !isNumber
	s.marks = append(s.marks, isWord && (vocab.IsYes(cell) || vocab.IsSign(vocab.CircleSigns, cell)))
	if isWord && amount.HasCurrency(cell) {
		s.prices++
	} else if isWord && r.isValue(cell) {
		s.marked = true
	}
}

// addNumber adds a cell to the values, and reports whether it is a number.
func (s *series) addNumber(cell string) bool {
	value, whole := amount.Whole(cell)
	if !whole {
		value = looseNumber(cell)
	}
	s.values = append(s.values, value)
	if math.IsNaN(value) {
		return false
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
	return true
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

// isDistinct reports numbers that all differ. Some cells may be empty.
func (s *series) isDistinct() bool {
	numbers := slices.DeleteFunc(slices.Clone(s.values), math.IsNaN)
	slices.Sort(numbers)
	return s.numbers > 1 && len(slices.Compact(numbers)) == s.numbers
}

// isPattern reports a series of nothing but 0, 1 and empty cells.
func (s *series) isPattern() bool {
	return s.low >= 0 && s.high <= 1 && !s.fractions && !s.marked && s.prices == 0
}
