package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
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
	if namesNoOne(cell) {
		return nil
	}
	parts := splitAt(withoutBrackets(cell), separator)
	if last := len(parts) - 1; last > 0 {
		parts[last] = strings.TrimPrefix(parts[last], "and ")
	}
	return parts
}

// namesNoOne reports a dash, or a word such as "none", in place of a partner.
func namesNoOne(cell string) bool {
	return vocab.IsMissing(cell) || vocab.IsSign(" none n/a ? ", cell) ||
		cell != "" && strings.Trim(cell, "-–—") == ""
}

// withoutBrackets returns what stands in [a, b], or in {a,b} as PostgreSQL writes an array.
func withoutBrackets(cell string) string {
	if len(cell) >= 2 && slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[len(cell)-1:]) {
		return cell[1 : len(cell)-1]
	}
	return cell
}

func splitAt(cell, separator string) (parts []string) {
	for part := range strings.SplitSeq(cell, separator) {
		if part := table.Trim(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// literalList reads ['a', 'b'], {"a"}, [1, 2], [] and R's c("a", "b"). A tuple is a name in
// NetworkX, so it stays whole.
func literalList(cell string) (parts []string, isList bool) {
	rest := withoutBrackets(cell)
	switch {
	case cell == "set()" || cell == "[nan]" || cell == "character(0)":
		return nil, true
	case strings.HasPrefix(cell, `c("`) && strings.HasSuffix(cell, `")`):
		rest = cell[len("c(") : len(cell)-1]
	case rest == cell:
		return nil, false
	}
	for rest != "" {
		if rest[0] >= '0' && rest[0] <= '9' {
			numbers := strings.Fields(strings.ReplaceAll(rest, ",", " "))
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
		rest = strings.TrimLeft(after, ", \n")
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
		if firstFilled(&own) < 0 {
			return nil // the row had nothing but an empty list
		}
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
	r.warnOfListsInCells(rows, other, false)
	// An edge list that rmaopt wrote has a column of prices, and may have any names.
	allLiteral := c.cost == noColumn && holdsLiterals(rows, split)
	// One row for each person, under a header that says so, is how a form lists their answers.
	likely := isPlural(c.header.Cell(split)) || c.cost == noColumn && len(rows) > 2 &&
		r.RoleOf(c.header.Cell(other)) == vocab.LeftRole && !recurs(sample{body: rows}, other)
	if r.Options.Split == "" && !allLiteral {
		r.warnOfListsInCells(r.withLaterRows(rows), split, likely)
		return
	}
	r.warnOfListsInCells(r.splitRows(rows, split), split, false)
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

// holdsLiterals reports a column of lists as a program writes them. R writes one of a single
// name as that name.
func holdsLiterals(rows []table.Row, column int) bool {
	isLiteral := func(cell string) bool {
		_, isList := literalList(cell)
		return isList
	}
	return holdsOnly(sample{body: rows}, []int{column}, isLiteral) ||
		slices.ContainsFunc(rows, func(row table.Row) bool {
			return strings.HasPrefix(row.Cell(column), "c(") && isLiteral(row.Cell(column))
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
	c.warnOfListsInCells(c.body[:min(len(c.body), listRows)], c.scenarios,
		isPlural(c.header.Cell(c.scenarios)))
}

// listsScenarios reports a field of presence whose cells are lists.
func (c *Chart) listsScenarios(field int) bool {
	return c.content == Presence && !c.turned && c.holdsLists(c.body, field)
}
