package layout

import (
	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Content says what a chart holds for each vertex.
type Content int

// The contents. Demands are those of right vertices, and the others those of left ones.
const (
	Demands Content = iota
	Capacities
	Presence
	// Caps say how many new edges a vertex may get.
	Caps
)

// isFixed reports a content that is the same in every scenario.
func (c Content) isFixed() bool { return c == Capacities || c == Caps }

// Side returns 0 for the left side and 1 for the right.
func (c Content) Side() int {
	if c == Demands {
		return 1
	}
	return 0
}

// Chart is a table with a value for each vertex of one side, and perhaps for each scenario.
//
// It is a sequence of records, each of which names a vertex in one of its fields. A record is
// a row and a field a column, or the other way round if the chart is turned. In the wide form
// each further field is a scenario; in the long form one field names the record's scenario.
type Chart struct {
	*Sheet
	content Content
	turned  bool

	// header has no cells if the table has none. body holds the rows below it.
	header *table.Row
	body   []table.Row
	// records are positions in body, or columns if the chart is turned.
	records []int

	// The fields of the names, of the long form's scenarios, and of the values. In a
	// turned chart, field 0 is the header and field i is body[i-1].
	names, scenarios int
	values           []int
	// corner is the column of a turned chart that labels its rows.
	corner int

	// Heading is the header of the only field of values, if that serves every scenario.
	Heading string
	// marks is nil until a value is read as a mark.
	marks *marks
}

// Value is what a chart says of a vertex.
type Value struct {
	Vertex int32
	// Scenario is a position in [Sheet.Scenarios], or 0 if there are none.
	Scenario int
	// Cell holds the value. If the chart has no values, Listed is set and it holds the name.
	Cell   Cell
	Listed bool
}

// ReadChart finds the shape of the table that a flag gives.
func ReadChart(main *reading.State, source *reading.Source, flag string, content Content) (*Chart, error) {
	sheet, err := OpenSheet(main, source, flag)
	if err != nil {
		return nil, err
	}
	c := &Chart{Sheet: sheet, content: content, scenarios: noColumn, corner: noColumn}
	return c, reading.FirstError(c.findNames, c.dropTotals, c.findFields, c.nameScenarios, c.describe)
}

// at returns a field of a record.
func (c *Chart) at(record, field int) Cell {
	switch {
	case !c.turned:
		return Cell{&c.body[record], field}
	case field == 0:
		return Cell{c.header, record}
	}
	return Cell{&c.body[field-1], record}
}

// heading returns the cell that says what a field holds.
func (c *Chart) heading(field int) Cell {
	if c.turned {
		return c.at(c.corner, field)
	}
	return Cell{c.header, field}
}

// Each visits the values, empty ones too, record by record.
func (c *Chart) Each(visit func(Value) error) error {
	for _, record := range c.records {
		if err := c.visitRecord(record, visit); err != nil {
			return err
		}
	}
	return nil
}

func (c *Chart) visitRecord(record int, visit func(Value) error) (err error) {
	v := Value{Cell: c.at(record, c.names), Listed: len(c.values) == 0}
	v.Vertex, err = c.vertexAt(c.content.Side(), v.Cell)
	if err != nil {
		return err
	}
	if c.scenarios != noColumn {
		scenario := c.at(record, c.scenarios)
		if v.Listed && scenario.Text() == "" {
			return nil // someone who is in no scenario
		}
		v.Scenario, err = c.scenarioAt(scenario)
		if err != nil {
			return err
		}
	}
	if v.Listed {
		return visit(v)
	}
	for i, field := range c.values {
		if c.scenarios == noColumn {
			v.Scenario = i
		}
		v.Cell = c.at(record, field)
		if err := visit(v); err != nil {
			return err
		}
	}
	return c.Ctx.Err()
}

// IsPresent reads a value as a mark. An empty cell says no.
func (c *Chart) IsPresent(v Value) (bool, error) {
	text := v.Cell.Text()
	crossed := vocab.IsSign(vocab.CrossMarks+vocab.CrossSigns, text)
	switch m := c.presenceMarks(); {
	case v.Listed || text != "" && c.saysExists(text):
		return true, nil
	case text == "" || bitOf(text) == 0 || vocab.IsAbsent(text),
		vocab.ContainsFold(c.Options.NotOffered, text),
		m.isSureNo(text):
		return false, nil
	case crossed && m.yes != "" && (m.isFull() || vocab.IsSign(vocab.TickSigns, m.yes)):
		// Those who are away may have been crossed out.
	case bitOf(text) == 1 || vocab.IsPresent(text) || m.isCircleForYes(text):
		m.warnOfDoubt(v.Cell.Row, v.Cell.Column, true)
		return true, nil
	case amount.IsNumber(text):
		return false, c.Refuse(v.Cell,
			"%s is neither 1 nor 0; %s takes marks, and --capacity says how much each can do",
			input.Quote(text), c.flag)
	}
	return false, c.Refuse(v.Cell,
		"%[1]s could mean there or away; "+
			"write yes or no, or settle it with --exists %[1]s or --not-offered %[1]s",
		input.Quote(text))
}

// presenceMarks surveys the marks of the chart once.
func (c *Chart) presenceMarks() *marks {
	if c.marks != nil {
		return c.marks
	}
	c.marks = &marks{Reader: c.Reader}
	for _, record := range c.records {
		for _, field := range c.values {
			c.marks.countWithBits(c.at(record, field).Text())
		}
	}
	return c.marks
}
