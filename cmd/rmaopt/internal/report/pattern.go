package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// The measures of a pattern. Its size in bytes depends only on these.
const (
	patternMargin = 24.0
	patternSize   = 410.0
	// mostCells limits the shaded cells a side, and mostMarks the marks a side.
	mostCells = 100
	mostMarks = 50
	shades    = 4
)

// grid counts the points that fall into each cell of a pattern.
type grid struct {
	rows, columns         int
	cellRows, cellColumns int
	counts                []int
}

// newGrid returns an empty grid of at most so many cells a side.
func newGrid(order arrangement, most int) *grid {
	g := &grid{rows: len(order.row), columns: len(order.column)}
	g.cellRows = min(g.rows, most)
	g.cellColumns = min(g.columns, most)
	g.counts = make([]int, g.cellRows*g.cellColumns)
	return g
}

func (g *grid) add(row, column int32) {
	y := int64(row) * int64(g.cellRows) / int64(g.rows)
	x := int64(column) * int64(g.cellColumns) / int64(g.columns)
	g.counts[int(y)*g.cellColumns+int(x)]++
}

func (g *grid) cellSize() (width, height float64) {
	return patternSize / float64(g.cellColumns), patternSize / float64(g.cellRows)
}

// each visits the centre of each cell that is not empty.
func (g *grid) each(visit func(x, y float64, count int)) {
	width, height := g.cellSize()
	for i, count := range g.counts {
		if count > 0 {
			row, column := i/g.cellColumns, i%g.cellColumns
			x := patternMargin + width*(float64(column)+0.5)
			y := patternMargin + height*(float64(row)+0.5)
			visit(x, y, count)
		}
	}
}

// drawPattern draws a large graph as the sparsity pattern of its matrix, with a row for
// each left vertex and a column for each right one.
func (p *page) drawPattern(order arrangement, s scene) picture {
	pic := picture{
		Pattern: true,
		Width:   patternMargin + patternSize + 6,
		Height:  patternMargin + patternSize + 6,
	}
	pic.Labels = []label{
		{patternMargin, 15, "axis start", p.Right.Counted(len(order.column)) + " →"},
		{-patternMargin, 15, "axis end upright", "← " + p.Left.Counted(len(order.row))},
	}
	pic.shade(order, p.Instance.Edges)
	pic.outlineBlocks(order)

	weakPoints := newGrid(order, mostMarks)
	purchases := newGrid(order, mostMarks)
	for _, loss := range s.critical {
		weakPoints.add(order.row[loss.Left], order.column[loss.Right])
	}
	for _, e := range s.added {
		purchases.add(order.row[e.Left], order.column[e.Right])
	}
	// Many marks must be small to leave the pattern in sight.
	radius := 4.0
	if len(s.added) > 2*mostMarks {
		radius = 2.25
	}
	var crosses, dots pen
	weakPoints.each(func(x, y float64, _ int) { crosses.cross(x, y, 3) })
	purchases.each(func(x, y float64, _ int) { dots.circle(x, y, radius) })
	pic.add("weak thin", &crosses)
	pic.add("dot", &dots)
	if len(order.blocks) > 0 {
		pic.Caption = fmt.Sprintf("%s; the largest has %s",
			noun{"block", "blocks"}.Counted(len(order.blocks)), p.Left.Counted(slices.Max(order.blocks)))
	}
	return pic
}

// shade darkens each cell by the logarithm of its number of edges.
func (p *picture) shade(order arrangement, edges []model.Edge) {
	if len(edges) == 0 {
		return
	}
	cells := newGrid(order, mostCells)
	for _, e := range edges {
		cells.add(order.row[e.Left], order.column[e.Right])
	}
	var pens [shades]pen
	width, height := cells.cellSize()
	fullest := float64(slices.Max(cells.counts))
	cells.each(func(x, y float64, count int) {
		level := int(math.Log1p(float64(count)) / math.Log1p(fullest) * shades)
		pens[min(level, shades-1)].box(x-width/2, y-height/2, width, height)
	})
	for level := range pens {
		p.add(fmt.Sprintf("cell shade%d", level), &pens[level])
	}
}

// outlineBlocks draws the frame, and the blocks that are large enough to see.
func (p *picture) outlineBlocks(order arrangement) {
	var frame, blocks pen
	frame.box(patternMargin, patternMargin, patternSize, patternSize)
	width := patternSize / float64(len(order.column))
	height := patternSize / float64(len(order.row))
	start := 0.0
	for _, block := range order.blocks {
		size := float64(block)
		if block > 1 && size*max(width, height) >= 3 {
			blocks.box(patternMargin+start*width, patternMargin+start*height, size*width, size*height)
		}
		start += size
	}
	p.add("frame", &frame)
	p.add("block", &blocks)
}
