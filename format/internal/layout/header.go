package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// hasHeader says whether the first row of an edge list names its columns.
// The rules run from the surest to the weakest, and the first that applies decides.
func (r *Reader) hasHeader(s sample) (bool, error) {
	first := s.first
	roles := r.countRoles(s.first)
	switch {
	case r.madeHeader:
		return true, nil
	case r.Options.NoHeader || r.Options.HeaderRow > 0:
		return !r.Options.NoHeader, nil
	case roles > 2 || first.Filled() > 2 && (roles == 2 || r.hasRole(first, vocab.CostRole) && roles > 0):
		// Three columns or more, with enough known words such as "worker" and "cost".
		return true, nil
	case roles < 2 && r.hasKnownName(first):
		return false, nil
	case hasPairHeader(s) && !r.firstRowRecurs(s), r.hasNumberedColumns(s):
		return true, nil
	case slices.ContainsFunc(first.Cells, vocab.IsNoHeader):
		// A number or a missing value is data, though a year may head a column.
		likeHeader := r.hasRole(first, vocab.LeftRole) || breaksPattern(s) ||
			first.Cell(0) == "0" && first.Cell(1) == "1" && r.Table.Delimiter == ','
		if r.Known == nil && likeHeader && !r.firstRowRecurs(s) {
			r.warnOfFirstPair(first)
		}
		return false, nil
	case r.firstRowRecurs(s) && roles == 2:
		// The words are those of a header, but come again as names.
		return false, r.headerInDoubt(first)
	case r.firstRowRecurs(s):
		return false, nil
	case roles == 2 || roles == 1 && first.Filled() == len(first.Cells):
		return true, nil
	case len(s.body) > 1 && hasLabelShape(s):
		r.warnOfGuessedHeader(first)
		return true, nil
	case r.hasUnnamedPrices(s) || r.Known == nil && looksNumbered(first) && !breaksPattern(s):
		likeHeader := breaksPattern(s) || hasSharedStem(first) || isOnlyNumbered(s)
		if r.Known == nil && len(s.body) > 1 && likeHeader {
			r.warnOfFirstPair(first)
		}
		return false, nil
	case roles == 1 || first.Filled() > 2 || r.Known != nil || standsOut(s):
		r.warnOfGuessedHeader(first)
		return true, nil
	case len(first.Cells) > 2 && r.Table.Delimiter != 0:
		r.warnOfFirstPair(first)
		return false, nil
	}
	return false, r.headerInDoubt(first)
}

func (r *Reader) warnOfGuessedHeader(row *table.Row) {
	r.Warn(row.Line, 0, "%s was read as the header; if it is data, use --no-header", quoteRow(row))
}

func (r *Reader) warnOfFirstPair(row *table.Row) {
	r.Warn(row.Line, 0, "%s was read as a pair; if it is the header, use --header-row %d",
		quoteRow(row), row.Line)
}

func (r *Reader) headerInDoubt(row *table.Row) error {
	return r.Errorf(row.Line,
		"%s may be the header or a pair; settle it with --header-row %d or --no-header",
		quoteRow(row), row.Line)
}

// quoteRow returns the filled part of a row, for a message.
func quoteRow(row *table.Row) string {
	return input.Quote(strings.Join(row.Cells[firstFilled(row):extent(row)], ","))
}

// firstRowRecurs reports whether one of the first row's cells comes again as a name in another row.
func (r *Reader) firstRowRecurs(s sample) bool {
	for _, row := range s.body {
		if slices.Equal(row.Cells, s.first.Cells) {
			continue
		}
		for column, cell := range s.first.Cells[:min(len(s.first.Cells), 8)] {
			if cell == "" {
				continue
			}
			if row.Cell(column) == cell || r.Purpose.IsDigraph() && slices.Contains(row.Cells, cell) {
				return true
			}
		}
	}
	return false
}

// hasUnnamedPrices reports numbers below an empty cell that follows the first row's two names.
func (r *Reader) hasUnnamedPrices(s sample) bool {
	return s.first.Filled() == 2 && r.censusOf(s.body, extent(s.first)).numbers > 0
}

// looksNumbered reports names such as w1, but not the "Column1" that a spreadsheet makes up.
func looksNumbered(row *table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool {
		stem := strings.ToLower(strings.TrimRight(cell, "0123456789_ "))
		return vocab.HasDigit(cell) && !vocab.InList(" column col field spalte ", stem)
	})
}

// standsOut reports a first row above a column of numbered names, or one of made-up headers.
func standsOut(s sample) bool {
	for column, cell := range s.first.Cells {
		plain := func(row table.Row) bool {
			return row.Cell(column) != "" && !vocab.HasDigit(row.Cell(column))
		}
		if cell != "" && len(s.body) > 0 && (vocab.HasDigit(cell) || !slices.ContainsFunc(s.body, plain)) {
			return true
		}
	}
	return false
}

// firstLineWithoutHeader returns the line of the first data. With no header
// to go by, a title cannot be told for sure from a vertex without an edge.
func (r *Reader) firstLineWithoutHeader(s sample) int {
	line := s.first.Line
	// Going up from the first pair, all that is above a gap, a comment or a title is
	// apart from the data.
	apart := s.first.AfterGap
	for i := len(s.above) - 1; i >= 0; i-- {
		row := &s.above[i]
		lead := row.Cells[firstFilled(row)]
		alone := row.Filled() == 1
		unlikeData := alone || strings.Contains(lead, " ") || len(row.Cells) != len(s.first.Cells)
		switch {
		case vocab.IsComment(lead) && unlikeData:
			apart = true
		case apart || alone && (vocab.LooksLikeNote(lead) || len(row.Cells) == 1):
			r.Warn(row.Line, 0, "%s was left out as a title; if it is data, put a header above it",
				quoteRow(row))
			apart = true
		default:
			if alone && r.Known == nil {
				r.Warn(row.Line, 0,
					"%s was read as a name; if it is a title, delete it or put a header below it",
					quoteRow(row))
			}
			line = row.Line
			apart = row.AfterGap
		}
	}
	return line
}
