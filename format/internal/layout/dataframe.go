package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// tidyDataFrame undoes what pandas and R add to a table: a column that numbers the rows, a
// header that lacks that column or makes up a name for it, and a word for an empty cell.
func (r *Reader) tidyDataFrame() error {
	if r.Options.NoHeader || r.madeHeader {
		return nil
	}
	s, err := r.frame()
	if err != nil || len(s.body) == 0 {
		return err
	}
	line := s.first.Line
	short := r.hasShortHeader(s)
	if short || slices.ContainsFunc(s.first.Cells, vocab.IsUnnamed) {
		r.rewrite(func(row *table.Row) {
			if row.Line == line {
				row.Cells = withoutMadeUpNames(row.Cells, short)
			}
		})
		s, err = r.frame()
		if err != nil || len(s.body) == 0 {
			return err
		}
	}
	count := r.countIndexColumns(s)
	if count > 0 {
		r.dropIndex(s.first, count)
	} else if r.isSeriesOfNames(s) {
		r.Options.HeaderRow = s.first.Line
	}
	if r.isQuotedAsByR() {
		r.emptyCellsOf("NA")
	}
	if count > 0 {
		r.emptyCellsOf("NaN")
	}
	return nil
}

// frame returns the sample from the first row that is no title. That of a data frame's single
// column has one name, but begins with an empty cell.
func (r *Reader) frame() (sample, error) {
	rows, err := r.head()
	if err != nil || len(rows) == 0 {
		return sample{}, err
	}
	s, err := r.sampleOf(rows)
	isColumn := len(rows) > 1 && len(rows[0].Cells) == 2 && rows[0].Cells[0] == "" && extent(&rows[1]) == 2
	if r.Options.HeaderRow == 0 && (isColumn || r.isQuotedAsByR() && len(s.above) == 1) {
		s = sample{first: &rows[0], body: rows[1:]}
	}
	return s, err
}

// isSeriesOfNames reports a data frame's single column of names, beside an index of names.
func (r *Reader) isSeriesOfNames(s sample) bool {
	label := s.first.Cell(1)
	isHeader := slices.Equal(s.first.Cells, []string{"", label}) &&
		(label == "0" || r.RoleOf(label) == vocab.RightRole)
	return isHeader && r.Known == nil && r.censusOf(s.body, 1).words == len(s.body)
}

func withoutMadeUpNames(header []string, short bool) []string {
	for column, cell := range header {
		if vocab.IsUnnamed(cell) {
			header[column] = ""
		}
	}
	if short {
		return slices.Insert(header, 0, "")
	}
	return header
}

// isQuotedAsByR reports text that begins with a quote, and whose NA, if any, has none.
func (r *Reader) isQuotedAsByR() bool {
	return strings.HasPrefix(r.Text, `"`) && !strings.Contains(r.Text, `"NA"`)
}

// hasShortHeader reports the header of write.table, which has no cell for the rows' names.
func (r *Reader) hasShortHeader(s sample) bool {
	width := len(s.first.Cells) + 1
	if slices.ContainsFunc(s.body, func(row table.Row) bool { return extent(&row) != width }) {
		return false
	}
	blanks := r.Table.Delimiter == ' ' || r.Table.Delimiter == '\t'
	if r.Known != nil && r.isQuotedAsByR() && !recurs(s, 0) && r.Known(vocab.CleanName(s.body[0].Cells[0])) {
		return r.RoleOf(s.first.Cells[0]) == vocab.UnknownRole && width > 2 && !r.hasKnownName(s.first)
	}
	if width == 3 && blanks && r.isQuotedAsByR() && holdsOnlyBits(s.body, 1) && holdsOnlyBits(s.body, 2) {
		return len(s.body) > 1 && !slices.ContainsFunc(s.first.Cells, amount.IsNumber)
	}
	return (blanks || r.isQuotedAsByR()) && holdsWholeNumbers(s.body, 0) && !recurs(s, 0) &&
		!slices.ContainsFunc(s.first.Cells, amount.IsNumber) && !vocab.IsComment(s.first.Cells[0]) &&
		(r.isQuotedAsByR() || len(s.body) > 1 && numbersRows(s))
}

func holdsWholeNumbers(rows []table.Row, column int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool {
		_, whole := amount.Whole(row.Cell(column))
		return !whole
	})
}

// countIndexColumns counts the first columns that hold numbers under no header, unless
// those are the left names.
func (r *Reader) countIndexColumns(s sample) int {
	count := 0
	for s.first.Cell(count) == "" && holdsWholeNumbers(s.body, count) {
		count++
	}
	o := &r.Options
	if count == 0 || s.first.Cell(count) == "" || slices.Contains(o.ColumnFlags(), "1") {
		return 0
	}
	others := s.first.Filled()
	if r.hasRole(s.first, vocab.CostRole) || r.hasRole(s.first, vocab.LevelRole) {
		others--
	}
	kinds := r.censusOf(s.body, count)
	hasNames := kinds.words > kinds.marks+kinds.numbers
	saysGrid := o.Layout == "grid" || o.GridPrices || o.MinLevel != ""
	mayBeGrid := saysGrid || r.Purpose == reading.ForPrices
	mayBePairs := !mayBeGrid && !r.Purpose.IsDigraph() && (numbersRows(s) || o.Layout == "list") ||
		!saysGrid && s.first.Cell(count) == "u" && s.first.Cell(count+1) == "v"
	isKnown := func(column int) bool {
		return r.Known != nil && r.Known(vocab.CleanName(s.body[0].Cell(column)))
	}
	switch {
	case hasPairHeader(s), r.hasRole(s.first, vocab.LeftRole) && r.hasRole(s.first, vocab.RightRole):
	case !isKnown(0) && isKnown(count) && hasNames:
	case others < 2 || isKnown(0) && !hasNames:
		return 0
	case hasNames, r.RoleOf(s.first.Cell(count)) == vocab.LeftRole && !holdsOnlyBits(s.body, count):
	case others == 2 && mayBePairs && holdsNumberedPairs(s, count):
		r.Warn(s.first.Line, 1, "the first column was read as the numbers of the rows; "+
			"if it holds the names of a grid, use --min-level N or --grid-prices")
	default:
		return 0
	}
	return count
}

// holdsNumberedPairs reports two columns of whole numbers that are no pattern.
func holdsNumberedPairs(s sample, first int) bool {
	isPattern := holdsOnlyBits(s.body, first) && holdsOnlyBits(s.body, first+1)
	return !isPattern && holdsWholeNumbers(s.body, first) && holdsWholeNumbers(s.body, first+1)
}

// dropIndex empties the first columns. The row above them is then known to be the header.
func (r *Reader) dropIndex(header *table.Row, count int) {
	for column := range count {
		r.useColumn(header, column, "numbers the rows, and was left out")
	}
	r.Options.HeaderRow = header.Line
	r.indexed = true
	// A list of vertices has its names in the first column.
	shifts := r.Known != nil && (r.Purpose == reading.ForSafe || r.Purpose == reading.ForArcs)
	r.rewrite(func(row *table.Row) {
		index := min(count, len(row.Cells))
		if row.Line < header.Line || row.Filled() == 1 && !amount.IsNumber(row.Cells[0]) && !shifts {
			return
		}
		if _, whole := amount.Whole(row.Cells[0]); whole {
			clear(row.Cells[:index])
		}
		if shifts {
			row.Cells = row.Cells[index:]
			row.Numeric = row.Numeric[min(index, len(row.Numeric)):]
			row.Formats = row.Formats[min(index, len(row.Formats)):]
		}
	})
}

// emptyCellsOf reads a program's word for a missing value as an empty cell, unless a flag
// says what it means.
func (r *Reader) emptyCellsOf(word string) {
	settled := r.saysExists(word) || vocab.ContainsFold(r.Options.NotOffered, word)
	if settled || !strings.Contains(r.Text, string(r.Table.Delimiter)+word) {
		return
	}
	warned := false
	r.rewrite(func(row *table.Row) {
		for column, cell := range row.Cells {
			if cell != word {
				continue
			}
			row.Cells[column] = ""
			if !warned {
				warned = true
				r.Warn(row.Line, column+1,
					"%[1]s was read as an empty cell; if it means no offer, use --not-offered %[1]s",
					input.Quote(word))
			}
		}
	})
}
