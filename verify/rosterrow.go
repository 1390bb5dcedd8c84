package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// rosterCut is what a roster row has beyond its groups. In its scenario and after its losses, the
// bought edges across the cut must carry d. With the divisor t, the scale m and f further losses,
//
//	δ = ⌈d / t⌉,  w(e) = ⌈min(a(e), d) / t⌉,
//	Σ_{e losable} m·w(e)·x(e) + Σ_{e safe} ⌈m·w(e)·(δ + f) / δ⌉·x(e) ≥ m·(δ + f).
//
// docs/certificates.md has the proof. Every group of the piece is one vertex.
type rosterCut struct {
	scenario           *pieceScenario
	lostPairs, assumed pairList
	// shortfall is d, and parts is δ.
	shortfall, parts        int64
	divisor, scale, further int64

	// losses are the row's terms for weak points. If it watches them, they are in watched too,
	// and the scale is δ + 1.
	losses  []lossTerm
	watched map[model.Edge]bool
	// tight says that the row is no cut, but the one of tightrow.go.
	tight bool
}

// hasRosterField says whether a row has a field that only a roster row can have.
func hasRosterField(w *model.ProofRow) bool {
	hasList := len(w.LostPairs)+len(w.LostVertices)+len(w.Assumed)+len(w.Watched) > 0
	return hasList || w.Tight || w.Scenario != 0 || w.Further != 0 || w.Divisor != 0 || w.Scale != 0
}

// readRosterCut works out a roster row whose groups are marked, and clears the marks.
func (l *layout) readRosterCut(p *piece, r row, w *model.ProofRow) (row, error) {
	if p.merged {
		return r, rejectf("a roster row needs every group of its piece to be one vertex")
	}
	scenario, err := l.scenarioOf(p, w.Scenario)
	if err != nil {
		return r, err
	}
	c := &rosterCut{
		scenario:  scenario,
		lostPairs: newPairList(r.side, l.pairs(w.LostPairs)),
		assumed:   newPairList(r.side, l.pairs(w.Assumed)),
		divisor:   int64(max(w.Divisor, 1)),
		scale:     int64(max(w.Scale, 1)),
		further:   int64(w.Further),
	}
	r.roster = c
	if w.Tight {
		return l.readTight(p, r, w)
	}
	// A lost vertex joins the cover, so that none of its pairs crosses, but it carries nothing there.
	lostCount := int64(0)
	for _, g := range w.LostVertices {
		group := l.indexOf[g]
		lostCount += int64(scenario.count[group])
		p.moveToCover(&r, group)
	}
	r.groups = slices.DeleteFunc(r.groups, func(group int32) bool { return !p.inside[group] })
	carried, work := p.carriedAcross(&r)
	c.shortfall = scenario.k - (p.coverCount(&r) - lostCount) - carried
	p.mark(r.groups, false)
	if c.shortfall <= 0 {
		return row{}, l.budget.spend(work)
	}
	c.parts = dividedUp(c.shortfall, c.divisor)
	// A scale is below 2^31, and δ + f below 2^30.
	r.rhs = c.scale * (c.parts + c.further)
	switch {
	case len(w.Watched) > 0:
		l.watch(p, &r, w.Watched)
	case l.weakPoints > 0 && len(w.LostPairs)+len(w.LostVertices) > 0:
		l.waive(p, &r, listedLosses(w)[0])
	}
	return r, l.budget.spend(work + len(w.Watched))
}

// moveToCover unmarks a vertex of the row's side, and adds one of the other side to the row's groups.
func (p *piece) moveToCover(r *row, group int32) {
	switch {
	case p.isOn(r.side, group):
		p.inside[group] = false
	case !p.inside[group]:
		p.inside[group] = true
		r.groups = append(r.groups, group)
	}
}

// coverCount returns the capacity or demand of the vertices outside the row's groups on its side,
// and of those inside them on the other.
func (p *piece) coverCount(r *row) int64 {
	scenario := r.roster.scenario
	total := scenario.total[r.side]
	for _, group := range r.groups {
		if p.isOn(r.side, group) {
			total -= int64(scenario.count[group])
		} else {
			total += int64(scenario.count[group])
		}
	}
	return total
}

// carriedAcross returns what the existing and the assumed pairs can carry across a cut whose groups
// are marked, and the work of finding out.
func (p *piece) carriedAcross(r *row) (carried int64, work int) {
	c := r.roster
	for _, group := range r.groups {
		carry := func(others []int32) {
			work += 1 + len(others)
			for _, other := range others {
				if !p.inside[other] && !p.skipped[other] {
					carried += c.scenario.carries(group, other)
				}
			}
		}
		work += p.skipLost(r, group, true)
		carry(c.assumed.of(group))
		// An assumed pair may exist as well, and counts once.
		work += p.skipLostAndAssumed(r, group, true)
		carry(p.losableEdges.from(r.side).of(group))
		carry(p.safeEdges.from(r.side).of(group))
		work += p.skipLostAndAssumed(r, group, false)
	}
	return carried, work
}

// skipLost sets or clears the marks on the other ends of a group's lost pairs, and returns their number.
func (p *piece) skipLost(r *row, group int32, skipped bool) int {
	byScenario := r.roster.scenario.lostPairs[r.side].of(group)
	byRow := r.roster.lostPairs.of(group)
	setMarks(p.skipped, byScenario, skipped)
	setMarks(p.skipped, byRow, skipped)
	return len(byScenario) + len(byRow)
}

// skipLostAndAssumed is like skipLost, for all the pairs that have no coefficient.
func (p *piece) skipLostAndAssumed(r *row, group int32, skipped bool) int {
	assumed := r.roster.assumed.of(group)
	setMarks(p.skipped, assumed, skipped)
	return len(assumed) + p.skipLost(r, group, skipped)
}

// weight is w(e) for a pair that can carry so much.
func (c *rosterCut) weight(amount int64) int64 {
	weight := min(amount, c.shortfall)
	if c.divisor > 1 {
		return dividedUp(weight, c.divisor)
	}
	return weight
}

// coefficient is that of a pair that can carry so much. It is below 2^62, since the scale is below
// 2^31, the amount below 2^20 and f below 2^10.
func (c *rosterCut) coefficient(amount int64, safe bool) int64 {
	weight := c.scale * c.weight(amount)
	if safe {
		return weight + dividedUp(weight*c.further, c.parts)
	}
	return weight
}

// rosterTerms appends to the scratch the terms of a roster row at one of its groups, which are marked.
// The columns are those of the group's variables.
func (t *table) rosterTerms(r *row, group int32, columns []int32) error {
	p, c := t.piece, r.roster
	if !p.isOn(r.side, group) {
		return nil
	}
	largest := int64(0)
	add := func(column int32, coefficient int64) {
		largest = max(largest, coefficient)
		if coefficient > 0 {
			t.scratch = append(t.scratch, term{column, int32(coefficient)})
		}
	}
	otherEnds := t.ends[r.side.other()]
	safetyMatters := c.further > 0 && p.hasSafePurchase()
	work := p.skipLostAndAssumed(r, group, true)
	for _, j := range columns {
		other := otherEnds[j]
		if p.inside[other] || p.skipped[other] {
			continue
		}
		amount := c.scenario.carries(group, other)
		switch {
		case c.tight:
			add(j, amount*int64(c.scenario.count[group]))
		case c.watched != nil && t.isWatched(c, j):
			add(j, c.parts*c.weight(amount))
		default:
			add(j, c.coefficient(amount, safetyMatters && t.isSafe(j)))
		}
	}
	work += p.skipLostAndAssumed(r, group, false)
	switch {
	case t.ceilings && c.tight:
		add(t.ceilingColumn(r.side, group), int64(c.scenario.count[group]))
	case t.ceilings:
		amount := min(int64(c.scenario.count[group]), c.scenario.mostCarried)
		add(t.ceilingColumn(r.side, group), c.coefficient(amount, p.mayHaveSafeUnlisted(r.side, group)))
	}
	if largest > math.MaxInt32 {
		return rejectf("a coefficient of %d overflows; it must be below 2^31", largest)
	}
	return p.budget.spend(work)
}

// isSafe says that no loss takes away the edge of a variable between single vertices.
func (t *table) isSafe(j int32) bool {
	p := t.piece
	if p.fail == model.FailEdge {
		return t.list[j].safe
	}
	return p.members[t.ends[failingSide(p.fail)][j]].losable == 0
}

// mayHaveSafeUnlisted is false only if a loss can take away each unlisted pair at a vertex of side s.
func (p *piece) mayHaveSafeUnlisted(s side, group int32) bool {
	switch {
	case p.fail == model.FailEdge:
		return false
	case failingSide(p.fail) == s:
		return p.members[group].losable == 0
	default:
		return p.hasSafePurchase()
	}
}

// hasSafePurchase is false only if a loss can take away each edge that can be bought.
func (p *piece) hasSafePurchase() bool {
	if p.fail == model.FailEdge {
		return p.hasSafeOffer
	}
	return p.all.losable < p.all.vertices[failingSide(p.fail)]
}
