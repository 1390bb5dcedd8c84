package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

const colourRemedy = "colours are not read, so type an x in each cell that counts"

// checkMarked looks into a grid that gave no edge, whose marks may be colours or pictures.
func (g *grid) checkMarked() error {
	if slices.ContainsFunc(g.marks, func(count int) bool { return count > 0 }) {
		return g.checkColoursBesideMarks()
	}
	empty, lastLine := true, 0
	err := g.Table.Each(g.Ctx, func(row *table.Row) error {
		isFilled := func(column int) bool { return row.Cell(column) != "" }
		if row.Line > g.header.Line {
			lastLine = row.Line
			empty = empty && !slices.ContainsFunc(g.columns, isFilled)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, p := range g.Table.Coloured {
		_, inColumns := slices.BinarySearch(g.columns, p.Column)
		if !inColumns || p.Line <= g.header.Line || p.Line > lastLine {
			continue
		}
		if empty {
			return input.Errorf(g.File, p.Line, p.Column+1,
				"the grid is marked by colour alone; "+colourRemedy)
		}
		g.Warn(p.Line, p.Column+1, "the cell has a colour but no mark; "+colourRemedy)
		return nil
	}
	if empty && lastLine > 0 && g.Purpose != reading.ForPrices {
		g.Warn(0, 0, "the grid has no mark at all; colours, pictures and tick boxes are not read, "+
			"so type an x in each cell that counts")
	}
	return nil
}

// checkColoursBesideMarks warns of a sheet whose marks may not be all that it says: it has one
// mark in every cell, or colours in some empty cells.
func (g *grid) checkColoursBesideMarks() error {
	if g.Table.Delimiter != 0 || len(g.cellMarks.meanings) != 1 {
		return nil
	}
	rows := g.Left.Len()
	isFull := !slices.ContainsFunc(g.marks, func(count int) bool { return count < rows })
	if isFull && g.Purpose == reading.ForInstance && rows > 1 && len(g.columns) > 1 {
		g.Warn(0, 0, "every cell has the same mark; colours and fonts are not read, "+
			"so empty each cell that does not count")
	}
	p, err := g.scatteredColour()
	if p != nil {
		g.Warn(p.Line, p.Column+1, "the cell has a colour but no mark; "+colourRemedy)
	}
	return err
}

// scatteredColour returns an empty cell with a colour whose row and column both have an empty cell
// without one, or nil. The bands of a sheet's design run through a whole row or column.
func (g *grid) scatteredColour() (*table.Place, error) {
	if len(g.Table.Coloured) == 0 {
		return nil, nil
	}
	coloured := map[table.Place]bool{}
	for _, p := range g.Table.Coloured {
		coloured[p] = true
	}
	// The list of colours may be cut short in its last line.
	lastLine := g.Table.Coloured[len(g.Table.Coloured)-1].Line
	const mostCells = 1 << 15
	plainLines, plainColumns := map[int]bool{}, map[int]bool{}
	err := g.Table.Each(g.Ctx, func(row *table.Row) error {
		if row.Line >= lastLine && len(coloured) > mostCells {
			return table.ErrStop
		}
		if !g.isVertexRow(row) {
			return nil
		}
		for _, column := range g.columns {
			if row.Cell(column) == "" && !coloured[table.Place{Line: row.Line, Column: column}] {
				plainLines[row.Line] = true
				plainColumns[column] = true
			}
		}
		return nil
	})
	for i, p := range g.Table.Coloured {
		if plainLines[p.Line] && plainColumns[p.Column] {
			return &g.Table.Coloured[i], err
		}
	}
	return nil, err
}
