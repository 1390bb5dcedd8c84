package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// Here the readers say how they used each part of a table, for a user who doubts the reading.

func (r *Reader) useHeader(header *table.Row) {
	switch {
	case r.madeHeader:
	case len(header.Cells) == 0:
		r.Use(0, "the table has no header")
	default:
		r.Use(header.Line, "%s is the header", quoteRow(header))
	}
}

func (r *Reader) useColumn(header *table.Row, column int, use string) {
	if column == noColumn {
		return
	}
	name := "column " + input.ColumnName(column+1)
	if text := header.Cell(column); text != "" {
		name += ", " + input.Quote(text) + ","
	}
	r.Use(0, "%s %s", name, use)
}

// useOthers names the columns of the header that have no part.
func (r *Reader) useOthers(header *table.Row, hasPart func(column int) bool) {
	for column := range max(len(header.Cells), sampleRows) {
		if (header.Cell(column) != "" || r.isIgnored(header, column)) && !hasPart(column) {
			r.useColumn(header, column, "was left out")
		}
	}
}

func (r *Reader) describeList(c *columns) {
	r.Use(0, "the table is an edge list")
	r.useHeader(c.header)
	r.useColumn(c.header, c.left, "holds the left names")
	r.useColumn(c.header, c.right, "holds the right names")
	r.useColumn(c.header, c.cost, "holds the prices")
	r.useColumn(c.header, c.level, "holds the levels, with an edge from "+r.Options.MinLevel+" up")
	r.useColumn(c.header, c.safe, "marks what cannot be lost")
	r.useOthers(c.header, func(column int) bool {
		return slices.Contains([]int{c.left, c.right, c.cost, c.level, c.safe}, column)
	})
}

func (g *grid) describe() {
	switch {
	case g.levels != nil:
		g.Use(0, "the table is a grid of levels, with an edge from %s up", g.Options.MinLevel)
	case g.pattern && len(g.cellMarks.meanings) == 0:
		g.Use(0, "the table is a grid in which 1 is an edge and 0 is none")
	case g.Priced:
		g.Use(0, "the table is a grid whose numbers are prices")
	default:
		g.Use(0, "the table is a grid of marks")
	}
	if g.madeHeader {
		return
	}
	g.useHeader(&g.header)
	g.useColumn(&g.header, g.names, "holds the names of the rows")
	g.useColumn(&g.header, g.safeColumn, "marks what cannot be lost")
	demand := noColumn
	if g.demand != nil && g.Purpose == reading.ForInstance {
		demand = g.demand.column
		g.useColumn(&g.header, demand, "holds the demand")
	}
	g.useOthers(&g.header, func(column int) bool {
		_, holdsCells := slices.BinarySearch(g.columns, column)
		return holdsCells || column == g.names || column == g.safeColumn || column == demand
	})
}

// describe cannot fail, but is one of the steps of [ReadChart].
func (c *Chart) describe() error {
	c.useHeader(c.header)
	if c.turned {
		c.Use(c.header.Line, "the names run across, and the rows below hold the values of %s", c.flag)
		return nil
	}
	c.useColumn(c.header, c.names, "holds the names")
	c.useColumn(c.header, c.scenarios, "holds the scenarios")
	use := "holds the values of " + c.flag
	if c.scenarios == noColumn && c.Scenarios.Len() > 0 {
		use += " in one scenario"
	}
	for _, column := range c.values {
		c.useColumn(c.header, column, use)
	}
	c.useOthers(c.header, func(column int) bool {
		_, holdsValues := slices.BinarySearch(c.values, column)
		return holdsValues || column == c.names || column == c.scenarios
	})
	return nil
}
