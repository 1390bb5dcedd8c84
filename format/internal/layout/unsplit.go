package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// Here are the signs of a list in a cell that was read as one name.

// listRows is the number of rows that are searched for lists.
const listRows = 1024

// The separators of lists. Those of the second kind are also a part of many a name.
var (
	plainSeparators    = []string{";#", ",", ";", "|", "\n", "、", "，", "；"}
	doubtfulSeparators = []string{"/", "+", "・", " and ", " & ", " - "}
)

func isPlural(header string) bool { return strings.HasSuffix(strings.ToLower(header), "s") }

// withLaterRows returns the sample's rows, and those that follow it up to listRows.
func (r *Reader) withLaterRows(rows []table.Row) []table.Row {
	head, err := r.Table.Head(r.Ctx, listRows)
	if err != nil || len(rows) == 0 {
		return rows // The reading will meet the same error, at its place.
	}
	return slices.DeleteFunc(head, func(row table.Row) bool { return row.Line < rows[0].Line })
}

// warnOfListsInCells points out a cell such as "Press, Saw". It differs from "Smith, Ann" in that
// it has three parts, or a part is a name by itself, or comes at another place in another cell.
// Where lists are likely, a separator is sign enough.
func (r *Reader) warnOfListsInCells(rows []table.Row, column int, likely bool) {
	if r.Known != nil && r.Purpose != reading.ForRoster {
		return // a name that the main file lacks does not pass in silence
	}
	for i, separator := range slices.Concat(plainSeparators, doubtfulSeparators) {
		row := findList(rows, column, separator, i < len(plainSeparators), likely)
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

func findList(rows []table.Row, column int, separator string, isPlain, likely bool) *table.Row {
	isDivided := func(row table.Row) bool { return strings.Contains(row.Cell(column), separator) }
	if !slices.ContainsFunc(rows, isDivided) {
		return nil
	}
	partsAt := func(i int) []string { return splitAt(withoutBrackets(rows[i].Cell(column)), separator) }
	const alone = -1
	places := map[string][]int{}
	lengths := map[int]bool{}
	for i := range rows {
		parts := partsAt(i)
		lengths[len(parts)] = true
		for place, part := range parts {
			if len(parts) == 1 {
				place = alone
			}
			places[part] = append(places[part], place)
		}
	}
	moves := func(part string) bool {
		isName := !amount.IsNumber(part) || isPlain && lengths[1]
		return isName && slices.Min(places[part]) < slices.Max(places[part])
	}
	for i := range rows {
		parts := partsAt(i)
		isLong := isPlain && (len(parts) > 2 || separator != "," && separator != "\n") && lengths[1]
		if len(parts) > 1 && (isLong || likely && isPlain || slices.ContainsFunc(parts, moves)) {
			return &rows[i]
		}
	}
	return nil
}
