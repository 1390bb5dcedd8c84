package load

import (
	"context"
	"io"

	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/sidetable"
	"github.com/rmaopt/rmaopt/model"
)

// Digraph does the work of format.ReadDigraph.
func Digraph(
	ctx context.Context, r io.Reader, name string, options reading.Options,
) (*model.Digraph, *reading.Summary, error) {
	d, err := dispatch.ReadDigraph(reading.New(ctx, name, options, reading.ForLinks), r)
	if err != nil {
		return nil, nil, err
	}
	return &d.Problem.Digraph, d.Summarize(), nil
}

// Cover does the work of format.ReadCover.
func Cover(
	ctx context.Context, r io.Reader, name string, options reading.Options,
) (*model.CoverProblem, *reading.Summary, error) {
	d, err := dispatch.ReadDigraph(reading.New(ctx, name, options, reading.ForLinks), r)
	if err == nil && options.Targets != nil {
		err = sidetable.ReadTargets(d, options.Targets)
	}
	if err != nil {
		return nil, nil, err
	}
	return &model.CoverProblem{
		Digraph: d.Problem.Digraph,
		Targets: sortedSet(d.Targets),
	}, d.Summarize(), nil
}

// Steiner does the work of format.ReadSteiner.
func Steiner(
	ctx context.Context, r io.Reader, name string, options reading.Options,
) (*model.SteinerProblem, *reading.Summary, error) {
	d, err := dispatch.ReadDigraph(reading.New(ctx, name, options, reading.ForArcs), r)
	if err == nil && options.Pairs != nil {
		err = sidetable.ReadTerminalPairs(d, options.Pairs)
	}
	if err == nil && options.VertexCosts != nil {
		err = sidetable.ReadVertexCosts(d, options.VertexCosts)
	}
	if err == nil && !d.HasTerminalPairs {
		err = d.Errorf(0,
			"the file does not say what to connect; give a table of sources and targets with --pairs")
	}
	if err != nil {
		return nil, nil, err
	}
	if !d.Priced && d.Bans == 0 && d.Problem.VertexCosts == nil && len(d.Problem.Arcs) > 0 {
		d.Warn(0, 0, "nothing has a price, so each arc costs 1")
		for i := range d.Problem.Arcs {
			d.Problem.Arcs[i].Cost = 1
		}
	}
	return &d.Problem, d.Summarize(), nil
}
