package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// readBareGrid reads a grid without a header. Its columns are named 1, 2 and so on, and so are
// its rows, unless they begin with names.
func (r *Reader) readBareGrid(s sample) error {
	firstLine := r.firstLineWithoutHeader(s)
	// The comments of savetxt begin with a # that stands alone.
	isLeftOut := func(row table.Row) bool { return row.Line < firstLine || row.Cells[0] == "#" }
	s.body = slices.DeleteFunc(slices.Concat(s.above, []table.Row{*s.first}, s.body), isLeftOut)
	width := widest(s.body)
	margin := r.marginOf(s.body, width)
	kinds := r.censusOf(s.body, margin)
	// Where a no is written out, an empty last column is only a delimiter at each line's end.
	if width > 1 && kinds.empty == 0 && r.censusOf(s.body, width-1).empty == len(s.body) &&
		r.censusOf(s.body, width-2).numbers == len(s.body) {
		width--
	}
	header := slices.Concat(make([]string, margin), reading.NumberedNames(width-margin))
	named := kinds.words > 0 || r.Options.LeftColumn == "1"
	if named {
		header = slices.Insert(header[:max(margin, width-1)], margin, "left")
	} else {
		// The numbers of the rows go last, so that the cells keep their columns.
		header = append(header, "left")
	}
	r.view(func(next visitor) visitor {
		count := 0
		return func(row *table.Row) error {
			switch {
			case isLeftOut(*row):
				return nil
			case named:
				return next(row)
			case extent(row) > width || len(row.Cells) < width && r.Table.Delimiter != 0:
				return r.Errorf(row.Line, "the row has %d cells, and another has %d", len(row.Cells), width)
			case row.AfterGap && count > 0 && kinds.empty > 0:
				return r.Errorf(row.Line, "an empty row comes before this one; fill it with 0, or delete it")
			}
			count++
			own := *row
			own.Cells = make([]string, width+1)
			copy(own.Cells[:width], row.Cells)
			own.Cells[width] = strconv.Itoa(count)
			return next(&own)
		}
	})
	r.makeHeader(header)
	r.Options.LeftColumn = "left"
	r.Use(0, "the grid has no header, so what has no name is numbered from 1")
	rows, err := r.head()
	if err != nil {
		return err
	}
	return r.readGrid(sample{first: &rows[0], body: rows[1:]})
}

// marginOf counts the empty columns before a bare grid. They are no vertices if the first that
// follows has a name or a number in every row, so that a no is never left empty.
func (r *Reader) marginOf(rows []table.Row, width int) int {
	for column := range width {
		switch kinds := r.censusOf(rows, column); {
		case kinds.empty == len(rows):
		case kinds.words == len(rows), kinds.numbers == len(rows) && writesZero(rows, column):
			return column
		default:
			return 0
		}
	}
	return 0
}

func writesZero(rows []table.Row, from int) bool {
	isZero := func(cell string) bool { return bitOf(cell) == 0 }
	return slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells[from:], isZero)
	})
}

// refuseBareGrid refuses three or more columns of nothing but 0 and 1.
func (r *Reader) refuseBareGrid(s sample) error {
	if r.Options.Layout != "" || r.Options.HeaderRow > 0 || r.Known != nil || r.Options.CostColumn != "" {
		return nil
	}
	width := len(s.first.Cells)
	for column := range width {
		if !holdsOnlyBits(s.body, column) {
			return nil
		}
	}
	isName := func(cell string) bool { return bitOf(cell) == noBit }
	switch {
	case width < 3 || width == 3 && (r.Purpose.IsDigraph() || len(s.body) == 0):
		// A short list of numbered pairs looks the same.
	case !slices.ContainsFunc(s.first.Cells, isName):
		return r.Errorf(s.first.Line, "the table holds only 0 and 1, and no names; "+
			"read it as a matrix with --layout grid --no-header")
	case len(s.body) > 2 && r.countRoles(s.first) == 0 && strings.Join(r.Options.ColumnFlags(), "") == "":
		return r.Errorf(s.first.Line, "the rows hold only 0 and 1, and no names; give them a first column "+
			"of names, or number both sides with --layout grid --no-header --ignore-rows %d", s.first.Line)
	}
	return nil
}

func holdsOnlyBits(rows []table.Row, column int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool { return bitOf(row.Cell(column)) == noBit })
}
