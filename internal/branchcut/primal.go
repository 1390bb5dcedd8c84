package branchcut

import (
	"cmp"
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
	// The oracle's local search gets one part in so many of the work so far.
	spareShare        = 8
	shareWithoutDives = 2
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
	// diving says that the run has a dive or stands in for one, and hasDived that such a run has ended.
	diving, hasDived bool
	// stitched is nil, or guides the next run in place of a dive.
	stitched *Point
	// rounding is what the oracle's heuristic last took when it had no work to spare.
	rounding Work
}

// report says that a run takes at least so much work, and what it has by then.
type report struct {
	work     Work
	solution []int32
	rounding Work
}

// plan is what a run does, in this order. The dive and the regions may be nil.
type plan struct {
	dive *dive
	// guide and spare are the point and the work for the oracle's heuristic. A dive leaves its own point.
	guide   Point
	spare   Work
	regions *regions
}

func (s *search) planRun(point Point) plan {
	p := &s.primal
	next := plan{guide: point, spare: s.work / spareShare}
	switch {
	case s.Nested:
	case s.SkipsDives:
		next.spare = s.work / shareWithoutDives
	case !s.hasLevelledOff():
	case p.stitched != nil:
		next.regions = s.newRegions()
		next.guide = *p.stitched
		p.stitched = nil
	default:
		next.regions = s.newRegions()
		style := carefulDive
		if next.regions != nil && !p.hasDived {
			style = hastyDive
		}
		next.dive = s.newDive(point, style)
	}
	return next
}

// startPrimal begins a run from the point, unless one is under way or they have been failing.
func (s *search) startPrimal(ctx context.Context, point Point) {
	p := &s.primal
	if p.next != nil || s.work < max(p.resume, headStart) {
		return
	}
	// Early points of a large problem round poorly, and its zones need the second thread.
	if p.began > 0 && s.isDivisible() && !s.hasLevelledOff() {
		return
	}
	next := s.planRun(point)
	run := primalRun{
		oracle: s.Oracle, arcs: point.Arcs, incumbent: s.Incumbent,
		rounding: cmp.Or(p.rounding, s.IncumbentWork),
	}
	ctx, p.cancel = context.WithCancel(ctx)
	p.began = s.work
	p.last = report{}
	p.diving = next.dive != nil || s.SkipsDives && s.hasLevelledOff()
	p.next, p.stop = parallel.Pull(s.Parallel, func(yield func(report) bool) {
		run.yield = yield
		run.follow(ctx, next)
	})
}

func (s *search) forgoHeuristics() { s.primal.resume = math.MaxInt64 }

// primalRun is one run of the heuristics. It shares nothing with the search.
type primalRun struct {
	oracle    Oracle
	arcs      Arcs
	incumbent []int32
	work      Work
	// rounding is about the work of the oracle's heuristic when it has none to spare.
	rounding Work
	yield    func(report) bool
	// dismissed says that the search wants no more reports.
	dismissed bool
}

func (r *primalRun) follow(ctx context.Context, p plan) {
	if p.dive != nil {
		p.guide = r.dive(ctx, p.dive, p.guide)
	}
	if ctx.Err() == nil {
		r.improve(ctx, p.guide, p.spare)
	}
	if p.regions != nil {
		r.improveRegions(ctx, p.regions)
	}
}

// report tells the search how the run stands.
func (r *primalRun) report(work Work, solution []int32) {
	if solution != nil && (r.incumbent == nil || r.arcs.Total(solution) < r.arcs.Total(r.incumbent)) {
		r.incumbent = solution
	}
	if !r.dismissed {
		r.dismissed = !r.yield(report{work, solution, r.rounding})
	}
}

// improve runs the oracle's heuristic. It first announces the work, so that the search need not wait.
func (r *primalRun) improve(ctx context.Context, point Point, spare Work) {
	r.report(r.work+max(spare, r.rounding), nil)
	if r.dismissed {
		return
	}
	solution, work := r.oracle.Improve(ctx, point, r.incumbent, spare)
	r.work += work
	if spare < r.rounding {
		r.rounding = work
	}
	r.report(r.work, solution)
}

// dive returns the last point of a dive. A long one rounds its points on the
// way, so that a time limit does not waste it.
func (r *primalRun) dive(ctx context.Context, d *dive, last Point) Point {
	var counted, sinceRounding Work
	for point, isSolution := range d.points(ctx) {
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
		if sinceRounding > roundingShare*r.rounding {
			r.improve(ctx, point, 0)
			sinceRounding = 0
		}
	}
	return last
}

// collectPrimal takes the solutions that are due.
func (s *search) collectPrimal() {
	p := &s.primal
	for p.next != nil && p.began+p.last.work <= s.work {
		if p.last.solution != nil && s.improves(p.last.solution) {
			s.updateIncumbent(p.last.solution)
			p.failures = -1 // The end of this run brings it to 0.
		}
		p.rounding = cmp.Or(p.last.rounding, p.rounding)
		latest, running := p.next()
		if !running {
			s.dismissPrimal(false)
			p.failures++
			p.hasDived = p.hasDived || p.diving
			// Without dives, a run at the root is a fresh chance each time.
			if !s.SkipsDives || s.current != s.root {
				p.resume = s.work + p.last.work*Work(p.failures)*3/2
			}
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
