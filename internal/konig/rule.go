package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// The general row. Take sets A of left and B of right vertices, a scenario, and some losses. The
// vertices outside A and B, the cover, and the edges from A to B that are there anyway leave
//
//	d = k − c(left, not A) − b(right, not B) − a(existing and assumed edges from A to B)
//
// to the offers from A to B. Count in portions of t: an offer gives w = ⌈min(a, d) / t⌉ of the
// δ = ⌈d / t⌉ that are needed. If f further losses may fall on the bought edges, each takes at
// least one portion, so that
//
//	w·x(losable offers) + (δ + f)/δ · w·x(safe offers) ≥ δ + f.
//
// The row is multiplied by a scale before its coefficients are rounded up. docs/certificates.md
// has the proof. With one loss and every count 1 this is König's row (plainrow.go).

// rule is the [branchcut.Rule] of such a row.
type rule struct {
	*oracle
	scenario *residual.Scenario

	// The lost vertices lie in the cover, so no offer at them crosses the cut.
	lostVertices []int32
	// lostPairs and assumed are sorted.
	lostPairs, assumed []model.Variable
	// watched is nil, or has the sorted names of the only losses that the further one may be (watched.go).
	watched []model.Variable

	// deficit is d, divisor is t, and further is f.
	deficit, divisor, further, scale int32
	// isKonig says that it is König's row, with safe offers.
	isKonig bool
}

func ceilDiv(a, b int32) int32 { return (a + b - 1) / b }

// portions returns δ.
func (r *rule) portions() int32 { return ceilDiv(r.deficit, r.divisor) }

func (r *rule) rhs() int32 { return r.scale * (r.portions() + r.further) }

// weigh returns the coefficient of an offer that carries so much.
func (r *rule) weigh(carries int32, safe bool) int32 {
	weight := r.scale * ceilDiv(min(carries, r.deficit), r.divisor)
	if !safe || r.further == 0 {
		return weight
	}
	portions := int64(r.portions())
	return int32((int64(weight)*(portions+int64(r.further)) + portions - 1) / portions)
}

// Coefficient implements [branchcut.Rule].
func (r *rule) Coefficient(tail, head int32) int32 {
	pair := model.Variable{tail, head}
	if holds(r.lostPairs, pair) || holds(r.assumed, pair) {
		return 0
	}
	return r.weigh(r.scenario.Carries(tail, head), r.further > 0 && r.isSpared(tail, head))
}

// isSpared says that the further losses do not fall on an offer.
func (r *rule) isSpared(tail, head int32) bool {
	if r.watched != nil {
		return !holds(r.watched, r.threatTo(tail, head))
	}
	return r.isSafe(tail, head)
}

// Ceiling implements [branchcut.Rule]. An unlisted pair is safe only through a safe vertex.
func (r *rule) Ceiling(v int32) int32 {
	carries := min(r.scenario.HeaviestEdge(), r.scenario.Count[v])
	return r.weigh(carries, r.hasSafeVertices || r.watched != nil)
}

// Describe implements [branchcut.Rule]. The checker derives König's row from its set alone.
func (r *rule) Describe(row *model.ProofRow) {
	if r.isKonig {
		return
	}
	row.Scenario = r.scenario.Number
	row.LostVertices = r.lostVertices
	row.LostPairs = r.lostPairs
	row.Assumed = r.assumed
	if r.divisor > 1 {
		row.Divisor = r.divisor
	}
	if r.watched != nil {
		// They imply the further loss and the scale.
		row.Watched = r.watched
		return
	}
	row.Further = r.further
	if r.scale > 1 {
		row.Scale = r.scale
	}
}

func comparePairs(a, b model.Variable) int { return slices.Compare(a[:], b[:]) }

func holds(sorted []model.Variable, pair model.Variable) bool {
	if len(sorted) == 0 {
		return false
	}
	_, found := slices.BinarySearchFunc(sorted, pair, comparePairs)
	return found
}
