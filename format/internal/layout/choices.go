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

// choiceList reads a table whose rows have a left name, and then its partners.
type choiceList struct {
	body
	// header has no cells if the table has none.
	header    *table.Row
	firstLine int
	names     int
}

func (r *Reader) readChoices(s sample) error {
	if r.Options.CostColumn != "" {
		return r.Errorf(0, "--layout choices has no column of prices; they can come from --costs")
	}
	l := choiceList{body: body{Reader: r}, header: &table.Row{}}
	// A name without a partner looks like a title, and so may a name with few.
	lead := slices.IndexFunc(s.above, func(row table.Row) bool {
		return row.Filled() > 1 && !vocab.LooksLikeNote(row.Cells[0])
	})
	if lead >= 0 && r.Options.HeaderRow == 0 && r.countRoles(s.first) == 0 {
		rest := slices.Concat(s.above[lead+1:], []table.Row{*s.first}, s.body)
		s = sample{above: s.above[:lead], first: &s.above[lead], body: rest}
	}
	headed, err := r.hasChoicesHeader(s)
	switch {
	case err != nil:
		return err
	case headed:
		r.skipTitles(s.above)
		l.header = s.first
		l.firstLine = s.first.Line + 1
	case r.graph != isGraph:
		l.firstLine = r.firstLineWithoutHeader(s)
	}
	if err := l.findNames(s); err != nil {
		return err
	}
	if err := l.checkPartners(s); err != nil {
		return err
	}
	r.LeftLabel = vocab.LabelOf(l.header.Cell(l.names))
	r.useHeader(l.header)
	r.useColumn(l.header, l.names, "holds the left names, and the cells after it their partners")
	return r.Table.Each(r.Ctx, l.readRow)
}

func (r *Reader) hasChoicesHeader(s sample) (bool, error) {
	switch {
	case r.Options.NoHeader || r.Options.HeaderRow > 0:
		return !r.Options.NoHeader, nil
	case r.hasRole(s.first, vocab.LeftRole) || slices.ContainsFunc(s.first.Cells, vocab.IsChoiceHeader):
		return true, nil
	}
	for _, row := range s.body {
		isPartner := func(cell string) bool { return cell != "" && slices.Contains(row.Cells, cell) }
		if slices.ContainsFunc(s.first.Cells[:min(len(s.first.Cells), sampleRows)], isPartner) {
			return false, nil
		}
	}
	if hasSharedStem(s.first) && breaksPattern(s) {
		return true, nil
	}
	if s.first.Filled() >= max(3, widest(s.body)) && sharedColumns(s.body, namesNoOne) != nil {
		// The other rows have partners in common, and the first has none of them.
		r.warnOfGuessedHeader(s.first)
		return true, nil
	}
	return false, r.headerInDoubt(s.first)
}

// findNames takes the column that a flag names, or one headed as the left side, or the first
// that has neither partners nor only the number or time of each row.
func (l *choiceList) findNames(s sample) error {
	filled := slices.DeleteFunc(l.filledColumns(s), l.isAside)
	at := slices.IndexFunc(filled, func(column int) bool {
		if name := l.Options.LeftColumn; name != "" {
			return namesColumn(name, l.header, column)
		}
		return l.RoleOf(l.header.Cell(column)) == vocab.LeftRole
	})
	numbered := slices.ContainsFunc(l.header.Cells, vocab.IsChoiceHeader)
	if at < 0 && l.Options.LeftColumn == "" && numbered {
		at = slices.IndexFunc(filled, func(column int) bool {
			return !l.headsChoices(column) && !recurs(s, column) && !labelsRows(s.body, column)
		})
	}
	switch {
	case at < 0 && l.Options.LeftColumn != "":
		return l.Errorf(s.first.Line, "--left-column %s names no column", input.Quote(l.Options.LeftColumn))
	case len(filled) > 0:
		l.names = filled[max(at, 0)]
	}
	for column, name := range l.header.Cells {
		switch {
		case column == l.names || name == "":
		case l.isIgnored(l.header, column) || l.isAside(column):
			l.useColumn(l.header, column, "was left out")
		case !l.holdsPartners(column):
			l.warnUnread(&columns{header: l.header}, column)
		case numbered && !vocab.IsChoiceHeader(name) || l.RoleOf(name) > vocab.RightRole:
			return l.ErrorAt(l.header, column, "%[1]s does not look like a column of partners; "+
				"leave it out with --ignore-columns %[1]s, or head it like the others", input.Quote(name))
		}
	}
	return nil
}

func (l *choiceList) headsChoices(column int) bool {
	return vocab.IsChoiceHeader(l.header.Cell(column))
}

func (l *choiceList) holdsPartners(column int) bool {
	return column > l.names || column < l.names && l.headsChoices(column)
}

// isAside reports a column such as "note" that is not the first.
func (l *choiceList) isAside(column int) bool {
	isNote := l.RoleOf(l.header.Cell(column)) == vocab.NoteRole
	return isNote && !namesColumn(l.Options.LeftColumn, l.header, column) &&
		(column > 0 || l.hasRole(l.header, vocab.LeftRole))
}

func (l *choiceList) readRow(row *table.Row) error {
	lead := row.Cells[firstFilled(row)]
	switch {
	case row.Line < l.firstLine || l.graph == isGraph && strings.HasPrefix(lead, "#"):
		return nil
	case slices.Equal(row.Cells, l.header.Cells):
		l.Warn(row.Line, 0, "the header comes again, and was left out")
		return nil
	case l.graph != isGraph && l.skipsNote(row):
		return nil
	case vocab.IsTotal(row.Cell(l.names)):
		if skip, err := l.skipsTotal(row, l.names, "row"); skip || err != nil {
			return err
		}
	}
	left, err := l.nameAt(row, l.names)
	if err != nil {
		return err
	}
	if l.Table.Delimiter == ' ' && l.graph != isGraph {
		left = strings.TrimSuffix(left, ":") // as in "Ada: Saw Weld"
	}
	if left == "" {
		return l.ErrorAt(row, l.names, "the row has no name; write one in every row")
	}
	if len(row.Cells) == 1 && len(l.header.Cells) > 1 && l.Table.Delimiter != 0 {
		l.Warn(row.Line, 0, "%s was read as a name with no partner; if it is a note, delete it",
			input.Quote(left))
	}
	item := reading.Entry{Cost: reading.Exists, Place: int32(row.Line)}
	if err := l.Add(left, "", item); err != nil {
		return err
	}
	for column := range row.Cells {
		if err := l.readPartners(row, column, left, item); err != nil {
			return err
		}
	}
	return nil
}

func (l *choiceList) readPartners(row *table.Row, column int, left string, item reading.Entry) error {
	cell := row.Cells[column]
	if cell == "" || !l.holdsPartners(column) || l.isIgnored(l.header, column) || l.isAside(column) {
		return nil
	}
	if namesNoOne(cell) && l.graph != isGraph || vocab.ContainsFold(l.Options.NotOffered, cell) {
		l.Use(row.Line, "%s names no partner", input.Quote(cell))
		return nil
	}
	if cell == "0" && !amount.IsNumber(row.Cell(column-1)) && column-1 > l.names && l.graph != isGraph {
		l.Warn(row.Line, column+1, `"0" was read as a name; if it stands for none, use --not-offered 0`)
	}
	return l.eachPart(row, column, func(part *table.Row) error {
		right, err := l.nameAt(part, column)
		if err != nil {
			return err
		}
		return l.Add(left, right, item)
	})
}
