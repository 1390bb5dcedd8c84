package verify

import (
	"fmt"

	"github.com/rmaopt/rmaopt/model"
)

// row is an inequality a·x ≥ rhs of a proof, that every plan of the proof satisfies. It is a cut row
// or a sum row, with a ≥ 0, or a limit row. Its coefficients are worked out by a [table].
type row struct {
	rhs int64
	// limit is set in a limit row. One on new edges has the group of its vertex.
	limit limitKind

	// A cut row holds the variables that have their end on this side in one of the groups,
	// and the other end elsewhere. If it is 0 ≥ 0 it has no groups.
	side   side
	groups []int32
	// spans hold further groups, in ascending order.
	spans []span
	// coefficient is that of each variable, and safeCoefficient that of a safe one.
	coefficient, safeCoefficient int32
	// roster takes their place in a roster row, and is nil in any other.
	roster *rosterCut

	// A sum row adds these earlier rows, and −x ≥ −1 for each capped variable.
	sum    []int32
	capped []model.Edge
}

func (l *layout) readRows(p *piece, written []model.ProofRow) ([]row, error) {
	rows := make([]row, len(written))
	for i := range written {
		w := &written[i]
		var err error
		switch {
		case len(w.Leaving) > 0:
			rows[i], err = l.readCut(p, left, w.Leaving, w)
		case len(w.Entering) > 0:
			rows[i], err = l.readCut(p, right, w.Entering, w)
		case isLimitRow(w):
			rows[i] = l.readLimit(w)
		default:
			rows[i], err = l.readSum(w, rows)
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", i, err)
		}
	}
	return rows, nil
}

// readSum works out the right-hand side of a {0, ½}-Chvátal–Gomory cut:
//
//	Σ_j ⌈(Σ_i a_ij − [j is capped]) / 2⌉ x_j ≥ ⌈(Σ_i rhs_i − |capped|) / 2⌉.
func (l *layout) readSum(w *model.ProofRow, rows []row) (row, error) {
	r := row{sum: w.Sum, rhs: -int64(len(w.Capped))}
	for _, i := range w.Sum {
		// Keeping every total below 2^62 keeps the next addition from wrapping.
		r.rhs += rows[i].rhs
		if max(r.rhs, -r.rhs) >= 1<<62 {
			return r, overflow()
		}
	}
	r.rhs = halfRoundedUp(r.rhs)
	if v, found := firstRepeat(w.Capped); found {
		return r, rejectf("the variable %v is capped twice", v)
	}
	r.capped = l.pairs(w.Capped)
	return r, l.budget.spend(len(w.Sum) + len(w.Capped))
}

// readCut works out the row for the edges that have their end on side s in the groups, and only that end.
func (l *layout) readCut(p *piece, s side, groups []int32, w *model.ProofRow) (row, error) {
	r := row{side: s, groups: make([]int32, len(groups))}
	var held census
	for i, g := range groups {
		r.groups[i] = l.indexOf[g]
		if p.inside[r.groups[i]] {
			return r, rejectf("group %d is listed twice", g)
		}
		p.inside[r.groups[i]] = true
		held.add(p.members[r.groups[i]])
	}
	if !l.plain || hasRosterField(w) {
		return l.readRosterCut(p, r, w)
	}
	spanned, err := l.readSpans(p, &r, w.Spans)
	if err != nil {
		return r, err
	}
	held.add(spanned)
	losable, losableSeen := p.crossing(&p.losableEdges, r)
	safe, safeSeen := p.crossing(&p.safeEdges, r)
	p.mark(r.groups, false)

	p.setCutInequality(&r, held, losable, safe)
	if r.rhs <= 0 {
		r = row{}
	} else if p.coarse {
		// One variable may stand for several edges, so all that is sure is Σx ≥ 1.
		r.coefficient, r.safeCoefficient = 1, 1
		r.rhs = 1
	}
	return r, l.budget.spend(len(groups) + losableSeen + safeSeen)
}

// setCutInequality sets the coefficients and the right-hand side of a cut row, from the vertices
// that its groups hold and the numbers of losable and safe edges that cross already.
//
// Every edge that does not cross has an end in the cover: the vertices outside the groups on the
// row's side, and those inside them on the other. A matching of size k thus has at least
// d = k − |cover| crossing edges, and must have them after any one loss too.
func (p *piece) setCutInequality(r *row, held census, losable, safe int64) {
	s := r.side
	cover := p.all.vertices[s] - held.vertices[s] + held.vertices[s.other()]
	d := int64(p.k) - int64(cover)
	existing := losable + safe
	r.coefficient, r.safeCoefficient = 1, 1
	switch {
	case p.fail != model.FailEdge:
		// Σx ≥ d − existing, and one more if a vertex of the cover can be lost.
		losableInCover := held.losable
		if failingSide(p.fail) == s {
			losableInCover = p.all.losable - held.losable
		}
		r.rhs = d - existing + int64(min(losableInCover, 1))
	case d <= safe:
		// The safe edges are enough.
		r.rhs = 0
	case losable > 0 || !p.hasSafeOffer:
		// Σx ≥ d + 1 − existing, since one crossing edge can be lost.
		r.rhs = d + 1 - existing
	default:
		// With m = d − safe it takes m safe offers, or m + 1 of any kind:
		// (m + 1)·Σ x_safe + m·Σ x_losable ≥ m(m + 1).
		m := d - safe
		r.coefficient = int32(m)
		r.safeCoefficient = int32(m + 1)
		r.rhs = m * (m + 1)
	}
}

// crossing counts the edges in a cut whose groups are marked, and those that it looked at.
func (p *piece) crossing(g *bigraph, r row) (count int64, seen int) {
	if len(g.edges[0]) == 0 {
		return 0, 0
	}
	for _, group := range r.groups {
		others := g.from(r.side).of(group)
		seen += len(others)
		for _, other := range others {
			if !p.holds(&r, other) {
				count++
			}
		}
	}
	if len(r.spans) > 0 {
		seen += p.spanIndexOf(g, r.side).crossing(p, &r, func(int32) { count++ })
	}
	return count, seen
}

func (p *piece) mark(groups []int32, inside bool) { setMarks(p.inside, groups, inside) }

func setMarks(marks []bool, groups []int32, value bool) {
	for _, group := range groups {
		marks[group] = value
	}
}
