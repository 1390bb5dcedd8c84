package jsonfile

import (
	"io"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// ReadDigraph reads a digraph with its pairs, vertex costs and targets, or a bare array of arcs.
func ReadDigraph(d *reading.Digraph) error {
	document, err := parse(d.State)
	if err != nil {
		return err
	}
	fields := map[string]input.Value{"arcs": document}
	if !document.IsArray() {
		keys := []string{"vertices", "arcs", "pairs", "vertex_costs", "targets"}
		fields, err = readObject(document, true, keys...)
		if err != nil {
			return err
		}
	}
	arcs := pairReader{State: d.State, keys: []string{"tail", "head", "cost"}}
	// Tails and heads share the one list of vertices.
	arcs.declared[1] = !fields["vertices"].IsNull()
	return reading.FirstError(
		func() error { return arcs.declare(0, d.Left, fields["vertices"]) },
		func() error { return arcs.read(fields["arcs"], false) },
		d.Flush,
		func() error { return readTerminalPairs(d, fields["pairs"]) },
		func() error { return readVertexCosts(d, fields["vertex_costs"]) },
		func() error {
			if !fields["targets"].IsNull() {
				d.Targets = []int32{}
			}
			return readVertices(d.State, fields["targets"], d.Left, &d.Targets)
		},
	)
}

func readTerminalPairs(d *reading.Digraph, array input.Value) error {
	if array.IsNull() {
		return nil
	}
	list := reading.New(d.Ctx, d.File, reading.Options{}, reading.ForPairs)
	list.Text = d.Text
	list.Summary.Form = reading.JSON
	return reading.FirstError(
		func() error { return newPairReader(list).read(array, false) },
		list.Flush,
		func() error { return d.TakeTerminalPairs(list) },
	)
}

func readVertexCosts(d *reading.Digraph, object input.Value) error {
	if object.IsNull() {
		return nil
	}
	if !object.IsObject() {
		return object.Errorf("vertex_costs must be an object that gives names their costs")
	}
	d.Problem.VertexCosts = make([]float64, d.Left.Len())
	for name, value := range object.Members() {
		cost, err := costOf(value)
		v := d.Left.Find(name)
		switch {
		case err != nil:
			return err
		case v < 0 || cost < 0 || d.Problem.VertexCosts[v] != 0:
			return value.Errorf("%s must be a vertex, and have one finite cost", input.Quote(name))
		default:
			d.Problem.VertexCosts[v] = cost
		}
	}
	return nil
}

// WriteSteiner writes a valid Steiner problem.
func WriteSteiner(w io.Writer, p *model.SteinerProblem) error {
	if err := writing.CheckNames(p.Names); err != nil {
		return err
	}
	var vertexCosts map[string]Number
	if p.VertexCosts != nil {
		vertexCosts = make(map[string]Number, len(p.Names))
	}
	for v, cost := range p.VertexCosts {
		vertexCosts[p.Names[v]] = Number(cost)
	}
	arcOf := func(arc model.Arc) Arc {
		return Arc{Tail: p.Names[arc.Tail], Head: p.Names[arc.Head], Cost: new(Number(arc.Cost))}
	}
	pairOf := func(pair model.Pair) TerminalPair {
		return TerminalPair{Source: p.Names[pair.Source], Target: p.Names[pair.Target]}
	}
	return Write(w, struct {
		Head
		Vertices    []string          `json:"vertices"`
		Arcs        []Arc             `json:"arcs"`
		Pairs       []TerminalPair    `json:"pairs"`
		VertexCosts map[string]Number `json:"vertex_costs,omitzero"`
	}{
		Head:        Head{Version: Version},
		Vertices:    append([]string{}, p.Names...), // never null
		Arcs:        writing.Mapped(p.Arcs, arcOf),
		Pairs:       writing.Mapped(p.Pairs, pairOf),
		VertexCosts: vertexCosts,
	})
}
