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

// Connection does the work of format.ReadConnection.
func Connection(
	ctx context.Context, r io.Reader, name string, options reading.Options,
) (*model.Digraph, []model.Arc, *reading.Summary, error) {
	d, err := dispatch.ReadConnection(reading.New(ctx, name, options, reading.ForLinks), r)
	if err != nil {
		return nil, nil, nil, err
	}
	var offers []model.Arc
	switch {
	case d.HasOffers():
		offers = d.TakeOffers()
	case d.Priced:
		for i := range d.Problem.Arcs {
			d.Problem.Arcs[i].Cost = 0
		}
		d.Warn(0, 0, "every arc has a weight, so all were read as arcs that exist; "+
			"to buy the cheapest, leave the price of those that exist empty")
	}
	if offers == nil && d.Bans > 0 {
		d.Warn(0, 0, "without offers any arc may be added, even one that the file forbids; "+
			"to prevent that, list the arcs that can be bought with their prices")
	}
	if offers != nil && options.Undirected {
		d.Warn(0, 0, "with --undirected, each way of an offer is bought and paid for on its own")
	}
	return &d.Problem.Digraph, offers, d.Summarize(), nil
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
