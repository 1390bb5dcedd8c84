package planbook

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/claims"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/workbook"
	"github.com/rmaopt/rmaopt/model"
)

// Reader reads the workbook of a plan.
type Reader struct {
	state *reading.State
	data  string
	// stated are the rows of the summary that have a value, by their label.
	stated map[string][]table.Row
}

// Open returns nil unless data is the workbook of a plan, and no sheet but that of the courses is
// asked for. It leaves a damaged file to the reader of all other workbooks.
func Open(r *reading.State, data string) *Reader {
	sheet := strings.TrimSpace(r.Options.Sheet)
	if !input.IsZip(data) || sheet != "" && !strings.EqualFold(sheet, CoursesSheet) {
		return nil
	}
	summary, err := workbook.ReadExact(r.Ctx, data, r.File, summarySheet)
	if err != nil || summary == nil {
		return nil
	}
	b := &Reader{state: r, data: data, stated: map[string][]table.Row{}}
	err = summary.Each(r.Ctx, func(row *table.Row) error {
		label := table.Trim(row.Cell(0))
		// A second row is enough to refuse a label.
		if table.Trim(row.Cell(1)) != "" && len(b.stated[label]) < 2 {
			cells := slices.Clone(row.Cells[:min(len(row.Cells), 3)])
			b.stated[label] = append(b.stated[label], table.Row{Line: row.Line, Cells: cells})
		}
		return nil
	})
	if err != nil || b.stated[versionLabel] == nil {
		return nil
	}
	return b
}

// Read lists the courses. It puts the claims of the summary in solution, unless the sheet of the
// courses alone is asked for.
func (b *Reader) Read(in *model.Instance, solution *reading.Solution) error {
	stated := b.field(&b.stated[versionLabel][0])
	if stated.Text != strconv.Itoa(version) {
		return stated.Errorf("the plan has version %s, and this rmaopt reads version %d; use a newer one",
			input.Quote(stated.Text), version)
	}
	if b.state.Options.Sheet == "" {
		if err := b.readClaims(in, solution); err != nil {
			return err
		}
	}
	return b.readCourses(in)
}

func (b *Reader) readClaims(in *model.Instance, solution *reading.Solution) error {
	fields, err := b.fields(resultItems)
	if err != nil {
		return err
	}
	totals, err := b.fields(totalItems)
	if err != nil {
		return err
	}
	if len(totals) == 0 {
		totals = nil
	}
	return claims.Read(fields, totals, in, solution)
}

// fields returns the values of the items that the summary has.
func (b *Reader) fields(items []item) (claims.Fields, error) {
	fields := claims.Fields{}
	for _, it := range items {
		rows := b.stated[it.label]
		if len(rows) > 1 {
			return nil, b.field(&rows[1]).Errorf("%s comes twice; keep one", input.Quote(it.label))
		}
		if len(rows) == 1 {
			fields[it.key] = b.field(&rows[0])
		}
	}
	return fields, nil
}

// field returns the value of a row of the summary. A number gets back the digits that its remark
// has kept, unless someone has changed it.
func (b *Reader) field(row *table.Row) claims.Field {
	const rounding = 1e-14
	text := table.Trim(row.Cell(1))
	digits, hasDigits := strings.CutPrefix(row.Cell(2), exactly)
	shown, errShown := strconv.ParseFloat(text, 64)
	exact, errExact := strconv.ParseFloat(digits, 64)
	if hasDigits && errShown == nil && errExact == nil && math.Abs(shown/exact-1) <= rounding {
		text = digits
	}
	return claims.Field{Text: text, Errorf: func(format string, args ...any) error {
		return b.state.ErrorAt(row, 1, "on the sheet "+summarySheet+", "+format, args...)
	}}
}

// readCourses passes over the prices, since the instance has them and the summary has their sum.
func (b *Reader) readCourses(in *model.Instance) error {
	r := b.state
	sheet, err := workbook.ReadExact(r.Ctx, b.data, r.File, CoursesSheet)
	if err != nil {
		return err
	}
	if sheet == nil || sheet.Rows == 0 {
		return r.Errorf(0, "the plan's sheet %s is missing or empty; restore it, or choose another "+
			"with --solution-sheet or --start-sheet", CoursesSheet)
	}
	r.OpenSheet(sheet)
	known := [2]map[string]bool{setOf(in.Left), setOf(in.Right)}
	belowHeader := false
	err = sheet.Each(r.Ctx, func(row *table.Row) error {
		if belowHeader {
			return b.readCourse(row, known)
		}
		belowHeader = true
		if !strings.EqualFold(table.Trim(row.Cell(2)), costHeader) {
			return r.ErrorAt(row, 2, "the sheet %s must begin with its header, which has %s in column C",
				CoursesSheet, input.Quote(costHeader))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.Flush()
}

func (b *Reader) readCourse(row *table.Row, known [2]map[string]bool) error {
	r := b.state
	names := [2]string{nameIn(row.Cell(0), known[0]), nameIn(row.Cell(1), known[1])}
	if names == [2]string{} {
		return nil // such as a sum that someone has put below the prices
	}
	for side, name := range names {
		if name == "" {
			return r.ErrorAt(row, side,
				"on the sheet %s, a course lacks a name; fill it in or delete the row", CoursesSheet)
		}
		if !known[side][name] {
			return r.ErrorAt(row, side, "on the sheet %s, %s is not on the %s side of the instance",
				CoursesSheet, input.Quote(name), reading.SideNames[side])
		}
	}
	return r.Add(names[0], names[1], reading.Entry{Cost: reading.Exists, Place: int32(row.Line)})
}

// nameIn undoes [cellOf]. A cell that someone has typed is tidied as in any other table.
func nameIn(cell string, known map[string]bool) string {
	if known[cell] && !strings.HasPrefix(cell, quoted) {
		return cell
	}
	return vocab.CleanName(table.Trim(cell))
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
