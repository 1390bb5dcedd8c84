package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// grid reads a table with the left names down and the right names across.
type grid struct {
	body
	sample sample
	header table.Row
	levels *levels

	// names is the column of left names, and safeColumn that of their safe marks.
	names, safeColumn int
	// columns hold the cells, and rights has the vertex of each.
	columns []int
	rights  []int32
	// unnamed are the columns that have no header and must stay empty.
	unnamed []int

	// pattern says that 1 is an edge and 0 is none.
	pattern bool
	// ticked says that some marks are ticks, and crossSeen that another was an x.
	ticked, crossSeen bool
	// marks counts the edges so far in each of the columns.
	marks []int
	// demand is nil unless the grid has its own head counts.
	demand *gridDemand
}

func (r *Reader) readGrid(s sample) (err error) {
	g := &grid{sample: s, header: *s.first, safeColumn: noColumn, ticked: hasTicks(s)}
	if filled := r.filledColumns(s); len(filled) > 0 {
		g.names = r.namesFirst(s, filled)[0]
	}
	if r.lacksCorner(s) {
		g.header.Cells = slices.Insert(slices.Clone(g.header.Cells), 0, "")
	}
	kinds := r.censusOf(s.body, g.names)
	if kinds.marks > 0 && kinds.words+kinds.numbers == 0 && recurs(s, g.names) {
		return r.ErrorAt(s.first, g.names,
			"a grid needs a column of left names, and this one holds marks; "+
				"name it with --layout grid --left-column")
	}
	g.body = r.newBody(s, extent(&g.header), extent(&g.header))
	g.levels, err = r.levels()
	if err != nil {
		return err
	}
	if err := g.readHeader(); err != nil {
		return err
	}
	g.marks = make([]int, len(g.columns))
	r.SettleDecimalMark(g.header.Line+1, g.columns)
	if g.levels == nil && !r.Options.GridPrices && r.Purpose != reading.ForPrices {
		if err := g.settleNumbers(); err != nil {
			return err
		}
		g.warnOfNumberColumn(s)
	}
	if err := r.Table.Each(r.Ctx, g.readRow); err != nil {
		return err
	}
	g.finishDemand()
	return g.checkMarked()
}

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
	if g.Options.HeaderRow == 0 && g.lacksHeader() {
		return g.Errorf(header.Line,
			"a grid needs the right names in its first row and the left names in its first "+
				"column; if %s is that row, use --header-row %d, and for an edge list --layout list",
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
	count := g.Right.Len()
	w := g.Right.Add(name)
	if g.Right.Len() == count {
		g.Warn(g.header.Line, column+1, "%s heads two columns, which were read as one",
			input.Quote(name))
	}
	g.columns = append(g.columns, column)
	g.rights = append(g.rights, w)
	return nil
}

func (g *grid) readRow(row *table.Row) error {
	if row.Line <= g.header.Line {
		return nil
	}
	if g.isDemandRow(row) && !g.isTotalOfMarks(row) {
		return g.readDemandRow(row)
	}
	if skip, err := g.skipsRow(row); skip || err != nil {
		return err
	}
	u, err := g.readRowName(row)
	if err != nil {
		return err
	}
	if g.demand != nil && g.demand.column != noColumn {
		if err := g.readDemand(u, Cell{row, g.demand.column}); err != nil {
			return err
		}
	}
	for i, column := range g.columns {
		if column >= len(row.Cells) {
			break
		}
		if row.Cells[column] == "" {
			continue
		}
		cost, err := g.meaningAt(row, column)
		if err != nil {
			return err
		}
		if cost == reading.Exists {
			g.marks[i]++
		}
		item := reading.Entry{Cost: cost, Place: int32(row.Line), Safe: g.Purpose == reading.ForSafe}
		g.AddPair(model.Edge{Left: u, Right: g.rights[i]}, item)
	}
	return g.CheckSize()
}

// skipsRow reports a row that is no left vertex: totals, the header again, or a note.
func (g *grid) skipsRow(row *table.Row) (bool, error) {
	name := row.Cell(g.names)
	switch {
	case vocab.IsTotal(name) || name != "" && g.countsMarks(row) || g.isDemandRow(row):
		return g.skipsTotal(row, g.names, "row")
	case g.skipsRequiredLevel(Cell{row, g.names}):
		return true, nil
	case slices.Equal(row.Cells, g.header.Cells):
		g.Warn(row.Line, 0, "the header comes again, and was left out")
		return true, nil
	}
	if g.skipsNote(row) {
		return true, nil
	}
	if name == "" && !g.Options.SkipTotals {
		return false, g.ErrorAt(row, g.names,
			"the row has no name; give it one, or leave a row of totals out with --skip-totals")
	}
	return name == "", nil
}

// readRowName checks the shape of a row, and returns its left vertex.
func (g *grid) readRowName(row *table.Row) (int32, error) {
	if err := g.checkWidth(row); err != nil {
		return 0, err
	}
	for _, column := range g.unnamed {
		if column >= len(row.Cells) {
			break
		}
		if row.Cells[column] != "" {
			return 0, g.ErrorAt(row, column,
				"%s is in a column without a name; "+
					"give it one, or use --ignore-columns %d, "+
					"or --header-row if the names are in another row",
				input.Quote(row.Cells[column]), column+1)
		}
	}
	name, err := g.nameAt(row, g.names)
	if err != nil {
		return 0, err
	}
	count := g.Left.Len()
	u := g.Left.Add(name)
	if g.Left.Len() == count && !g.Purpose.IsDigraph() {
		g.Warn(row.Line, g.names+1, "%s heads two rows, which were read as one", input.Quote(name))
	}
	g.warnOfHeading(row)
	g.warnOfNeeds(row)
	safe, err := g.markAt(row, g.safeColumn)
	if safe {
		g.SafeLeft = append(g.SafeLeft, u)
	}
	return u, err
}
