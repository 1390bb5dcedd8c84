package jsonfile

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// ReadInstance reads an instance, or a bare array of its edges and offers.
func ReadInstance(r *reading.State) error {
	document, err := parse(r)
	pairs := newPairReader(r)
	switch {
	case err != nil:
		return err
	case document.IsArray():
		return pairs.read(document, false)
	case r.Purpose.IsDigraph():
		return document.Errorf("the pairs must be an array")
	}
	lists := []string{"edges", "offers", "left", "right", "safe_left", "safe_right"}
	newKeys := append([]string{"forbidden"}, countKeys...)
	keys := slices.Concat(lists, []string{"default_cost", "left_label", "right_label", "version"}, newKeys)
	fields, err := readObject(document, true, keys...)
	if err != nil {
		return err
	}
	isGiven := func(key string) bool { return !fields[key].IsNull() }
	if !slices.ContainsFunc(lists, isGiven) {
		return document.Errorf(`this is no instance: it has neither "edges" nor "offers"`)
	}
	version, _ := amount.Plain(fields["version"].Text())
	if at := slices.IndexFunc(newKeys, isGiven); at >= 0 && version == Version {
		return fields[newKeys[at]].Errorf(`version 1 has no key %q; write "version": 2`, newKeys[at])
	}
	if r.Known == nil {
		r.LeftLabel = strings.Clone(fields["left_label"].Text())
		r.RightLabel = strings.Clone(fields["right_label"].Text())
	}
	return reading.FirstError(
		func() error { return pairs.declare(0, r.Left, fields["left"]) },
		func() error { return pairs.declare(1, r.Right, fields["right"]) },
		func() error { return pairs.read(fields["edges"], false) },
		func() error { return pairs.read(fields["offers"], true) },
		func() error { return pairs.readForbidden(fields["forbidden"]) },
		r.Flush,
		func() error { return readVertices(r, fields["safe_left"], r.Left, &r.SafeLeft) },
		func() error { return readVertices(r, fields["safe_right"], r.Right, &r.SafeRight) },
		func() error { return readDefaultCost(r, fields["default_cost"]) },
		func() error { return readRoster(r, fields) },
	)
}

// readVertices appends the vertices that a list names. Only the file of --safe may name new ones.
func readVertices(r *reading.State, list input.Value, side *intern.Table, vertices *[]int32) error {
	return eachItem(list, func(item input.Value) error {
		if name, err := nameOf(item); err == nil && r.Purpose == reading.ForSafe {
			side.Add(name)
		}
		v, err := vertexOf(item, side)
		*vertices = append(*vertices, v)
		return err
	})
}

func readDefaultCost(r *reading.State, value input.Value) error {
	cost, err := costOf(value)
	if cost == reading.Forbidden {
		cost = math.Inf(1)
	}
	if cost != reading.Exists {
		r.DefaultCost = &cost
	}
	return err
}

// WriteInstance writes a valid instance.
func WriteInstance(w io.Writer, in *model.Instance) error {
	safe := writing.EdgeSet(in.SafeEdges)
	edgeJSON := func(e model.Edge) Pair {
		return Pair{Left: in.Left[e.Left], Right: in.Right[e.Right], Safe: safe[e]}
	}
	offerJSON := func(offer model.Offer) Pair {
		pair := edgeJSON(offer.Edge)
		pair.Cost = new(Number(offer.Cost))
		return pair
	}
	var defaultCost any
	if in.DefaultCost != nil {
		defaultCost = NumberOrInf(*in.DefaultCost)
	}
	head := Head{Version: Version}
	if writing.HasRoster(in) || len(in.Forbidden) > 0 {
		head.Version = RosterVersion
	}
	return Write(w, struct {
		Head
		LeftLabel   string   `json:"left_label,omitempty"`
		RightLabel  string   `json:"right_label,omitempty"`
		Left        []string `json:"left"`
		Right       []string `json:"right"`
		Edges       []Pair   `json:"edges"`
		Offers      []Pair   `json:"offers,omitempty"`
		DefaultCost any      `json:"default_cost,omitempty"`
		SafeLeft    []string `json:"safe_left,omitempty"`
		SafeRight   []string `json:"safe_right,omitempty"`
		rosterJSON
	}{
		Head:        head,
		LeftLabel:   in.LeftLabel,
		RightLabel:  in.RightLabel,
		Left:        append([]string{}, in.Left...), // never null
		Right:       append([]string{}, in.Right...),
		Edges:       writing.Mapped(in.Edges, edgeJSON),
		Offers:      writing.Mapped(in.Offers, offerJSON),
		DefaultCost: defaultCost,
		SafeLeft:    namesOf(in.SafeLeft, in.Left),
		SafeRight:   namesOf(in.SafeRight, in.Right),
		rosterJSON:  rosterOf(in),
	})
}
