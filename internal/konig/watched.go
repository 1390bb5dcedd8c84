package konig

import (
	"context"
	"maps"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// A cut that needs δ portions with no loss has one to spare, or else all that is bought across it is
// weak. The rows of single losses say so too, but many small fractions get round them. So for a set
// S of watched losses, and h at least the portions that one of them can take,
//
//	δ·w·x(offers that a loss of S takes) + (δ + 1)·w·x(other offers) + h·z(S) ≥ δ·(δ + 1).
//
// This is the row of one further loss (rule.go) if S holds every loss and no z is 1. It is most
// violated if S holds the losses with h·z ≤ w·x.

// fewWatched is the most losses across a cut for which those that take nothing from the point are
// watched too.
const fewWatched = 64

// tryWatched keeps that row if a fractional point violates it. At a whole one the others are enough.
func (s *rowSearch) tryWatched() {
	if s.support.whole || s.deficit <= 0 {
		return
	}
	c := candidate{}
	c.oracle, c.deficit, c.further = s.oracle, int32(s.deficit), 1
	heaviest := min(s.scenario.HeaviestEdge(), c.deficit)
	c.divisor = heaviest
	c.scale = c.portions()
	if int(c.scale)*int(c.scale+1) > largestScaledRHS {
		return
	}
	// With that divisor each offer gives one portion.
	weight := int32(1)
	if s.Fail != model.FailEdge {
		weight = min(c.portions(), int32(len(s.needy)))
	}
	shares := s.sharesByLoss()
	activity := 0.0
	for _, t := range s.variable {
		activity += float64(c.scale+1) * t.share
	}
	for _, name := range sortedNames(shares) {
		if waived := float64(weight) * s.support.waived[name]; waived <= shares[name] {
			c.watched = append(c.watched, name)
			activity += waived - shares[name]
		}
	}
	c.violation = (float64(c.rhs()) - activity) / float64(c.scale)
	if c.violation <= leastViolation || c.watched == nil {
		return
	}
	s.best = c
	cut := s.cut()
	s.best = candidate{}
	for _, name := range c.watched {
		cut.Waivers = append(cut.Waivers, branchcut.Waiver{Name: name, Weight: weight})
	}
	s.kept = append(s.kept, cut)
}

// sharesByLoss returns how much of the point's offers across the cut each loss takes.
func (s *rowSearch) sharesByLoss() map[model.Variable]float64 {
	shares := map[model.Variable]float64{}
	s.inside.Reset(s.needy)
	for _, t := range s.terms {
		if t.needy == model.None {
			s.inside.Add(t.supplier)
		}
	}
	for _, v := range s.needy {
		for _, supplier := range s.offered.Of(v) {
			if tail, head := ends(supplier, v); !s.inside.Has(supplier) && !s.isSafe(tail, head) {
				shares[s.threatTo(tail, head)] = 0
			}
		}
		s.work += 20 * s.offered.Degree(v)
		if len(shares) > fewWatched {
			clear(shares)
			break
		}
	}
	for _, t := range s.variable {
		if tail, head := ends(t.supplier, t.needy); !s.isSafe(tail, head) {
			shares[s.threatTo(tail, head)] += t.share
		}
	}
	s.work += 50 * len(shares)
	return shares
}

func sortedNames(shares map[model.Variable]float64) []model.Variable {
	return slices.SortedFunc(maps.Keys(shares), comparePairs)
}

// findUnwatched looks for such rows among the cuts that have less than one unit to spare.
func (s *separation) findUnwatched(ctx context.Context, net *mincut.Network) {
	known := map[uint64]bool{}
	wanted := mincut.Connectivity{Pairs: s.servedPairs(), Units: 1, TwoThreads: s.twoThreads}
	if wanted.Pairs == nil {
		wanted.Pairs = s.loadedPairs()
	}
	watchedRows := func(side mincut.Side) []branchcut.Cut {
		return s.rowsOf(s.crossingOf(s.orient(side)), (*rowSearch).tryWatched)
	}
	wanted.Useful = func(side mincut.Side) bool {
		key := side.Fingerprint()
		isNew := !known[key]
		known[key] = true
		return isNew && len(watchedRows(side)) > 0
	}
	sides, scanned := net.Separate(ctx, wanted)
	s.work += 6 * scanned
	for _, side := range sides {
		s.cuts = append(s.cuts, watchedRows(side)...)
	}
}
