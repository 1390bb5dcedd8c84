package sidetable

import (
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// secondOfDigraph prepares to read the file of a flag. The main file's headers mean nothing in it.
func secondOfDigraph(
	d *reading.Digraph, source *reading.Source, flag string, p reading.Purpose,
) *reading.State {
	s := d.Second(source, flag, p)
	s.LeftLabel, s.RightLabel = "", ""
	return s
}

// ReadTerminalPairs reads the file of --pairs.
func ReadTerminalPairs(d *reading.Digraph, source *reading.Source) error {
	list := secondOfDigraph(d, source, "--pairs", reading.ForPairs)
	if err := dispatch.Read(list, source.Reader); err != nil {
		return err
	}
	return d.TakeTerminalPairs(list)
}

// openVertexTable opens a table with a vertex in each row.
func openVertexTable(
	d *reading.Digraph, source *reading.Source, flag string, fallbackDelimiter byte,
) (*layout.Reader, error) {
	list := layout.NewReader(secondOfDigraph(d, source, flag, reading.ForArcs))
	if err := list.Open(source.Reader); err != nil {
		return nil, err
	}
	if form := list.Summary.Form; form != reading.CSV && form != reading.XLSX {
		return nil, list.Errorf(0, "%s takes a table with a vertex in each row", flag)
	}
	_, err := list.OpenTable(fallbackDelimiter)
	return list, err
}

// ReadTargets reads the file of --targets.
func ReadTargets(d *reading.Digraph, source *reading.Source) error {
	list, err := openVertexTable(d, source, "--targets", ',')
	if err != nil {
		return err
	}
	d.Targets = []int32{}
	return list.EachNamedRow(1, func(*table.Row) {}, func(_ *table.Row, name string) error {
		d.Targets = append(d.Targets, d.Left.Find(name))
		return nil
	})
}

// ReadVertexCosts reads the file of --vertex-costs.
func ReadVertexCosts(d *reading.Digraph, source *reading.Source) error {
	list, err := openVertexTable(d, source, "--vertex-costs", ' ')
	if err != nil {
		return err
	}
	d.Problem.VertexCosts = make([]float64, len(d.Problem.Names))
	seen := make([]bool, len(d.Problem.Names))
	list.SettleDecimalMark(0, []int{1})
	return list.EachNamedRow(2, func(*table.Row) {}, func(row *table.Row, name string) error {
		v := d.Left.Find(name)
		if seen[v] || row.Cell(1) == "" {
			return list.ErrorAt(row, 1, "%s must have exactly one cost", input.Quote(name))
		}
		cost, err := list.NumberAt(row, 1, row.Cell(1))
		if err != nil {
			return list.ErrorAt(row, 1, "the price %s %v", input.Quote(row.Cell(1)), err)
		}
		d.Problem.VertexCosts[v] = cost
		seen[v] = true
		return nil
	})
}
