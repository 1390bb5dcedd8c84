package layout

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Here are the signs of a header that lie in its shape, whatever its words.

// hasPairHeader reports a first row that begins with "source, target" or the like.
func hasPairHeader(s sample) bool {
	at := firstFilled(s.first)
	return vocab.IsPairHeader(s.first.Cell(at), s.first.Cell(at+1))
}

// hasNumberedColumns reports the header 0, 1, 2 of a data frame, above names that are no numbers.
func (r *Reader) hasNumberedColumns(s sample) bool {
	for column, cell := range s.first.Cells {
		if cell != strconv.Itoa(column) || column < 2 && r.censusOf(s.body, column).numbers > 0 {
			return false
		}
	}
	return len(s.body) > 1
}

// stem returns a name without its digits, in lower case.
func stem(cell string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsDigit(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, cell)
}

// breaksPattern reports a first row such as "Pupil,Wish1" above "1,T2" and "2,T1": the names of
// some column below it all have one stem, and none of its own cells has a stem of its column.
func breaksPattern(s sample) bool {
	patterned := false
	for column, cell := range s.first.Cells[:min(len(s.first.Cells), 8)] {
		stems := map[string]int{}
		for _, row := range s.body {
			if below := row.Cell(column); below != "" {
				stems[stem(below)]++
			}
		}
		if cell != "" && stems[stem(cell)] > 0 && !amount.IsNumber(cell) {
			return false
		}
		numbered := len(stems) == 1 && len(s.body) > 1 && vocab.HasDigit(s.body[0].Cell(column))
		patterned = patterned || cell != "" && numbered && stems[stem(cell)] == 0
	}
	return patterned
}

// isOnlyNumbered reports a first row with a digit, above names that have none.
func isOnlyNumbered(s sample) bool {
	hasDigit := func(row table.Row) bool { return vocab.HasDigit(row.Cell(0) + row.Cell(1)) }
	return hasDigit(*s.first) && !slices.ContainsFunc(s.body, hasDigit)
}

// hasLabelShape reports the labels of a program above names of another shape: "V1,V2" above names
// with no digit, "u,v" above longer ones, or "user_id,item_id".
func hasLabelShape(s sample) bool {
	first, second := s.first.Cell(0), s.first.Cell(1)
	isShort := func(row table.Row) bool { return len(row.Cell(0)) == 1 || len(row.Cell(1)) == 1 }
	return s.first.Filled() == len(s.first.Cells) && (hasSharedStem(s.first) && isOnlyNumbered(s) ||
		len(first) == 1 && len(second) == 1 && !slices.ContainsFunc(s.body, isShort) ||
		vocab.MayHeadIDs(first) && vocab.MayHeadIDs(second))
}

// hasSharedStem reports neighbours such as "Wish1" and "Wish2".
func hasSharedStem(row *table.Row) bool {
	for column, cell := range row.Cells {
		next := row.Cell(column + 1)
		inTurn := strings.Contains(cell, "1") && strings.Replace(cell, "1", "2", 1) == next
		if inTurn && stem(cell) != "" && !amount.IsNumber(cell) {
			return true
		}
	}
	return false
}

// refuseSecondHeader refuses a grid whose header has two rows. Either row alone may be taken
// for the header: the upper, or the lower if the upper looks like a title.
func (r *Reader) refuseSecondHeader(s sample) error {
	if r.Options.HeaderRow > 0 || r.Options.NoHeader || r.madeHeader || r.Options.Layout == "list" {
		return nil
	}
	if len(s.above) > 0 && !s.first.AfterGap && repeatsName(s.first) && r.holdsOnlyValues(s.first, s.body) {
		if upper := &s.above[len(s.above)-1]; extent(upper) > firstFilled(s.first)+1 {
			return r.twoHeaders(upper, s.first)
		}
	}
	if len(s.body) < 2 || r.countRoles(s.first) > 1 {
		return nil
	}
	lower := &s.body[0]
	corner := lower.Cells[0]
	isCorner := corner == "" || corner == s.first.Cells[0] || r.RoleOf(corner) == vocab.LeftRole
	spans := repeatsName(s.first) || s.first.Filled() < extent(lower)-1
	words := !slices.ContainsFunc(lower.Cells, r.isValue) && lower.Filled() >= 2
	// Numbers, such as the days of a month, need a surer sign. Below all the names they are totals.
	numbers := isCorner && spans && lower.Filled() >= extent(lower)-1
	if (words || numbers) && (isCorner || spans) && r.holdsOnlyValues(lower, s.body[1:]) {
		return r.twoHeaders(s.first, lower)
	}
	return nil
}

func (r *Reader) twoHeaders(upper, lower *table.Row) error {
	if r.Known != nil {
		return r.Errorf(lower.Line, "the header seems to have two rows; make them one")
	}
	return r.Errorf(lower.Line, "the header seems to have two rows; "+
		"--header-row %[1]d-%[2]d joins their names, and --header-row %[2]d takes the lower alone",
		upper.Line, lower.Line)
}

func repeatsName(row *table.Row) bool {
	names := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
	slices.Sort(names)
	return len(slices.Compact(names)) < row.Filled()
}

// holdsOnlyValues reports rows with marks or numbers, and no word beyond their names.
func (r *Reader) holdsOnlyValues(header *table.Row, rows []table.Row) bool {
	var kinds census
	for _, row := range rows {
		for _, cell := range row.Cells[firstFilled(&row)+1:] {
			kinds.count(r, cell)
		}
	}
	return extent(header) > 2 && kinds.words == 0 && kinds.marks+kinds.numbers > 0
}
