package branchcut

import (
	"context"
	"math"

	"github.com/rmaopt/rmaopt/internal/parallel"
)

// The primal heuristics run beside the LPs. The search takes a solution over when it has done as
// much work as finding it took:
//
//	work of the search ≥ its work when the run began + work of the run until the solution.
//
// That does not depend on timing, so a search can be repeated, and with two threads neither waits
// long for the other.

const (
	// headStart is the work in which the LP alone finishes a small problem sooner than a
	// heuristic could help.
	headStart = 10_000_000
	// spareShare gives the oracle's local search one part in so many of the work so far.
	spareShare = 8
	// roundingShare gives the rounding of a dive's points one part in so many of its work.
	roundingShare = 12
)

// primal is what the search knows of its heuristics.
type primal struct {
	// next and stop are nil while nothing runs.
	next   func() (report, bool)
	stop   func() []report
	cancel context.CancelFunc
	last   report
	// began is the work of the search when the run started, and resume when the next one may.
	began, resume Work
	// failures counts the runs since the last one that found a cheaper solution.
	failures int
	// diving says that the run began with a dive, and hasDived that such a run has ended.
	diving, hasDived bool
}

// report says that a run takes at least so much work, and what it has by then.
type report struct {
	work     Work
	solution []int32
}

// startPrimal begins a run from the point, unless one is under way or they have been failing.
func (s *search) startPrimal(ctx context.Context, point Point) {
	p := &s.primal
	if p.next != nil || s.work < max(p.resume, headStart) {
		return
	}
	var d *search
	if !s.Nested && s.hasLevelledOff() {
		d = s.newDive(point)
	}
	incumbent := s.Incumbent
	spare := s.work / spareShare
	ctx, p.cancel = context.WithCancel(ctx)
	p.began = s.work
	p.last = report{}
	p.diving = d != nil
	p.next, p.stop = parallel.Pull(s.Parallel, func(yield func(report) bool) {
		run := primalRun{
			oracle: s.Oracle, arcs: point.Arcs, incumbent: incumbent,
			least: s.IncumbentWork, yield: yield,
		}
		if d != nil {
			point = run.dive(ctx, d, point)
		}
		if ctx.Err() == nil {
			run.improve(ctx, point, spare)
		}
	})
}

// primalRun is one run of the heuristics. It shares nothing with the search.
type primalRun struct {
	oracle    Oracle
	arcs      Arcs
	incumbent []int32
	work      Work
	// least is about the work of the oracle's heuristic when it has none to spare.
	least Work
	yield func(report) bool
	// dismissed says that the search wants no more reports.
	dismissed bool
}

// report tells the search how the run stands.
func (r *primalRun) report(work Work, solution []int32) {
	if solution != nil && (r.incumbent == nil || r.arcs.Total(solution) < r.arcs.Total(r.incumbent)) {
		r.incumbent = solution
	}
	if !r.dismissed {
		r.dismissed = !r.yield(report{work, solution})
	}
}

// improve runs the oracle's heuristic. It first announces the work, so that the search need not wait.
func (r *primalRun) improve(ctx context.Context, point Point, spare Work) {
	r.report(r.work+max(spare, r.least), nil)
	if r.dismissed {
		return
	}
	solution, work := r.oracle.Improve(ctx, point, r.incumbent, spare)
	r.work += work
	r.report(r.work, solution)
}

// dive returns the last point of a dive. A long one rounds its points on the
// way, so that a time limit does not waste it.
func (r *primalRun) dive(ctx context.Context, d *search, last Point) Point {
	var counted, sinceRounding Work
	for point, isSolution := range d.dive(ctx) {
		last = point
		added := d.work - counted
		counted = d.work
		r.work += added
		sinceRounding += added
		var solution []int32
		if isSolution {
			solution = point.Ones()
		}
		r.report(r.work, solution)
		if r.dismissed {
			break
		}
		if sinceRounding > roundingShare*r.least {
			r.improve(ctx, point, 0)
			sinceRounding = 0
		}
	}
	return last
}

// collectPrimal takes the solutions that are due.
func (s *search) collectPrimal() { s.collectUntil(s.work) }

// finishPrimal waits for the end of the run, and takes its solutions.
func (s *search) finishPrimal() { s.collectUntil(math.MaxInt64) }

func (s *search) collectUntil(work Work) {
	p := &s.primal
	for p.next != nil && p.began+p.last.work <= work {
		if p.last.solution != nil && s.improves(p.last.solution) {
			s.updateIncumbent(p.last.solution)
			p.failures = -1 // The end of this run brings it to 0.
		}
		latest, running := p.next()
		if !running {
			s.dismissPrimal(false)
			p.failures++
			p.hasDived = p.hasDived || p.diving
			p.resume = s.work + p.last.work*Work(p.failures)*3/2
		}
		p.last = latest
	}
}

// dismissPrimal ends the run. What it has found ahead of the search depends on
// timing, so that counts only in a search which was itself cut short.
func (s *search) dismissPrimal(cutShort bool) {
	p := &s.primal
	if p.next == nil {
		return
	}
	p.cancel()
	reports := append(p.stop(), p.last)
	for _, unread := range reports {
		if cutShort && unread.solution != nil && s.improves(unread.solution) {
			s.updateIncumbent(unread.solution)
		}
	}
	p.next, p.stop = nil, nil
}
