package verify

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// A proof that allows weak points has a variable z for each loss that it mentions, which is 1 exactly
// if the loss is a weak point of the plan. It costs nothing. Its pair of groups is one along which
// nothing can be bought: a vertex twice, or an edge backwards. docs/certificates.md has the proofs.

// isLoss says whether a pair of groups of a well-formed proof is the variable of a loss.
func (p *piece) isLoss(pair model.Edge) bool {
	switch {
	case p.weakPoints == 0:
		return false
	case p.fail == model.FailEdge:
		return p.isOn(right, pair.Left) && p.isOn(left, pair.Right)
	default:
		return pair.Left == pair.Right
	}
}

// listedLosses returns the variables of a row's lost pairs and lost vertices.
func listedLosses(w *model.ProofRow) (losses []model.Variable) {
	for _, v := range w.LostPairs {
		losses = append(losses, model.Variable{v[1], v[0]})
	}
	for _, g := range w.LostVertices {
		losses = append(losses, model.Variable{g, g})
	}
	return losses
}

// weakPointFields checks what a cut row may have only if weak points are allowed, or only if none are.
func (f *form) weakPointFields(w *model.ProofRow) error {
	if f.layout.weakPoints == 0 {
		if len(w.Watched) > 0 {
			return rejectf("the row watches losses, but the proof allows no weak point that can be avoided")
		}
		return nil
	}
	listed := listedLosses(w)
	switch {
	case w.Further != 0 || w.Scale != 0:
		return rejectf("where weak points are allowed, a row has no further losses and no scale")
	case len(listed) > 0 && len(w.Watched) > 0:
		return rejectf("a row that watches losses cannot list one")
	}
	if v, found := firstRepeat(w.Watched); found {
		return rejectf("the loss %v is watched twice", v)
	}
	for _, v := range slices.Concat(listed, w.Watched) {
		if err := f.variable(v); err != nil {
			return err
		}
		if !f.piece.isLoss(f.layout.pair(v)) {
			return rejectf("the watched variable %v stands for no loss", v)
		}
	}
	return nil
}

// losable checks that the loss of a variable can happen. A safe thing is never a weak point,
// whether or not a plan could do without it.
func (f *form) losable(v model.Variable) error {
	if v[0] == v[1] {
		return f.lostVertices(v[:1])
	}
	return f.lostPairs([]model.Variable{{v[1], v[0]}})
}

// lossTerm is the coefficient of a loss's variable in a cut row.
type lossTerm struct {
	pair        model.Edge
	coefficient int64
}

// partners counts the vertices that do not fail and whose pairs can cross a cut: |B| if left
// vertices fail, and |A| if right ones do.
func (p *piece) partners(r *row) int64 {
	s := failingSide(p.fail).other()
	listed := int64(0)
	for _, group := range r.groups {
		listed += int64(p.members[group].vertices[s])
	}
	if s == r.side {
		return listed
	}
	return int64(p.all.vertices[s]) - listed
}

// waive lets the listed loss of a row be a weak point. The plan reaches k without the loss, which
// takes at most H across the cut, so the row gains min(δ, ⌈H / t⌉)·z.
func (l *layout) waive(p *piece, r *row, loss model.Variable) {
	c := r.roster
	pair := l.pair(loss)
	var taken int64
	switch {
	case p.fail != model.FailEdge:
		taken = min(int64(c.scenario.count[pair.Left]), int64(max(l.in.PairCapacity, 1))*p.partners(r))
	case !slices.Contains(c.scenario.lostPairs[right].of(pair.Left), pair.Right):
		taken = c.scenario.carries(pair.Left, pair.Right)
	}
	c.losses = []lossTerm{{pair, min(c.parts, dividedUp(taken, c.divisor))}}
}

// watch makes a row ask for one edge more, unless each watched loss that takes a bought edge is a weak point:
//
//	Σ_{e watched} δ·w(e)·x(e) + Σ_{other e} (δ + 1)·w(e)·x(e) + Σ_{watched} h·z ≥ δ(δ + 1).
//
// Here h is the most weight that one loss can take, or δ if that is less.
func (l *layout) watch(p *piece, r *row, losses []model.Variable) {
	c := r.roster
	taken := c.weight(c.scenario.mostCarried)
	if p.fail != model.FailEdge {
		taken = min(c.parts, taken*p.partners(r))
	}
	c.watched = make(map[model.Edge]bool, len(losses))
	for _, pair := range l.pairs(losses) {
		c.watched[pair] = true
		c.losses = append(c.losses, lossTerm{pair, taken})
	}
	c.scale = c.parts + 1
	r.rhs = c.scale * c.parts
}

// isWatched says that a watched loss takes away the edge of a variable.
func (t *table) isWatched(c *rosterCut, j int32) bool {
	if t.piece.fail == model.FailEdge {
		return c.watched[left.edge(t.ends[right][j], t.ends[left][j])]
	}
	group := t.ends[failingSide(t.piece.fail)][j]
	return c.watched[left.edge(group, group)]
}

// lossTerms appends to the scratch the terms that a cut row has for losses.
// None is above δ or a count, so each is below 2^30.
func (t *table) lossTerms(c *rosterCut) {
	for _, loss := range c.losses {
		// A table of unlisted pairs holds no named variable.
		if j, held := t.named[loss.pair]; held && loss.coefficient > 0 {
			t.scratch = append(t.scratch, term{j, int32(loss.coefficient)})
		}
	}
}
