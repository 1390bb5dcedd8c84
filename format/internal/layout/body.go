package layout

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// body holds the rules for the rows below a header that lists and grids share.
type body struct {
	*Reader
	// A row has at least needed cells, and none that is filled from width on.
	needed, width int
	// inNotes says that the previous row was a note.
	inNotes bool
}

// newBody allows short rows where the table shows that its writer leaves out the last empty cells.
func (r *Reader) newBody(s sample, needed, width int) body {
	short := 0
	for i := range s.body {
		if row := &s.body[i]; len(row.Cells) < needed && !row.Unended {
			short++
		}
	}
	padded := slices.ContainsFunc(s.body, func(row table.Row) bool {
		return row.Filled() > 1 && row.Cells[len(row.Cells)-1] == ""
	})
	// A workbook, and text that spaces divide, cannot show an empty cell at the end of a row.
	ragged := r.Table.Delimiter == 0 || r.Table.Delimiter == ' ' || short > 1 && !padded
	if ragged || r.Purpose == reading.ForSafe || r.Purpose == reading.ForSolution {
		needed = 0
	}
	return body{Reader: r, needed: needed, width: width}
}

// checkWidth refuses a row with too few cells, or with a value beyond the last column.
func (b *body) checkWidth(row *table.Row) error {
	switch {
	case len(row.Cells) < b.needed:
		return b.Errorf(row.Line,
			"the row has %d of %d cells; "+
				"if the file is not cut short, add the delimiters of the empty ones",
			len(row.Cells), b.needed)
	case len(row.Cells) > b.width && extent(row) > b.width:
		return b.ErrorAt(row, extent(row)-1,
			"%s is beyond the table's last column; "+
				"a name or a price that holds the delimiter needs quotes; "+
				"--ignore-columns %d leaves out a column of notes, and --header-row names another header",
			input.Quote(row.Cells[extent(row)-1]), extent(row))
	}
	return nil
}

// skipsNote reports, with a warning, a row that is a note below or within the table.
// Such a row looks like a name without a pair, so it takes two signs to make it a note.
func (b *body) skipsNote(row *table.Row) bool {
	lead := row.Cells[firstFilled(row)]
	short := len(row.Cells) < b.needed
	apart := row.AfterGap || b.inNotes
	wordy := vocab.LooksLikeNote(lead)
	// A sentence with a comma in it fills several cells.
	splitSentence := short && wordy && (apart || vocab.IsComment(lead))
	guarded := strings.HasPrefix(lead, `'"`) // see vocab.GuardAlone
	if row.Filled() > 1 && !splitSentence || guarded || b.hasKnownName(row) {
		b.inNotes = false
		return false
	}
	b.inNotes = wordy && (apart || short || vocab.IsComment(lead)) || apart && short
	switch {
	case b.inNotes:
		b.Warn(row.Line, 0, "%s was left out as a note", quoteRow(row))
	case (apart || wordy) && !short:
		b.Warn(row.Line, 0, "%s was read as a name; if it is a note, delete it", quoteRow(row))
	}
	return b.inNotes
}
