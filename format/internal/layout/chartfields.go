package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// findFields gives the fields beside the names their parts.
func (c *Chart) findFields() error {
	c.values = c.otherFields()
	if err := c.dropAsides(); err != nil {
		return err
	}
	if at := slices.IndexFunc(c.values, c.namesScenarios); at >= 0 && !c.content.isFixed() {
		c.scenarios = c.values[at]
		c.values = slices.Delete(c.values, at, at+1)
		if !c.turned {
			c.splitScenarios()
		}
	}
	c.preferValueHeader()
	c.warnOfAsides()
	switch {
	case len(c.values) == 0 && c.content != Presence:
		return c.Errorf(c.header.Line, "%s needs a column of numbers beside the names", c.flag)
	case len(c.values) > 1 && c.content == Caps:
		return c.Refuse(c.heading(c.values[1]), "%s takes one column of numbers; "+
			"call that one \"max new\", or leave the others out with --ignore-columns", c.flag)
	case len(c.values) > 1 && c.content == Capacities:
		return c.Refuse(c.heading(c.values[1]),
			"a capacity is the same in every scenario, so it takes one column; "+
				"call that one \"capacity\", or leave the others out with --ignore-columns")
	case len(c.values) > 1 && c.scenarios != noColumn:
		return c.Refuse(c.heading(c.values[1]),
			"beside the names and the scenarios there may be one more column; "+
				"leave the others out with --ignore-columns")
	}
	columns := c.values
	if c.turned {
		columns = c.records
	}
	c.settleCounts(c.header.Line+1, columns)
	return c.refuseAbsences()
}

// refuseAbsences refuses a chart of presence whose header says that it means the opposite.
// One scenario among several may well be called "Holiday".
func (c *Chart) refuseAbsences() error {
	if c.content != Presence || len(c.values) > 1 {
		return nil
	}
	fields := append([]int{c.names}, c.values...)
	if c.scenarios != noColumn {
		fields = append(fields, c.scenarios)
	}
	for _, field := range fields {
		if heading := c.heading(field); vocab.SpeaksOfAbsence(heading.Text()) {
			return c.Refuse(heading, "%s speaks of absences, but %s says who is there; "+
				"mark those who are, or list the absences with --scenarios",
				input.Quote(heading.Text()), c.flag)
		}
	}
	return nil
}

// otherFields lists the fields that hold anything, less the names and the columns to ignore.
func (c *Chart) otherFields() (fields []int) {
	if c.turned {
		for i := range c.body {
			if !vocab.ContainsFold(c.Options.IgnoreColumns, c.body[i].Cell(c.corner)) {
				fields = append(fields, i+1)
			}
		}
		return fields
	}
	rows := sample{first: c.header, body: c.body}
	return slices.DeleteFunc(c.filledColumns(rows), func(column int) bool {
		isIndex := column == 0 && c.header.Cell(0) == "" && numbersRows(rows)
		return column == c.names || isIndex && extent(c.header) > 2
	})
}

// dropAsides leaves out notes and totals, unless nothing else could hold the counts.
func (c *Chart) dropAsides() error {
	var kept []int
	for _, field := range c.values {
		heading := c.heading(field)
		text := heading.Text()
		skip := c.RoleOf(text) == vocab.NoteRole
		if len(c.values) == 1 && c.content != Presence {
			skip = false
		} else if vocab.IsTotal(text) && !c.countsLongForm(field) {
			var err error
			skip, err = c.skipsTotal(heading.Row, heading.Column, "row or column")
			if err != nil {
				return err
			}
		}
		if !skip {
			kept = append(kept, field)
		}
	}
	c.values = kept
	return nil
}

// countsLongForm reports a field such as "count" that is the only one with numbers, scenarios apart.
func (c *Chart) countsLongForm(field int) bool {
	return c.content != Presence && !slices.ContainsFunc(c.values, func(other int) bool {
		return other != field && c.kindsOf(other).numbers > 0 && !c.namesScenarios(other)
	})
}

// kindsOf counts the kinds of cell in a field. Where marks are wanted, 0 and 1 are marks.
func (c *Chart) kindsOf(field int) (kinds census) {
	for _, record := range c.records {
		text := c.at(record, field).Text()
		isMark := bitOf(text) != noBit || vocab.IsPresent(text) || vocab.IsAbsent(text)
		if c.content == Presence && isMark {
			kinds.marks++
		} else {
			kinds.count(c.Reader, text)
		}
	}
	return kinds
}

// namesScenarios reports the field of the long form that holds each record's scenario.
// A header alone does not tell, since "Day" may as well be a scenario of the wide form.
func (c *Chart) namesScenarios(field int) bool {
	const mostFields = 8 // each takes a pass over the records
	if len(c.values) > mostFields {
		return false
	}
	heading := c.heading(field).Text()
	kinds := c.kindsOf(field)
	if !vocab.IsScenarioHeader(heading) {
		return kinds.words > kinds.marks+kinds.numbers && (c.namesRecur() || c.listsScenarios(field))
	}
	besideValues := slices.ContainsFunc(c.values, c.hasValueHeader)
	switch {
	case kinds.words > 0:
		return kinds.marks+kinds.numbers == 0 || besideValues || !vocab.MayNameScenario(heading)
	case c.content == Presence && len(c.values) == 1:
		return kinds.numbers > 0
	}
	return besideValues && (!vocab.MayNameScenario(heading) || c.namesRecur())
}

func (c *Chart) hasValueHeader(field int) bool {
	if c.content == Caps {
		return vocab.IsCapHeader(c.heading(field).Text())
	}
	return vocab.IsValueHeader(c.heading(field).Text())
}

// namesRecur reports a vertex with two records.
func (c *Chart) namesRecur() bool {
	seen := map[string]bool{}
	for _, record := range c.records {
		seen[c.at(record, c.names).Text()] = true
	}
	return len(seen) < len(c.records)
}

// preferValueHeader heeds a header such as "capacity" among several. The other fields are
// left out, unless they could be scenarios.
func (c *Chart) preferValueHeader() {
	headed := slices.DeleteFunc(slices.Clone(c.values), func(field int) bool {
		return !c.hasValueHeader(field)
	})
	if len(headed) != 1 {
		return
	}
	c.values = slices.DeleteFunc(c.values, func(field int) bool {
		kinds := c.kindsOf(field)
		isSpare := c.content.isFixed() || kinds.words > 0 && kinds.marks+kinds.numbers == 0
		if field == headed[0] || !isSpare || vocab.IsScenarioHeader(c.heading(field).Text()) {
			return false
		}
		c.warnUnreadField(field)
		return true
	})
	// A lone "N" is more likely the night shift than a number.
	heading := c.heading(headed[0])
	if len(c.values) > 1 && c.scenarios == noColumn && len(heading.Text()) > 1 {
		c.WarnAt(heading, "%s and each column beside it were read as scenarios; "+
			"leave out those that are none with --ignore-columns",
			input.Quote(heading.Text()))
	}
}

func (c *Chart) warnUnreadField(field int) {
	heading := c.heading(field)
	c.WarnAt(heading, "%[1]s was not read; --ignore-columns %[1]s says that this is right",
		input.Quote(heading.Text()))
}

// nameScenarios reads the header of the wide form. One field of counts serves every scenario,
// and so does one of marks under a header such as "available".
func (c *Chart) nameScenarios() error {
	if c.scenarios != noColumn || len(c.values) == 0 {
		return nil
	}
	first := c.heading(c.values[0]).Text()
	if len(c.values) == 1 && (c.content != Presence || first == "" || vocab.IsValueHeader(first)) {
		c.Heading = vocab.CleanName(first)
		return nil
	}
	for i, field := range c.values {
		heading := c.heading(field)
		if heading.Text() == "" {
			return c.Refuse(c.at(c.records[0], field),
				"these values have no scenario; name it in a header, or delete them")
		}
		scenario, err := c.scenarioAt(heading)
		if err != nil {
			return err
		}
		if scenario != i {
			return c.Refuse(heading, "the scenario %s comes twice; rename one", input.Quote(heading.Text()))
		}
	}
	return nil
}
