package branchcut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// A limit is a row with ≤, written with negative weights:
//
//	−x(δ(S)) ≥ −n          for each of [Problem.Limits]
//	−Σ z ≥ −MostWaivers    over the variables z of the waivers
//
// The Lagrangian bound (bound.go) holds for such rows as for any. But together with the cuts they can
// make an LP infeasible, and a back end gives no proof of that. So the LP may exceed all limits by a
// common amount, at a penalty far above U, the cost of the incumbent or the cutoff. A node with no
// solution then has duals like any other, and is closed when their bound reaches U.
//
// A variable z is kept as an arc of cost 0 that crosses no cut. It is made when a cut first names it.
// Until then it could only be 0 to any purpose, so the bounds before that stay true.

// limits is the part of a search that deals with them.
type limits struct {
	// limitRows stay in the LP. The one for the waivers, if any are allowed, is among them.
	limitRows   []*row
	waiverLimit *row
	// waivers gives the arc of each name, and isWaiver marks those arcs.
	waivers  map[[2]int32]int32
	isWaiver []bool
}

// waiverCount is the rule of the limit on the waivers, which has no arc of its own.
type waiverCount struct{}

func (waiverCount) Coefficient(_, _ int32) int32 { return 0 }
func (waiverCount) Ceiling(int32) int32          { return 0 }
func (waiverCount) Describe(row *model.ProofRow) { row.WeakPoints = true }

func (s *search) writeLimits() {
	for _, cut := range s.Limits {
		s.limitRows = append(s.limitRows, s.cutRow(cut))
	}
	if s.MostWaivers > 0 {
		s.waiverLimit = s.cutRow(Cut{RHS: int32(-s.MostWaivers), Rule: waiverCount{}})
		s.limitRows = append(s.limitRows, s.waiverLimit)
		s.waivers = map[[2]int32]int32{}
	}
	for _, r := range s.limitRows {
		r.isLimit = true
	}
}

// penalty is the cost of exceeding the limits by 1, or 0 if there are none.
func (s *search) penalty() float64 {
	// One edge too many may be spread over all the limits, and may be needed only in part.
	const leastShare = 16
	return float64(s.upperBound+1) * float64(len(s.limitRows)) * leastShare
}

// magnify tries a multiple of the duals of an LP that exceeds its limits. If the penalty dwarfs the
// prices, they are nearly a ray, whose bound grows with the multiple.
func (s *search) magnify(ctx context.Context, duals []float64) {
	factor := max(2, 2*float64(s.upperBound)/s.lp.paid)
	magnified := make([]float64, len(duals))
	for i, dual := range duals {
		magnified[i] = factor * dual
	}
	s.boundAndFix(ctx, s.toFixedPoint(s.lp.rows, magnified))
}

// addWaiver gives a new row the entry for its waiver.
func (s *search) addWaiver(r *row, waiver Waiver) {
	arc, exists := s.waivers[waiver.Name]
	if !exists {
		arc = s.addArc(waiver.Name[0], waiver.Name[1], 0, 0)
		s.isWaiver[arc] = true
		s.waivers[waiver.Name] = arc
		s.waiverLimit.push(arc, -1)
		// A half sum may hold the new arc.
		s.expand().arcs = s.Arcs
	}
	r.push(arc, waiver.Weight)
}

func (s *search) nameOf(arc int32) [2]int32 { return [2]int32{s.Arcs.Tail[arc], s.Arcs.Head[arc]} }

// purchases leaves the waivers out of a list of arcs.
func (s *search) purchases(arcs []int32) []int32 {
	if len(s.waivers) == 0 {
		return arcs
	}
	return slices.DeleteFunc(slices.Clone(arcs), func(arc int32) bool { return s.isWaiver[arc] })
}

// brokenLimit returns a limit that the current point, of zeros and ones, exceeds, or nil.
func (s *search) brokenLimit() *row {
	for _, r := range s.limitRows {
		if r.activity < float64(r.rhs)-minViolation {
			return r
		}
	}
	return nil
}

// enforce deals with a point of zeros and ones that prefers the penalty to a limit, as it can if the
// LP cannot take a penalty as high as U. It branches on an arc of the limit, until all are fixed.
func (s *search) enforce(ctx context.Context, limit *row) {
	for _, arc := range limit.arcs {
		if s.values[arc] == 1 && s.setting[arc] == free {
			s.split(arc)
			return
		}
	}
	if s.isFixedSinceLP() {
		return
	}
	s.insistOn(ctx, limit)
	if s.canPrune() {
		s.nextNode()
	} else {
		s.abandon()
	}
}
