// Package table defines a table as a sequence of rows, and splits delimited text into them.
package table

import (
	"context"
	"errors"
	"slices"
)

// Row is a row with at least one cell that is not empty.
type Row struct {
	// Line is the line or row of the file, from 1.
	Line int
	// Cells are trimmed of ASCII blanks at least.
	Cells []string
	// AfterGap says that an empty row comes before this one.
	AfterGap bool
	// Bare says that the cells hold only ASCII letters, digits and a few harmless signs.
	// It may be false even so.
	Bare bool
	// Unended says that the text stops without ending this row's line.
	Unended bool

	// Numeric marks the cells that a workbook stores as numbers.
	Numeric []bool
	// Formats is nil at the cells that have none, and may be shorter than Cells.
	Formats []*Format
}

// Format is what a workbook says of a cell besides its text.
type Format struct {
	// Date says that the cell is a date or a time. Its text is then in the form of ISO 8601.
	Date bool
	// Currency is the sign or code that is shown with the number.
	Currency string
}

// Place is a cell. As in a [Row], lines count from 1 and columns from 0.
type Place struct{ Line, Column int }

// Range is a rectangle of cells, with both corners.
type Range struct{ First, Last Place }

// Format returns the format of a cell, which is zero outside a workbook.
func (r *Row) Format(column int) Format {
	if uint(column) < uint(len(r.Formats)) && r.Formats[column] != nil {
		return *r.Formats[column]
	}
	return Format{}
}

// Cell returns a cell, or "" if the row has no such column.
func (r *Row) Cell(column int) string {
	if uint(column) < uint(len(r.Cells)) {
		return r.Cells[column]
	}
	return ""
}

// IsNumeric reports whether a workbook stores a cell as a number. Such a cell
// has a decimal point, whatever the language of its author.
func (r *Row) IsNumeric(column int) bool { return column < len(r.Numeric) && r.Numeric[column] }

// Clone returns a copy that outlasts the row's visit.
func (r *Row) Clone() Row {
	kept := *r
	kept.Cells = slices.Clone(r.Cells)
	kept.Numeric = slices.Clone(r.Numeric)
	kept.Formats = slices.Clone(r.Formats)
	return kept
}

// Filled counts the cells that are not empty.
func (r *Row) Filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Table is a sequence of rows that can be read many times.
type Table struct {
	// Delimiter is 0 for a workbook, whose rows leave out their last empty cells.
	Delimiter byte
	// Sheet is the name of a workbook's sheet, and Hidden counts its hidden rows and
	// ranges of columns.
	Sheet  string
	Hidden int
	// Merged are a sheet's merged ranges. Their value is repeated in each cell, unless it
	// is alone in its row.
	Merged []Range
	// Coloured are the first of the cells that are empty but have a fill.
	Coloured []Place
	// Doubtful is a formula whose stored result may be a placeholder, or nil.
	Doubtful *Place
	// Rows is about the number of rows.
	Rows int

	// Wide says that some row of a sheet has two cells.
	Wide bool

	// Scan passes over the rows once. Readers of the table call [Table.Each].
	Scan func(context.Context, func(*Row) error) error
}

// ErrStop makes [Table.Each] return early, without an error.
var ErrStop = errors.New("stop")

// Each visits the rows until visit fails. A row is valid during its visit only.
func (t *Table) Each(ctx context.Context, visit func(*Row) error) error {
	if err := t.Scan(ctx, visit); !errors.Is(err, ErrStop) {
		return err
	}
	return nil
}

// Head returns the first rows: as many as asked for, unless they are very wide.
func (t *Table) Head(ctx context.Context, count int) ([]Row, error) {
	const enoughCells = 1 << 18
	var rows []Row
	cells := 0
	err := t.Each(ctx, func(row *Row) error {
		rows = append(rows, row.Clone())
		cells += len(row.Cells)
		if len(rows) == count || cells > enoughCells && len(rows) > 2 {
			return ErrStop
		}
		return nil
	})
	return rows, err
}

// Uncomputed stands in a cell whose formula has no stored result, so that it does not pass for empty.
const Uncomputed = "#FORMULA-WITHOUT-VALUE"
