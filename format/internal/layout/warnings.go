package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Here are the tables that read without an error, but perhaps not as their writer meant them.

// countsMarks reports a row of totals under any name: each cell is the number of marks above it.
func (g *grid) countsMarks(row *table.Row) bool {
	return !g.pattern && !g.Options.GridPrices && g.Purpose == reading.ForInstance && g.equalsMarks(row)
}

func (g *grid) equalsMarks(row *table.Row) bool {
	if g.Left.Len() < 2 || len(g.columns) < 2 {
		return false
	}
	for i, column := range g.columns {
		if count, whole := amount.Whole(row.Cell(column)); !whole || count != float64(g.marks[i]) {
			return false
		}
	}
	return slices.Max(g.marks) > 1
}

// warnOfHeading points out a row such as "Night shift" that has nothing but its name.
func (g *grid) warnOfHeading(row *table.Row) {
	name := row.Cell(g.names)
	isGroupWord := func(word string) bool { return vocab.InListOrPlural(vocab.GroupWords, word) }
	if row.Filled() == 1 &&
		(slices.ContainsFunc(vocab.HeaderWords(name), isGroupWord) || g.RoleOf(name) == vocab.LeftRole) {
		g.Warn(row.Line, g.names+1,
			"%s was read as a name with no edge; if it is a heading, use --ignore-rows %d",
			input.Quote(name), row.Line)
	}
}

// warnOfNeeds points out a row of numbers such as "Required at night".
func (g *grid) warnOfNeeds(row *table.Row) {
	name := row.Cell(g.names)
	if !vocab.SpeaksOfNeed(name) || !g.mayBeAside(name) {
		return
	}
	if numbers, _ := holdsNumbers(row.Cells); numbers {
		g.Warn(row.Line, g.names+1,
			"%s was read as a name; if it is none, use --ignore-rows %d, "+
				"and give any head counts with --demand",
			input.Quote(name), row.Line)
	}
}

// warnOfMissingName points out a name such as NA, which a program writes for an empty cell.
func (r *Reader) warnOfMissingName(s sample, column int) {
	for _, row := range s.body {
		if cell := row.Cell(column); vocab.IsMissing(cell) && r.Options.Split == "" {
			r.Warn(row.Line, column+1, "%s was read as a name; if it stands for none, empty the cell",
				input.Quote(cell))
			return
		}
	}
}

// warnOfNamesakes points out two people of one name, whom only a column "id" tells apart.
func (r *Reader) warnOfNamesakes(s sample, c *columns) {
	id := slices.IndexFunc(c.header.Cells, func(cell string) bool {
		return strings.EqualFold(cell, "id")
	})
	if id < 0 || id == c.left || id == c.right || r.isIgnored(c.header, id) || !recurs(s, id) {
		return
	}
	ids := map[string]string{}
	for _, row := range s.body {
		name := row.Cell(c.left)
		own := row.Cell(id)
		if other := ids[name]; name != "" && own != "" && other != "" && other != own {
			r.Warn(row.Line, id+1,
				"%[1]s has two ids, but was read as one name; "+
					"settle it with --left-column %[2]s or --ignore-columns %[2]s",
				input.Quote(name), c.flagValue(id))
			return
		}
		ids[name] = own
	}
}

// numbersRows reports a first column that counts the rows from 0 or 1, as pandas and R write it.
func numbersRows(s sample) bool {
	if len(s.body) < 2 {
		return false
	}
	first := bitOf(s.body[0].Cell(0))
	for i, row := range s.body {
		if first == noBit || row.Cell(0) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
