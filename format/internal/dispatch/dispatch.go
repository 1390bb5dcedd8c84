// Package dispatch hands a file to the reader of its form.
package dispatch

import (
	"io"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/matrixmarket"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/stp"
	"github.com/rmaopt/rmaopt/model"
)

func ReadDigraph(r *reading.State, stream io.Reader) (*reading.Digraph, error) {
	d := &reading.Digraph{State: r}
	err := r.Open(stream)
	switch {
	case err != nil:
	case r.Summary.Form == reading.STP:
		err = stp.Read(d)
	case r.Summary.Form == reading.JSON:
		err = jsonfile.ReadDigraph(d)
	default:
		err = ReadPairs(r)
	}
	if err != nil {
		return nil, err
	}
	if r.Options.Undirected && 2*len(r.Pairs) > model.MaxEdges {
		return nil, r.Errorf(0, "there are more than %d arcs, which is the limit", model.MaxEdges)
	}
	d.Problem.Names, d.Problem.Arcs = r.Left.Names(), slices.Grow(d.Problem.Arcs, len(r.Pairs))
	for i, e := range r.Pairs {
		arc := model.Arc{Tail: e.Left, Head: e.Right}
		if r.Purpose == reading.ForArcs {
			arc.Cost = max(0, r.Cost(i))
		}
		if r.Cost(i) == reading.Forbidden {
			continue
		}
		if d.Problem.Arcs = append(d.Problem.Arcs, arc); r.Options.Undirected {
			d.Problem.Arcs = append(d.Problem.Arcs, model.Arc{Tail: arc.Head, Head: arc.Tail, Cost: arc.Cost})
		}
	}
	r.WarnSimilar(reading.SimilarNames(r.Ctx, r.Left))
	r.Summary.Left, r.Summary.Edges = len(d.Problem.Names), len(d.Problem.Arcs)
	return d, r.Ctx.Err()
}

func Read(r *reading.State, stream io.Reader) error {
	if err := r.Open(stream); err != nil {
		return err
	}
	return ReadPairs(r)
}

func ReadPairs(r *reading.State) error {
	var err error
	switch form := r.Summary.Form; {
	case form == reading.CSV || form == reading.XLSX:
		err = layout.Read(r)
	case r.Options.MinLevel != "":
		err = r.Errorf(0, "only a table has levels; leave out --min-level")
	case form == reading.MatrixMarket:
		err = matrixmarket.Read(r)
	case form == reading.JSON:
		err = jsonfile.ReadInstance(r)
	default:
		err = r.Errorf(0, "this is a Steiner problem, which the commands steiner, cover and connect read")
	}
	if err == nil {
		err = r.Flush()
	}
	r.Release()
	return err
}
