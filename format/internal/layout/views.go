package layout

import (
	"context"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// A view stands between a table and its readers, and changes the rows as they pass. Lines
// and columns keep their numbers, so that a message still names the right cell.

type visitor = func(*table.Row) error

// view puts a view on the table. Each pass calls start for a visitor that hands rows to next.
func (r *Reader) view(start func(next visitor) visitor) {
	below := r.Table
	above := *below
	above.Scan = func(ctx context.Context, visit visitor) error { return below.Scan(ctx, start(visit)) }
	r.Table = &above
}

// rewrite is a view that changes a copy of each row's cells, and drops a row that it empties.
func (r *Reader) rewrite(change func(*table.Row)) {
	r.view(func(next visitor) visitor {
		var own table.Row
		var cells []string
		return func(row *table.Row) error {
			cells = append(cells[:0], row.Cells...)
			own = *row
			own.Cells = cells
			change(&own)
			if firstFilled(&own) < 0 {
				return nil
			}
			return next(&own)
		}
	})
}

// makeHeader puts a header above a table that has none. Its line is 0.
func (r *Reader) makeHeader(cells []string) {
	r.madeHeader = true
	below := r.Table
	above := *below
	above.Scan = func(ctx context.Context, visit visitor) error {
		if err := visit(&table.Row{Cells: cells}); err != nil {
			return err
		}
		return below.Scan(ctx, visit)
	}
	r.Table = &above
}

// tidy puts on the views that the options and the habits of programs ask for.
func (r *Reader) tidy() error {
	return reading.FirstError(r.openNetworkX, r.ignoreRows, r.joinHeader, r.tidyDataFrame)
}

// ignoreRows applies --ignore-rows. A number is always a line, since messages offer it as one.
func (r *Reader) ignoreRows() error {
	if len(r.Options.IgnoreRows) == 0 {
		return nil
	}
	dropped := map[int]bool{}
	isFirst := true
	err := r.Table.Each(r.Ctx, func(row *table.Row) error {
		// A grid's header begins with a right name if its corner is empty.
		hasName := !isFirst || row.Cells[0] != ""
		isFirst = false
		for _, value := range r.Options.IgnoreRows {
			line := reading.ColumnNumber(value)
			if row.Line > 0 && (line == row.Line || line == 0 && hasName && r.namesRow(value, row)) {
				dropped[row.Line] = true
				r.MetIgnoredRow(value)
				r.Use(row.Line, "%s was left out, as --ignore-rows says", quoteRow(row))
			}
		}
		return nil
	})
	r.view(func(next visitor) visitor {
		return func(row *table.Row) error {
			if dropped[row.Line] {
				return nil
			}
			return next(row)
		}
	})
	return err
}

// namesRow reports whether a value is a row's first cell, or its first that is no number or mark.
func (r *Reader) namesRow(value string, row *table.Row) bool {
	at := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" && !r.isValue(cell) })
	matches := func(cell string) bool {
		return cell != "" && strings.EqualFold(strings.TrimSpace(value), vocab.CleanName(cell))
	}
	return matches(row.Cell(at)) || matches(row.Cell(firstFilled(row)))
}

// joinHeader makes one row of a header of several: "Mon" above "AM" and "PM" gives "Mon AM"
// and "Mon PM".
func (r *Reader) joinHeader() error {
	first, last := r.Options.HeaderRow, r.Options.HeaderLastRow
	if last <= first {
		return nil
	}
	rows, err := r.head()
	if err != nil {
		return err
	}
	rows = slices.DeleteFunc(rows, func(row table.Row) bool { return row.Line < first || row.Line > last })
	if len(rows) == 0 || rows[0].Line != first || rows[len(rows)-1].Line != last {
		return r.Errorf(first, "--header-row begins or ends at a row that is empty or not there")
	}
	header := table.Row{Line: first, Cells: r.joinedNames(rows)}
	if firstFilled(&header) < 0 {
		return r.Errorf(first, "the rows of --header-row hold no name")
	}
	r.Use(first, "lines %d to %d were joined as %s", first, last, quoteRow(&header))
	r.view(func(next visitor) visitor {
		return func(row *table.Row) error {
			switch {
			case row.Line == first:
				return next(&header)
			case row.Line > first && row.Line <= last:
				return nil
			}
			return next(row)
		}
	})
	return nil
}

func (r *Reader) joinedNames(rows []table.Row) []string {
	lowest := &rows[len(rows)-1]
	names := make([]string, widest(rows))
	// groups has the last name so far in each row, which spans the empty cells after it.
	groups := make([]string, len(rows))
	for column := range names {
		own := lowest.Cell(column)
		role := r.RoleOf(own)
		standsAlone := role == vocab.NoteRole || vocab.IsTotal(own) ||
			column == firstFilled(lowest) && role != vocab.UnknownRole
		var parts []string
		for i := range rows {
			if cell := rows[i].Cell(column); cell != "" || own == "" || r.endsMerge(rows[i].Line, column) {
				groups[i] = cell
			}
			if standsAlone && i < len(rows)-1 {
				groups[i] = ""
			}
			if groups[i] != "" && !vocab.IsUnnamed(groups[i]) {
				parts = append(parts, groups[i])
			}
		}
		names[column] = strings.Join(slices.Compact(parts), " ")
	}
	return names
}

// endsMerge reports the cell just after a merged range, where its name stops.
func (r *Reader) endsMerge(line, column int) bool {
	return slices.ContainsFunc(r.Table.Merged, func(m table.Range) bool {
		return m.First.Line <= line && line <= m.Last.Line && m.Last.Column == column-1
	})
}
