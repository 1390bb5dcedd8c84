package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Here are the signs that a table holds choices, or that a part of one does not.

// offerChoices adds --layout choices to the refusal of a table that has that shape.
func (r *Reader) offerChoices(s sample, err error) error {
	fault, isFault := errors.AsType[*input.Error](err)
	if isFault && fault.Line > 0 && r.Options.Layout == "" && r.Known == nil && r.looksLikeChoices(s) {
		fault.Cause += "; if each row has a name and then its partners, use --layout choices"
	}
	return err
}

// looksLikeChoices reports numbered headers, or a name that stands in two columns after the first.
func (r *Reader) looksLikeChoices(s sample) bool {
	if slices.ContainsFunc(s.first.Cells, vocab.IsChoiceHeader) {
		return true
	}
	if repeatsInRows(s.body) || repeatsName(s.first) && s.first.Cells[0] == "" {
		return false
	}
	isNoName := func(cell string) bool { return r.isValue(cell) || vocab.IsDate(cell) }
	return sharedColumns(append(slices.Clip(s.body), *s.first), isNoName) != nil && !recurs(s, 0)
}

// checkPartners refuses a grid, and warns of columns that may hold lists, or no partners at all.
func (l *choiceList) checkPartners(s sample) error {
	columns := slices.DeleteFunc(l.filledColumns(s), func(column int) bool {
		return !l.holdsPartners(column) || l.isAside(column)
	})
	isMark := func(cell string) bool { return bitOf(cell) != noBit || vocab.IsYes(cell) || vocab.IsNo(cell) }
	repeats := func(row table.Row) bool { return repeatsName(&row) && !amount.IsNumber(row.Cell(l.names)) }
	if holdsOnly(s, columns, isMark) && slices.ContainsFunc(s.body, repeats) {
		return l.Errorf(s.first.Line, "the cells are marks, not names; use --layout grid")
	}
	shared := sharedColumns(s.body, namesNoOne)
	for _, column := range columns[:min(len(columns), sampleRows)] {
		l.warnOfListsInCells(l.splitRows(s.body, column), column, hasBareName(s.body, column))
		standsApart := shared != nil && !shared[column] && l.censusOf(s.body, column).empty == 0
		if standsApart && l.header.Cell(column) != "" && !l.headsChoices(column) {
			l.Warn(l.header.Line, column+1, "column %[1]s has no name in common with the others, "+
				"but was read as partners; if it holds none, use --ignore-columns %[1]s",
				input.Quote(l.header.Cell(column)))
		}
	}
	return nil
}

// hasBareName reports a column with a name that has no comma, so that not all are like "Li, Ada".
func hasBareName(rows []table.Row, column int) bool {
	return slices.ContainsFunc(rows, func(row table.Row) bool {
		return row.Cell(column) != "" && !strings.Contains(row.Cell(column), ",")
	})
}

// sharedColumns marks the columns after the first that have a name in common with another.
// It is nil if none has.
func sharedColumns(rows []table.Row, isNoName func(string) bool) (shared map[int]bool) {
	columnOf := map[string]int{}
	for _, row := range rows {
		for column, cell := range row.Cells {
			if column == 0 || cell == "" || isNoName(cell) {
				continue
			}
			if other, met := columnOf[cell]; met && other != column {
				if shared == nil {
					shared = map[int]bool{}
				}
				shared[column] = true
				shared[other] = true
			}
			columnOf[cell] = column
		}
	}
	return shared
}
