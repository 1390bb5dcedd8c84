package sidetable

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// unsaid stands for a value that a chart does not give.
const unsaid = -1

// tally holds the values of a chart, by scenario and then by vertex.
type tally struct {
	*layout.Chart
	content layout.Content
	names   []string
	values  [][]int32
}

func readTally(
	main *reading.State, source *reading.Source, flag string, content layout.Content,
) (*tally, error) {
	chart, err := layout.ReadChart(main, source, flag, content)
	if err != nil {
		return nil, err
	}
	return &tally{Chart: chart, content: content, names: main.Side(content.Side()).Names()}, nil
}

// slot returns the place of a value.
func (t *tally) slot(v layout.Value) *int32 {
	for len(t.values) <= v.Scenario {
		t.values = append(t.values, slices.Repeat([]int32{unsaid}, len(t.names)))
	}
	return &t.values[v.Scenario][v.Vertex]
}

// readCounts refuses a repeat even if it agrees, since the two may be meant to add up.
func (t *tally) readCounts() error {
	warned := false
	return t.Each(func(v layout.Value) (err error) {
		slot := t.slot(v)
		name := input.Quote(t.names[v.Vertex])
		switch {
		case *slot != unsaid:
			return t.Refuse(v.Cell, "%s has a count already; keep one, or write their sum", name)
		case t.content == layout.Caps && amount.IsAny(v.Cell.Text()):
			*slot = model.MaxCount
		case t.content == layout.Caps && !amount.IsNumber(v.Cell.Text()):
			// An empty cell or a dash could mean no edge as well as no limit.
			return t.Refuse(v.Cell, "%s has no count; write a whole number, 0 for no new edge, "+
				"or any for no limit", name)
		case v.Cell.Text() != "":
			*slot, err = t.CountAt(v.Cell)
		case t.Scenarios.Len() == 0:
			return t.Refuse(v.Cell, "the count of %s is missing; write one, or 0 for none", name)
		default:
			*slot = 0
			if !warned {
				t.WarnAt(v.Cell, "this and any other empty cell was read as 0; write 0 to say so")
			}
			warned = true
		}
		return err
	})
}

// unlisted describes the vertices of which the chart says nothing at all, or returns "".
func (t *tally) unlisted() string {
	var missing []string
	for v, name := range t.names {
		if !slices.ContainsFunc(t.values, func(values []int32) bool { return values[v] != unsaid }) {
			missing = append(missing, name)
		}
	}
	switch len(missing) {
	case 0:
		return ""
	case 1:
		return input.Quote(missing[0])
	}
	return fmt.Sprintf("%s and %d more", input.Quote(missing[0]), len(missing)-1)
}

// fill gives a value to all that is unsaid.
func (t *tally) fill(value int32) {
	for _, values := range t.values {
		for v := range values {
			if values[v] == unsaid {
				values[v] = value
			}
		}
	}
}

// readDemands reads the file of --demand, which must list every right vertex.
func readDemands(main *reading.State, source *reading.Source) (*tally, error) {
	t, err := readTally(main, source, "--demand", layout.Demands)
	if err != nil {
		return nil, err
	}
	if err := t.readCounts(); err != nil {
		return nil, err
	}
	if missing := t.unlisted(); missing != "" {
		return nil, t.Errorf(0, "there is no demand for %s of %s; list each, with 0 if it needs no one",
			missing, main.File)
	}
	for scenario, values := range t.values {
		if w := slices.Index(values, unsaid); w >= 0 {
			t.Warn(0, 0, "%s has no row for %s; this and any other missing row was read as 0",
				input.Quote(t.names[w]), input.Quote(t.Scenarios.Name(int32(scenario))))
			break
		}
	}
	t.fill(0)
	return t, nil
}

// readCapacities reads the file of --capacity.
func readCapacities(main *reading.State, source *reading.Source) ([]int32, error) {
	t, err := readTally(main, source, "--capacity", layout.Capacities)
	if err != nil {
		return nil, err
	}
	if err := t.readCounts(); err != nil {
		return nil, err
	}
	if missing := t.unlisted(); missing != "" {
		t.Warn(0, 0, "there is no capacity for %s of %s, so it is 1", missing, main.File)
	}
	t.fill(1)
	return t.values[0], nil
}

// readCaps reads the file of --max-new. One who is left out could have no limit, or no new edge.
func readCaps(main *reading.State, source *reading.Source) ([]int32, error) {
	t, err := readTally(main, source, "--max-new", layout.Caps)
	if err != nil {
		return nil, err
	}
	if err := t.readCounts(); err != nil {
		return nil, err
	}
	if missing := t.unlisted(); missing != "" {
		return nil, t.Errorf(0, "there is no count for %s of %s; list each, "+
			"with 0 for no new edge or any for no limit", missing, main.File)
	}
	return t.values[0], nil
}

// readPresence reads the file of --available, as 1 for those who are there and 0 for the others.
func readPresence(main *reading.State, source *reading.Source) (*tally, error) {
	t, err := readTally(main, source, "--available", layout.Presence)
	if err != nil {
		return nil, err
	}
	anyone := false
	err = t.Each(func(v layout.Value) error {
		present, err := t.IsPresent(v)
		if err != nil {
			return err
		}
		anyone = anyone || present
		return t.mark(v, present)
	})
	if err != nil {
		return nil, err
	}
	if !anyone {
		return nil, t.Errorf(0,
			"no one is marked as there; an empty cell means away, so write x for those who are")
	}
	if missing := t.unlisted(); missing != "" {
		t.Warn(0, 0, "nothing is said of %s of %s, which was read as away in every scenario",
			missing, main.File)
	}
	t.fill(0)
	return t, nil
}

func (t *tally) mark(v layout.Value, present bool) error {
	value := int32(0)
	if present {
		value = 1
	}
	slot := t.slot(v)
	switch {
	case *slot == unsaid:
		*slot = value
	case *slot != value:
		return t.Refuse(v.Cell, "%s is listed both as there and as away; keep one",
			input.Quote(t.names[v.Vertex]))
	case present:
		t.WarnAt(v.Cell, "%s is listed twice, and counts once", input.Quote(t.names[v.Vertex]))
	}
	return nil
}
