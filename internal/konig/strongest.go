package konig

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// One cut has many rows (rule.go). They differ in which losses are named and which are left to fall
// on the bought edges, in the divisor, and in whether the edges that the point buys in full are
// assumed. This file tries a few and keeps the most violated.
//
// At a point of zeros and ones that misses nothing. If some losses make the cut too small, so do
// the r that take most from it. With those named and all other bought edges assumed, d ≥ 1, and
// the point has nothing on the left-hand side. Where no edge carries more than 1, the row without
// the assumption is violated just as much.

const (
	// leastViolation is in units of the coefficient of the heaviest losable offer.
	leastViolation = 1e-3
	// heaviestWeight and largestScaledRHS keep the coefficients where LPs are reliable.
	heaviestWeight   = 1000
	largestScaledRHS = 4000
	// fewLosses is the number of losses up to which each number of them is tried as the named ones.
	fewLosses = 4
)

// target is a thing that one loss takes from a cut: an edge, or a supplier with all its terms.
type target struct {
	terms []term
	// fixed is what it gives whatever else is bought, and value what it gives at the point.
	fixed int
	value float64
}

// candidate is a row and how much the point violates it.
type candidate struct {
	rule
	lost []target
	// waiver is the coefficient of the variable that says that the loss is a weak point, or 0.
	waiver    int32
	violation float64
}

// rowSearch looks for the strongest row of one crossing.
type rowSearch struct {
	*cutter
	crossing
	// assumes says that the offers which the point buys in full count as existing.
	assumes bool
	// deficit is d before any loss.
	deficit int
	// variable are the terms that are not fixed.
	variable []term
	best     candidate
	kept     []branchcut.Cut
}

// rows returns the strongest rows for a side of a cut, if the point violates any.
func (c *cutter) rows(side mincut.Side) []branchcut.Cut {
	if c.plain {
		return c.plainRows(side)
	}
	x := c.crossingOf(c.orient(side))
	if c.waives {
		return c.rowsOf(x, (*rowSearch).tryEachLoss)
	}
	return c.rowsOf(x, (*rowSearch).tryLossSets)
}

// rowsOf runs a search on a crossing, without and with the assumption.
func (c *cutter) rowsOf(x crossing, search func(*rowSearch)) (cuts []branchcut.Cut) {
	if len(x.needy) == 0 {
		return nil
	}
	modes := []bool{false}
	if c.scenario.HeaviestEdge() > 1 && slices.ContainsFunc(x.terms, isBoughtInFull) {
		modes = append(modes, true)
	}
	for _, assumes := range modes {
		s := rowSearch{cutter: c, crossing: x, assumes: assumes}
		s.prepare()
		search(&s)
		cuts = append(cuts, s.kept...)
	}
	return cuts
}

func isBoughtInFull(t term) bool { return t.isOffer && t.share == 1 }

func (s *rowSearch) isFixed(t term) bool { return !t.isOffer || s.assumes && t.share == 1 }

func (s *rowSearch) prepare() {
	if !s.keepsCover {
		s.crossing = s.withBestCover(s.crossing, s.isFixed)
	}
	s.deficit = s.need
	for _, t := range s.terms {
		if s.isFixed(t) {
			s.deficit -= int(t.carries)
		} else {
			s.variable = append(s.variable, t)
		}
	}
}

// keepBest notes the best candidate if it is violated, and starts afresh.
func (s *rowSearch) keepBest() {
	if s.best.violation > leastViolation {
		s.kept = append(s.kept, s.cut())
	}
	s.best = candidate{}
}

// tryLossSets keeps the strongest row for r losses.
func (s *rowSearch) tryLossSets() {
	targets := s.targets()
	named := min(s.losses, len(targets))

	// First the losses fall on what is fixed, which names no offer.
	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(b.fixed, a.fixed) })
	fixed := named
	for fixed > 0 && targets[fixed-1].fixed == 0 {
		fixed--
	}
	s.tryLosses(slices.Clone(targets[:fixed]))

	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(b.value, a.value) })
	for count := range named + 1 {
		if count == named || s.losses <= fewLosses {
			s.tryLosses(targets[:count])
		}
	}
	s.keepBest()
}

// targets lists what can be lost from the cut.
func (s *rowSearch) targets() (targets []target) {
	add := func(terms []term) {
		one := target{terms: terms}
		for _, t := range terms {
			one.value += t.value()
			if s.isFixed(t) {
				one.fixed += int(t.carries)
			}
		}
		targets = append(targets, one)
	}
	switch {
	case s.losses == 0:
	case s.Fail == model.FailEdge:
		for i, t := range s.terms {
			if t.needy != model.None && !s.isSafe(ends(t.supplier, t.needy)) {
				add(s.terms[i : i+1])
			}
		}
	default:
		for own := range bySupplier(s.terms) {
			if s.CanBeLost(own[0].supplier) {
				add(own)
			}
		}
	}
	return targets
}

// tryLosses tries the rows that name these losses, and leave the rest to fall on bought edges.
func (s *rowSearch) tryLosses(lost []target) {
	deficit := s.deficit
	for _, one := range lost {
		deficit += one.fixed
	}
	if deficit <= 0 {
		return
	}
	c := candidate{lost: lost}
	c.deficit = int32(deficit)
	if !s.waives {
		c.further = int32(s.losses - len(lost))
	}
	left := slices.DeleteFunc(slices.Clone(s.variable), func(t term) bool { return s.takes(lost, t) })
	heaviest := min(s.scenario.HeaviestEdge(), c.deficit)
	finest := ceilDiv(heaviest, heaviestWeight)

	// Rounding gains most where the divisor is what some edge of the point carries.
	divisors := []int32{finest, heaviest}
	hasSafe := false
	for _, t := range left {
		carries := min(t.carries, c.deficit)
		if carries > finest && len(divisors) < 2+fewLosses && !slices.Contains(divisors, carries) {
			divisors = append(divisors, carries)
		}
		hasSafe = hasSafe || c.further > 0 && s.isSafe(ends(t.supplier, t.needy))
	}
	for _, divisor := range slices.Compact(divisors) {
		c.divisor = divisor
		c.scale = 1
		if portions := int(c.portions()); hasSafe && portions*(portions+int(c.further)) <= largestScaledRHS {
			c.scale = c.portions()
		}
		s.consider(c, left, heaviest)
	}
}

// takes reports whether one of the losses takes a term.
func (s *rowSearch) takes(lost []target, t term) bool {
	return slices.ContainsFunc(lost, func(one target) bool {
		first := one.terms[0]
		return first.supplier == t.supplier && (s.Fail != model.FailEdge || first.needy == t.needy)
	})
}

// consider keeps a candidate if it is the most violated so far. Among equals the first stays.
func (s *rowSearch) consider(c candidate, terms []term, heaviest int32) {
	const tie = 1e-6
	activity := 0.0
	if s.waives && len(c.lost) > 0 {
		c.waiver = s.waiverWeight(c)
		activity = float64(c.waiver) * s.support.waived[s.nameOf(c.lost[0])]
	}
	for _, t := range terms {
		safe := c.further > 0 && s.isSafe(ends(t.supplier, t.needy))
		activity += float64(c.weigh(t.carries, safe)) * t.share
	}
	c.violation = (float64(c.rhs()) - activity) / float64(c.weigh(heaviest, false))
	if c.violation > s.best.violation+tie {
		s.best = c
	}
	s.work += 5 * len(terms)
}

// cut writes out the best candidate.
func (s *rowSearch) cut() branchcut.Cut {
	r := s.best.rule
	r.oracle = s.oracle
	r.scenario = s.scenario
	set := slices.Clone(s.needy)
	for _, t := range s.terms {
		switch {
		case s.takes(s.best.lost, t):
		case t.needy == model.None:
			set = append(set, t.supplier)
		case t.isOffer && s.isFixed(t):
			r.assumed = append(r.assumed, pairOf(t))
		}
	}
	for _, one := range s.best.lost {
		first := one.terms[0]
		if s.Fail == model.FailEdge {
			r.lostPairs = append(r.lostPairs, pairOf(first))
		} else {
			r.lostVertices = append(r.lostVertices, first.supplier)
		}
	}
	slices.SortFunc(r.assumed, comparePairs)
	slices.SortFunc(r.lostPairs, comparePairs)
	set = append(set, r.lostVertices...)
	cut := branchcut.Cut{Set: set, Entering: s.entering, RHS: r.rhs(), Rule: &r}
	if s.best.waiver > 0 {
		cut.Waivers = []branchcut.Waiver{{Name: s.nameOf(s.best.lost[0]), Weight: s.best.waiver}}
	}
	return cut
}

func pairOf(t term) model.Variable {
	tail, head := ends(t.supplier, t.needy)
	return model.Variable{tail, head}
}
