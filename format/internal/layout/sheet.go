package layout

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Sheet is one of the tables of a roster. It is held whole, since its shape shows in where
// the names of the main file stand.
type Sheet struct {
	*Reader
	main *reading.State
	flag string
	rows []table.Row

	// Scenarios are those that the table names, in their order, and Mentions has the
	// first cell that names each.
	Scenarios *intern.Table
	Mentions  []Cell
	// spellings has the name of each scenario, by its folded form.
	spellings map[string]string
}

// Cell is a place in a table. Its column counts from 0.
type Cell struct {
	Row    *table.Row
	Column int
}

// Text returns what the cell holds. The zero Cell is empty.
func (c Cell) Text() string {
	if c.Row == nil {
		return ""
	}
	return c.Row.Cell(c.Column)
}

// OpenSheet reads the rows of the table that a flag gives beside the main file.
func OpenSheet(main *reading.State, source *reading.Source, flag string) (*Sheet, error) {
	s := &Sheet{
		Reader:    NewReader(main.Second(source, flag, reading.ForRoster)),
		main:      main,
		flag:      flag,
		Scenarios: intern.New(),
		spellings: map[string]string{},
	}
	if err := s.Open(source.Reader); err != nil {
		return nil, err
	}
	if form := s.Summary.Form; form != reading.CSV && form != reading.XLSX {
		return nil, s.Errorf(0, "%s takes a table, as CSV or XLSX", flag)
	}
	head, err := s.OpenTable(' ')
	if err != nil {
		return nil, err
	}
	if s.Table.Delimiter == ' ' && slices.ContainsFunc(head, s.isOneName) {
		s.Table = table.Delimited(s.Ctx, s.Text, s.File, ',', ',')
		if err := s.tidy(); err != nil {
			return nil, err
		}
	}
	err = s.Table.Each(s.Ctx, func(row *table.Row) error {
		s.rows = append(s.rows, row.Clone())
		return nil
	})
	if err == nil && len(s.rows) == 0 {
		err = s.Errorf(0, "the file holds no data")
	}
	return s, err
}

// isOneName reports a row that is a name with spaces in it, and was split at them.
func (s *Sheet) isOneName(row table.Row) bool {
	return len(row.Cells) > 1 && s.Known(vocab.CleanName(strings.Join(row.Cells, " ")))
}

// Refuse blames a cell.
func (s *Sheet) Refuse(c Cell, format string, args ...any) error {
	return s.ErrorAt(c.Row, c.Column, format, args...)
}

// WarnAt warns of a cell.
func (s *Sheet) WarnAt(c Cell, format string, args ...any) {
	s.Warn(c.Row.Line, c.Column+1, format, args...)
}

// find returns the vertex of a side that some text names, or intern.None.
func (s *Sheet) find(side int, text string) int32 {
	if text == "" {
		return intern.None
	}
	return s.main.Side(side).Find(vocab.CleanName(text))
}

// vertexAt returns the vertex of a side that a cell must name.
func (s *Sheet) vertexAt(side int, c Cell) (int32, error) {
	name, err := s.nameAt(c.Row, c.Column)
	v := s.main.Side(side).Find(name)
	switch {
	case err != nil || v != intern.None:
		return v, err
	case name == "":
		return v, s.Refuse(c, "the name is missing; write it, or leave totals out with --skip-totals")
	case s.Known(name):
		return v, s.Refuse(c, "%s is on the %s side of %s, and %s needs a name of the %s side here",
			input.Quote(name), reading.SideNames[1-side], s.main.File, s.flag, reading.SideNames[side])
	}
	return v, s.Refuse(c, "%s is not in %s%s; mend the name, or add it there",
		input.Quote(name), s.main.File, reading.Suggest(name, s.main.Side(side)))
}

// scenarioAt returns the number of the scenario that a cell names, and adds it if it is new.
func (s *Sheet) scenarioAt(c Cell) (int, error) {
	name, err := s.nameAt(c.Row, c.Column)
	switch {
	case err != nil:
		return 0, err
	case name == "":
		return 0, s.Refuse(c, "the scenario has no name; write one here")
	}
	scenario := int(s.Scenarios.Add(name))
	if scenario < len(s.Mentions) {
		return scenario, nil
	}
	// A slip that splits a scenario in two would also part its losses.
	folded := reading.FoldName(name)
	if other, found := s.spellings[folded]; found {
		return 0, s.Refuse(c, "%s and %s differ only in case, spacing or a full stop; "+
			"spell them alike, or rename one",
			input.Quote(name), input.Quote(other))
	}
	s.spellings[folded] = name
	s.Mentions = append(s.Mentions, c)
	if most := s.main.MostScenarios(); len(s.Mentions) > most {
		return 0, s.Refuse(c, "there are more than %d scenarios, which is the limit here", most)
	}
	return scenario, nil
}

// label returns the word for a vertex of a side.
func (s *Sheet) label(side int) string {
	return cmp.Or([2]string{s.LeftLabel, s.RightLabel}[side], reading.SideNames[side])
}

// headsSide reports a header such as "task" for the names of a side. "Shift" is one only
// if the main file calls the side so.
func (s *Sheet) headsSide(side int, text string) bool {
	if vocab.IsScenarioHeader(text) {
		return strings.EqualFold(text, s.label(side))
	}
	return s.RoleOf(text) == [2]vocab.Role{vocab.LeftRole, vocab.RightRole}[side]
}

// rowsBelow returns the rows below the header, less the notes and repeats of the header.
// A table without a header has one with no cells.
func (s *Sheet) rowsBelow(header *table.Row, rows []table.Row) ([]table.Row, error) {
	width := extent(header)
	if width == 0 {
		for i := range rows {
			if s.hasKnownName(&rows[i]) {
				width = max(width, extent(&rows[i]))
			}
		}
	}
	b := s.newBody(sample{body: rows}, width, width)
	var kept []table.Row
	for i := range rows {
		row := &rows[i]
		if slices.Equal(row.Cells, header.Cells) {
			s.Warn(row.Line, 0, "the header comes again, and was left out")
			continue
		}
		if b.skipsNote(row) {
			continue
		}
		if err := b.checkWidth(row); err != nil {
			return nil, err
		}
		kept = append(kept, *row)
	}
	return kept, s.Ctx.Err()
}

// settleCounts arranges that a count which reads two ways, such as 1,000, follows the
// other numbers of the table, or else has a decimal point if commas divide the cells.
func (r *Reader) settleCounts(firstLine int, columns []int) {
	r.SettleDecimalMark(firstLine, columns)
	byWitness := r.prices.Settle
	r.prices.Settle = func(text string) byte {
		mark := byWitness(text)
		if mark == 0 && r.Table.Delimiter == ',' {
			return '.'
		}
		return mark
	}
}

// CountAt reads a cell that is not empty as a demand or a capacity. A dash is 0.
func (r *Reader) CountAt(c Cell) (int32, error) {
	text := c.Text()
	if vocab.InList(" - – — ", text) {
		return 0, nil
	}
	count, err := amount.Count(text, func(text string) (float64, error) {
		return r.NumberAt(c.Row, c.Column, text)
	})
	switch {
	case errors.Is(err, amount.ErrNoNumber):
		return 0, r.ErrorAt(c.Row, c.Column,
			"%s is not a count; write a whole number, or leave its column out with --ignore-columns",
			input.Quote(text))
	case err != nil:
		return 0, r.ErrorAt(c.Row, c.Column, "the count %s %v", input.Quote(text), err)
	}
	return count, nil
}
