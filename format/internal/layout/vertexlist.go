package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// IsOneColumn reports a table whose first rows have one cell each.
func (r *Reader) IsOneColumn() (bool, error) {
	if r.Summary.Form != reading.CSV && r.Summary.Form != reading.XLSX {
		return false, nil
	}
	rows, err := r.OpenTable(',')
	return !slices.ContainsFunc(rows, func(row table.Row) bool { return len(row.Cells) > 1 }), err
}

// EachNamedRow visits a table of some width whose first column holds known
// names. The first row is its header if it begins with a word for a column.
func (r *Reader) EachNamedRow(
	width int, header func(*table.Row), visit func(row *table.Row, name string) error,
) error {
	atStart := true // nothing but comments so far
	return r.Table.Each(r.Ctx, func(row *table.Row) error {
		name, err := r.nameAt(row, 0)
		isFirst := atStart
		atStart = atStart && vocab.IsComment(name)
		switch {
		case err != nil:
			return err
		case r.Known(name) && extent(row) > width:
			return r.ErrorAt(row, width, "the table has %s",
				vocab.CountOf(width, "column only", "columns only"))
		case r.Known(name):
			return visit(row, name)
		case vocab.IsComment(row.Cells[0]):
		case isFirst && r.headsVertexList(row, name):
			header(row)
		default:
			return r.ErrorAt(row, 0,
				"%s is not a vertex; mend the name, or write a header as \"vertex\"",
				input.Quote(name))
		}
		return nil
	})
}

// headsVertexList reports a row, with name in its first cell, that has the words of a header.
func (r *Reader) headsVertexList(row *table.Row, name string) bool {
	return r.RoleOf(name) != vocab.UnknownRole ||
		r.indexed && row.Line == r.Options.HeaderRow ||
		r.hasRole(row, vocab.CostRole) ||
		vocab.InListOrPlural(vocab.ListWords, strings.ToLower(name))
}
