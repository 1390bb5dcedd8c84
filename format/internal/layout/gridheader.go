package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// lacksCorner reports a header that is one cell shorter than every row, as R writes it.
func (r *Reader) lacksCorner(s sample) bool {
	corner := s.first.Cells[0]
	if r.Table.Delimiter == 0 || corner == "" || r.RoleOf(corner) == vocab.LeftRole {
		return false
	}
	width := len(s.first.Cells) + 1
	hasOtherWidth := func(row table.Row) bool { return len(row.Cells) != width }
	fillsLastCell := func(row table.Row) bool { return extent(&row) == width }
	return !slices.ContainsFunc(s.body, hasOtherWidth) && slices.ContainsFunc(s.body, fillsLastCell)
}

func (g *grid) readHeader() error {
	header := &g.header
	corner := g.header.Cell(g.names)
	if g.Options.HeaderRow == 0 && !g.madeHeader && g.lacksHeader() {
		return g.Errorf(header.Line,
			"a grid needs the right names in its first row and the left names in its first "+
				"column; if %s is that row, use --header-row %d; if there is none, "+
				"--layout grid --no-header; and for an edge list --layout list",
			quoteRow(header), header.Line)
	}
	if g.Known == nil {
		g.LeftLabel, g.RightLabel = cornerLabels(corner)
	}
	for column := range g.width {
		if err := g.readColumnName(column); err != nil {
			return err
		}
	}
	if err := g.dropAsides(); err != nil {
		return err
	}
	for _, column := range g.columns {
		g.addRight(column)
	}
	return nil
}

// lacksHeader reports a first row that looks like the others: a name, and then marks or numbers.
func (g *grid) lacksHeader() bool {
	corner := g.header.Cell(g.names)
	if corner == "" || g.RoleOf(corner) == vocab.LeftRole || g.names >= g.width-1 {
		return false
	}
	return !slices.ContainsFunc(g.header.Cells[g.names+1:], func(cell string) bool {
		return cell != "" && !g.isValue(cell)
	})
}

// cornerLabels splits a corner such as "worker \ task".
func cornerLabels(corner string) (left, right string) {
	if at := strings.IndexAny(corner, `\/`); at >= 0 {
		left = strings.TrimSpace(corner[:at])
		right = strings.TrimSpace(corner[at+1:])
		return vocab.LabelOf(left), vocab.LabelOf(right)
	}
	return vocab.LabelOf(corner), ""
}

// readColumnName makes a column a right vertex, unless its header gives it another part.
func (g *grid) readColumnName(column int) error {
	name, err := g.nameAt(&g.header, column)
	role := g.RoleOf(name)
	switch {
	case err != nil || column == g.names || g.isIgnored(&g.header, column):
		return err
	case role == vocab.NoteRole && g.Options.Layout == "":
		g.Warn(g.header.Line, column+1,
			"the column %s was left out; --layout grid reads it as a name",
			input.Quote(name))
		return nil
	case name == "":
		g.unnamed = append(g.unnamed, column)
		return nil
	case role == vocab.SafeRole && g.Purpose == reading.ForInstance && g.safeColumn == noColumn:
		g.safeColumn = column
		g.Warn(g.header.Line, column+1,
			"the column %s was read as the marks of the rows that cannot be lost, not as a name",
			input.Quote(name))
		return nil
	case g.isDemandColumn(name, column):
		return g.startDemand(Cell{&g.header, column}, column)
	case g.skipsRequiredLevel(Cell{&g.header, column}):
		return nil
	case vocab.IsTotal(name):
		if skip, err := g.skipsTotal(&g.header, column, "column"); skip || err != nil {
			return err
		}
	}
	g.columns = append(g.columns, column)
	return nil
}

func (g *grid) addRight(column int) {
	name := vocab.CleanName(g.header.Cell(column))
	count := g.Right.Len()
	g.rights = append(g.rights, g.Right.Add(name))
	if g.Right.Len() == count {
		g.Warn(g.header.Line, column+1, "%s heads two columns, which were read as one",
			input.Quote(name))
	}
}
