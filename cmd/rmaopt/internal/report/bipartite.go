package report

import "github.com/rmaopt/rmaopt/model"

// The measures of a drawing of a small graph.
const (
	graphWidth   = 440.0
	leftX        = 135.0
	rightX       = 305.0
	graphTop     = 42.0
	rowHeight    = 26.0
	longestLabel = 18
)

// drawGraph draws the two sides as columns of named vertices, with a line for each edge.
func (p *page) drawGraph(order arrangement, s scene) picture {
	rows := max(len(order.row), len(order.column))
	pic := picture{Width: graphWidth, Height: graphTop + rowHeight*float64(rows) - 10}
	leftY := func(u int32) float64 { return graphTop + rowHeight*float64(order.row[u]) }
	rightY := func(w int32) float64 { return graphTop + rowHeight*float64(order.column[w]) }

	var existing, weak, added, vertices, halos, crosses pen
	criticalEdges := map[model.Edge]bool{}
	for _, loss := range s.critical {
		// The mark goes on the lost vertex, or on the middle of the lost edge.
		var x, y float64
		switch {
		case loss.Left == model.None:
			x = rightX
			y = rightY(loss.Right)
		case loss.Right == model.None:
			x = leftX
			y = leftY(loss.Left)
		default:
			x = (leftX + rightX) / 2
			y = (leftY(loss.Left) + rightY(loss.Right)) / 2
			criticalEdges[model.Edge(loss)] = true
		}
		halos.circle(x, y, 7)
		crosses.cross(x, y, 4.5)
	}
	for _, e := range p.Instance.Edges {
		lines := &existing
		if criticalEdges[e] {
			lines = &weak
		}
		lines.line(leftX, leftY(e.Left), rightX, rightY(e.Right))
	}
	for _, e := range s.added {
		added.line(leftX, leftY(e.Left), rightX, rightY(e.Right))
	}
	column := func(of side, x, offset float64, y func(int32) float64, align string) {
		pic.Labels = append(pic.Labels, label{x + offset, 14, "axis " + align, clip(of.Many, longestLabel)})
		for v, name := range of.names {
			vertices.circle(x, y(int32(v)), 4)
			pic.Labels = append(pic.Labels,
				label{x + offset, y(int32(v)) + 4, align, clip(name, longestLabel)})
		}
	}
	column(p.Left, leftX, -12, leftY, "end")
	column(p.Right, rightX, 12, rightY, "start")
	pic.add("edge", &existing)
	pic.add("weak dashed", &weak)
	pic.add("added", &added)
	pic.add("vertex", &vertices)
	pic.add("halo", &halos)
	pic.add("weak", &crosses)
	return pic
}
