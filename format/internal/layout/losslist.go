package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// lossList reads a table whose rows name a scenario and what is lost in it.
type lossList struct {
	*Sheet
	// header has no cells if the table has none. body holds the rows below it.
	header *table.Row
	body   []table.Row

	scenario int
	sides    [2]int
	// free are the columns that have no part yet.
	free []int
}

// EachLoss reads the sheet as a list of scenarios and their losses.
// An end of the pair that a row leaves empty is intern.None.
func (s *Sheet) EachLoss(visit func(scenario int, lost model.Edge)) error {
	l := lossList{Sheet: s, scenario: noColumn, sides: [2]int{noColumn, noColumn}}
	if err := l.findBody(); err != nil {
		return err
	}
	if err := l.findColumns(); err != nil {
		return err
	}
	for _, column := range []int{l.scenario, l.sides[0], l.sides[1]} {
		l.body = l.splitRows(l.body, column)
	}
	l.useHeader(l.header)
	l.useColumn(l.header, l.scenario, "holds the scenarios")
	l.useColumn(l.header, l.sides[0], "holds the left names that are lost")
	l.useColumn(l.header, l.sides[1], "holds the right names that are lost")
	for i := range l.body {
		if err := l.readRow(&l.body[i], visit); err != nil {
			return err
		}
	}
	return nil
}

func (l *lossList) findBody() (err error) {
	first := slices.IndexFunc(l.rows, func(row table.Row) bool { return l.hasKnownName(&row) })
	if first < 0 {
		first = len(l.rows)
	}
	start := l.findHeader(first) + 1
	if start > 0 {
		l.header = &l.rows[start-1]
		l.skipTitles(l.rows[:start-1])
	} else {
		l.header = &table.Row{Line: l.rows[0].Line}
		start = l.skipLoneTitles(first)
	}
	l.body, err = l.rowsBelow(l.header, l.rows[start:])
	if err == nil && len(l.body) == 0 {
		err = l.Errorf(0, "the table names no scenario; its columns are scenario, %s and %s",
			l.label(0), l.label(1))
	}
	return err
}

// findHeader returns the row above the first known name that has the most words of a header, or -1.
func (l *lossList) findHeader(first int) int {
	header := -1
	most := 0
	for i, row := range l.rows[:min(first, sampleRows)] {
		words := 0
		for _, text := range row.Cells {
			headsScenarios := vocab.IsScenarioHeader(text) && !vocab.MayNameScenario(text)
			if headsScenarios || l.headsSide(0, text) || l.headsSide(1, text) {
				words++
			}
		}
		if words > most {
			header = i
			most = words
		}
	}
	return header
}

// findColumns gives the columns their parts: by header, and then by the names that they hold.
func (l *lossList) findColumns() error {
	l.free = slices.DeleteFunc(l.filledColumns(sample{first: l.header, body: l.body}), func(column int) bool {
		isIndex := column == 0 && l.header.Cell(0) == "" && extent(l.header) > 3
		return isIndex || l.RoleOf(l.header.Cell(column)) == vocab.NoteRole
	})
	byHeader := func(fits func(string) bool) int {
		return l.take(func(column int) int { return asScore(fits(l.header.Cell(column))) })
	}
	// The main file's word for a side may be "shift", which otherwise heads the scenarios.
	for side := range l.sides {
		l.sides[side] = byHeader(func(text string) bool { return strings.EqualFold(text, l.label(side)) })
	}
	l.scenario = byHeader(vocab.IsScenarioHeader)
	if l.scenario == noColumn {
		l.scenario = l.take(func(column int) int { return 1 + l.count(column, l.isUnknown) })
	}
	for side := range l.sides {
		if l.sides[side] == noColumn {
			l.sides[side] = byHeader(func(text string) bool { return l.headsSide(side, text) })
		}
	}
	for side := range l.sides {
		isName := func(text string) bool { return l.find(side, text) != intern.None }
		if l.sides[side] == noColumn {
			l.sides[side] = l.take(func(column int) int { return l.count(column, isName) })
		}
	}
	return l.refuseSpare()
}

// refuseSpare refuses a value in a column without a part, since it may be meant as a loss.
func (l *lossList) refuseSpare() error {
	if l.scenario == noColumn {
		return l.Errorf(l.header.Line, "no column names the scenarios; the columns are scenario, %s and %s",
			l.label(0), l.label(1))
	}
	for i := range l.body {
		for _, column := range l.free {
			if text := l.body[i].Cell(column); text != "" {
				return l.ErrorAt(&l.body[i], column,
					"%s is in none of the columns scenario, %s and %s; "+
						"head them so, and leave others out with --ignore-columns",
					input.Quote(text), l.label(0), l.label(1))
			}
		}
	}
	return nil
}

// take removes the first free column with the highest score above 0, and returns it or noColumn.
func (l *lossList) take(score func(column int) int) int {
	best := noColumn
	highest := 0
	for _, column := range l.free[:min(len(l.free), sampleRows)] {
		if points := score(column); points > highest {
			best = column
			highest = points
		}
	}
	l.free = slices.DeleteFunc(l.free, func(column int) bool { return column == best })
	return best
}

func asScore(fits bool) int {
	if fits {
		return 1
	}
	return 0
}

// count returns the number of cells of a column that fit.
func (l *lossList) count(column int, fits func(string) bool) (count int) {
	for i := range l.body {
		count += asScore(fits(l.body[i].Cell(column)))
	}
	return count
}

func (l *lossList) isUnknown(text string) bool { return text != "" && !l.Known(vocab.CleanName(text)) }

func (l *lossList) readRow(row *table.Row, visit func(int, model.Edge)) error {
	if vocab.IsTotal(row.Cell(l.scenario)) && !l.hasKnownName(row) {
		if skip, err := l.skipsTotal(row, l.scenario, "row"); skip || err != nil {
			return err
		}
	}
	scenario, err := l.scenarioAt(Cell{row, l.scenario})
	if err != nil {
		return err
	}
	ends := [2]int32{intern.None, intern.None}
	for side, column := range l.sides {
		if row.Cell(column) == "" {
			continue
		}
		ends[side], err = l.vertexAt(side, Cell{row, column})
		if err != nil {
			return err
		}
	}
	visit(scenario, model.Edge{Left: ends[0], Right: ends[1]})
	return nil
}
