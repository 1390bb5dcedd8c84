package layout

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

const noColumn = -1

// columns says where the parts of an edge list are. Columns count from 0.
type columns struct {
	// header has no cells if the list has none.
	header    *table.Row
	firstLine int

	left, right, cost, level, safe int
	// free are the columns that have no part yet.
	free []int
	// width is the number of columns that a row may fill.
	width int
}

func (c *columns) hasHeader() bool { return len(c.header.Cells) > 0 }

// take removes a column from the free ones, and returns it.
func (c *columns) take(column int) int {
	c.free = slices.DeleteFunc(c.free, func(other int) bool { return other == column })
	return column
}

// flagValue returns what to give a flag to name a column.
func (c *columns) flagValue(column int) string {
	if name := c.header.Cell(column); name != "" {
		return input.Quote(vocab.CleanName(name))
	}
	return strconv.Itoa(column + 1)
}

// findColumns gives the columns of an edge list their parts: by flag, then by header,
// then by content.
func (r *Reader) findColumns(s sample) (*columns, error) {
	headed, err := r.hasHeader(s)
	if err != nil {
		return nil, err
	}
	c := &columns{
		header:    s.first,
		firstLine: s.first.Line + 1,
		width:     extent(s.first),
		free:      r.filledColumns(s),
	}
	if headed {
		r.skipTitles(s.above)
		c.free = slices.DeleteFunc(c.free, func(column int) bool {
			if s.first.Cell(column) != "" {
				return false
			}
			// A column without a header is dropped beside three that have one, or if it
			// numbers the rows.
			return s.first.Filled() > 2 || column == 0 && r.countRoles(s.first) == 2 && numbersRows(s)
		})
	} else {
		c.header = &table.Row{Line: s.first.Line}
		c.firstLine = r.firstLineWithoutHeader(s)
		if len(c.free) < 2 {
			c.free = []int{0, 1}
		}
	}
	// Prices without a header may begin far below the sample.
	if len(c.free) == 2 && (!headed || s.first.Filled() == 2) && !r.isIgnored(s.first, c.free[1]+1) {
		c.free = append(c.free, c.free[1]+1)
	}
	for _, column := range c.free {
		c.width = max(c.width, column+1)
	}
	for _, name := range r.Options.IgnoreColumns {
		c.width = max(c.width, reading.ColumnNumber(name))
	}
	if err := r.assignNamedColumns(c); err != nil {
		return nil, err
	}
	if err := r.assignSides(c, s); err != nil {
		return nil, err
	}
	return c, r.offerToSkipFirst(s, c, r.assignRest(c))
}

// offerToSkipFirst adds to the refusal of a spare column that the one too many may be that which
// was taken for the left names. A form has the time of each answer there.
func (r *Reader) offerToSkipFirst(s sample, c *columns, err error) error {
	fault, isFault := errors.AsType[*input.Error](err)
	if !isFault || fault.Column == 0 || r.Options.LeftColumn != "" {
		return err
	}
	column := c.left
	if !labelsRows(s.body, column) {
		column = c.right
	}
	if labelsRows(s.body, column) && r.RoleOf(c.header.Cell(column)) == vocab.UnknownRole {
		fault.Cause += fmt.Sprintf("; if column %[1]s only numbers or dates the rows, "+
			"use --ignore-columns %[1]s", c.flagValue(column))
	}
	return err
}

// labelsRows reports a column of dates, or of whole numbers that rise by 1.
func labelsRows(rows []table.Row, column int) bool {
	var numbers series
	for _, row := range rows {
		numbers.addNumber(row.Cell(column))
	}
	return numbers.countsUp() || holdsOnly(sample{body: rows}, []int{column}, vocab.IsDate)
}

// assignNamedColumns gives out the columns that flags name, and then those whose header is plain.
func (r *Reader) assignNamedColumns(c *columns) error {
	// The order is that of Options.ColumnFlags.
	parts := []struct {
		column *int
		flag   string
		role   vocab.Role
	}{
		{&c.left, "--left-column", vocab.LeftRole},
		{&c.right, "--right-column", vocab.RightRole},
		{&c.cost, "--cost-column", vocab.CostRole},
		{&c.level, "--level-column", vocab.LevelRole},
		{&c.safe, "--safe-column", vocab.SafeRole},
	}
	var taken []int
	for i, name := range r.Options.ColumnFlags() {
		*parts[i].column = noColumn
		if name == "" {
			continue
		}
		column := slices.IndexFunc(c.header.Cells, func(cell string) bool {
			return strings.EqualFold(vocab.CleanName(cell), strings.TrimSpace(name))
		})
		if column < 0 && reading.ColumnNumber(name) <= c.width {
			column = reading.ColumnNumber(name) - 1
		}
		switch {
		case column < 0 && c.hasHeader():
			return r.Errorf(c.header.Line, "%s %s names none of the columns %s",
				parts[i].flag, input.Quote(name), quoteRow(c.header))
		case column < 0:
			return r.Errorf(0, "%s %s names no column; with no header, give a number from 1 to %d",
				parts[i].flag, input.Quote(name), c.width)
		case slices.Contains(taken, column):
			return r.Errorf(0, "%s names a column that another flag names too", parts[i].flag)
		}
		*parts[i].column = c.take(column)
		taken = append(taken, column)
	}
	// The two sides are left to assignSides, and enough free columns must remain for them.
	for _, part := range parts[2:] {
		found := r.withRole(c, part.role)
		switch {
		case *part.column != noColumn || len(found) == 0 || len(c.free) <= c.sidesMissing():
		case len(found) > 1 && r.Purpose.HasPrices():
			return r.ErrorAt(c.header, found[1], "both %s and %s could be meant; choose one with %s",
				c.flagValue(found[0]), c.flagValue(found[1]), part.flag)
		default:
			*part.column = c.take(found[0])
		}
	}
	return nil
}

// sidesMissing counts the sides that have no column yet.
func (c *columns) sidesMissing() (count int) {
	for _, column := range []int{c.left, c.right} {
		if column == noColumn {
			count++
		}
	}
	return count
}

// withRole lists the free columns whose header has a role.
func (r *Reader) withRole(c *columns, wanted vocab.Role) []int {
	return slices.DeleteFunc(slices.Clone(c.free), func(column int) bool {
		return r.RoleOf(c.header.Cell(column)) != wanted
	})
}

// assignSides finds the two columns of names: by their headers, or else as the only two that can be.
func (r *Reader) assignSides(c *columns, s sample) error {
	// Columns such as "note" and "id" are dropped, as long as enough remain for the sides.
	for _, column := range r.withRole(c, vocab.NoteRole) {
		if len(c.free) > c.sidesMissing() && r.Options.LeftColumn == "" || len(c.free) > c.sidesMissing()+1 {
			c.take(column)
		}
	}
	if found := r.withRole(c, vocab.LeftRole); c.left == noColumn && len(found) == 1 {
		c.left = c.take(found[0])
	}
	if found := r.withRole(c, vocab.RightRole); c.right == noColumn && len(found) == 1 {
		c.right = c.take(found[0])
	}
	candidates := r.sideCandidates(c, s)
	missing := c.sidesMissing()
	switch {
	case len(candidates) < missing:
		return r.Errorf(s.first.Line,
			"an edge list needs two columns of names, and %s has fewer; "+
				"if the cells are not split rightly, use --delimiter",
			quoteRow(s.first))
	case len(candidates) > missing && missing > 0:
		return r.Errorf(s.first.Line,
			"it is not clear which columns of %s hold the two sides; "+
				"name them with --left-column and --right-column, or use --layout grid",
			quoteRow(s.first))
	}
	if c.left == noColumn {
		c.left = c.take(candidates[0])
		candidates = candidates[1:]
	}
	if c.right == noColumn {
		c.right = c.take(candidates[0])
	}
	return nil
}

// sideCandidates lists the free columns that may hold names. If there is one too many, it leaves
// out the only one that has gaps and no words, or else the last, which may hold prices.
func (r *Reader) sideCandidates(c *columns, s sample) []int {
	candidates := slices.Clone(c.free)
	missing := c.sidesMissing()
	if missing == 0 || len(candidates) != missing+1 {
		return candidates
	}
	wordless := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
		kinds := r.censusOf(s.body, column)
		return kinds.words > 0 || kinds.empty == 0
	})
	switch {
	case len(wordless) == 1:
		return slices.DeleteFunc(candidates, func(column int) bool { return column == wordless[0] })
	case c.cost == noColumn && c.level == noColumn:
		return candidates[:len(candidates)-1]
	}
	return candidates
}
