package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// checkMarked looks into a grid that gave no edge, whose marks may be colours or pictures.
func (g *grid) checkMarked() error {
	if slices.ContainsFunc(g.marks, func(count int) bool { return count > 0 }) {
		return nil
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
		const remedy = "colours are not read, so type an x in each cell that counts"
		if empty {
			return input.Errorf(g.File, p.Line, p.Column+1,
				"the grid is marked by colour alone; "+remedy)
		}
		g.Warn(p.Line, p.Column+1, "the cell has a colour but no mark; "+remedy)
		return nil
	}
	if empty && lastLine > 0 && len(g.columns) > 0 && g.Purpose != reading.ForPrices {
		g.Warn(0, 0, "the grid has no mark at all; colours, pictures and tick boxes are not read, "+
			"so type an x in each cell that counts")
	}
	return nil
}
