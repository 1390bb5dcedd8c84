package csvfile

import (
	"cmp"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// WriteEdgeList writes a valid instance with a pair in each row.
func WriteEdgeList(in *model.Instance, out *Sheet) error {
	cost, buyable := in.UnlistedCost()
	switch {
	case writing.HasRoster(in):
		return writing.Invalidf("an edge list cannot hold counts or scenarios; write JSON")
	case buyable && (cost != 1 || len(in.Offers) > 0):
		return writing.Invalidf("an edge list cannot hold a default cost; write JSON")
	case len(in.Left)+len(in.Right) == 0:
		return writing.Invalidf("an edge list cannot hold an instance without vertices; write JSON")
	}
	width := 3
	if writing.HasSafe(in) {
		width++
	}
	headers := Headers([]string{cmp.Or(in.LeftLabel, "left"), cmp.Or(in.RightLabel, "right")})
	out.Row(append(headers, "cost", "safe")[:width]...)
	row := func(left, right, cost string, safe bool) {
		cells := [4]string{left, right, cost}
		if safe {
			cells[3] = "yes"
		}
		out.Row(cells[:width]...)
	}
	writeLoneVertices(in, row)
	safe := writing.EdgeSet(in.SafeEdges)
	lefts := writing.Mapped(in.Left, vocab.GuardLeft)
	rights := writing.Mapped(in.Right, vocab.GuardName)
	// These come first, since the reader doubts an inf that stands alone in the last row.
	for _, e := range in.Forbidden {
		row(lefts[e.Left], rights[e.Right], "inf", false)
	}
	for _, e := range in.Edges {
		row(lefts[e.Left], rights[e.Right], "", safe[e])
	}
	for _, offer := range in.Offers {
		row(lefts[offer.Left], rights[offer.Right], amount.Format(offer.Cost), safe[offer.Edge])
	}
	// Without any price, the missing edges would cost 1.
	if !buyable && len(in.Offers) == 0 && len(in.Edges) < len(in.Left)*len(in.Right) {
		row("", "", "inf", false)
	}
	return nil
}

// writeLoneVertices gives a row to each vertex that is safe or in no pair.
func writeLoneVertices(in *model.Instance, row func(left, right, cost string, safe bool)) {
	const paired, safe = 1, 2
	left, right := make([]byte, len(in.Left)), make([]byte, len(in.Right))
	for _, pairs := range [][]model.Edge{in.Edges, in.Forbidden} {
		for _, e := range pairs {
			left[e.Left], right[e.Right] = paired, paired
		}
	}
	for _, offer := range in.Offers {
		left[offer.Left], right[offer.Right] = paired, paired
	}
	for _, u := range in.SafeLeft {
		left[u] = safe
	}
	for _, w := range in.SafeRight {
		right[w] = safe
	}
	for u, state := range left {
		if state != paired {
			row(vocab.GuardAlone(in.Left[u]), "", "", state == safe)
		}
	}
	for w, state := range right {
		if state != paired {
			row("", vocab.GuardAlone(in.Right[w]), "", state == safe)
		}
	}
}
