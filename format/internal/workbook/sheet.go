package workbook

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/table"
)

// The size of a worksheet.
const (
	sheetRows    = 1 << 20
	sheetColumns = 1 << 14
)

const (
	// maxMerged limits the cells that merged ranges cover.
	maxMerged = 1 << 20
	// maxSpan limits the cells of all rows, counting the empty ones between others.
	maxSpan = 1 << 30
	// maxColoured limits the empty cells with a fill that are remembered.
	maxColoured = 1 << 16
)

// place counts from 1.
type place struct{ row, column int32 }

func (p place) compare(q place) int {
	return cmp.Or(cmp.Compare(p.row, q.row), cmp.Compare(p.column, q.column))
}

func (p place) inTable() table.Place { return table.Place{Line: int(p.row), Column: int(p.column) - 1} }

var dateFormat = table.Format{Date: true}

type cell struct {
	place
	text    string
	numeric bool
	format  *table.Format
}

// sheet holds only the cells that are not empty, so its memory follows its data.
type sheet struct {
	*workbook
	cells    []cell
	merged   [][2]place
	hidden   int
	coloured []table.Place

	// placeholders are the formulas that store 0 or nothing in a workbook that was not
	// calculated, and hasResults marks the columns in which another formula stores more.
	placeholders []place
	hasResults   [sheetColumns + 1]bool

	// What has been read of the current cell.
	last              place
	value             []byte
	formula, computed bool
}

func (w *workbook) readSheet(entry sheetEntry) (*table.Table, error) {
	s := &sheet{workbook: w, last: place{row: 1}}
	if err := w.walk(entry.part, s.visit); err != nil {
		return nil, err
	}
	s.sort()
	doubtful := s.settlePlaceholders()
	if err := s.fillMerged(); err != nil {
		return nil, err
	}
	t := &table.Table{
		Sheet: entry.name, Hidden: s.hidden, Coloured: s.coloured, Doubtful: doubtful, Scan: s.each,
	}
	for _, corners := range s.merged {
		t.Merged = append(t.Merged, table.Range{First: corners[0].inTable(), Last: corners[1].inTable()})
	}
	span := 0
	for i, c := range s.cells {
		if i+1 == len(s.cells) || s.cells[i+1].row != c.row {
			t.Rows++
			span += int(c.column)
		} else if s.cells[i+1].column != c.column {
			t.Wide = true
		}
		if span > maxSpan {
			return nil, w.errorf("the sheet spans more than %d cells, which is the limit", maxSpan)
		}
	}
	return t, nil
}

func (s *sheet) sort() {
	slices.SortStableFunc(s.cells, func(a, b cell) int { return a.compare(b.place) })
}

func (s *sheet) visit(e *element) error {
	switch {
	case e.name == "v" || e.isText():
		s.value = append(s.value, e.text...)
		s.computed = true
	case e.name == "f":
		s.formula = true
	case e.name == "c":
		return s.endCell(e)
	case e.name == "row" || e.name == "col":
		if isTrue(e.attribute("hidden")) {
			s.hidden++
		}
		if e.name == "row" {
			s.last = place{row: s.rowOf(e) + 1}
		}
	case e.name == "mergeCell":
		first, last, _ := strings.Cut(e.attribute("ref"), ":")
		s.merged = append(s.merged, [2]place{parsePlace(first), parsePlace(last)})
	}
	return nil
}

func (s *sheet) rowOf(row *element) int32 {
	if n, err := strconv.ParseInt(row.attribute("r"), 10, 31); err == nil {
		return int32(n)
	}
	return s.last.row
}

// parsePlace reads a reference such as C12. It returns the zero place for a bad one.
func parsePlace(reference string) place {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	row, err := strconv.Atoi(digits)
	if err != nil || row < 1 || row > sheetRows || letters == "" || len(letters) > 3 {
		return place{}
	}
	p := place{row: int32(row)}
	for _, letter := range letters {
		p.column = 26*p.column + letter - 'A' + 1
	}
	return p
}

// fillMerged repeats the value of a merged range in each of its cells, as a
// reader sees it. A title, which is alone in its row, stays one cell.
func (s *sheet) fillMerged() error {
	stored := s.cells
	covered := 0
	for _, corners := range s.merged {
		first, last := corners[0], corners[1]
		i, found := slices.BinarySearchFunc(stored, first, cell.compare)
		if !found || last.row < first.row || last.column < first.column {
			continue
		}
		firstInRow := i == 0 || stored[i-1].row != first.row
		lastInRow := i+1 == len(stored) || stored[i+1].row != first.row
		if firstInRow && lastInRow {
			continue
		}
		for p := first; p.row <= last.row; p.row++ {
			for p.column = first.column; p.column <= last.column; p.column++ {
				covered++
				if covered > maxMerged {
					return s.errorf("merged ranges cover more than %d cells, which is the limit",
						maxMerged)
				}
				repeat := stored[i]
				repeat.place = p
				s.cells = append(s.cells, repeat)
			}
		}
	}
	if covered > 0 {
		s.sort()
	}
	return nil
}

func (s *sheet) each(ctx context.Context, visit func(*table.Row) error) error {
	var row table.Row
	for rest := s.cells; len(rest) > 0; {
		line := int(rest[0].row)
		row = table.Row{
			Line:     line,
			AfterGap: line > row.Line+1,
			Cells:    row.Cells[:0],
			Numeric:  row.Numeric[:0],
			Formats:  row.Formats[:0],
		}
		for ; len(rest) > 0 && int(rest[0].row) == line; rest = rest[1:] {
			c := rest[0]
			for len(row.Cells) < int(c.column) {
				row.Cells = append(row.Cells, "")
				row.Numeric = append(row.Numeric, false)
			}
			row.Cells[c.column-1] = c.text
			row.Numeric[c.column-1] = c.numeric
			if c.format != nil {
				row.Formats = append(row.Formats, make([]*table.Format, len(row.Cells)-len(row.Formats))...)
				row.Formats[c.column-1] = c.format
			}
		}
		if err := cmp.Or(ctx.Err(), visit(&row)); err != nil {
			return err
		}
	}
	return nil
}
