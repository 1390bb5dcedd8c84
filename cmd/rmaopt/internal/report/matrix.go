package report

import (
	"math"
	"slices"
	"strconv"
	"unicode"

	"github.com/rmaopt/rmaopt/model"
)

// mostNamed is the most vertices a side for which a page has the matrix.
const mostNamed = 400

// The measures of the matrix in em, as head.html lays it out. A panel fits the width of a sheet of paper.
const (
	panelWidth     = 68.0
	columnWidth    = 1.7
	narrowestNames = 9.5
	widestNames    = 15.0
	// headingHeight is the length of a line of a column's name, and headingLine the width of one.
	headingHeight = 12.0
	headingLine   = 1.15
	// roomyColumns is the most columns that are drawn wider.
	roomyColumns = 18
)

// mark is what a cell of the matrix may hold. Its sign tells it from the others without colour.
type mark struct {
	cell
	Meaning string
}

var (
	existingMark = mark{cell{Text: "●"}, "existing pair"}
	safeMark     = mark{cell{Text: "■"}, "marked safe"}
	addedMark    = mark{cell{Text: "+", Class: "add"}, "pair to add"}
	// weakMarks has a mark for each stage.
	weakMarks = []mark{
		{cell{Text: "✕", Class: "risk"}, "weak point today"},
		{cell{Text: "✕", Class: low}, "weak point after the plan"},
	}
	addedWeakMark = mark{cell{Text: "+✕", Class: "add both"}, "pair to add, and then a weak point"}
	shortMark     = mark{cell{Text: "!", Class: low}, "short with nothing lost"}
	awayMark      = mark{cell{Text: "—"}, "away in that scenario"}

	allMarks = slices.Concat([]mark{existingMark, safeMark, addedMark}, weakMarks,
		[]mark{addedWeakMark, shortMark, awayMark})
)

// matrix has a row for each left vertex and a column for each right one, with their names.
type matrix struct {
	Panels []panel
	// RowFacts are the headings of the columns that come before the right vertices.
	RowFacts []string
	Legend   []mark
	Roomy    bool
}

// Lead counts the columns that come before the right vertices.
func (m *matrix) Lead() int { return 1 + len(m.RowFacts) }

// panel is some of the columns, with the rows that have a mark in them.
type panel struct {
	From, To int
	Columns  []string
	Facts    []fact
	Rows     []matrixRow
}

type matrixRow struct {
	Name         string
	Facts, Cells []cell
}

// hasMatrix is false for what is too large, and for a sparse matrix whose rows have only numbers.
func (p *page) hasMatrix() bool {
	left, right := p.Instance.Left, p.Instance.Right
	if min(len(left), len(right)) == 0 || max(len(left), len(right)) > mostNamed {
		return false
	}
	return !p.suitsBlocks() || p.isSmall() || !isNumbered(left) || !isNumbered(right)
}

func isNumbered(names []string) bool {
	for i, name := range names {
		if name != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

func (p *page) matrix() *matrix {
	cells := p.cells()
	rowFacts, columnFacts := p.facts(p.Left), p.facts(p.Right)
	m := &matrix{Legend: legend(cells, slices.Concat(rowFacts, columnFacts))}
	room := panelWidth - p.namesWidth()
	for _, f := range rowFacts {
		m.RowFacts = append(m.RowFacts, f.Heading)
		room -= widthOf(f.Heading, f.Cells)
	}
	widths := make([]float64, len(p.Right.names))
	for _, w := range p.Right.vertices() {
		widths[w] = widthOf(p.Right.name(w), cellsAt(columnFacts, w))
	}
	m.Roomy = len(widths)+len(rowFacts) <= roomyColumns && slices.Max(widths) == columnWidth
	from := 0
	for _, to := range splitEvenly(widths, room) {
		m.Panels = append(m.Panels, p.panel(from, to, cells, rowFacts, columnFacts))
		from = to
	}
	return m
}

// panel takes the columns from one position up to another. The first also has the rows with no mark at all.
func (p *page) panel(from, to int, cells [][]cell, rowFacts, columnFacts []fact) panel {
	part := panel{From: from + 1, To: to}
	for w := from; w < to; w++ {
		part.Columns = append(part.Columns, p.Right.name(int32(w)))
	}
	for _, f := range columnFacts {
		part.Facts = append(part.Facts, fact{f.Heading, f.Cells[from:to]})
	}
	isMarked := func(c cell) bool { return c != cell{} }
	for _, u := range p.Left.vertices() {
		shown := cells[u][from:to]
		if slices.ContainsFunc(shown, isMarked) || from == 0 && !slices.ContainsFunc(cells[u], isMarked) {
			part.Rows = append(part.Rows, matrixRow{p.Left.name(u), cellsAt(rowFacts, u), shown})
		}
	}
	return part
}

func cellsAt(facts []fact, v int32) (cells []cell) {
	for _, f := range facts {
		cells = append(cells, f.Cells[v])
	}
	return cells
}

// cells returns the mark of each pair, by left and then right vertex.
func (p *page) cells() [][]cell {
	in := p.Instance
	cells := make([][]cell, len(in.Left))
	for u := range cells {
		cells[u] = make([]cell, len(in.Right))
	}
	for _, e := range in.Edges {
		cells[e.Left][e.Right] = existingMark.cell
	}
	for _, e := range p.added() {
		cells[e.Left][e.Right] = addedMark.cell
	}
	if p.Result.Fail != model.FailEdge {
		return cells
	}
	for _, e := range in.SafeEdges {
		if cells[e.Left][e.Right] == existingMark.cell {
			cells[e.Left][e.Right] = safeMark.cell
		}
	}
	for i, s := range p.stages {
		for _, e := range s.critical {
			if cells[e.Left][e.Right] == addedMark.cell {
				cells[e.Left][e.Right] = addedWeakMark.cell
			} else {
				cells[e.Left][e.Right] = weakMarks[i].cell
			}
		}
	}
	return cells
}

// legend returns the marks that occur.
func legend(cells [][]cell, facts []fact) []mark {
	rows := slices.Clone(cells)
	for _, f := range facts {
		rows = append(rows, f.Cells)
	}
	return slices.DeleteFunc(slices.Clone(allMarks), func(m mark) bool {
		return !slices.ContainsFunc(rows, func(row []cell) bool { return slices.Contains(row, m.cell) })
	})
}

// textWidth estimates the width of a text in a wide font, in em.
func textWidth(text string) (width float64) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			width++
		case unicode.IsUpper(r):
			width += 0.75
		default:
			width += 0.6
		}
	}
	return width
}

func (p *page) namesWidth() float64 {
	width := narrowestNames
	for _, u := range p.Left.vertices() {
		width = max(width, textWidth(p.Left.name(u))+1)
	}
	return min(width, widestNames)
}

// widthOf returns the width of a column, whose upright name may take several lines.
func widthOf(name string, cells []cell) float64 {
	const padding = 0.4
	lines := math.Ceil(textWidth(name) / headingHeight)
	width := max(columnWidth, lines*headingLine+padding)
	for _, c := range cells {
		width = max(width, textWidth(c.Text)+padding)
	}
	return width
}

// splitEvenly cuts the columns into the fewest runs that fit the room, and makes those about equally wide.
// It returns where each run ends.
func splitEvenly(widths []float64, room float64) []int {
	ends := split(widths, room)
	for narrower := room - 1; narrower > 0; narrower-- {
		tried := split(widths, narrower)
		if len(tried) > len(ends) {
			break
		}
		ends = tried
	}
	return ends
}

func split(widths []float64, room float64) (ends []int) {
	used := 0.0
	for i, width := range widths {
		if i > 0 && used+width > room {
			ends = append(ends, i)
			used = 0
		}
		used += width
	}
	return append(ends, len(widths))
}
