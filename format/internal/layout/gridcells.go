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

// settleNumbers finds out what the numbers mean: prices beside marks, or a pattern of 0 and 1.
func (g *grid) settleNumbers() error {
	found, err := g.surveyCells()
	if err != nil {
		return err
	}
	mayBeLevels := !found.marks && found.other != nil && !found.words &&
		!amount.HasCurrency(found.other.text)
	switch {
	case mayBeLevels && g.Purpose != reading.ForLinks:
		return g.ErrorIn(found.other.line, found.other.column,
			"the grid has numbers such as %s and no marks, so they may be levels or prices; "+
				"use --min-level N for levels, --grid-prices for prices, "+
				"or --layout list for an edge list%s",
			input.Quote(found.other.text), g.strayRemedy)
	case found.marks && found.other == nil && found.bit != nil:
		g.Warn(found.bit.line, found.bit.column,
			"%s stands beside marks and was read as a price; "+
				"--grid-prices says that this is right, "+
				"and --min-level 1 reads 1 as an edge and 0 as none",
			input.Quote(found.bit.text))
	}
	g.pattern = !found.marks && found.other == nil || g.Purpose == reading.ForLinks
	return nil
}

// survey says which kinds of cell a grid has.
type survey struct {
	// marks says that some cell marks an edge, and words that an unknown word comes before other.
	marks, words bool
	// bit is the first 0 or 1, and other the first number that is neither.
	bit, other *placedCell
}

// placedCell is a cell to name in a message. Its line and column count from 1.
type placedCell struct {
	line, column int
	text         string
}

// surveyCells passes over the grid, until a mark and a price settle the matter.
func (g *grid) surveyCells() (survey, error) {
	var found survey
	err := g.Table.Each(g.Ctx, func(row *table.Row) error {
		name := row.Cell(g.names)
		if row.Line <= g.header.Line || name == "" || vocab.IsTotal(name) && !g.Options.KeepTotals {
			return nil
		}
		if g.isDemandRow(row) || slices.Contains(g.asideRows, row.Line) {
			return nil
		}
		for _, column := range g.columns {
			cell := row.Cell(column)
			switch {
			case cell == "" || found.bit != nil && (cell == "0" || cell == "1"):
			case vocab.IsYes(cell) || vocab.IsSign(vocab.CircleSigns, cell) || g.saysExists(cell):
				found.marks = true
			case found.other != nil: // only a mark can still change the outcome
			case !amount.IsNumber(strings.TrimSuffix(cell, "%")):
				found.words = found.words || !g.isValue(cell)
			case bitOf(cell) == noBit:
				found.other = &placedCell{row.Line, column + 1, cell}
			case found.bit == nil:
				found.bit = &placedCell{row.Line, column + 1, cell}
			}
		}
		if found.marks && found.other != nil {
			return table.ErrStop
		}
		return nil
	})
	return found, err
}

const noBit = -1

// bitOf returns 0 or 1 for those numbers, also with decimals, and noBit for anything else.
func bitOf(cell string) int {
	zeroDecimals := len(cell) > 2 && (cell[1] == '.' || cell[1] == ',') &&
		strings.Trim(cell[2:], "0") == ""
	if len(cell) == 1 || zeroDecimals && cell != "1,000" { // which may be a thousand
		if bit := cell[0] - '0'; bit <= 1 {
			return int(bit)
		}
	}
	// NumPy prints "1.", and it and MATLAB write 1.000e+00.
	mantissa, hasExponent := strings.CutSuffix(cell, "e+00")
	if len(mantissa) > 1 && (hasExponent || len(cell) == 2) && strings.TrimRight(mantissa[1:], "0") == "." {
		return bitOf(cell[:1])
	}
	return noBit
}

// meaningAt returns the price in a cell that is not empty, or what stands in place of one.
func (g *grid) meaningAt(row *table.Row, column int) (float64, error) {
	cell := row.Cells[column]
	edge := false
	_, whole := amount.Whole(cell)
	switch {
	case g.levels != nil:
		var err error
		edge, err = g.reachesLevel(g.levels, row, column)
		if err != nil {
			return 0, err
		}
	case g.pattern && (whole || amount.IsNumber(cell)):
		edge = bitOf(cell) != 0
	case whole:
		return g.costAt(row, column)
	case vocab.ContainsFold(g.Options.NotOffered, cell) && !g.saysExists(cell):
		// Among marks alone, such a word is a "no" and does not make the grid one of prices.
		if !g.pattern && g.Options.DefaultCost != "" {
			return reading.Forbidden, nil
		}
	default:
		yes, isMark := g.cellMarks.read(row, column)
		if !isMark {
			return g.costAt(row, column)
		}
		edge = yes
	}
	if edge {
		return reading.Exists, nil
	}
	return reading.Dropped, nil
}

// isVertexRow reports, ahead of the reading, a row that has a vertex and its cells.
func (g *grid) isVertexRow(row *table.Row) bool {
	name := row.Cell(g.names)
	isAside := vocab.IsTotal(name) || g.levels != nil && vocab.IsRequiredLevel(name)
	return row.Line > g.header.Line && name != "" && (!isAside || g.Options.KeepTotals) &&
		!g.isDemandRow(row) && !slices.Contains(g.asideRows, row.Line) &&
		!slices.Equal(row.Cells, g.header.Cells)
}

func (g *grid) settleMarks() (err error) {
	// A heading or a note has no cells that could have been left empty for a no.
	isMarked := func(row *table.Row) bool { return g.isVertexRow(row) && row.Filled() > 1 }
	g.cellMarks, err = g.surveyMarks(isMarked, g.columns...)
	if err != nil {
		return err
	}
	if g.levels != nil {
		g.levels.marks = g.cellMarks
	}
	g.safeMarks, err = g.surveyMarks(isMarked, g.safeColumn)
	return err
}
