package branchcut

import (
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// A proof is the search tree in preorder. Each node lists the multipliers that fixed arcs there, in
// their order, and those that gave its bound. A checker repeats bound.go with them, and finds
// L(y) > Bound − 1 at each leaf. A row is written as its origin, never as its coefficients.

// proofWriter numbers the rows that a proof uses, parents first.
type proofWriter struct {
	model.Proof
	arcs   Arcs
	number map[*row]int32
}

func (s *search) proof(bound int64) *model.Proof {
	w := proofWriter{Proof: model.Proof{Bound: bound}, arcs: s.Arcs, number: map[*row]int32{}}
	w.Nodes = w.tree(s.root, bound)
	return &w.Proof
}

// tree writes the nodes that it takes to prove a bound.
func (w *proofWriter) tree(root *node, bound int64) (nodes []model.ProofNode) {
	stack := []*node{root}
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		steps := n.steps
		if n.strongest != nil && !slices.Contains(steps, n.strongest) {
			steps = append(steps, n.strongest)
		}
		var written model.ProofNode
		for _, step := range steps {
			written.Steps = append(written.Steps, w.multipliers(step))
		}
		if n.children != nil && n.bound < bound {
			written.Branch = new(w.variable(n.children[0].fixings[0].arc))
			stack = append(stack, n.children[1], n.children[0])
		}
		nodes = append(nodes, written)
	}
	return nodes
}

func (w *proofWriter) variable(arc int32) model.Variable {
	return model.Variable{w.arcs.Tail[arc], w.arcs.Head[arc]}
}

// multipliers drops the binary places that no value uses.
func (w *proofWriter) multipliers(m *multipliers) model.Multipliers {
	if m.zones != nil {
		return w.zones(m)
	}
	unused := m.shift
	for _, value := range m.values {
		unused = min(unused, bits.TrailingZeros64(uint64(value)))
	}
	written := model.Multipliers{Shift: m.shift - unused, Rows: []int32{}, Values: []int64{}}
	for i, r := range m.rows {
		written.Rows = append(written.Rows, w.row(r))
		written.Values = append(written.Values, m.values[i]>>unused)
	}
	return written
}

func (w *proofWriter) zones(m *multipliers) model.Multipliers {
	written := model.Multipliers{Shift: m.shift, Rows: []int32{}, Values: []int64{}}
	for _, z := range m.zones {
		zone := model.Zone{Variables: []model.Variable{}, Prices: []int64{}, Bound: z.bound}
		for i, arc := range z.arcs {
			if z.costs[i] > 0 {
				zone.Variables = append(zone.Variables, w.variable(arc))
				zone.Prices = append(zone.Prices, z.costs[i])
			}
		}
		zone.Nodes = w.tree(z.root, z.bound)
		written.Zones = append(written.Zones, zone)
	}
	return written
}

func (w *proofWriter) row(r *row) int32 {
	if r.original != nil {
		return w.row(r.original)
	}
	if number, ok := w.number[r]; ok {
		return number
	}
	var written model.ProofRow
	switch {
	case r.parents != nil:
		for _, parent := range r.parents {
			written.Sum = append(written.Sum, w.row(parent))
		}
		for _, arc := range r.capped {
			written.Capped = append(written.Capped, w.variable(arc))
		}
	case r.isLimit:
		// Its rule says which it is.
	case r.cut.Entering:
		written.Entering = r.cut.Set
	default:
		written.Leaving = r.cut.Set
	}
	written.Spans = r.cut.Spans
	if r.cut.Rule != nil {
		r.cut.Rule.Describe(&written)
	}
	w.number[r] = int32(len(w.Rows))
	w.Rows = append(w.Rows, written)
	return w.number[r]
}
