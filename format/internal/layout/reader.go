// Package layout interprets the rows of a table. It finds the header, tells an edge list from
// a grid, gives each column its role and lists the pairs.
package layout

import (
	"cmp"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Reader interprets the table of one file.
type Reader struct {
	*reading.State
	// prices knows the table's decimal mark.
	prices amount.Reader
	// madeHeader says that the first row is not the file's, but names the columns for it.
	madeHeader bool
	// gridHeader is nil unless the table is a grid.
	gridHeader *table.Row
	// indexed says that a column of row numbers has shown where the header is.
	indexed bool
	// graph says how sure it is that the two sides share one set of names.
	graph graphSign
	// asWritten says that --layout list keeps each name in its column.
	asWritten bool
}

// NewReader returns the reader of a file that is open, and is a workbook or delimited text.
func NewReader(file *reading.State) *Reader {
	return &Reader{State: file, asWritten: file.Options.Layout == "list"}
}

// Read lists the pairs of an edge list or a grid.
func Read(file *reading.State) error { return NewReader(file).readTable() }

// OpenTable returns the first rows of the file's table.
// The fallback divides text that shows no delimiter.
func (r *Reader) OpenTable(fallbackDelimiter byte) ([]table.Row, error) {
	if r.Table == nil {
		head := strings.ToLower(strings.TrimSpace(r.Text[:min(len(r.Text), 64)]))
		if strings.HasPrefix(head, "<?xml") ||
			strings.HasPrefix(head, "<!doctype") || strings.HasPrefix(head, "<html") {
			return nil, r.Errorf(0, "this is HTML or XML; save the table as CSV or .xlsx")
		}
		if strings.HasPrefix(head, `"`) && strings.Contains(head, `" "`) {
			fallbackDelimiter = ' ' // as R's write.table does
		}
		r.Table = table.Delimited(r.Ctx, r.Text, r.File, r.Options.DelimiterByte(), fallbackDelimiter)
	}
	if !r.Tidied {
		r.Tidied = true
		if err := r.tidy(); err != nil {
			return nil, err
		}
	}
	return r.head()
}

// head returns the rows by which the table is judged.
func (r *Reader) head() ([]table.Row, error) {
	return r.Table.Head(r.Ctx, sampleRows+min(r.Options.HeaderRow, 1<<16))
}

func (r *Reader) readTable() error {
	rows, err := r.OpenTable(' ')
	switch {
	case err != nil:
		return err
	case len(rows) == 0 && (r.Purpose == reading.ForSolution || r.Purpose == reading.ForSafe):
		return nil
	case len(rows) == 0:
		return r.Errorf(0, "the file holds no data")
	case r.Table.Delimiter == ' ' && r.Purpose == reading.ForInstance && r.Options.Delimiter == "":
		r.Warn(0, 0,
			"there is no comma, semicolon or tab, so spaces divide the cells; --delimiter settles it")
	}
	s, err := r.sampleOf(rows)
	if err != nil {
		return err
	}
	if err := r.readLayout(s); err != nil {
		return r.offerChoices(s, err)
	}
	return r.sortSides()
}

// sampleOf divides the first rows at the start of the table.
func (r *Reader) sampleOf(rows []table.Row) (sample, error) {
	start, err := r.findStart(rows)
	if err != nil {
		return sample{}, err
	}
	return sample{above: rows[:start], first: &rows[start], body: rows[start+1:]}, nil
}

func (r *Reader) readLayout(s sample) error {
	switch {
	case r.Options.Layout == "choices":
		return r.readChoices(s)
	case r.Options.NoHeader && (r.Options.Layout == "grid" || r.Options.GridPrices):
		return r.readBareGrid(s)
	}
	if err := cmp.Or(r.refuseBareGrid(s), r.refuseSecondHeader(s)); err != nil {
		return err
	}
	if r.isGrid(s) {
		r.skipTitles(s.above)
		return r.readGrid(s)
	}
	return r.readList(s)
}

// RoleOf reads a header. In a second file, the main file's words for the sides count too.
func (r *Reader) RoleOf(cell string) vocab.Role {
	cell = vocab.CleanName(cell)
	plain := vocab.RoleOf(cell, r.Purpose.IsDigraph())
	if plain > vocab.RightRole || vocab.LabelOf(cell) == "" {
		return plain
	}
	left := strings.EqualFold(cell, r.LeftLabel)
	right := strings.EqualFold(cell, r.RightLabel)
	switch {
	case left && !right:
		return vocab.LeftRole
	case right && !left:
		return vocab.RightRole
	}
	return plain
}
