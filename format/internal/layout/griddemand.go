package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// gridDemand is a grid's own row or column of head counts, such as "Required".
type gridDemand struct {
	// label is its name, and column is noColumn if it is a row.
	label  string
	column int
	// counts is by vertex: those of the columns for a row, and those of the rows for a column.
	counts []int32
}

// mayBeAside reports whether a label may be anything but the name of a vertex.
func (g *grid) mayBeAside(label string) bool {
	return !g.Options.KeepTotals && !g.Purpose.IsDigraph() && (g.Known == nil || !g.Known(label))
}

// holdsNumbers reports cells with a number and no mark, and whether one is neither 0 nor 1.
func holdsNumbers(cells []string) (numbers, beyondOne bool) {
	if slices.ContainsFunc(cells, vocab.IsYes) {
		return false, false
	}
	for _, cell := range cells {
		if amount.IsNumber(cell) && !amount.HasCurrency(cell) {
			numbers = true
			beyondOne = beyondOne || bitOf(cell) == noBit
		}
	}
	return numbers, beyondOne
}

// isDemandRow reports a row of head counts. A word such as "Demand" may well name an
// equation, so it needs a number that can be neither part of a pattern nor a level.
func (g *grid) isDemandRow(row *table.Row) bool {
	label := row.Cell(g.names)
	if !vocab.IsDemandLabel(label) || !g.mayBeAside(label) {
		return false
	}
	numbers, beyondOne := holdsNumbers(row.Cells)
	return numbers && (!vocab.MayNameVertex(label) || beyondOne && g.levels == nil)
}

// isDemandColumn reports a column of head counts, which only tasks can have.
func (g *grid) isDemandColumn(label string, column int) bool {
	rows := vocab.RoleOf(g.header.Cell(g.names), false)
	if !vocab.IsDemandLabel(label) || !g.mayBeAside(label) || rows == vocab.LeftRole {
		return false
	}
	var cells []string
	for _, row := range g.sample.body {
		cells = append(cells, row.Cell(column))
	}
	numbers, _ := holdsNumbers(cells)
	return numbers && (!vocab.MayNameVertex(label) || rows == vocab.RightRole)
}

// skipsRequiredLevel leaves out a row or column such as "Required level", with a warning.
func (g *grid) skipsRequiredLevel(c Cell) bool {
	if g.levels == nil || !vocab.IsRequiredLevel(c.Text()) || !g.mayBeAside(c.Text()) {
		return false
	}
	g.Warn(c.Row.Line, c.Column+1, "%s was left out; --min-level is the level for all", input.Quote(c.Text()))
	return true
}

// startDemand takes the row or column with the given label for the demand, and says so.
func (g *grid) startDemand(label Cell, column int) error {
	name := input.Quote(label.Text())
	if g.demand != nil {
		return g.ErrorAt(label.Row, label.Column,
			"both %s and %s could be the demand; keep one, or give a table of several with --demand",
			input.Quote(g.demand.label), name)
	}
	g.demand = &gridDemand{label: label.Text(), column: column}
	outcome := "was read as the demand"
	if !g.takesDemand() {
		outcome = "was left out, as a demand that is not used"
	}
	if column != noColumn && g.Purpose == reading.ForInstance {
		outcome += ", so the rows are the right side and the columns the left"
	}
	g.Warn(label.Row.Line, label.Column+1, "%s %s; --keep-totals reads it as a name", name, outcome)
	return nil
}

func (g *grid) takesDemand() bool {
	return g.Purpose == reading.ForInstance && g.Options.Demand == nil && g.Options.DemandEach == ""
}

// readDemandRow reads the head counts of the columns.
func (g *grid) readDemandRow(row *table.Row) error {
	if err := g.checkWidth(row); err != nil {
		return err
	}
	if err := g.startDemand(Cell{row, g.names}, noColumn); err != nil {
		return err
	}
	for i, column := range g.columns {
		if err := g.readDemand(g.rights[i], Cell{row, column}); err != nil {
			return err
		}
	}
	return nil
}

// readDemand reads the head count of a vertex. They come in the order of their numbers.
func (g *grid) readDemand(v int32, c Cell) error {
	switch {
	case !g.takesDemand():
		return nil
	case int(v) < len(g.demand.counts):
		return g.ErrorAt(c.Row, c.Column, "this name has a count already; keep one, or write their sum")
	case c.Text() == "":
		return g.ErrorAt(c.Row, c.Column, "the count is missing; write one, or 0 for none")
	}
	count, err := g.CountAt(c)
	g.demand.counts = append(g.demand.counts, count)
	return err
}

// finishDemand hands the counts on, and makes their vertices the right side.
func (g *grid) finishDemand() {
	if g.demand == nil || g.Purpose != reading.ForInstance {
		return
	}
	g.Demand = g.demand.counts
	if g.demand.column != noColumn {
		g.Turn()
		g.LeftLabel, g.RightLabel = g.RightLabel, g.LeftLabel
	}
}

// isTotalOfMarks reports a row such as "Headcount" that counts the edges above it, rather than
// saying how many are needed.
func (g *grid) isTotalOfMarks(row *table.Row) bool {
	return (g.Options.SkipTotals || vocab.MayCountStaff(row.Cell(g.names))) && g.equalsMarks(row)
}
