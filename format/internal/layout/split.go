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

// partsOf returns the names in a cell. A list in brackets, as Python and JSON write it, needs
// no --split. A name of the main file is never split.
func (r *Reader) partsOf(cell string) []string {
	if r.Known != nil && r.Known(vocab.CleanName(cell)) {
		return []string{cell}
	}
	if parts, isList := literalList(cell); isList {
		return parts
	}
	separator := r.Options.Split
	switch separator {
	case "":
		return []string{cell}
	case "space":
		return strings.Fields(cell)
	case "newline", `\n`:
		separator = "\n"
	}
	if strings.HasPrefix(cell, "[") && strings.HasSuffix(cell, "]") {
		cell = cell[1 : len(cell)-1]
	}
	return splitAt(cell, separator)
}

func splitAt(cell, separator string) (parts []string) {
	for part := range strings.SplitSeq(cell, separator) {
		if part := table.Trim(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// literalList reads ['a', 'b'], {"a"}, [1, 2] or []. A tuple is a name in NetworkX, so it stays whole.
func literalList(cell string) (parts []string, isList bool) {
	if len(cell) < 2 || !slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[len(cell)-1:]) {
		return nil, false
	}
	rest := cell[1 : len(cell)-1]
	for rest != "" {
		if rest[0] >= '0' && rest[0] <= '9' {
			numbers := splitAt(rest, ",")
			isWord := func(part string) bool { return !amount.IsNumber(part) }
			return append(parts, numbers...), !slices.ContainsFunc(numbers, isWord)
		}
		quote := rest[:1]
		part, after, closed := strings.Cut(rest[1:], quote)
		if quote != `"` && quote != "'" || !closed {
			return nil, false
		}
		if unescaped, err := strconv.Unquote(`"` + part + `"`); err == nil {
			part = unescaped
		}
		parts = append(parts, table.Trim(part))
		rest = strings.TrimLeft(after, ", ")
	}
	return parts, true
}

// eachPart visits the row once for each name in one of its cells, or once if there is none.
func (r *Reader) eachPart(row *table.Row, column int, visit visitor) error {
	cell := row.Cell(column)
	parts := r.partsOf(cell)
	if cell == "" || len(parts) == 1 && parts[0] == cell {
		return visit(row)
	}
	if len(parts) == 0 {
		parts = []string{""}
	}
	own := row.Clone()
	own.Bare = false
	for _, part := range parts {
		own.Cells[column] = part
		if err := visit(&own); err != nil {
			return err
		}
	}
	return nil
}

// holdsLists reports a column with a cell that partsOf changes.
func (r *Reader) holdsLists(rows []table.Row, column int) bool {
	return slices.ContainsFunc(rows, func(row table.Row) bool {
		cell := row.Cell(column)
		return cell != "" && !slices.Equal(r.partsOf(cell), []string{cell})
	})
}

// splitLists gives each name of a list a row of its own. Only one column is split, since the
// other may hold "Smith, Ann": the right, unless the left alone has lists.
func (r *Reader) splitLists(s sample, c *columns) {
	rows := s.body
	if !c.hasHeader() {
		rows = append([]table.Row{*s.first}, rows...)
	}
	split, other := c.right, c.left
	if r.holdsLists(rows, c.left) && !r.holdsLists(rows, c.right) {
		split, other = c.left, c.right
	}
	r.warnOfListsInCells(rows, other, "")
	isLiteral := func(cell string) bool {
		_, isList := literalList(cell)
		return isList
	}
	// An edge list that rmaopt wrote has a column of prices, and may have any names.
	allLiteral := c.cost == noColumn && holdsOnly(sample{body: rows}, []int{split}, isLiteral)
	if r.Options.Split == "" && !allLiteral {
		r.warnOfListsInCells(rows, split, c.header.Cell(split))
		return
	}
	r.useColumn(c.header, split, "holds lists, which were split")
	r.view(func(next visitor) visitor {
		return func(row *table.Row) error {
			if row.Line < c.firstLine {
				return next(row)
			}
			return r.eachPart(row, split, next)
		}
	})
}

// splitRows is splitLists for rows that are held in memory.
func (r *Reader) splitRows(rows []table.Row, column int) (split []table.Row) {
	for i := range rows {
		// The visit cannot fail.
		_ = r.eachPart(&rows[i], column, func(row *table.Row) error {
			split = append(split, row.Clone())
			return nil
		})
	}
	return split
}

// splitScenarios makes a record of each scenario in a cell such as "Mon, Tue".
func (c *Chart) splitScenarios() {
	var rows []table.Row
	for _, record := range c.records {
		rows = append(rows, c.body[record])
	}
	c.body = c.splitRows(rows, c.scenarios)
	c.records = c.records[:0]
	for i := range c.body {
		c.records = append(c.records, i)
	}
	c.warnOfListsInCells(c.body[:min(len(c.body), sampleRows)], c.scenarios, c.header.Cell(c.scenarios))
}

// listsScenarios reports a field of presence whose cells are lists.
func (c *Chart) listsScenarios(field int) bool {
	return c.content == Presence && !c.turned && c.holdsLists(c.body, field)
}

// warnOfListsInCells points out a cell such as "Press, Saw". It differs from "Smith, Ann" in that
// it has three parts, or a part is a name by itself, or comes at another place in another cell.
// Under a header in the plural, a separator is sign enough.
func (r *Reader) warnOfListsInCells(rows []table.Row, column int, header string) {
	plural := strings.HasSuffix(strings.ToLower(header), "s")
	if r.Known != nil && r.Purpose != reading.ForRoster {
		return // a name that the main file lacks does not pass in silence
	}
	for _, separator := range []string{",", ";", "|", "\n", "/", "+", " and ", " & "} {
		row := findList(rows, column, separator, plural)
		if row == nil {
			continue
		}
		value := strconv.Quote(separator)
		if separator == "\n" {
			value = "newline"
		}
		r.Warn(row.Line, column+1, "%s was read as one name; if it is a list, use --split %s",
			input.Quote(row.Cell(column)), value)
		return
	}
}

func findList(rows []table.Row, column int, separator string, plural bool) *table.Row {
	isDivided := func(row table.Row) bool { return strings.Contains(row.Cell(column), separator) }
	if !slices.ContainsFunc(rows, isDivided) {
		return nil
	}
	const alone = -1
	places := map[string][]int{}
	lengths := map[int]bool{}
	for i := range rows {
		parts := splitAt(rows[i].Cell(column), separator)
		lengths[len(parts)] = true
		for place, part := range parts {
			if len(parts) == 1 {
				place = alone
			}
			places[part] = append(places[part], place)
		}
	}
	// These separators are also a part of many a name.
	inNames := !strings.ContainsAny(separator, ",;|\n")
	moves := func(part string) bool {
		isName := !amount.IsNumber(part) || !inNames && lengths[1]
		return isName && slices.Min(places[part]) < slices.Max(places[part])
	}
	for i := range rows {
		parts := splitAt(rows[i].Cell(column), separator)
		isLong := !inNames && (len(parts) > 2 || separator != "," && separator != "\n") && lengths[1]
		if len(parts) > 1 && (isLong || plural && !inNames || slices.ContainsFunc(parts, moves)) {
			return &rows[i]
		}
	}
	return nil
}
