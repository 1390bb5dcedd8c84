package layout

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// An aside is a row or column of a grid that is no vertex: IDs, scores, sums or required levels.
// Its name may be anything, so it is told by its numbers.

// smallScale is the highest level of a scale that is not in percent.
const smallScale = 10

// dropAsides judges the columns, and then the rows without the columns that were left out.
func (g *grid) dropAsides() error {
	if g.Options.KeepTotals || g.Purpose != reading.ForInstance || g.madeHeader {
		return nil
	}
	const mostRows = 4096
	rows, err := g.Table.Head(g.Ctx, mostRows)
	if err != nil {
		return err
	}
	rows = slices.DeleteFunc(rows, func(row table.Row) bool {
		return !g.isVertexRow(&row) || row.Filled() == 1
	})
	const mostCells = 1 << 20 // short rows below a wide header
	rows = rows[:min(len(rows), mostCells/max(1, len(g.columns)))]
	columns := make([]*series, len(g.columns))
	for i, column := range g.columns {
		columns[i] = &series{label: Cell{&g.header, column}}
		for _, row := range rows {
			columns[i].add(g.Reader, row.Cell(column))
		}
	}
	asides, err := g.findAsides(columns, "column")
	if err != nil {
		return err
	}
	for _, aside := range asides {
		g.columns = slices.DeleteFunc(g.columns, func(column int) bool {
			return column == aside.label.Column
		})
	}
	across := make([]*series, len(rows))
	for i := range rows {
		across[i] = &series{label: Cell{&rows[i], g.names}}
		for _, column := range g.columns {
			across[i].add(g.Reader, rows[i].Cell(column))
		}
	}
	asides, err = g.findAsides(across, "row")
	for _, aside := range asides {
		g.asideRows = append(g.asideRows, aside.label.Row.Line)
	}
	return err
}

// findAsides returns the rows or the columns to leave out, and warns of those in doubt.
func (g *grid) findAsides(all []*series, what string) (asides []*series, err error) {
	if len(all) < 2 {
		return nil, nil
	}
	usual := g.usualHigh(all)
	var kept []*series
	for _, s := range all {
		reason := g.whyAside(s, usual, what)
		if reason == "" {
			kept = append(kept, s)
			continue
		}
		asides = append(asides, s)
		g.Warn(s.label.Row.Line, s.label.Column+1, "the %s %s %s, and was left out; "+
			"--keep-totals reads it as a name", what, input.Quote(s.label.Text()), reason)
	}
	for _, at := range []int{len(kept) - 1, 0} {
		if len(kept) < 3 || !sumsUp(kept, at, g.levels) {
			continue
		}
		if _, err := g.skipsTotal(kept[at].label.Row, kept[at].label.Column, what); err != nil {
			return nil, err
		}
		asides = append(asides, kept[at])
		kept = slices.Delete(kept, at, at+1)
		break
	}
	g.warnOfOddSeries(kept, what)
	g.findStray(kept, what)
	return asides, nil
}

// usualHigh returns the median of the highest numbers of the series, or 0 if most have none.
// Levels in percent may reach 100, however low most of them are.
func (g *grid) usualHigh(all []*series) float64 {
	highs := make([]float64, len(all))
	for i, s := range all {
		highs[i] = s.high
	}
	slices.Sort(highs)
	median := highs[(len(highs)-1)/2]
	inPercent := 2*countSeries(all, func(s *series) bool { return s.percent }) >= len(all)
	if inPercent || g.levels != nil && g.levels.minimum > smallScale {
		return max(median, 100)
	}
	return median
}

// whyAside says what shows that a series is no vertex, or returns "".
func (g *grid) whyAside(s *series, usual float64, what string) string {
	// Levels run up to 10, or up to 100 as percentages. Prices have no such range.
	beyondScale := usual <= 100 && s.low > 100
	if usual <= smallScale {
		beyondScale = usual > 0 && s.low > usual && s.high > max(smallScale, 2*usual)
	}
	hasScale := g.levels != nil || usual == 1 && !g.Options.GridPrices && s.isFull()
	label := s.label.Text()
	switch {
	case s.marked || s.prices > 0 || 2*s.numbers <= len(s.values):
		return ""
	case what == "column" && s.isDistinct() && vocab.MayHeadIDs(label) && s.high > 1,
		what == "column" && s.countsUp() && s.numbers > 5 && !g.Options.GridPrices:
		return "looks like IDs"
	case hasScale && beyondScale:
		return "has numbers far above the others"
	case g.levels != nil && len(g.levels.words) > 0:
		return "has numbers among levels that are words"
	case usual == 0 && !g.Options.GridPrices && s.high > 1 && g.RoleOf(label) == vocab.LevelRole:
		return "looks like scores"
	}
	return ""
}

// sumsUp reports a series that is, at each place, the sum or the mean of the others, or the
// number of their edges. The levels may be nil.
func sumsUp(all []*series, at int, l *levels) bool {
	s := all[at]
	if !s.isFull() || s.numbers < 3 || s.high <= 1 || s.low == s.high {
		return false
	}
	isSum, isMean, isCount := true, true, true
	for i, value := range s.values {
		var sum, numbers, edges float64
		for _, other := range all {
			switch x := other.values[i]; {
			case other == s:
			case other.marks[i]:
				edges++
			case !math.IsNaN(x):
				sum += x
				numbers++
				if l != nil && x >= l.minimum {
					edges++
				}
			}
		}
		const rounding = 0.051 // of a mean that is shown with one decimal
		isSum = isSum && math.Abs(sum-value) < 1e-6
		isMean = isMean && math.Abs(sum/numbers-value) < rounding
		// Among few levels a count is too likely to fit by chance.
		isCount = isCount && edges == value && (numbers == 0 || s.numbers > 4)
	}
	return isSum || isCount || isMean && (s.fractions || s.numbers > 4)
}

func countSeries(all []*series, fits func(*series) bool) (count int) {
	for _, s := range all {
		count += asScore(fits(s))
	}
	return count
}

// findStray notes the only series that keeps a grid from being a pattern of 0 and 1.
func (g *grid) findStray(all []*series, what string) {
	others := slices.DeleteFunc(slices.Clone(all), (*series).isPattern)
	if len(all) < 3 || len(others) != 1 || g.strayRemedy != "" || !others[0].isFull() {
		return
	}
	g.strayRemedy = fmt.Sprintf("; if the %[1]s %[2]s is no name, use --ignore-%[1]ss %[2]s",
		what, input.Quote(others[0].label.Text()))
}
