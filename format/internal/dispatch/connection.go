package dispatch

import (
	"cmp"
	"errors"
	"io"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/reading"
)

// ReadConnection is [ReadDigraph] for a state that is ForLinks, but it reads a table's prices
// too. Weights that are no prices, such as negative ones, are passed over with a warning,
// unless an arc without one has shown the table to have offers.
func ReadConnection(r *reading.State, stream io.Reader) (*reading.Digraph, error) {
	if err := r.Open(stream); err != nil {
		return nil, err
	}
	if form := r.Summary.Form; form != reading.CSV && form != reading.XLSX {
		return readOpenDigraph(r)
	}
	priced := &reading.Digraph{State: r.Again(reading.ForArcs)}
	err := cmp.Or(layout.Read(priced.State), priced.Flush())
	fault, isFault := errors.AsType[*input.Error](err)
	switch {
	case err == nil && priced.Summary.Grid && priced.Priced && !priced.HasOffers():
		// In a grid of weights, 0 is no arc.
		d, err := readOpenDigraph(r)
		r.Priced = true
		return d, err
	case err == nil:
		priced.Release()
		return priced, priced.BuildArcs()
	case !isFault || priced.HasUnpriced():
		return nil, err
	}
	r.Warn(fault.Line, fault.Column,
		"no prices were read, and all arcs were taken to exist; for offers, note that %s", fault.Cause)
	return readOpenDigraph(r)
}
