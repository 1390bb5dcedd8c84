package layout

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// nameAt returns the cleaned name in a cell, or "" for an empty cell.
func (r *Reader) nameAt(row *table.Row, column int) (string, error) {
	cell := row.Cell(column)
	if vocab.IsPlainName(cell) && (cell == "" || cell[0] != '#') {
		return cell, nil
	}
	if vocab.IsSpreadsheetError(cell) {
		return "", r.ErrorAt(row, column, "%s is a spreadsheet's error, not a name; mend the formula",
			cell)
	}
	name := vocab.CleanName(cell)
	if len(name) > model.MaxNameBytes {
		return "", r.ErrorAt(row, column, "the name %s is longer than %d bytes, which is the limit",
			input.Quote(name), model.MaxNameBytes)
	}
	return name, nil
}

// costAt reads a cell that is not empty as a price, or as Exists or Forbidden.
func (r *Reader) costAt(row *table.Row, column int) (float64, error) {
	cell := row.Cells[column]
	if r.Options.Exists != nil || r.Options.NotOffered != nil {
		switch {
		case r.saysExists(cell):
			return reading.Exists, nil
		case vocab.ContainsFold(r.Options.NotOffered, cell):
			return reading.Forbidden, nil
		case mayBeDate(cell) && vocab.ContainsFold(r.Options.Exists, "any-date"):
			r.Warn(row.Line, column+1, "%s was read as a price; if it is a date, write it as 2025-03-04",
				input.Quote(cell))
		}
	}
	cost, err := r.NumberAt(row, column, cell)
	switch {
	case err == nil:
		return cost, nil
	case amount.IsInfinite(cell):
		return reading.Forbidden, nil
	case !errors.Is(err, amount.ErrNoNumber):
		return 0, r.ErrorAt(row, column, "the price %s %v", input.Quote(cell), err)
	case amount.IsNumber(cell):
		return 0, r.ErrorAt(row, column, "the price %s does not fit --decimal %s",
			input.Quote(cell), r.Options.Decimal)
	case vocab.IsDate(cell):
		return 0, r.ErrorAt(row, column,
			"%s is a date; mend it, or use --exists any-date if a date means that the edge exists%s",
			input.Quote(cell), r.orLeaveOut(row, column))
	case r.gridHeader != nil:
		return 0, r.ErrorAt(row, column,
			"%[1]s is neither a mark nor a price; "+
				"mend it, or say what it means with --exists %[1]s or --not-offered %[1]s; "+
				"for levels use --levels and --min-level%[2]s",
			input.Quote(cell), r.orLeaveOut(row, column))
	}
	return 0, r.ErrorAt(row, column,
		"%[1]s is not a price; "+
			"mend it, or say what it means with --not-offered %[1]s or --exists %[1]s",
		input.Quote(cell))
}

// orLeaveOut ends the refusal of a grid's cell, whose row or column may be no vertex.
func (r *Reader) orLeaveOut(row *table.Row, column int) string {
	if r.gridHeader == nil {
		return ""
	}
	return fmt.Sprintf(", or leave it out with --ignore-columns %s or --ignore-rows %d",
		(&columns{header: r.gridHeader}).flagValue(column), row.Line)
}

// mayBeDate reports a year, a date such as 20250304, or a spreadsheet's count of days.
func mayBeDate(cell string) bool {
	n, whole := amount.Whole(cell)
	return whole && (n > 1950 && n < 2100 || n > 30_000 && n < 60_000 || n > 1950e4 && n < 2100e4)
}

// NumberAt reads text, which is all or part of a cell, as a number from 0 up.
func (r *Reader) NumberAt(row *table.Row, column int, text string) (float64, error) {
	if row.IsNumeric(column) {
		return r.prices.ReadStored(text, row.Format(column).Currency)
	}
	return r.prices.Read(text)
}

// SettleDecimalMark arranges that a price which reads two ways follows the
// other prices in the given columns. Without such a witness, a point is a
// decimal point only where commas or spaces divide the cells.
func (r *Reader) SettleDecimalMark(firstLine int, columns []int) {
	t := r.Table
	witnessed := sync.OnceValue(func() []byte { return decimalMarks(r.Ctx, t, firstLine, columns) })
	r.prices.Decimal = r.Options.DecimalMark()
	r.prices.Settle = func(text string) byte {
		marks := witnessed()
		switch {
		case len(marks) == 1:
			return marks[0]
		case len(marks) == 0 && (t.Delimiter == ',' || t.Delimiter == ' '):
			return amount.PointIfPossible(text)
		}
		return 0
	}
}

// decimalMarks lists the marks of the numbers that can be read in one way only.
func decimalMarks(ctx context.Context, t *table.Table, firstLine int, columns []int) (marks []byte) {
	// The pass that asks will meet the same error, at its place.
	_ = t.Each(ctx, func(row *table.Row) error {
		for _, column := range columns {
			mark := amount.DecimalMark(row.Cell(column))
			if mark != 0 && row.Line >= firstLine && !row.IsNumeric(column) && !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
		return nil
	})
	return marks
}

// markAt reads a cell of the column of safe marks.
func (r *Reader) markAt(m *marks, row *table.Row, column int) (bool, error) {
	cell := row.Cell(column)
	if cell == "" {
		return false, nil
	}
	switch yes, isMark := m.read(row, column); {
	case isMark:
		return yes, nil
	case bitOf(cell) == 0:
		return false, nil
	case bitOf(cell) == 1 || strings.EqualFold(cell, "safe"):
		return true, nil
	default:
		return false, r.ErrorAt(row, column,
			"%s is neither yes nor no, which the column of safe marks needs", input.Quote(cell))
	}
}

// isValue reports a cell that could stand in the body of a grid.
func (r *Reader) isValue(cell string) bool {
	o := &r.Options
	isMark := vocab.IsYes(cell) || vocab.IsNo(cell) || vocab.IsMissing(cell) ||
		vocab.IsSign(vocab.CrossSigns+vocab.CircleSigns, cell)
	return isMark || amount.IsNumber(strings.TrimSuffix(cell, "%")) || amount.IsInfinite(cell) ||
		vocab.ContainsFold(o.Levels, cell) ||
		r.saysExists(cell) ||
		vocab.ContainsFold(o.NotOffered, cell)
}

// skipsTotal applies --skip-totals and --keep-totals to a cell that says "Total".
func (r *Reader) skipsTotal(row *table.Row, column int, what string) (bool, error) {
	if r.Options.SkipTotals {
		r.Use(row.Line, "the %s %s was left out as totals", what, input.Quote(row.Cell(column)))
	}
	if r.Options.SkipTotals || r.Options.KeepTotals {
		return r.Options.SkipTotals, nil
	}
	return false, r.ErrorAt(row, column,
		"%s looks like a %s of totals; "+
			"leave it out with --skip-totals, or read it as a name with --keep-totals",
		input.Quote(row.Cell(column)), what)
}

// saysExists reports a cell that --exists lists.
func (r *Reader) saysExists(cell string) bool {
	words := r.Options.Exists
	return vocab.ContainsFold(words, cell) || vocab.ContainsFold(words, "any-date") && vocab.IsDate(cell)
}
