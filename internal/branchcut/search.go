package branchcut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// The search keeps one invariant: each solution that is cheaper than the incumbent lies in an open
// leaf of the tree, and costs at least the bound of that leaf. Therefore
//
//	lowerBound() ≤ optimum ≤ upperBound
//
// at all times, and the search may stop after any round.

// search is the state of one run. Its copy of the problem has the current arcs and incumbent.
type search struct {
	Problem
	Options

	// upperBound is the cost of the incumbent, or the cutoff while there is none.
	upperBound int64
	work       Work

	// live are the arcs that the root has not excluded. Only limits need entries for others.
	live []int32
	// maxCost is the largest cost of a live or unlisted arc.
	maxCost int64
	// setting, values and reduced have an entry for each arc, at the current node.
	setting []setting
	values  []float64
	reduced []int64

	lp relaxation
	// pending are the rows that enter the LP next.
	pending []*row
	// pool has rows that have left the LP, oldest first.
	pool     []*row
	expander *Expander
	// listed and vertexArcs serve the pricing of unlisted arcs.
	listed     map[[2]int32]struct{}
	vertexArcs *Expander

	limits
	tree
	primal primal
	rounds int
	// flatRounds counts the LPs since the value last rose, and breaches those that broke their own rows.
	flatRounds, breaches int
	// lastRise is the value to which it last rose at this node.
	lastRise float64

	// zeroHalfStalled says that zero-half cuts are given up. Until then, nextJudgement is the
	// round at which they are next questioned.
	zeroHalfStalled bool
	nextJudgement   int
	// cutsAreFew says that the oracle found few in the last round.
	cutsAreFew bool

	// rootDuals are those of the last LP at the root.
	rootDuals multipliers
	sweeps    sweeps
	// isPart says that the search is that of a zone or a region. It branches early, unless it stays
	// at its root.
	isPart, staysAtRoot bool
}

// Solve searches until the bound meets the cost, an option says to stop, or the
// context ends, and returns the best that it has. An error is the back end's.
func Solve(ctx context.Context, problem Problem, options Options) (Result, error) {
	s := newSearch(problem, options)
	defer s.lp.close()
	err := s.run(ctx)
	s.dismissPrimal(ctx.Err() != nil)
	result := Result{
		Arcs: s.Arcs, Chosen: s.Incumbent, Cost: s.upperBound, Bound: s.lowerBound(), Work: s.work,
	}
	if s.KeepLP {
		result.Cuts, result.Core = s.lastLP()
	}
	if s.Prove {
		result.Proof = s.proof(result.Bound)
	}
	return result, err
}

func newSearch(problem Problem, options Options) *search {
	count := problem.Arcs.Len()
	s := &search{
		Problem: problem,
		Options: options,
		live:    graph.Sequence(0, count),
		setting: make([]setting, count),
		values:  make([]float64, count),
		reduced: make([]int64, count),
		limits:  limits{isWaiver: make([]bool, count)},
		lp:      relaxation{columnOf: graph.Filled(count, int32(absent))},
	}
	s.updateIncumbent(problem.Incumbent)
	if s.Cutoff > 0 && (s.Incumbent == nil || s.upperBound >= s.Cutoff) {
		s.Incumbent = nil
		s.upperBound = s.Cutoff
	}
	s.lp.discount = s.discount()
	s.root = &node{}
	s.current = s.root
	if problem.Unlisted != nil {
		s.listed = make(map[[2]int32]struct{}, count)
		for arc, tail := range s.Arcs.Tail {
			s.listed[[2]int32{tail, s.Arcs.Head[arc]}] = struct{}{}
		}
	}
	s.findMaxCost()
	return s
}

func (s *search) findMaxCost() {
	s.maxCost = 0
	if s.Unlisted != nil {
		s.maxCost = s.Unlisted.Cost
	}
	for _, arc := range s.live {
		s.maxCost = max(s.maxCost, s.Arcs.Cost[arc])
	}
}

func (s *search) run(ctx context.Context) error {
	s.start(ctx)
	if s.Backend == nil {
		return nil
	}
	return s.resume(ctx)
}

// resume runs rounds until the search must stop.
func (s *search) resume(ctx context.Context) error {
	for s.current != nil {
		s.reportBounds()
		if s.mustStop(ctx) {
			break
		}
		if err := s.openLP(); err != nil {
			return err
		}
		if err := s.step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// openLP gives the LP its first columns, the core and the incumbent, unless it has been opened.
func (s *search) openLP() error {
	if s.lp.program != nil {
		return nil
	}
	if err := s.lp.open(s.Backend, s.maxCost, s.penalty()); err != nil {
		return err
	}
	columns := slices.Concat(s.Core, s.Incumbent)
	columns = slices.DeleteFunc(columns, s.isExcluded)
	return s.lp.addColumns(columns, s.Arcs.Cost)
}

func (s *search) isExcluded(arc int32) bool { return s.setting[arc] == excluded }

// start takes the first bound from the problem's own duals.
func (s *search) start(ctx context.Context) {
	s.writeLimits()
	seen := map[uint64]bool{}
	for _, cut := range s.Cuts {
		r := s.cutRow(cut)
		// A repeated row would never have slack, and so never leave. One with a dual must stay.
		if key := r.fingerprint(); !seen[key] || s.Duals != nil {
			seen[key] = true
			s.pending = append(s.pending, r)
		}
	}
	if s.Duals == nil {
		s.Duals = s.greedyDuals(s.pending)
	}
	m := s.toFixedPoint(s.pending, s.Duals)
	if s.Unlisted != nil {
		s.fitUnlisted(m)
	}
	s.pending = append(s.pending, s.limitRows...)
	s.boundAndFix(ctx, m)
}

func (s *search) reportBounds() {
	if s.Round != nil && s.hasIncumbent() {
		s.Round(s.upperBound, s.lowerBound())
	}
}

// mustStop says that the gap is small enough, the budget is spent, or the context has ended.
func (s *search) mustStop(ctx context.Context) bool {
	gap := s.upperBound - s.lowerBound()
	closeEnough := gap == 0 || s.hasIncumbent() && float64(gap) <= s.Gap*float64(s.upperBound)
	overBudget := s.Budget > 0 && s.work > s.Budget
	return closeEnough || overBudget || ctx.Err() != nil
}

func (s *search) expand() *Expander {
	if s.expander == nil {
		s.expander = NewExpander(s.Vertices, s.Arcs, s.purchases(s.live))
	}
	return s.expander
}

func (s *search) cutRow(cut Cut) *row {
	if cut.Losable != nil {
		return s.losableRow(cut)
	}
	r := s.expand().cutRow(cut)
	s.work += Work(20*len(cut.Set) + 5*len(r.arcs))
	for _, waiver := range cut.Waivers {
		s.addWaiver(r, waiver)
	}
	if !s.keepsOrigins() {
		r.cut = Cut{}
	}
	return r
}

// keepsOrigins says whether rows must remember what they were made from.
func (s *search) keepsOrigins() bool { return s.Prove || s.KeepLP || s.Unlisted != nil }

// forgetExcluded takes the arcs that the root has excluded out of all lists.
func (s *search) forgetExcluded() {
	isLive := func(arc int32) bool { return s.setting[arc] != excluded }
	s.live = slices.DeleteFunc(s.live, s.isExcluded)
	for _, r := range slices.Concat(s.lp.rows, s.pending, s.pool) {
		// The current point may still have such an arc, and a limit must see it.
		if !r.isLimit {
			r.keep(isLive)
		}
	}
	s.expander = nil
	s.findMaxCost()
}

// addArc appends an arc that no row has an entry for yet.
func (s *search) addArc(tail, head int32, cost, reduced int64) int32 {
	arc := s.Arcs.Add(tail, head, cost)
	s.live = append(s.live, arc)
	s.setting = append(s.setting, free)
	s.values = append(s.values, 0)
	s.reduced = append(s.reduced, reduced)
	s.isWaiver = append(s.isWaiver, false)
	s.lp.columnOf = append(s.lp.columnOf, absent)
	return arc
}

// lastLP returns the cuts and the arcs that the LP has, for a later search to start from.
func (s *search) lastLP() (cuts []Cut, core []int32) {
	for _, r := range slices.Concat(s.lp.rows, s.pending) {
		if r.parents == nil && !r.isLimit {
			cuts = append(cuts, r.cut)
		}
	}
	return cuts, s.purchases(s.lp.columns)
}

func (s *search) hasIncumbent() bool { return s.Incumbent != nil || s.Cutoff == 0 }

// improves says that a solution is cheaper than the incumbent.
func (s *search) improves(solution []int32) bool { return s.Arcs.Total(solution) < s.upperBound }

func (s *search) updateIncumbent(solution []int32) {
	s.Incumbent = solution
	s.upperBound = max(s.Arcs.Total(solution)-s.tolerance, 0)
}
