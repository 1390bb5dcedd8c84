// Package dispatch hands a file to the reader of its form.
package dispatch

import (
	"io"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/matrixmarket"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/stp"
)

// Read opens a file and lists its pairs.
func Read(r *reading.State, stream io.Reader) error {
	if err := r.Open(stream); err != nil {
		return err
	}
	return ReadPairs(r)
}

// ReadPairs lists the pairs of a file that is open.
func ReadPairs(r *reading.State) error {
	var err error
	form := r.Summary.Form
	switch {
	case form == reading.CSV || form == reading.XLSX:
		err = layout.Read(r)
	case r.Options.MinLevel != "":
		err = r.Errorf(0, "only a table has levels; leave out --min-level")
	case form == reading.MatrixMarket:
		err = matrixmarket.Read(r)
	case form == reading.JSON:
		err = jsonfile.ReadInstance(r)
	default:
		err = r.Errorf(0,
			"this is a Steiner problem, which the commands steiner, cover and connect read")
	}
	if err == nil {
		err = r.Flush()
	}
	r.Release()
	return err
}

// ReadDigraph opens a file and reads the digraph in it.
func ReadDigraph(r *reading.State, stream io.Reader) (*reading.Digraph, error) {
	if err := r.Open(stream); err != nil {
		return nil, err
	}
	return readOpenDigraph(r)
}

func readOpenDigraph(r *reading.State) (d *reading.Digraph, err error) {
	d = &reading.Digraph{State: r}
	switch r.Summary.Form {
	case reading.STP:
		err = stp.Read(d)
	case reading.JSON:
		err = jsonfile.ReadDigraph(d)
	default:
		err = ReadPairs(r)
	}
	if err != nil {
		return nil, err
	}
	if err := d.BuildArcs(); err != nil {
		return nil, err
	}
	return d, nil
}
