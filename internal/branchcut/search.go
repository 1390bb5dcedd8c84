package branchcut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// search is the state of one run.
type search struct {
	Problem
	Options

	best []int32
	cost int64
	work Work

	// live are the arcs that the root has not excluded. Rows have entries for no others.
	live    []int32
	dearest int64
	// setting, values and reduced have an entry for each arc, at the current node.
	setting []setting
	values  []float64
	reduced []int64

	lp relaxation
	// pending are the rows that enter the LP next.
	pending  []*row
	expander *expander
	// listed and probes serve the pricing of unlisted arcs.
	listed map[[2]int32]struct{}
	probes *expander

	tree
	primal primal
	rounds int
	// flatRounds counts the LPs since the value last rose, and breaches those that broke their own rows.
	flatRounds, breaches int

	zeroHalfStalled bool
	nextJudgement   int
}

// Solve searches until the bound meets the cost, an option says to stop, or the
// context ends, and returns the best that it has. An error is the back end's.
func Solve(ctx context.Context, problem Problem, options Options) (Result, error) {
	s := newSearch(problem, options)
	defer s.lp.close()
	err := s.run(ctx)
	s.dismissPrimal(ctx.Err() != nil)
	result := Result{Arcs: s.Arcs, Chosen: s.best, Cost: s.cost, Bound: s.lowerBound(), Work: s.work}
	if s.Prove {
		result.Proof = s.proof(result.Bound)
	}
	return result, err
}

func newSearch(problem Problem, options Options) *search {
	count := problem.Arcs.Len()
	s := &search{
		Problem: problem, Options: options,
		best: problem.Incumbent, cost: problem.Arcs.Total(problem.Incumbent),
		live:    graph.Sequence(0, count),
		setting: make([]setting, count), values: make([]float64, count), reduced: make([]int64, count),
		lp: relaxation{columnOf: graph.Filled(count, int32(absent))},
	}
	s.root = &node{}
	s.current = s.root
	if problem.Unlisted != nil {
		s.listed = make(map[[2]int32]struct{}, count)
		for arc, tail := range s.Arcs.Tail {
			s.listed[[2]int32{tail, s.Arcs.Head[arc]}] = struct{}{}
		}
	}
	s.findDearest()
	return s
}

func (s *search) findDearest() {
	s.dearest = 0
	if s.Unlisted != nil {
		s.dearest = s.Unlisted.Cost
	}
	for _, arc := range s.live {
		s.dearest = max(s.dearest, s.Arcs.Cost[arc])
	}
}

func (s *search) run(ctx context.Context) error {
	s.start(ctx)
	if s.Backend == nil || s.finished(ctx) {
		return nil
	}
	if err := s.lp.open(s.Backend, s.dearest); err != nil {
		return err
	}
	core := slices.DeleteFunc(slices.Concat(s.Core, s.best), func(arc int32) bool { return s.setting[arc] == excluded })
	if err := s.lp.addColumns(core, s.Arcs.Cost); err != nil {
		return err
	}
	for s.current != nil && !s.finished(ctx) {
		if err := s.step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// start takes the first bound from the problem's own duals.
func (s *search) start(ctx context.Context) {
	for _, cut := range s.Cuts {
		s.pending = append(s.pending, s.cutRow(cut))
	}
	if s.Duals == nil {
		s.Duals = s.greedyDuals(s.pending)
	}
	m := s.round(s.pending, s.Duals)
	if s.Unlisted != nil {
		s.fitUnlisted(m)
	}
	s.learn(ctx, m)
}

// finished tells the caller how the search stands, and whether it is over.
func (s *search) finished(ctx context.Context) bool {
	bound := s.lowerBound()
	if s.Round != nil {
		s.Round(s.cost, bound)
	}
	return float64(s.cost-bound) <= s.Gap*float64(s.cost) || s.Budget > 0 && s.work > s.Budget || ctx.Err() != nil
}

func (s *search) expand() *expander {
	if s.expander == nil {
		s.expander = newExpander(s.Vertices, s.Arcs, s.Safe, s.live)
	}
	return s.expander
}

func (s *search) cutRow(cut Cut) *row {
	if cut.Losable != nil {
		return s.fragileRow(cut)
	}
	r := s.expand().cutRow(cut)
	s.work += Work(20*len(cut.Set) + 5*len(r.arcs))
	if !s.keepsOrigins() {
		r.cut = Cut{}
	}
	return r
}

// keepsOrigins says whether rows must remember what they were made from.
func (s *search) keepsOrigins() bool { return s.Prove || s.Unlisted != nil }

// learn raises the bound of the current node and fixes arcs by the multipliers.
func (s *search) learn(ctx context.Context, m multipliers) *evaluation {
	e := s.evaluate(m)
	if s.Unlisted != nil {
		s.priceUnlisted(ctx, e)
	}
	n := s.current
	if bound := e.bound(); bound > n.bound {
		n.bound = bound
		if s.Prove {
			n.strongest = &e.multipliers
		}
	}
	if n.bound >= s.cost {
		return e
	}
	fixings := s.fixings(e)
	for _, f := range fixings {
		s.setting[f.arc] = f.to
	}
	if len(fixings) > 0 && s.Prove {
		n.steps = append(n.steps, &e.multipliers)
	}
	if n != s.root {
		n.fixings = append(n.fixings, fixings...)
	} else if len(fixings) > 0 {
		s.forgetExcluded()
	}
	return e
}

// forgetExcluded takes the arcs that the root has excluded out of all lists.
func (s *search) forgetExcluded() {
	isLive := func(arc int32) bool { return s.setting[arc] != excluded }
	s.live = slices.DeleteFunc(s.live, func(arc int32) bool { return !isLive(arc) })
	for _, r := range slices.Concat(s.lp.rows, s.pending) {
		r.keep(isLive)
	}
	s.expander = nil
	s.findDearest()
}

// offer keeps a solution if it is the cheapest so far.
func (s *search) offer(solution []int32) bool {
	cost := s.Arcs.Total(solution)
	if cost >= s.cost {
		return false
	}
	s.best, s.cost = solution, cost
	return true
}
