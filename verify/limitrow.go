package verify

import (
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// A limit row keeps a sum of variables to a limit: −Σ x(u, ·) ≥ −MaxNew[u], or −Σ z ≥ −W′.
// No other row has negative coefficients. It is in no sum, so its terms are held without their sign.

// limitKind says which variables a limit row holds.
type limitKind int8

const (
	noLimit limitKind = iota
	newEdgeLimit
	weakPointLimit
)

func isLimitRow(w *model.ProofRow) bool { return w.MaxNew != nil || w.WeakPoints }

// limitRow checks that the limit of a row exists.
func (f *form) limitRow(w *model.ProofRow) error {
	l := f.layout
	switch {
	case w.WeakPoints && l.weakPoints == 0:
		return rejectf("the row limits weak points, but the certificate allows none that can be avoided")
	case w.WeakPoints:
		return nil
	case l.in.MaxNew == nil:
		return rejectf("the row limits new edges, but the instance does not")
	}
	g := *w.MaxNew
	if err := f.groups([]int32{g}); err != nil {
		return err
	}
	if !f.piece.isOn(left, l.indexOf[g]) {
		return rejectf("the row limits the new edges of group %d, which is no left vertex", g)
	}
	return nil
}

func (l *layout) readLimit(w *model.ProofRow) row {
	if w.WeakPoints {
		return row{limit: weakPointLimit, rhs: -int64(l.weakPoints)}
	}
	g := *w.MaxNew
	most := l.in.MaxNew[l.vertexOf[g][left]]
	return row{limit: newEdgeLimit, rhs: -int64(most), groups: []int32{l.indexOf[g]}}
}

// limitTerms appends the terms of a limit row to the scratch.
func (t *table) limitTerms(r *row) error {
	if r.limit == weakPointLimit {
		for j, v := range t.list {
			if v.loss {
				t.scratch = append(t.scratch, term{int32(j), 1})
			}
		}
		return t.piece.budget.spend(1 + len(t.list))
	}
	group := r.groups[0]
	columns := t.columnsByEnd(left).of(group)
	for _, j := range columns {
		if !t.list[j].loss {
			t.scratch = append(t.scratch, term{j, 1})
		}
	}
	if t.ceilings {
		// Each unlisted pair of the vertex is in the row, so α falls as much as their loads do.
		t.scratch = append(t.scratch, term{t.ceilingColumn(left, group), 1})
	}
	return t.piece.budget.spend(1 + len(columns))
}

// weighLimits takes the limit rows of a step off the load.
func (t *table) weighLimits(step model.Multipliers) error {
	for i, number := range step.Rows {
		weight := step.Values[i]
		if weight == 0 || t.rows[number].limit == noLimit {
			continue
		}
		terms, err := t.row(number)
		if err != nil {
			return err
		}
		for _, x := range terms {
			if t.load[x.column] < weight-math.MaxInt64 {
				return overflow()
			}
			t.load[x.column] -= weight
		}
		if err := t.piece.budget.spend(1 + len(terms)); err != nil {
			return err
		}
	}
	return nil
}
