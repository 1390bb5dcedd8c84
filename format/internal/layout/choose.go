package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// isGrid tells a grid from an edge list: only one of a grid's columns holds names.
func (r *Reader) isGrid(s sample) bool {
	o := &r.Options
	switch {
	case o.Layout != "" || o.GridPrices:
		return o.Layout != "list"
	case o.NoHeader || strings.Join(o.ColumnFlags(), "") != "" || r.Purpose == reading.ForSolution || r.Purpose == reading.ForPairs:
		return false
	}
	columns := r.filledColumns(s)
	if len(columns) < 2 || len(s.body) == 0 || len(columns) <= 3 && r.countRoles(s.first) == 3 {
		return false
	}
	columns = r.namesFirst(s, columns)
	named, marked := 0, 0
	for _, column := range columns[1:] {
		c := r.censusOf(s.body, column)
		if c.words > c.marks+c.numbers {
			named++
		}
		if role := r.RoleOf(s.first.Cell(column)); c.marks > 0 && c.words == 0 && role != vocab.SafeRole && role != vocab.LevelRole && role != vocab.CostRole {
			marked++
		}
	}
	corner := s.first.Cell(columns[0])
	switch wide := len(columns) > 3; {
	case marked >= 2 && named == 0:
		return true
	case r.countRoles(s.first) > 1 && len(columns) < 12 && (r.hasRole(s.first, vocab.RightRole) || !wide):
		return false
	case len(columns) <= 5 && slices.ContainsFunc(s.first.Cells, func(cell string) bool { return vocab.InList(vocab.CostWords, strings.ToLower(cell)) }):
		return false
	case named > 0:
		return wide && (2*named < len(columns)-2 || corner == "" && named > 2)
	case corner == "":
		return r.censusOf(s.body, columns[0]).empty < len(s.body) && (wide || r.censusOf(s.body, columns[1]).numbers == 0 || !recurs(s, columns[0]))
	case wide:
		return true
	}
	return len(columns) == 3 && r.isNarrowGrid(s, columns)
}

// namesFirst moves the column of a grid's names to the front, if a header and its words show that it is another.
func (r *Reader) namesFirst(s sample, columns []int) []int {
	at := slices.IndexFunc(columns, func(column int) bool {
		if name := r.Options.LeftColumn; name != "" {
			return namesColumn(name, s.first, column)
		}
		return r.RoleOf(s.first.Cell(column)) == vocab.LeftRole && r.censusOf(s.body, column).words > 0
	})
	if at > 0 && (r.Options.LeftColumn != "" || r.censusOf(s.body, columns[0]).words == 0) {
		return slices.Concat(columns[at:at+1], columns[:at], columns[at+1:])
	}
	return columns
}

// isNarrowGrid judges three columns of which the second holds no ordinary names.
func (r *Reader) isNarrowGrid(s sample, columns []int) bool {
	second, third := s.first.Cell(columns[1]), s.first.Cell(columns[2])
	if r.RoleOf(s.first.Cell(columns[0])) == vocab.LeftRole && third != "" {
		return r.RoleOf(third) != vocab.CostRole
	}
	return third != "" && !r.isValue(second) && !r.isValue(third) && r.RoleOf(third) != vocab.CostRole && !recurs(s, columns[0])
}
