package planbook

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/format/internal/xlsxfile"
	"github.com/rmaopt/rmaopt/model"
)

// The marks differ as text, so that they need no colour.
const (
	existingMark = "x"
	newMark      = "NEW"
	weakMark     = "!"
)

// maxMarks keeps the matrix to what a spreadsheet opens in reasonable time.
const maxMarks = 1_000_000

func (p *Plan) marks() int { return len(p.Instance.Edges) + len(p.Result.Added) }

func (p *Plan) matrixFits() bool {
	in := p.Instance
	return len(in.Left) < xlsxfile.MaxRows && len(in.Right) < xlsxfile.MaxColumns && p.marks() <= maxMarks
}

// aboutMatrix explains the marks, or why there is no matrix.
func (p *Plan) aboutMatrix() string {
	if p.matrixFits() {
		return "On the sheet " + matrixSheet + ", " + p.legend() + "."
	}
	return fmt.Sprintf("The matrix is left out: with %d rows, %d columns and %d marks it is too large "+
		"for a sheet.", len(p.Instance.Left), len(p.Instance.Right), p.marks())
}

func (p *Plan) legend() string {
	legend := existingMark + " is there today, " + newMark + " is a course to take"
	if p.Result.Fail == model.FailEdge && len(p.Result.WeakPoints) > 0 {
		legend += ", " + weakMark + " is a weak point"
	}
	return legend
}

// matrix has the left names down and the right names across.
func (p *Plan) matrix() *xlsxfile.Sheet {
	in := p.Instance
	sheet := &xlsxfile.Sheet{Name: matrixSheet, Grid: true, Footer: p.legend()}
	corner := cellOf(p.Labels[0] + " / " + p.Labels[1])
	left := writing.Mapped(in.Left, cellOf)
	sheet.Add(xlsxfile.Text(0, corner, xlsxfile.Header))
	sheet.Widths = []int{max(widthFor(corner), widthFor(left...))}
	addColumns(sheet, writing.Mapped(in.Right, cellOf))
	for _, name := range left {
		sheet.Add(xlsxfile.Text(0, name, xlsxfile.Plain))
	}

	weak := map[model.Loss]bool{}
	for _, loss := range p.Result.WeakPoints {
		weak[loss] = true
	}
	place := func(e model.Edge, mark string, style xlsxfile.Style) {
		if weak[model.Loss(e)] {
			mark += weakMark
		}
		sheet.Rows[e.Left+1] = append(sheet.Rows[e.Left+1], xlsxfile.Text(int(e.Right)+1, mark, style))
	}
	for _, e := range in.Edges {
		place(e, existingMark, xlsxfile.Mark)
	}
	for _, offer := range p.Result.Added {
		place(offer.Edge, newMark, xlsxfile.Highlight)
	}
	for _, row := range sheet.Rows {
		slices.SortStableFunc(row, func(a, b xlsxfile.Cell) int { return cmp.Compare(a.Column, b.Column) })
	}
	return sheet
}

// addColumns completes the header. Its names stand upright if they would not fit a screen otherwise.
func addColumns(sheet *xlsxfile.Sheet, names []string) {
	const (
		markWidth          = 7
		screenWidth        = 120
		pointsPerCharacter = 6
	)
	style := xlsxfile.HeaderCentred
	width := max(markWidth, widthFor(names...))
	if width > markWidth && width*len(names) > screenWidth {
		style = xlsxfile.HeaderUpright
		sheet.HeaderHeight = pointsPerCharacter * width
		width = markWidth
	}
	for w, name := range names {
		sheet.Rows[0] = append(sheet.Rows[0], xlsxfile.Text(w+1, name, style))
		sheet.Widths = append(sheet.Widths, width)
	}
}
