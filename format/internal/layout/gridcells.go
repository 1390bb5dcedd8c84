package layout

import (
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// settleNumbers finds out what the numbers mean: prices beside marks, or a pattern of 0 and 1.
func (g *grid) settleNumbers() error {
	var marked, worded bool
	// The first number, and the first that is neither 0 nor 1.
	var number, other *input.Error
	err := g.Table.Each(g.Ctx, func(row *table.Row) error {
		if row.Line <= g.header.Line || vocab.IsTotal(row.Cell(g.names)) && !g.Options.KeepTotals || row.Cell(g.names) == "" {
			return nil
		}
		for _, column := range g.columns {
			switch cell := row.Cell(column); {
			case cell == "" || number != nil && (cell == "0" || cell == "1"):
			case vocab.IsYes(cell) || vocab.ContainsFold(g.Options.Exists, cell):
				marked = true
			case other != nil:
			case !amount.IsNumber(cell):
				worded = worded || !g.isValue(cell)
			case isBit(cell) == noBit:
				other = &input.Error{Line: row.Line, Column: column + 1, Cause: cell}
			case number == nil:
				number = &input.Error{Line: row.Line, Column: column + 1, Cause: cell}
			}
		}
		if marked && other != nil {
			return table.ErrStop
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case !marked && other != nil && !worded && !amount.HasCurrency(other.Cause) && g.Purpose != reading.ForLinks:
		return input.Errorf(g.File, other.Line, other.Column, "the grid has numbers such as %s and no marks, so they may be levels or prices; "+
			"use --min-level N for levels, --grid-prices for prices, or --layout list for an edge list", input.Quote(other.Cause))
	case marked && other == nil && number != nil:
		g.Warn(number.Line, number.Column, "%s stands beside marks and was read as a price; "+
			"--grid-prices says that this is right, and --min-level 1 reads 1 as an edge and 0 as none", input.Quote(number.Cause))
	}
	g.pattern = !marked && other == nil || g.Purpose == reading.ForLinks
	return nil
}

const noBit = -1

// isBit returns 0 or 1 for those numbers, also with decimals, and noBit for anything else.
func isBit(cell string) int {
	if len(cell) == 1 || len(cell) > 2 && (cell[1] == '.' || cell[1] == ',') && strings.Trim(cell[2:], "0") == "" && cell != "1,000" {
		if bit := cell[0] - '0'; bit <= 1 {
			return int(bit)
		}
	}
	return noBit
}

// meaningAt returns the price in a cell that is not empty, or what stands in place of one.
func (g *grid) meaningAt(row *table.Row, column int) (float64, error) {
	cell, edge := row.Cells[column], false
	_, whole := amount.Whole(cell)
	switch {
	case g.levels != nil:
		var err error
		if edge, err = g.reachesLevel(g.levels, row, column); err != nil {
			return 0, err
		}
	case g.pattern && (whole || amount.IsNumber(cell)):
		edge = isBit(cell) != 0
	case whole || vocab.ContainsFold(g.Options.Exists, cell):
		return g.costAt(row, column)
	case vocab.ContainsFold(g.Options.NotOffered, cell):
		// Among marks alone, such a word is a "no" and does not make the grid one of prices.
		if !g.pattern && g.Options.DefaultCost != "" {
			return reading.Forbidden, nil
		}
	case vocab.IsYes(cell):
		edge = true
		g.warnOfCross(row, column)
	case g.ticked && vocab.IsSign(vocab.CrossSigns, cell):
	case !vocab.IsNo(cell):
		return g.costAt(row, column)
	}
	if edge {
		return reading.Exists, nil
	}
	return reading.Dropped, nil
}
