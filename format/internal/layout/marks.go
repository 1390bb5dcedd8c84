package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// marks reads the marks in a part of a table. What a cross or a circle means depends on the
// others: x alone is a yes, and x beside Y, with no other way to say no, is a no.
type marks struct {
	*Reader
	// yes is the first mark for yes that is no cross, and otherYes the first that differs from it.
	yes, otherYes string
	// circles says that some mark is a circle, and solid that some is a yes but no circle or cross.
	circles, solid bool
	// noes says that some cell says no, and numbers that some is a number.
	noes, numbers  bool
	empty, crosses int

	// meanings has what each mark that was met means.
	meanings map[string]bool
	warned   bool
}

// surveyMarks passes over some columns of the rows that count.
func (r *Reader) surveyMarks(counts func(*table.Row) bool, columns ...int) (*marks, error) {
	m := &marks{Reader: r}
	if slices.Contains(columns, noColumn) {
		return m, nil
	}
	err := r.Table.Each(r.Ctx, func(row *table.Row) error {
		if !counts(row) {
			return nil
		}
		for _, column := range columns {
			m.count(row.Cell(column))
			if column >= len(row.Cells) {
				break
			}
		}
		return nil
	})
	return m, err
}

func isCross(cell string) bool { return vocab.IsSign(vocab.CrossMarks, cell) }

func (m *marks) count(cell string) {
	switch {
	case cell == "":
		m.empty++
	case cell == "x":
		m.crosses++
	case cell == m.yes:
	case cell[0] >= '0' && cell[0] <= '9' && !m.saysExists(cell):
		m.numbers = true
	case isCross(cell):
		m.crosses++
	case vocab.IsAbsent(cell) || vocab.IsSign(vocab.CrossSigns, cell),
		vocab.ContainsFold(m.Options.NotOffered, cell):
		m.noes = true
	case vocab.IsSign(vocab.CircleSigns, cell):
		m.circles = true
		m.yes = cmp.Or(m.yes, cell)
	case vocab.IsPresent(cell) || m.saysExists(cell):
		m.solid = true
		m.yes = cmp.Or(m.yes, cell)
		// "Y" and "yes" are one mark, and so are all that a flag lists.
		if !strings.EqualFold(cell[:1], m.yes[:1]) && !m.saysExists(cell) {
			m.otherYes = cmp.Or(m.otherYes, cell)
		}
	}
}

// countWithBits is count for a table in which 1 is a yes and 0 a no.
func (m *marks) countWithBits(cell string) {
	switch bitOf(cell) {
	case 0:
		m.noes = true
	case 1:
		m.solid = true
		m.yes = cmp.Or(m.yes, cell)
	default:
		m.count(cell)
	}
}

// isFull reports that no cell says no, unless a mark does. A few may have been left empty.
func (m *marks) isFull() bool { return !m.noes && !m.numbers && 3*m.empty <= m.crosses }

// isSureNo reports ✗ beside any yes, and × beside circles.
func (m *marks) isSureNo(cell string) bool {
	return m.yes != "" && vocab.IsSign(vocab.CrossSigns, cell) || m.circles && !m.solid && cell == "×"
}

func (m *marks) isCircleForYes(cell string) bool {
	return !m.solid && vocab.IsSign(vocab.CircleSigns, cell)
}

// read returns what a cell says, if it is a mark.
func (m *marks) read(row *table.Row, column int) (yes, isMark bool) {
	cell := row.Cell(column)
	if yes, met := m.meanings[cell]; met {
		return yes, true
	}
	switch {
	case m.saysExists(cell):
		yes = true
	case vocab.ContainsFold(m.Options.NotOffered, cell):
	case cell == "" || cell[0] >= '0' && cell[0] <= '9':
		return false, false
	case vocab.IsNo(cell) || vocab.IsMissing(cell) || m.isSureNo(cell):
	case vocab.IsYes(cell) || m.isCircleForYes(cell):
		yes = !isCross(cell) || m.yes == "" || !m.isFull()
		m.warnOfDoubt(row, column, yes)
	default:
		return false, false
	}
	m.remember(row.Line, cell, yes)
	return yes, true
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func (m *marks) remember(line int, cell string, yes bool) {
	if m.meanings == nil {
		m.meanings = map[string]bool{}
	}
	const mostMarks = 64 // dates may all differ
	if len(m.meanings) < mostMarks {
		m.meanings[cell] = yes
		m.Use(line, "the mark %s means %s", input.Quote(cell), yesOrNo(yes))
	}
}

// warnOfDoubt points out the first mark that could mean the opposite.
func (m *marks) warnOfDoubt(row *table.Row, column int, yes bool) {
	cell := row.Cell(column)
	beside := input.Quote(m.yes)
	switch {
	case m.warned:
		return
	case isCross(cell) && m.yes != "", cell == m.otherYes && m.isFull():
	case isCross(cell) && m.numbers && m.Options.MinLevel != "":
		beside = "levels"
	default:
		return
	}
	m.warned = true
	m.Warn(row.Line, column+1,
		"%[1]s stands beside %[2]s and was read as %[3]s; "+
			"settle it with --not-offered %[1]s or --exists %[1]s",
		input.Quote(cell), beside, yesOrNo(yes))
}
