package branchcut

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/parallel"
)

// A zero-half cut adds some rows, and −x[a] ≥ −1 for each arc of a capped set C. It halves the
// sum Σ w[a]·x[a] ≥ b and rounds up, which is valid because x is whole and not negative:
//
//	Σ ⌈w[a]/2⌉·x[a] ≥ ⌈b/2⌉.
//
// C holds the arcs above one half whose coefficient would be odd. If b is odd, the point
// violates the cut by half of
//
//	margin = 1 − (slack of the rows) − Σ{min(x[a], 1 − x[a]) : the rows' sum is odd at a}.
//
// parity.go looks for sums with a positive margin.

const (
	// eliminations is the number of random orders that a round tries, and orderNoise how much
	// they differ.
	eliminations = 4
	orderNoise   = 0.1
	// leastMargin is the margin that a cut needs, and mostSlack the slack that a row in it may have.
	leastMargin = 0.1
	mostSlack   = 0.6
	// mostMembers keeps the cuts sparse.
	mostMembers = 40
)

// parity is a sum of LP rows, modulo 2.
type parity struct {
	members []int32
	// columns are the fractional columns with an odd coefficient.
	columns []int32
	odd     bool
	slack   float64
}

// combination is a sum of LP rows whose cut is violated by half of margin.
type combination struct {
	members []int32
	margin  float64
}

// zeroHalfRows returns violated zero-half cuts, short and with little overlap.
func (s *search) zeroHalfRows(ctx context.Context) (rows []*row) {
	system, distance := s.paritySystem()
	found := make([][]combination, eliminations)
	parallel.Each(s.Parallel && len(system) > 500, len(found), func(try int) {
		rng := rand.New(rand.NewPCG(uint64(s.rounds), uint64(try)))
		found[try] = eliminate(ctx, slices.Clone(system), distance, rng)
	})
	s.work += Work(2000 * len(system) * len(found))
	all := slices.Concat(found...)
	quality := func(c combination) float64 { return c.margin * c.margin / float64(len(c.members)+2) }
	slices.SortStableFunc(all, func(a, b combination) int { return cmp.Compare(quality(b), quality(a)) })
	uses := make([]int, len(s.lp.rows))
	for _, c := range all {
		overlap := 0
		for _, i := range c.members {
			overlap += uses[i]
		}
		if overlap >= len(c.members) {
			continue
		}
		for _, i := range c.members {
			uses[i]++
		}
		rows = append(rows, s.halve(c.members))
	}
	return rows
}

// paritySystem reduces the nearly tight rows modulo 2. Distance has min(x, 1 − x) for each column.
func (s *search) paritySystem() (system []parity, distance []float64) {
	for _, arc := range s.lp.columns {
		distance = append(distance, min(s.values[arc], 1-s.values[arc]))
	}
	for i, r := range s.lp.rows {
		p := parity{odd: r.rhs%2 == 1, slack: max(r.activity-float64(r.rhs), 0)}
		if p.slack > mostSlack || r.rhs > 1<<16 || r.isLimit {
			continue
		}
		for _, arc := range r.oddSupport {
			p.odd = p.odd != isCapped(s.values[arc])
			if s.values[arc] < 1 {
				p.columns = append(p.columns, s.lp.columnOf[arc])
			}
		}
		if len(p.columns) > 0 || p.odd {
			p.members = []int32{int32(i)}
			slices.Sort(p.columns)
			system = append(system, p)
		}
	}
	return system, distance
}

func isCapped(value float64) bool { return value > 0.5+integralityTolerance }

// halve returns the zero-half cut of some rows of the LP.
func (s *search) halve(members []int32) *row {
	r := &row{}
	var terms []*sparse
	var high []int32
	for _, i := range members {
		parent := s.lp.rows[i]
		terms = append(terms, &parent.sparse)
		r.rhs += parent.rhs
		for _, arc := range parent.oddSupport {
			if isCapped(s.values[arc]) {
				high = append(high, arc)
			}
		}
		if s.keepsOrigins() {
			r.parents = append(r.parents, parent)
		}
	}
	// An arc is capped if it is odd in an odd number of the rows.
	slices.Sort(high)
	for _, arc := range high {
		if last := len(r.capped) - 1; last >= 0 && r.capped[last] == arc {
			r.capped = r.capped[:last]
		} else {
			r.capped = append(r.capped, arc)
		}
	}
	r.rhs = (r.rhs - int32(len(r.capped)) + 1) / 2
	r.sparse = s.expand().halfSum(terms, r.capped)
	return r
}
