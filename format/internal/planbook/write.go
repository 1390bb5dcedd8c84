package planbook

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/claims"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/format/internal/xlsxfile"
	"github.com/rmaopt/rmaopt/model"
)

// Plan is a result, with the words for it.
type Plan struct {
	// Instance is valid, and has all vertices of Result.
	Instance *model.Instance
	Result   *model.Result
	// Labels say what a vertex of each side is.
	Labels [2]string
	// Answer and Problem are lines of printable text.
	Answer, Problem []string
}

// Write writes the workbook.
func (p *Plan) Write(w io.Writer) error {
	if err := writing.CheckNames(p.Instance.Left, p.Instance.Right); err != nil {
		return err
	}
	sheets := []*xlsxfile.Sheet{p.summary(), p.courses()}
	if len(p.Result.WeakPoints) > 0 {
		sheets = append(sheets, p.weakPoints())
	}
	if p.matrixFits() {
		sheets = append(sheets, p.matrix())
	}
	return xlsxfile.Write(w, sheets)
}

func (p *Plan) summary() *xlsxfile.Sheet {
	sheet := &xlsxfile.Sheet{Name: summarySheet, Widths: []int{22, 20, 64}}
	sheet.Add(xlsxfile.Text(0, "Plan", xlsxfile.Title))
	addParagraph(sheet, p.Answer)
	addItems(sheet, resultItems, p.values())
	sheet.Add()
	addParagraph(sheet, p.Problem)
	totals := map[string]any{}
	for key, total := range claims.TotalsOf(p.Instance) {
		totals[key] = float64(total)
	}
	if len(totals) > 0 {
		addItems(sheet, totalItems, totals)
		sheet.Add()
	}
	addParagraph(sheet, []string{
		p.aboutMatrix(),
		"rmaopt reads back the figures of this sheet and the names on the sheet " + CoursesSheet +
			", and nothing else.",
	})
	sheet.Add(xlsxfile.Text(0, versionLabel, xlsxfile.Plain), xlsxfile.Number(1, version, xlsxfile.Whole))
	return sheet
}

// values returns a string or a float64 for each item that the result has.
func (p *Plan) values() map[string]any {
	r := p.Result
	values := map[string]any{
		"status": string(r.Status),
		"k":      float64(r.K),
		"fail":   r.Fail.String(),
		"losses": float64(r.Losses.Count()),
		"limit":  string(r.Limit),
		"method": input.Printable(r.Method),
	}
	feasible := r.Status != model.Infeasible
	if feasible {
		values["cost"] = r.Cost
		values["lower_bound"] = r.LowerBound
	}
	if r.Budget.Given {
		values["budget"] = r.Budget.Most
	}
	if r.Budget.Given && math.IsInf(r.Budget.Most, 1) {
		values["budget"] = "inf"
	}
	if r.Budget.Given && feasible {
		values["weak_points"] = float64(len(r.WeakPoints))
		values["weak_points_bound"] = float64(r.WeakPointsBound)
	}
	return values
}

func addItems(sheet *xlsxfile.Sheet, items []item, values map[string]any) {
	for _, it := range items {
		row := []xlsxfile.Cell{xlsxfile.Text(0, it.label, xlsxfile.Plain)}
		remark := it.remark
		switch value := values[it.key].(type) {
		case float64:
			row = append(row, xlsxfile.Number(1, value, styleFor(value)))
			if !isShownInFull(value) {
				remark = exactly + amount.Format(value)
			}
		case string:
			if value != "" {
				row = append(row, xlsxfile.Text(1, value, xlsxfile.Value))
			}
		}
		if len(row) == 1 {
			continue
		}
		if remark != "" {
			row = append(row, xlsxfile.Text(2, remark, xlsxfile.Remark))
		}
		sheet.Add(row...)
	}
}

// isShownInFull says whether a number survives the 15 digits of a spreadsheet.
func isShownInFull(x float64) bool {
	shown, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return shown == x
}

// styleFor returns the plainest style that rounds none of the numbers.
func styleFor(numbers ...float64) xlsxfile.Style {
	style := xlsxfile.Whole
	for _, x := range numbers {
		_, decimals, _ := strings.Cut(amount.Format(x), ".")
		switch {
		case len(decimals) > 2 || x > 0 && x < 0.01:
			return xlsxfile.Decimal
		case len(decimals) > 0:
			style = xlsxfile.Cents
		}
	}
	return style
}

// addParagraph adds lines and a gap. It breaks them itself, since a spreadsheet does not fit the height
// of a row to text that runs across several columns.
func addParagraph(sheet *xlsxfile.Sheet, lines []string) {
	const longest = 105
	for _, line := range lines {
		row := ""
		for word := range strings.SplitAfterSeq(line, " ") {
			if row != "" && xlsxfile.Width(row+word) > longest {
				sheet.Add(xlsxfile.Text(0, strings.TrimRight(row, " "), xlsxfile.Plain))
				row = ""
			}
			row += word
		}
		sheet.Add(xlsxfile.Text(0, row, xlsxfile.Plain))
	}
	sheet.Add()
}

func (p *Plan) courses() *xlsxfile.Sheet {
	added := p.Result.Added
	pairs := writing.Mapped(added, func(offer model.Offer) model.Loss { return model.Loss(offer.Edge) })
	sheet := p.list(CoursesSheet, pairs, 0, 1)
	sheet.Widths = append(sheet.Widths, 20)
	sheet.Rows[0] = append(sheet.Rows[0], xlsxfile.Text(2, costHeader, xlsxfile.HeaderRight))
	style := styleFor(writing.Mapped(added, func(offer model.Offer) float64 { return offer.Cost })...)
	for i, offer := range added {
		sheet.Rows[i+1] = append(sheet.Rows[i+1], xlsxfile.Number(2, offer.Cost, style))
	}
	return sheet
}

func (p *Plan) weakPoints() *xlsxfile.Sheet {
	sides := []int{0, 1}
	switch p.Result.Fail {
	case model.FailLeft:
		sides = []int{0}
	case model.FailRight:
		sides = []int{1}
	}
	return p.list(WeakPointsSheet, p.Result.WeakPoints, sides...)
}

// list returns a sheet with a row for each edge or vertex, and a column for each of the sides.
func (p *Plan) list(name string, entries []model.Loss, sides ...int) *xlsxfile.Sheet {
	sheet := &xlsxfile.Sheet{Name: name, Rows: make([][]xlsxfile.Cell, len(entries)+1)}
	for column, side := range sides {
		names := [2][]string{p.Instance.Left, p.Instance.Right}[side]
		header := cellOf(p.Labels[side])
		sheet.Rows[0] = append(sheet.Rows[0], xlsxfile.Text(column, header, xlsxfile.Header))
		width := widthFor(header)
		for i, entry := range entries {
			v := [2]int32{entry.Left, entry.Right}[side]
			if v == model.None {
				continue
			}
			text := cellOf(names[v])
			sheet.Rows[i+1] = append(sheet.Rows[i+1], xlsxfile.Text(column, text, xlsxfile.Plain))
			width = max(width, widthFor(text))
		}
		sheet.Widths = append(sheet.Widths, max(width, 14))
	}
	return sheet
}

// widthFor returns the width of a column that shows these texts, unless they are very long.
func widthFor(texts ...string) int {
	const padding, widest = 3, 50
	return min(widest, padding+slices.Max(append(writing.Mapped(texts, xlsxfile.Width), 0)))
}
