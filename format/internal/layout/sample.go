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

// sampleRows is the number of rows by which the shape of a table is judged.
const sampleRows = 64

// sample is the start of a table.
type sample struct {
	// above are the titles and notes, first may be the header, and body follows it.
	above []table.Row
	first *table.Row
	body  []table.Row
}

// findStart returns the position of the header, or of the first pair if there is no header.
func (r *Reader) findStart(rows []table.Row) (int, error) {
	if r.madeHeader {
		return 0, nil
	}
	if line := r.Options.HeaderRow; line > 0 {
		start := slices.IndexFunc(rows, func(row table.Row) bool { return row.Line == line })
		if start < 0 {
			return 0, r.Errorf(line, "--header-row names a row that is empty or not there")
		}
		return start, nil
	}
	// The row that names the most roles is the header, if it names two or more. Otherwise
	// the table starts at the first row that is no title.
	const doubtfulRows = 3
	start := -1
	mostRoles := 1
	doubtful := 0
	for i := 0; i < len(rows) && doubtful <= doubtfulRows; i++ {
		roles := r.countRoles(&rows[i])
		title := r.isTitle(rows, i)
		if roles > mostRoles && !r.Options.NoHeader {
			start = i
			mostRoles = roles
		}
		if title {
			continue
		}
		if start < 0 {
			start = i
		}
		// What follows a header, a price or a known name is data, whatever its words.
		row := &rows[i]
		isHeader := roles > 1 || r.hasRole(row, vocab.CostRole)
		if isHeader || r.hasKnownName(row) || slices.ContainsFunc(row.Cells, vocab.IsYes) {
			break
		}
		doubtful++
	}
	return max(start, 0), nil
}

// countRoles counts the kinds of column that a row names. A cell that a flag names counts
// twice, so that it alone makes a header. A row with a number names none.
func (r *Reader) countRoles(row *table.Row) int {
	var named [vocab.NoteRole + 1]int
	flagged := 0
	for _, cell := range row.Cells[:min(len(row.Cells), 64)] {
		switch {
		case cell == "":
		case amount.IsNumber(cell):
			return 0
		case vocab.ContainsFold(r.Options.ColumnFlags(), cell):
			flagged += 2
		default:
			named[r.RoleOf(cell)] = 1
		}
	}
	return flagged + named[vocab.LeftRole] + named[vocab.RightRole] + named[vocab.CostRole] +
		named[vocab.LevelRole] + named[vocab.SafeRole]
}

func (r *Reader) hasRole(row *table.Row, wanted vocab.Role) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool { return r.RoleOf(cell) == wanted })
}

// hasKnownName reports a row of a second file that holds a name of the main file.
func (r *Reader) hasKnownName(row *table.Row) bool {
	return r.Known != nil && slices.ContainsFunc(row.Cells, func(cell string) bool {
		return r.Known(vocab.CleanName(cell))
	})
}

// isTitle reports a row that cannot be the header of the rows below it.
func (r *Reader) isTitle(rows []table.Row, i int) bool {
	row := &rows[i]
	if r.hasKnownName(row) {
		return false
	}
	lead := row.Cells[firstFilled(row)]
	if row.Filled() == 1 || len(lead) > 1 && vocab.IsComment(lead) || strings.HasSuffix(lead, ":") {
		return true
	}
	if i+1 == len(rows) {
		return false
	}
	// A narrow row above a wider row of words is a title above the header.
	next := &rows[i+1]
	return extent(row) < extent(next) && extent(next) > 3 && (next.AfterGap || row.Filled() <= 2) &&
		!slices.ContainsFunc(next.Cells, r.isValue)
}

func firstFilled(row *table.Row) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
}

// extent is the number of cells up to the last one that is not empty.
func extent(row *table.Row) int {
	n := len(row.Cells)
	for n > 0 && row.Cells[n-1] == "" {
		n--
	}
	return n
}

// skipTitles warns of the rows above a header that could have been data.
func (r *Reader) skipTitles(rows []table.Row) {
	for i := range rows {
		row := &rows[i]
		lead := row.Cells[firstFilled(row)]
		r.Use(row.Line, "%s was left out as a title", quoteRow(row))
		if row.Filled() > 1 && !vocab.IsComment(lead) && r.Options.HeaderRow == 0 {
			r.Warn(row.Line, 0,
				"the row that begins with %s is above the header and was left out; "+
					"--header-row settles it",
				input.Quote(lead))
		}
	}
}

// filledColumns lists the columns that hold anything in the sample, less those to ignore.
func (r *Reader) filledColumns(s sample) []int {
	filled := make([]bool, len(s.first.Cells))
	// A cell alone in its row may be a note, unless all are: then they name the rows of an empty grid.
	hasPairs := slices.ContainsFunc(s.body, func(row table.Row) bool { return row.Filled() > 1 })
	for _, row := range append(slices.Clip(s.body), *s.first) {
		alone := row.Filled() == 1 && (hasPairs || s.first.Filled() < 2 || s.first.Cells[0] != "")
		for column, cell := range row.Cells {
			if column == len(filled) {
				filled = append(filled, false)
			}
			filled[column] = filled[column] || cell != "" && !alone
		}
	}
	var columns []int
	for column := range filled {
		if filled[column] && !r.isIgnored(s.first, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *Reader) isIgnored(header *table.Row, column int) bool {
	return slices.ContainsFunc(r.Options.IgnoreColumns, func(name string) bool {
		return namesColumn(name, header, column)
	})
}

// namesColumn reports whether the value of a flag is a column's header or, if no header
// is, its number.
func namesColumn(value string, header *table.Row, column int) bool {
	matches := func(cell string) bool {
		return cell != "" && strings.EqualFold(strings.TrimSpace(value), vocab.CleanName(cell))
	}
	if matches(header.Cell(column)) {
		return true
	}
	return reading.ColumnNumber(value) == column+1 && !slices.ContainsFunc(header.Cells, matches)
}

// census counts the kinds of cell in a column.
type census struct{ empty, marks, numbers, words int }

func (c *census) count(r *Reader, cell string) {
	switch {
	case cell == "":
		c.empty++
	case amount.IsNumber(cell):
		c.numbers++
	case r.isValue(cell):
		c.marks++
	default:
		c.words++
	}
}

func (r *Reader) censusOf(rows []table.Row, column int) (c census) {
	for i := range rows {
		c.count(r, rows[i].Cell(column))
	}
	return c
}

// recurs reports whether a column of the body holds some name twice.
func recurs(s sample, column int) bool {
	seen := map[string]bool{}
	for _, row := range s.body {
		cell := row.Cell(column)
		if seen[cell] {
			return true
		}
		seen[cell] = cell != ""
	}
	return false
}

// widest returns the most cells that a row has.
func widest(rows []table.Row) (width int) {
	for i := range rows {
		width = max(width, len(rows[i].Cells))
	}
	return width
}
