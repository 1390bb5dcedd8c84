package layout

import (
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// An odd series may be an aside, but may as well be a vertex. It is read as one, with a warning.

// comparison has what the rows, or the columns, of a grid have in common.
type comparison struct {
	*grid
	all   []*series
	isRow bool
	// usual is the usual highest number.
	usual float64
	// These count the series of each kind. A mixed one has both marks and numbers.
	marked, mixed, priced, patterns, fractional, exceeding, worded, complete int
}

func (g *grid) warnOfOddSeries(all []*series, what string) {
	if g.Options.GridPrices || len(all) == 0 {
		return
	}
	c := comparison{grid: g, all: all, isRow: what == "row", usual: g.usualHigh(all)}
	c.marked = countSeries(all, func(s *series) bool { return s.marked })
	c.mixed = countSeries(all, func(s *series) bool { return s.marked && s.numbers > 0 })
	c.priced = countSeries(all, func(s *series) bool { return s.prices > 0 })
	c.fractional = countSeries(all, func(s *series) bool { return s.fractions })
	c.patterns = countSeries(all, (*series).isPattern)
	c.exceeding = countSeries(all, c.exceeds)
	c.worded = countSeries(all, c.hasTellingName)
	c.complete = countSeries(all, c.isComplete)
	for i, s := range all {
		reason := c.whyOddInKind(i)
		if reason == "" && g.levels != nil && s.isFull() && !s.isPattern() {
			reason = c.whyOddInLevels(i)
		}
		if reason != "" {
			g.Warn(s.label.Row.Line, s.label.Column+1, "the %[1]s %[2]s %[3]s, but was read as a name; "+
				"settle it with --ignore-%[1]ss %[2]s or --keep-totals",
				what, input.Quote(s.label.Text()), reason)
		}
	}
}

// whyOddInKind applies the rules for any grid. It returns "" if none fits.
func (c *comparison) whyOddInKind(i int) string {
	s := c.all[i]
	// Beside marks, numbers are prices. Those are spread over the grid, and asides are not.
	apart := c.marked > 0 && c.mixed+c.priced == 0
	amongLevels := c.levels != nil && len(c.levels.words) == 0 && 2*c.marked < len(c.all)
	switch {
	case vocab.NamesAttribute(s.label.Text()) && 3*c.worded <= len(c.all):
		return "has a name that no vertex is likely to have"
	case apart && amongLevels && s.marked:
		return "has only marks beside the numbers of the others"
	case s.prices == len(s.values) && s.prices > 1 && c.priced == 1 && c.mixed == 0:
		return "has all the prices of the grid"
	case !s.isFull() || s.high <= 1 && !s.fractions:
		return ""
	case apart && !amongLevels:
		return "has only numbers beside the marks of the others"
	case s.countsUp() && i == 0 && (s.numbers > 3 || s.numbers == 3 && s.low == 1 && !c.isRow):
		return "counts up"
	case s.low > 1000 && s.isDistinct() && c.usual > 0 && s.low > 20*c.usual:
		return "has numbers far above the others"
	case !c.isRow && i == 0 && s.label.Column < c.names && c.names < c.all[len(c.all)-1].label.Column:
		return "stands before the names"
	}
	return ""
}

// whyOddInLevels applies the rules for a series with a level in each cell.
func (c *comparison) whyOddInLevels(i int) string {
	s := c.all[i]
	last := len(c.all) - 1
	isOuterRow := c.isRow && (i == 0 || i == last)
	constant := func(s *series) bool { return s.isFull() && s.numbers > 2 && s.low == s.high && s.low > 0 }
	switch {
	case s.fractions && 3*c.fractional <= len(c.all):
		return "has fractions among whole numbers"
	case c.hasTellingName(s) && 3*c.worded <= len(c.all):
		return "has a name that no vertex is likely to have"
	case c.isRow && i == last && i > 0 && s.label.Row.AfterGap && !c.all[i-1].label.Row.AfterGap:
		return "stands apart"
	case c.exceeds(s) && 2*c.exceeding < len(c.all), c.patterns == last && last > 1 && s.low > 0:
		return "has numbers above the others"
	case isOuterRow && constant(s) && !constant(c.all[len(c.all)/2]):
		return "has one level throughout"
	case isOuterRow && c.isComplete(s) && c.complete == 1 && last > 1:
		// Required levels look like the one worker who can do everything.
		return "alone reaches the level everywhere"
	}
	return ""
}

func (c *comparison) exceeds(s *series) bool { return c.usual > 0 && s.high > max(5, 1.5*c.usual) }

// isComplete reports a series of three or more levels that are all edges.
func (c *comparison) isComplete(s *series) bool {
	return c.levels != nil && s.isFull() && s.numbers > 2 && s.low >= c.levels.minimum && !s.percent
}

// hasTellingName reports a name such as "Overall score", "Date" or "Age".
func (c *comparison) hasTellingName(s *series) bool {
	name := s.label.Text()
	isTime := vocab.IsScenarioHeader(name) && !vocab.MayNameScenario(name)
	return c.RoleOf(name) == vocab.LevelRole || isTime || vocab.NamesAttribute(name)
}

// warnOfAsides points out counts that may be IDs, sums or another property of the vertices.
func (c *Chart) warnOfAsides() {
	if c.content == Presence || c.scenarios != noColumn || c.Options.KeepTotals {
		return
	}
	all := make([]*series, len(c.values))
	for i, field := range c.values {
		all[i] = &series{label: c.heading(field)}
		for _, record := range c.records {
			all[i].add(c.Reader, c.at(record, field).Text())
		}
	}
	for i, s := range all {
		name := s.label.Text()
		role := c.RoleOf(name)
		// "No" alone may be the number of people.
		otherwiseNamed := role == vocab.LevelRole || role == vocab.CostRole ||
			s.isDistinct() && vocab.MayHeadIDs(name) && (len(all) > 1 || s.low > 100)
		isOuter := i == 0 || i == len(all)-1
		countsUp := s.countsUp() && (s.numbers > 3 || c.values[i] < c.names)
		switch {
		case name == "":
		case len(all) == 1 && otherwiseNamed:
			c.WarnAt(s.label, "%s was read as the counts of %s; if that is right, head it \"count\"",
				input.Quote(name), c.flag)
		case len(all) == 1 || c.content != Demands:
		case otherwiseNamed, countsUp, vocab.NamesAttribute(name), vocab.IsSign(" max maximum ", name),
			isOuter && len(all) > 2 && sumsUp(all, i, nil):
			c.WarnAt(s.label, "%[1]s may hold IDs, sums or the like, but was read as a scenario; "+
				"settle it with --ignore-columns %[1]s or --keep-totals", input.Quote(name))
		}
	}
}
