package layout

import (
	"slices"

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
	// cellMarks reads the marks in the cells, and safeMarks those of the safe column.
	cellMarks, safeMarks *marks
	// asideRows are the lines whose numbers show that they are no vertex.
	asideRows []int
	// strayRemedy ends the refusal of numbers that only one row or column has.
	strayRemedy string
	// marks counts the edges so far in each of the columns.
	marks []int
	// demand is nil unless the grid has its own head counts.
	demand *gridDemand
}

func (r *Reader) readGrid(s sample) (err error) {
	g := &grid{sample: s, header: *s.first, safeColumn: noColumn}
	r.Summary.Grid = true
	r.gridHeader = &g.header
	if filled := r.filledColumns(s); len(filled) > 0 {
		g.names = r.namesFirst(s, filled)[0]
	}
	if r.lacksCorner(s) {
		g.header.Cells = slices.Insert(slices.Clone(g.header.Cells), 0, "")
	}
	kinds := r.censusOf(s.body, g.names)
	allMarks := kinds.marks > 0 && kinds.words+kinds.numbers == 0
	if (allMarks || len(s.body) > 2 && holdsOnlyBits(s.body, g.names)) && recurs(s, g.names) {
		return r.ErrorAt(s.first, g.names,
			"a grid needs a column of left names, and this one holds marks; "+
				"name it with --layout grid --left-column, or number the rows and columns with "+
				"--layout grid --no-header, and leave any header out with --ignore-rows")
	}
	g.body = r.newBody(s, extent(&g.header), extent(&g.header))
	for _, name := range r.Options.IgnoreColumns {
		// A column of notes may have no header, and so lie beyond the last name.
		if column := reading.ColumnNumber(name); column <= max(widest(s.body), g.width+sampleRows) {
			g.width = max(g.width, column)
		}
	}
	g.levels, err = r.levels()
	if err != nil {
		return err
	}
	if err := g.readHeader(); err != nil {
		return err
	}
	if err := g.settleMarks(); err != nil {
		return err
	}
	g.marks = make([]int, len(g.columns))
	r.SettleDecimalMark(g.header.Line+1, g.columns)
	if g.levels == nil && !r.Options.GridPrices && r.Purpose != reading.ForPrices {
		if err := g.settleNumbers(); err != nil {
			return err
		}
	}
	if err := r.Table.Each(r.Ctx, g.readRow); err != nil {
		return err
	}
	g.describe()
	g.finishDemand()
	return g.checkMarked()
}

func (g *grid) readRow(row *table.Row) error {
	if row.Line <= g.header.Line || slices.Contains(g.asideRows, row.Line) {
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
	case g.namesIndex(row):
		g.Warn(row.Line, g.names+1, "%s was left out as the header of the names", input.Quote(name))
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

// namesIndex reports the row below the header in which pandas writes the name of its index.
func (g *grid) namesIndex(row *table.Row) bool {
	return g.Left.Len() == 0 && row.Filled() == 1 && g.RoleOf(row.Cell(g.names)) == vocab.LeftRole &&
		g.RoleOf(g.header.Cell(g.names)) != vocab.LeftRole && g.mayBeAside(row.Cell(g.names))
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
	safe, err := g.markAt(g.safeMarks, row, g.safeColumn)
	if safe {
		g.SafeLeft = append(g.SafeLeft, u)
	}
	return u, err
}
