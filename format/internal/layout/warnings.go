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

// warnOfNumberColumn points out a column such as "age": all numbers, where no other has any.
func (g *grid) warnOfNumberColumn(s sample) {
	s.body = slices.DeleteFunc(slices.Clone(s.body), func(row table.Row) bool { return g.isDemandRow(&row) })
	numeric := slices.DeleteFunc(slices.Clone(g.columns), func(column int) bool {
		return g.censusOf(s.body, column).numbers == 0
	})
	if g.pattern || len(numeric) != 1 || len(s.body) < 2 {
		return
	}
	if g.censusOf(s.body, numeric[0]).numbers == len(s.body) {
		g.Warn(g.header.Line, numeric[0]+1,
			"only the column %[1]s has numbers, and they were read as prices; "+
				"settle it with --grid-prices or --ignore-columns %[1]s",
			input.Quote(g.header.Cell(numeric[0])))
	}
}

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

// hasTicks reports a tick in the sample, beside which a cross means no.
func hasTicks(s sample) bool {
	return slices.ContainsFunc(s.body, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool {
			return vocab.IsSign(vocab.TickSigns, cell)
		})
	})
}

// warnOfCross points out the first x beside ticks.
func (g *grid) warnOfCross(row *table.Row, column int) {
	cell := row.Cells[column]
	if !g.ticked || g.crossSeen {
		return
	}
	if vocab.IsSign(vocab.CrossMarks, cell) && !vocab.ContainsFold(g.Options.Exists, cell) {
		g.crossSeen = true
		g.Warn(row.Line, column+1,
			"%[1]s stands beside ticks and was read as an edge too; "+
				"settle it with --not-offered %[1]s or --exists %[1]s",
			input.Quote(cell))
	}
}

// warnOfHeading points out a row such as "Night shift" that has nothing but its name.
func (g *grid) warnOfHeading(row *table.Row) {
	name := row.Cell(g.names)
	isGroupWord := func(word string) bool { return vocab.InListOrPlural(vocab.GroupWords, word) }
	if row.Filled() == 1 && slices.ContainsFunc(vocab.HeaderWords(name), isGroupWord) {
		g.Warn(row.Line, g.names+1,
			"%s was read as a name with no edge; if it is a heading, delete its row",
			input.Quote(name))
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
			"%s was read as a name; if it is none, delete its row, and give any head counts with --demand",
			input.Quote(name))
	}
}

// warnOfListsInCells points out a cell such as "Press, Saw". It differs from
// "Smith, Ann" in that a part is a name by itself, or comes at another place in another cell.
func (r *Reader) warnOfListsInCells(s sample, column int) {
	partsOf := func(row *table.Row) []string {
		parts := strings.FieldsFunc(row.Cell(column), func(c rune) bool {
			return strings.ContainsRune(",;|\n", c)
		})
		for i, part := range parts {
			parts[i] = strings.TrimSpace(part)
		}
		return parts
	}
	const alone = -1
	places := map[string][]int{}
	for i := range s.body {
		parts := partsOf(&s.body[i])
		for place, part := range parts {
			if len(parts) == 1 {
				place = alone
			}
			places[part] = append(places[part], place)
		}
	}
	moves := func(part string) bool {
		return !amount.IsNumber(part) && slices.Min(places[part]) < slices.Max(places[part])
	}
	for i := range s.body {
		row := &s.body[i]
		if parts := partsOf(row); len(parts) > 1 && slices.ContainsFunc(parts, moves) {
			r.Warn(row.Line, column+1,
				"%s was read as one name; if it is a list, give each pair a row of its own",
				input.Quote(row.Cell(column)))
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
