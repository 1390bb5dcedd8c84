package branchcut

import "testing"

// SweepAlways makes zones due in each round at the root of even a tiny problem, until the test ends.
func SweepAlways(t *testing.T) {
	sweepIf(t, func(s *search, _ bool) bool { return s.work >= s.nextSweeps })
}

// SweepAndStop ends each search after one turn of zones, so that its bound rests on them.
func SweepAndStop(t *testing.T) {
	sweepIf(t, func(s *search, _ bool) bool {
		s.work += 1e9 // A turn is a share of this.
		s.Budget = 1
		return true
	})
}

func sweepIf(t *testing.T, rule func(*search, bool) bool) {
	usual := isWorthSweeping
	isWorthSweeping = rule
	t.Cleanup(func() { isWorthSweeping = usual })
}
