// Package save checks a problem and hands it to the writer of the form that is asked for.
package save

import (
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/matrixmarket"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/stp"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// Instance does the work of format.WriteInstance.
func Instance(w io.Writer, form reading.Form, in *model.Instance) error {
	if err := in.Validate(); err != nil {
		return err
	}
	scenarios := writing.Mapped(in.Scenarios, func(s model.Scenario) string { return s.Name })
	if err := writing.CheckNames(in.Left, in.Right, scenarios); err != nil {
		return err
	}
	out := &bytes.Buffer{}
	var err error
	switch form {
	case reading.JSON:
		return jsonfile.WriteInstance(w, in)
	case reading.CSV:
		err = csvfile.WriteEdgeList(in, &csvfile.Sheet{Buffer: out})
	case reading.MatrixMarket:
		err = matrixmarket.Write(in, out)
	default:
		err = writing.Invalidf("an instance cannot be written as %q; choose csv, mtx or json", form)
	}
	if err == nil {
		_, err = out.WriteTo(w)
	}
	return err
}

// Augmented does the work of format.WriteAugmented.
func Augmented(w io.Writer, form reading.Form, in *model.Instance, added []model.Offer) error {
	if in == nil {
		return in.Validate()
	}
	augmented := *in
	bought := map[model.Edge]bool{}
	augmented.Edges = slices.Clone(in.Edges)
	for _, offer := range added {
		augmented.Edges = append(augmented.Edges, offer.Edge)
		bought[offer.Edge] = true
	}
	augmented.Offers = slices.DeleteFunc(slices.Clone(in.Offers), func(offer model.Offer) bool {
		return bought[offer.Edge]
	})
	augmented.MaxNew = capsLeft(in.MaxNew, added)
	_, buyable := in.UnlistedCost()
	switch {
	case form == reading.MatrixMarket:
		unbought := map[model.Edge]bool{}
		for _, offer := range augmented.Offers {
			unbought[offer.Edge] = true
		}
		augmented.SafeEdges = slices.DeleteFunc(slices.Clone(in.SafeEdges), func(e model.Edge) bool {
			return unbought[e]
		})
		augmented.Offers = nil
		augmented.Forbidden = nil
		augmented.DefaultCost = nil
	case !buyable && len(augmented.Offers) == 0:
		augmented.DefaultCost = new(math.Inf(1))
	case form == reading.CSV:
		augmented.DefaultCost = nil
	}
	return Instance(w, form, &augmented)
}

// capsLeft returns how many more edges may be bought at each left vertex, or nil if there are no caps.
func capsLeft(caps []int32, added []model.Offer) []int32 {
	left := slices.Clone(caps)
	for _, offer := range added {
		// Instance refuses an edge that is out of range, and a cap that falls below 0.
		if u := int(offer.Left); u >= 0 && u < len(left) && left[u] < model.MaxCount {
			left[u]--
		}
	}
	return left
}

// Steiner does the work of format.WriteSteiner.
func Steiner(w io.Writer, form reading.Form, p *model.SteinerProblem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch form {
	case reading.JSON:
		return jsonfile.WriteSteiner(w, p)
	case reading.STP:
		return stp.Write(w, p)
	}
	return writing.Invalidf("a Steiner problem cannot be written as %q, "+
		"which has no place for its pairs; choose json or stp",
		form)
}
