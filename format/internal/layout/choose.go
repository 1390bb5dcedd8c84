package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// isGrid tells a grid from an edge list: only one of a grid's columns holds names.
func (r *Reader) isGrid(s sample) bool {
	o := &r.Options
	switch {
	case o.Layout != "" || o.GridPrices:
		return o.Layout != "list"
	case o.NoHeader || r.madeHeader || hasPairHeader(s) || strings.Join(o.ColumnFlags(), "") != "":
		return false
	case r.Purpose == reading.ForSolution || r.Purpose == reading.ForPairs:
		return false
	}
	columns := r.filledColumns(s)
	roles := r.countRoles(s.first)
	if len(columns) < 2 || len(s.body) == 0 || len(columns) <= 3 && roles == 3 {
		return false
	}
	columns = r.namesFirst(s, columns)
	named, marked := r.countColumnKinds(s, columns[1:])
	emptyCorner := s.first.Cell(columns[0]) == ""
	wide := len(columns) > 3
	plainNames := !slices.ContainsFunc(columns[1:], func(column int) bool {
		return r.RoleOf(s.first.Cell(column)) != vocab.UnknownRole
	})
	isCostWord := func(cell string) bool {
		return vocab.InList(vocab.CostWords, strings.ToLower(cell))
	}

	// The first rule that applies decides.
	switch {
	case marked >= 2 && named == 0:
		return true
	case roles > 1 && len(columns) < 12 && (r.hasRole(s.first, vocab.RightRole) || !wide):
		// The header is that of an edge list, such as "worker, task, note".
		return false
	case len(columns) <= 5 && slices.ContainsFunc(s.first.Cells, isCostWord):
		return false
	case len(columns) > 2 && holdsOnly(s, columns[1:], vocab.IsDate):
		return true
	case wide && plainNames && (o.MinLevel != "" || holdsOnly(s, columns[1:], r.mayBeMark)),
		wide && plainNames && named == len(columns)-1 && repeatsInRows(s.body):
		return true
	case named > 0:
		// Words fill only a few of many columns, or are levels below a grid's empty corner.
		return wide && (2*named < len(columns)-2 || emptyCorner && named > 2)
	case emptyCorner:
		// Numbers beside names that come again are an edge list with numbered right vertices.
		hasNames := r.censusOf(s.body, columns[0]).empty < len(s.body)
		return hasNames &&
			(wide || r.censusOf(s.body, columns[1]).numbers == 0 || !recurs(s, columns[0]))
	case wide:
		return true
	}
	return len(columns) == 3 && r.isNarrowGrid(s, columns)
}

// countColumnKinds counts the columns that hold mostly words, and those that hold marks
// and no word under a header that could be a right name.
func (r *Reader) countColumnKinds(s sample, columns []int) (named, marked int) {
	for _, column := range columns {
		c := r.censusOf(s.body, column)
		if c.words > c.marks+c.numbers {
			named++
		}
		role := r.RoleOf(s.first.Cell(column))
		ofEdgeList := role == vocab.SafeRole || role == vocab.LevelRole || role == vocab.CostRole
		if c.marks > 0 && c.words == 0 && !ofEdgeList {
			marked++
		}
	}
	return named, marked
}

// namesFirst moves the column of a grid's names to the front, if a header or its words
// show that it is another.
func (r *Reader) namesFirst(s sample, columns []int) []int {
	at := slices.IndexFunc(columns, func(column int) bool {
		if name := r.Options.LeftColumn; name != "" {
			return namesColumn(name, s.first, column)
		}
		return r.RoleOf(s.first.Cell(column)) == vocab.LeftRole &&
			r.censusOf(s.body, column).words > 0
	})
	if at < 0 && r.Options.LeftColumn == "" {
		at = r.onlyColumnOfNames(s, columns)
	}
	if at > 0 && (r.Options.LeftColumn != "" || r.censusOf(s.body, columns[0]).words == 0) {
		return slices.Concat(columns[at:at+1], columns[:at], columns[at+1:])
	}
	return columns
}

// onlyColumnOfNames returns the position of a wide table's only column with words, if they all
// differ and no header says otherwise. It returns -1 if there is none.
func (r *Reader) onlyColumnOfNames(s sample, columns []int) int {
	hasWords := func(column int) bool { return r.censusOf(s.body, column).words > 0 }
	at := slices.IndexFunc(columns, hasWords)
	if len(columns) < 4 || at < 0 || slices.ContainsFunc(columns[at+1:], hasWords) {
		return -1
	}
	names := columns[at]
	corner := s.first.Cell(columns[0])
	unheaded := corner == "" || s.first.Cell(names) == ""
	if unheaded || r.RoleOf(corner) == vocab.LeftRole || r.RoleOf(s.first.Cell(names)) != vocab.UnknownRole ||
		r.censusOf(s.body, names).words < len(s.body) || recurs(s, names) || labelsRows(s.body, names) {
		return -1
	}
	return at
}

// repeatsInRows reports words that come twice in most rows, as marks do and names do not.
func repeatsInRows(rows []table.Row) bool {
	repeating := 0
	for i := range rows {
		repeating += asScore(repeatsName(&rows[i]))
	}
	return 2*repeating > len(rows)
}

// isNarrowGrid judges three columns of which the second holds no ordinary names.
func (r *Reader) isNarrowGrid(s sample, columns []int) bool {
	second := s.first.Cell(columns[1])
	third := s.first.Cell(columns[2])
	if r.RoleOf(s.first.Cell(columns[0])) == vocab.LeftRole && third != "" {
		return r.RoleOf(third) != vocab.CostRole
	}
	headsNames := third != "" && !r.isValue(second) && !r.isValue(third)
	return headsNames && r.RoleOf(third) != vocab.CostRole && !recurs(s, columns[0])
}

// holdsOnly reports columns with a cell of some kind, and with no other that is not empty.
func holdsOnly(s sample, columns []int, fits func(string) bool) bool {
	found := false
	for _, row := range s.body {
		for _, column := range columns {
			cell := row.Cell(column)
			if cell != "" && !fits(cell) {
				return false
			}
			found = found || cell != ""
		}
	}
	return found
}

// mayBeMark reports a value, or a single sign whose meaning is not known.
func (r *Reader) mayBeMark(cell string) bool {
	return r.isValue(cell) || utf8.RuneCountInString(cell) == 1
}
