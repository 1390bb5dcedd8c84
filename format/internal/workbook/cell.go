package workbook

import (
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// endCell stores the cell that an element "c" describes. Its attribute "t" is the kind of value:
// "s" an index of a shared string, "b" a boolean, "n" a number and "str" the text of a formula.
func (s *sheet) endCell(e *element) error {
	c := cell{place: place{s.rowOf(e.parent), s.last.column + 1}}
	if reference := e.attribute("r"); reference != "" {
		c.place = parsePlace(reference)
	}
	if c.row < 1 || c.row > sheetRows || c.column < 1 || c.column > sheetColumns {
		return s.errorf("the workbook is damaged: the cell %s is outside the sheet",
			input.Quote(e.attribute("r")))
	}
	value := string(s.value)
	kind := e.attribute("t")
	style := s.styleOf(e.attribute("s"))
	switch {
	case s.formula && value == "" && (!s.computed || kind != "str"):
		c.text = table.Uncomputed
	case value == "":
	case kind == "s":
		n, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || n < 0 || n >= len(s.strings) {
			return input.Errorf(s.file, int(c.row), int(c.column),
				"the workbook is damaged: the cell's text is missing")
		}
		c.text = s.strings[n]
	case kind == "b":
		c.text = strings.ToUpper(strconv.FormatBool(isTrue(value)))
	case kind == "" || kind == "n":
		c.text, c.numeric = style.show(value, s.from1904)
		if style.Format != (table.Format{}) {
			c.format = &style.Format
		}
	case kind == "d":
		c.text = showISODate(value)
		c.format = &dateFormat
	default:
		c.text = s.cellText(value)
	}
	if s.formula && !s.calculated && c.text != table.Uncomputed {
		if kind != "s" && strings.Trim(value, "0.") == "" {
			s.placeholders = append(s.placeholders, c.place)
		} else {
			s.hasResults[c.column] = true
		}
	}
	if c.text != "" {
		s.cells = append(s.cells, c)
	} else if style.coloured && len(s.coloured) < maxColoured {
		s.coloured = append(s.coloured, c.inTable())
	}
	s.last = c.place
	s.value = s.value[:0]
	s.formula = false
	s.computed = false
	return nil
}

// settlePlaceholders takes the placeholders for formulas without a result. In a column where
// others have results, the writer supplied them and a 0 may be true: it returns the first such.
func (s *sheet) settlePlaceholders() (doubtful *table.Place) {
	stored := len(s.cells)
	for _, p := range s.placeholders {
		if !s.hasResults[p.column] {
			s.cells = append(s.cells, cell{place: p, text: table.Uncomputed})
		} else if doubtful == nil {
			doubtful = new(p.inTable())
		}
	}
	if len(s.cells) > stored {
		s.sort() // of two cells in one place, the later counts
	}
	return doubtful
}
