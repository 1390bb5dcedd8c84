package report

import (
	"math"
	"strconv"
)

// The size of a chart, and the edges of the area within its axes.
const (
	chartWidth, chartHeight = 800, 360

	plotLeft, plotRight = 64, chartWidth - 48
	plotTop, plotBottom = 44, chartHeight - 50
)

// axis runs from 0 to steps·step, and is drawn from one position to another.
type axis struct {
	step     float64
	steps    int
	from, to float64
}

// newAxis reaches a value in at most 7 steps of 1, 2 or 5 times a power of ten, none below finest.
func newAxis(reach, finest, from, to float64) axis {
	const mostSteps = 7
	if reach <= 0 {
		reach = 1
	}
	rough := max(reach/mostSteps, finest)
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= rough {
			step = factor * power
		}
	}
	return axis{step, int(math.Ceil(reach / step)), from, to}
}

func (a axis) position(value float64) float64 {
	return math.Round(10*(a.from+(a.to-a.from)*value/a.step/float64(a.steps))) / 10
}

// ticks returns the values to mark, without the noise of floating point.
func (a axis) ticks() (values []float64) {
	for i := range a.steps + 1 {
		values = append(values, rounded(float64(i)*a.step, 3))
	}
	return values
}

// drawChart sets the points' values against their costs. The line has steps, since an amount
// between two points buys only the cheaper one. A hollow mark needs no colour to say "not proved".
func drawChart(points []*point, measure string) *picture {
	const (
		// finestCost keeps the power of ten within the range of a float.
		finestCost = 1e-300
		radius     = 4.5
		digitWidth = 8
	)
	var dearest, highest float64
	for _, p := range points {
		dearest = max(dearest, p.Result.Cost)
		highest = max(highest, float64(p.Value))
	}
	across := newAxis(dearest, finestCost, plotLeft, plotRight)
	up := newAxis(highest, 1, plotBottom, plotTop)
	chart := &picture{Title: measure + " against cost", Width: chartWidth, Height: chartHeight}
	chart.drawAxes(across, up, measure)

	var curve, proved, unproved pen
	var lastX, lastY float64
	var numbered label
	for i, p := range points {
		x := across.position(p.Result.Cost)
		y := up.position(float64(p.Value))
		if i > 0 {
			curve.line(lastX, lastY, x, lastY)
			curve.line(x, lastY, x, y)
		}
		lastX = x
		lastY = y
		if p.Proved {
			proved.circle(x, y, radius)
		} else {
			unproved.circle(x, y, radius)
		}
		// A number is left out if it would run into the one before.
		number := label{x + 7, y - 7, "start", strconv.Itoa(p.Number)}
		width := digitWidth * float64(len(numbered.Text)+1)
		if i == 0 || math.Abs(number.X-numbered.X) > width || math.Abs(number.Y-numbered.Y) > 13 {
			chart.Labels = append(chart.Labels, number)
			numbered = number
		}
	}
	chart.add("curve", &curve)
	chart.add("proved", &proved)
	chart.add("unproved", &unproved)
	return chart
}

func (p *picture) drawAxes(across, up axis, measure string) {
	var grid, axes pen
	for _, cost := range across.ticks() {
		x := across.position(cost)
		axes.line(x, plotBottom, x, plotBottom+5)
		p.Labels = append(p.Labels, label{x, plotBottom + 21, "middle", amount(cost)})
	}
	for _, value := range up.ticks() {
		y := up.position(value)
		grid.line(plotLeft, y, plotRight, y)
		p.Labels = append(p.Labels, label{plotLeft - 10, y + 4, "end", amount(value)})
	}
	axes.line(plotLeft, plotBottom, plotRight, plotBottom)
	axes.line(plotLeft, plotTop, plotLeft, plotBottom)
	p.add("frame", &grid)
	p.add("block", &axes)
	p.Labels = append(p.Labels,
		label{(plotLeft + plotRight) / 2, chartHeight - 6, "axis middle", "Cost"},
		label{8, 16, "axis start", measure})
}
