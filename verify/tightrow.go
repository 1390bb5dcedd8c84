package verify

import "github.com/rmaopt/rmaopt/model"

// A tight row is for a set X on the side that does not fail, where that side must be served in full
// and no edge carries more than 1. A vertex w with just b(w) edges is served by all its neighbours,
// so each is a weak point or safe. A neighbour u serves at most h(u) = min(c(u), |X|) of X. With e(w)
// the existing edges at w,
//
//	Σ_{w in X} b(w)·x(w) + Σ_{u watched} h(u)·z(u) ≥ Σ_{w in X} b(w)·(b(w) + 1 − e(w)) − Σ_{other u} h(u).
//
// Where no weak point is allowed, the other u are only the safe ones. In a plain case most of those do
// not count either: serving a tight vertex would take from X an edge that e has counted. The last sum is
// then the number of safe trees. docs/certificates.md has the proof.

// readTight works out a tight row whose groups are marked, and clears the marks.
func (l *layout) readTight(p *piece, r row, w *model.ProofRow) (row, error) {
	c := r.roster
	p.mark(r.groups, false)
	others := len(w.LostPairs) + len(w.LostVertices) + len(w.Assumed)
	switch {
	case l.losses.Count() == 0 || p.fail == model.FailEdge || failingSide(p.fail) == r.side:
		return r, rejectf("a tight row needs a loss of vertices, and its set on the other side")
	case c.scenario.mostCarried > 1 || c.scenario.k != c.scenario.total[r.side]:
		return r, rejectf("a tight row needs its side served in full, and edges that carry 1")
	case others > 0 || w.Divisor|w.Further|w.Scale != 0:
		return r, rejectf("a tight row has only a set, a scenario and watched losses")
	}
	c.tight = true
	work := len(p.members)
	for i, group := range r.groups {
		if !p.isOn(r.side, group) {
			return r, rejectf("a tight row has vertices of both sides")
		}
		existing, seen := p.carriedAcross(&row{side: r.side, groups: r.groups[i : i+1], roster: c})
		count := int64(c.scenario.count[group])
		r.rhs += count * (count + 1 - existing)
		work += seen
	}
	serves := func(group int32) int64 { return min(int64(c.scenario.count[group]), int64(len(r.groups))) }
	if l.plain && l.weakPoints == 0 {
		r.rhs -= p.safeTrees(r)
	} else {
		for group := range int32(len(p.members)) {
			isNeverWeak := l.weakPoints == 0 && p.members[group].losable > 0
			if !p.isOn(r.side, group) && !isNeverWeak {
				r.rhs -= serves(group)
			}
		}
	}
	for _, pair := range l.pairs(w.Watched) {
		r.rhs += serves(pair.Left)
		c.losses = append(c.losses, lossTerm{pair, serves(pair.Left)})
	}
	if r.rhs <= 0 {
		r = row{}
	}
	return r, l.budget.spend(work)
}

// safeTrees looks at the components that the existing edges at X form with the failing side. It counts
// the trees that have no losable vertex and are at most half in X.
func (p *piece) safeTrees(r row) (trees int64) {
	adjacent := make([][]int32, len(p.members))
	for _, group := range r.groups {
		for _, other := range p.losableEdges.from(r.side).of(group) {
			adjacent[group] = append(adjacent[group], other)
			adjacent[other] = append(adjacent[other], group)
		}
	}
	seen := make([]bool, len(p.members))
	for root := range int32(len(p.members)) {
		if seen[root] || p.isOn(r.side, root) {
			continue
		}
		seen[root] = true
		component := []int32{root}
		var inSet, edges, losable int
		for i := 0; i < len(component); i++ {
			group := component[i]
			if p.isOn(r.side, group) {
				inSet++
				edges += len(adjacent[group])
			} else if p.members[group].losable > 0 {
				losable++
			}
			for _, other := range adjacent[group] {
				if !seen[other] {
					seen[other] = true
					component = append(component, other)
				}
			}
		}
		if losable == 0 && edges == len(component)-1 && 2*inSet <= len(component) {
			trees++
		}
	}
	return trees
}
