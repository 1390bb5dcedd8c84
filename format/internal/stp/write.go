package stp

import (
	"bytes"
	"io"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// Write writes a valid problem whose terminal pairs have one source.
func Write(w io.Writer, p *model.SteinerProblem) error {
	hasOtherSource := func(pair model.Pair) bool { return pair.Source != p.Pairs[0].Source }
	if slices.ContainsFunc(p.Pairs, hasOtherSource) {
		return writing.Invalidf("an .stp file cannot hold pairs with different sources; write JSON")
	}
	var out bytes.Buffer
	writing.Numbers(&out, "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph\nNodes ",
		len(p.Names))
	writing.Numbers(&out, "\nArcs ", len(p.Arcs))
	for _, arc := range p.Arcs {
		writing.Numbers(&out, "\nA ", int(arc.Tail)+1, int(arc.Head)+1)
		out.WriteString(" " + amount.Format(arc.Cost))
	}
	writing.Numbers(&out, "\nEND\n\nSECTION Terminals\nTerminals ", len(p.Pairs))
	for i, pair := range p.Pairs {
		if i == 0 {
			writing.Numbers(&out, "\nRoot ", int(pair.Source)+1)
		}
		writing.Numbers(&out, "\nT ", int(pair.Target)+1)
	}
	if p.VertexCosts != nil {
		out.WriteString("\nEND\n\nSECTION NodeWeights")
	}
	for _, cost := range p.VertexCosts {
		out.WriteString("\nNW " + amount.Format(cost))
	}
	out.WriteString("\nEND\n\nEOF\n")
	_, err := out.WriteTo(w)
	return err
}
