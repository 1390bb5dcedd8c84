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
	stack := []*node{s.root}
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
		w.Nodes = append(w.Nodes, written)
	}
	return &w.Proof
}

func (w *proofWriter) variable(arc int32) model.Variable {
	return model.Variable{w.arcs.Tail[arc], w.arcs.Head[arc]}
}

// multipliers drops the binary places that no value uses.
func (w *proofWriter) multipliers(m *multipliers) model.Multipliers {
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

func (w *proofWriter) row(r *row) int32 {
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
	if r.cut.Rule != nil {
		r.cut.Rule.Describe(&written)
	}
	w.number[r] = int32(len(w.Rows))
	w.Rows = append(w.Rows, written)
	return w.number[r]
}
