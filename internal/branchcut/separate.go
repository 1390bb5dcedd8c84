package branchcut

import (
	"context"
	"slices"
)

// The oracle's cuts come first. If they are few, the LP would meet each by the next arc beside it,
// and find the same gap one step further on. So their arcs are raised to 1, and the point is separated
// again for such nested cuts. Zero-half cuts are dense, and wait until the others are few.

const (
	// minViolation is what a row must be violated by to enter.
	minViolation = 1e-4
	// Nested cuts are sought so many times, if the LP has nestingShare rows for each new one.
	nestings     = 2
	nestingShare = 10
	// Zero-half cuts are sought if it has zeroHalfShare rows for each, or if at most fewCuts are new.
	zeroHalfShare = 30
	fewCuts       = 10
)

// separate fills the pending rows and reports whether the point is a solution.
func (s *search) separate(ctx context.Context, point Point) (isSolution bool) {
	fractional := point.IsFractional()
	isSettled := s.hasSettledWaivers(point)
	if fractional && s.isTailingOff(isSettled) {
		return false
	}
	seen := map[uint64]bool{}
	found := s.addCuts(ctx, point, seen)
	s.cutsAreFew = len(s.pending) <= max(fewCuts, len(s.lp.rows)/zeroHalfShare)
	s.addNestedCuts(ctx, point, seen)
	s.recallRows(seen)
	if fractional && s.cutsAreFew && (isSettled || s.takesZeroHalf()) {
		for _, r := range s.zeroHalfRows(ctx) {
			s.admit(r, seen)
		}
	}
	return !fractional && !found && s.brokenLimit() == nil && ctx.Err() == nil
}

// takesZeroHalf says whether the current node gets such cuts. While sweeps gain much, the zones
// find them. In the tree they pay only where nodes are few and slow.
func (s *search) takesZeroHalf() bool {
	if s.current != s.root {
		return s.isPart || s.sweeps.haveBegun
	}
	return !s.zeroHalfStalled && (!s.isSweeping() || s.sweeps.poor > 0)
}

// addCuts admits the oracle's cuts for a point, and reports whether it has any.
func (s *search) addCuts(ctx context.Context, point Point, seen map[uint64]bool) (found bool) {
	cuts, work := s.Oracle.Separate(ctx, point)
	s.work += work
	for _, cut := range cuts {
		if ctx.Err() != nil {
			break
		}
		s.admit(s.cutRow(cut), seen)
	}
	return len(cuts) > 0
}

// admit makes a row pending if it is new and the current values violate it.
func (s *search) admit(r *row, seen map[uint64]bool) {
	key := r.fingerprint()
	if !seen[key] && r.dot(s.values) < float64(r.rhs)-minViolation {
		seen[key] = true
		s.pending = append(s.pending, r)
	}
}

func (s *search) addNestedCuts(ctx context.Context, point Point, seen map[uint64]bool) {
	// For a small part of a large problem, or between sweeps, separation takes longer than the LPs
	// that it would save.
	isSmallPart := s.isPart && len(s.lp.givenArcs) > len(s.lp.columns)
	if !s.NestsCuts || isSmallPart || s.isSweeping() {
		return
	}
	point.Values = slices.Clone(point.Values)
	latest := s.pending
	for range nestings {
		if len(latest) == 0 || len(s.pending)*nestingShare > len(s.lp.rows) {
			return
		}
		for _, r := range latest {
			for _, arc := range r.arcs {
				if s.lp.has(arc) {
					point.Values[s.lp.columnOf[arc]] = 1
				}
			}
		}
		before := len(s.pending)
		s.addCuts(ctx, point, seen)
		latest = s.pending[before:]
	}
}
