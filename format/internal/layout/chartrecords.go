package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// findNames finds the column or the row that has the most names of the side, and the records.
func (c *Chart) findNames() error {
	side := c.content.Side()
	column, down := c.columnOfNames(side)
	row, across := c.rowOfNames(side)
	if down == 0 {
		return c.refuseNameless()
	}
	c.turned = across > down
	if across == 1 && down == 1 {
		c.turned = c.find(side, c.rows[row].Cell(column)) != intern.None && column > 0 &&
			c.isValue(c.rows[row+1].Cell(column))
	} else if across == down {
		// Numbered vertices and numbered scenarios look alike, so only the corner tells.
		corner := c.rows[row].Cells[firstFilled(&c.rows[row])]
		c.turned = vocab.IsScenarioHeader(corner) && !c.headsSide(side, corner)
		if !c.turned && !c.headsSide(side, corner) && c.find(side, corner) == intern.None {
			return c.Errorf(c.rows[row].Line,
				"the names may run down or across; write them down the first column, under the header %q",
				c.label(side))
		}
	}
	if c.turned {
		return c.takeColumns(row)
	}
	return c.takeRows(column)
}

// refuseNameless explains a table that has no name of the side.
func (c *Chart) refuseNameless() error {
	side := c.content.Side()
	if _, others := c.columnOfNames(1 - side); others > 0 {
		return c.Errorf(0, "%s is for the %s side, but these names are on the %s side of %s; "+
			"the left side is that of its first column, or of a grid's rows",
			c.flag, reading.SideNames[side], reading.SideNames[1-side], c.main.File)
	}
	return c.Errorf(0, "none of its names is in %s; the two files must spell them alike", c.main.File)
}

// columnOfNames returns the column with the most different names of a side, and their number.
// One under a header such as "task" comes first, since counts can look like numbered names.
func (s *Sheet) columnOfNames(side int) (best, count int) {
	type place struct{ column, vertex int32 }
	seen := map[place]bool{}
	var counts []int
	headed := map[int]bool{}
	for i, row := range s.rows {
		for column, text := range row.Cells {
			if column == len(counts) {
				counts = append(counts, 0)
			}
			at := place{int32(column), s.find(side, text)}
			if at.vertex != intern.None && !seen[at] {
				seen[at] = true
				counts[column]++
			} else if counts[column] == 0 && i < sampleRows && s.headsSide(side, text) {
				headed[column] = true
			}
		}
	}
	isHeaded := func(column int) bool { return headed[column] && counts[column] > 0 }
	for column := range counts {
		if isHeaded(column) == isHeaded(best) && counts[column] > counts[best] ||
			isHeaded(column) && !isHeaded(best) {
			best = column
		}
	}
	return best, counts[best]
}

// rowOfNames returns the first row with the most different names of a side, and their number.
func (s *Sheet) rowOfNames(side int) (best, count int) {
	for i, row := range s.rows[:min(len(s.rows)-1, sampleRows)] {
		seen := map[int32]bool{intern.None: true}
		for _, text := range row.Cells {
			seen[s.find(side, text)] = true
		}
		if len(seen)-1 > count {
			best = i
			count = len(seen) - 1
		}
	}
	return best, count
}

// takeRows makes a record of each row below the header.
func (c *Chart) takeRows(names int) (err error) {
	c.names = names
	first := slices.IndexFunc(c.rows, func(row table.Row) bool {
		return c.find(c.content.Side(), row.Cell(names)) != intern.None
	})
	start := c.findHeader(first) + 1
	if start > 0 {
		c.header = &c.rows[start-1]
		c.skipTitles(c.rows[:start-1])
	} else {
		c.header = &table.Row{Line: c.rows[first].Line}
		start = c.skipLoneTitles(first)
	}
	c.body, err = c.rowsBelow(c.header, c.rows[start:])
	for i := range c.body {
		c.records = append(c.records, i)
	}
	return err
}

// findHeader returns the header among the rows above the first known name, or -1.
// It takes care not to take a row with a misspelt name for it.
func (c *Chart) findHeader(first int) int {
	for i := first - 1; i >= 0; i-- {
		name := c.rows[i].Cell(c.names)
		role := c.RoleOf(name)
		isSide := role == vocab.LeftRole || role == vocab.RightRole
		if isSide && (c.rows[i].Filled() > 1 || extent(&c.rows[first]) == 1) {
			return i
		}
	}
	for i := first - 1; i >= 0; i-- {
		row := &c.rows[i]
		below := sample{first: row, body: c.rows[first:min(len(c.rows), first+sampleRows)]}
		likeData := slices.ContainsFunc(row.Cells, c.isValue) || c.firstRowRecurs(below)
		if row.Cell(c.names) == "" || row.Filled() > 1 && !likeData {
			return i
		}
	}
	return -1
}

// skipLoneTitles passes over the rows of one cell at the top of a table without a header,
// and returns the position of the next, which is at most end.
func (s *Sheet) skipLoneTitles(end int) int {
	for i := range end {
		row := &s.rows[i]
		if vocab.IsComment(row.Cells[firstFilled(row)]) {
			continue
		}
		if row.Filled() > 1 {
			return i
		}
		s.Warn(row.Line, 0, "%s was left out as a title; if it is data, put a header above it",
			quoteRow(row))
	}
	return end
}

// takeColumns makes a record of each column, with its name in the given row.
func (c *Chart) takeColumns(names int) (err error) {
	c.header = &c.rows[names]
	c.skipTitles(c.rows[:names])
	c.body, err = c.rowsBelow(c.header, c.rows[names+1:])
	for _, column := range c.filledColumns(sample{first: c.header, body: c.body}) {
		name := c.header.Cell(column)
		known := c.find(c.content.Side(), name) != intern.None
		switch {
		case !known && c.RoleOf(name) == vocab.NoteRole:
		case !known && c.corner == noColumn && len(c.records) == 0:
			c.corner = column
		default:
			c.records = append(c.records, column)
		}
	}
	return err
}

// dropTotals applies --skip-totals to the records.
func (c *Chart) dropTotals() error {
	var kept []int
	for _, record := range c.records {
		name := c.at(record, c.names)
		unknown := c.find(c.content.Side(), name.Text()) == intern.None
		isTotal := unknown && vocab.IsTotal(name.Text())
		if isTotal && !c.Options.SkipTotals {
			return c.Refuse(name, "%s looks like a total; leave it out with --skip-totals",
				input.Quote(name.Text()))
		}
		if !isTotal && (name.Text() != "" || !c.Options.SkipTotals) {
			kept = append(kept, record)
		}
	}
	c.records = kept
	if len(kept) == 0 {
		return c.Errorf(c.header.Line, "%s needs names, and their values beside or below them", c.flag)
	}
	return nil
}
