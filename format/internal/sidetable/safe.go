package sidetable

import (
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// AddSafe marks what a second file lists.
func AddSafe(r *reading.State, in *model.Instance, source *reading.Source) error {
	list := r.Second(source, "--safe", reading.ForSafe)
	if err := list.Open(source.Reader); err != nil {
		return err
	}
	rows := layout.NewReader(list)
	single, err := rows.IsOneColumn()
	if err != nil {
		return err
	}
	if single {
		return readSafeVertices(rows, r, in)
	}
	if err := dispatch.ReadPairs(list); err != nil {
		return err
	}
	if err := list.Resolve(r.Left, r.Right); err != nil {
		return err
	}
	in.SafeLeft = append(in.SafeLeft, list.SafeLeft...)
	in.SafeRight = append(in.SafeRight, list.SafeRight...)
	return addSafeEdges(list, r, in)
}

// addSafeEdges marks the pairs of list, each of which the main file must have as an edge or an offer.
func addSafeEdges(list, r *reading.State, in *model.Instance) error {
	listed := make(map[model.Edge]bool, len(list.Safe))
	for _, i := range list.Safe {
		listed[list.Pairs[i]] = false
	}
	for i, e := range r.Pairs {
		_, wanted := listed[e]
		if wanted && r.Cost(i) != reading.Dropped && r.Cost(i) != reading.Forbidden {
			listed[e] = true
		}
	}
	for _, i := range list.Safe {
		if !listed[list.Pairs[i]] {
			return list.ErrorAtPair(i, "%s is neither an edge nor an offer in %s",
				list.Describe(list.Pairs[i]), r.File)
		}
		in.SafeEdges = append(in.SafeEdges, list.Pairs[i])
	}
	return nil
}

// readSafeVertices reads one column of names.
// A header settles the side of a name that both sides have.
func readSafeVertices(r *layout.Reader, main *reading.State, in *model.Instance) error {
	side := vocab.UnknownRole
	readHeader := func(header *table.Row) { side = r.RoleOf(header.Cells[0]) }
	return r.EachNamedRow(1, readHeader, func(row *table.Row, name string) error {
		u, w := main.Left.Find(name), main.Right.Find(name)
		switch {
		case u != intern.None && (w == intern.None || side == vocab.LeftRole):
			in.SafeLeft = append(in.SafeLeft, u)
		case u == intern.None || side == vocab.RightRole:
			in.SafeRight = append(in.SafeRight, w)
		default:
			return r.ErrorAt(row, 0,
				"%s is a name on both sides; put the header left or right above the list",
				input.Quote(name))
		}
		return nil
	})
}
