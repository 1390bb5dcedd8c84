package rmaopt

import (
	"math"
	"time"

	"github.com/rmaopt/rmaopt/internal/branchcut"
)

// For a budget B, the fewest weak points lie between a proved bound and the best known plan. A try at
// w in between is a search for C(w) that is cut off above B. It ends in one of three ways:
//
//	refuted    its bound is above B, so the answer is above w
//	found      it has a plan within B, so the answer is at most w
//	undecided  its work is spent
//
// The tries far from the answer are quick, and those next to it are as hard as the problem. So each
// sweep bisects from both ends as far as a fixed amount of work allows, and the next has twice as much.

// firstWork is that of a try in the first sweep, beside some for each edge and offer.
const (
	firstWork   branchcut.Work = 100_000_000
	workPerPair branchcut.Work = 20_000
)

// optimise searches until both bounds are met, or an option or the context says to stop. There is a
// plan within the budget.
func (p *planner) optimise(budget float64) error {
	work := firstWork + workPerPair*branchcut.Work(len(p.in.Edges)+len(p.in.Offers))
	for p.search.Err() == nil {
		fewest, best := p.standing(budget)
		if float64(best-fewest) <= p.Gap*float64(best) {
			break
		}
		s := sweep{planner: p, budget: budget, work: work, undecided: map[int]bool{}}
		if err := s.run(); err != nil {
			return err
		}
		if !s.ranOut {
			break
		}
		work *= 2
	}
	return p.cheapen(budget)
}

// standing returns the proved bound on the weak points within a budget, and those of the best plan.
func (p *planner) standing(budget float64) (fewest, best int) {
	fewest, _ = p.fewestWithin(budget)
	return fewest, len(p.bestWithin(budget).weak)
}

// isSettled says that both bounds for a budget are as close as the options ask.
func (p *planner) isSettled(budget float64) bool {
	fewest, best := p.standing(budget)
	return float64(best-fewest) <= p.Gap*float64(best) && p.costGap(budget) <= p.Gap
}

// costGap is the gap in cost of the best known plan within a budget.
func (p *planner) costGap(budget float64) float64 {
	best := p.bestWithin(budget)
	known := p.cheapestWith(len(best.weak))
	return known.scale.Outcome(best.paid, known.bound).Gap()
}

// cheapen finds the cheapest plan with no more weak points than the best within the budget.
func (p *planner) cheapen(budget float64) error {
	best := p.bestWithin(budget)
	hasTime := p.search.Err() == nil
	if !hasTime || p.costGap(budget) <= p.Gap {
		return nil
	}
	_, err := p.try(len(best.weak), budget, func(sub *augmentation) {
		sub.Start = best.edges
		if p.Progress != nil {
			sub.Progress = func(now Progress) { p.report(budget, now) }
		}
	})
	return err
}

// try searches for C(weakPoints), as far as it is within the budget, and notes what it learns.
func (p *planner) try(weakPoints int, budget float64,
	adjust func(*augmentation)) (spent branchcut.Work, err error) {
	sub, err := p.subproblem(p.protectable, 1)
	if err != nil {
		return 0, err
	}
	sub.cutoff = &budget
	if avoidable := weakPoints - len(p.unavoidable); avoidable > 0 {
		sub.weakPoints, sub.pool, sub.scenarios = avoidable, &p.pool, p.scenarios
	}
	adjust(sub)
	found, err := sub.runMethod()
	if p.cutShort(err) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	p.bounds = append(p.bounds, costBound{weakPoints, found})
	switch {
	case found.none:
	case sub.weakPoints == 0:
		p.addPlan(found, p.unavoidable)
	default:
		p.countAndAdd(found)
	}
	if p.Progress != nil {
		best := p.bestWithin(budget)
		known := p.cheapestWith(len(best.weak))
		outcome := known.scale.Outcome(best.paid, known.bound)
		p.report(budget, Progress{Cost: outcome.Cost, LowerBound: outcome.LowerBound})
	}
	return found.work, nil
}

func (p *planner) report(budget float64, now Progress) {
	now.WeakPointsBound, now.WeakPoints = p.standing(budget)
	now.Elapsed = time.Since(p.began)
	p.Progress(now)
}

// sweep is one round of tries with the same work.
type sweep struct {
	*planner
	budget    float64
	work      branchcut.Work
	undecided map[int]bool
	// ranOut says that more work might have decided some try.
	ranOut bool
}

// run bisects the open range twice, in turns. After an undecided try, one bisection goes on above it, for a
// better plan, and the other below it, for a better bound.
func (s *sweep) run() error {
	floor, ceiling := 0, math.MaxInt
	for open := true; open && s.search.Err() == nil; {
		open = false
		for _, upward := range []bool{true, false} {
			first, best := s.standing(s.budget)
			last := best - 1
			if upward {
				first = max(first, floor)
			} else {
				last = min(last, ceiling)
			}
			if first > last {
				continue
			}
			open = true
			middle := (first + last) / 2
			if err := s.decide(middle); err != nil {
				return err
			}
			switch {
			case !s.undecided[middle]:
			case upward:
				floor = middle + 1
			default:
				ceiling = middle - 1
			}
		}
	}
	return nil
}

// decide tries a number of weak points, unless this sweep has done so.
func (s *sweep) decide(weakPoints int) error {
	if s.undecided[weakPoints] {
		return nil
	}
	fewest, best := s.standing(s.budget)
	isLast := best-fewest == 1 && weakPoints > len(s.unavoidable)
	spent, err := s.try(weakPoints, s.budget, func(sub *augmentation) {
		// The last try needs an answer, and a plan that it finds is the best but for its cost.
		if !isLast {
			sub.work = s.work
		}
		// With waivers any plan within the cutoff will do. Without, the search may know no cutoff.
		sub.Gap = 0
		if !isLast && sub.weakPoints > 0 {
			sub.Gap = 1
		}
	})
	fewest, best = s.standing(s.budget)
	if fewest <= weakPoints && weakPoints < best {
		s.undecided[weakPoints] = true
		s.ranOut = s.ranOut || !isLast && spent > s.work
	}
	return err
}
