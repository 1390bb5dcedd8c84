package rmaopt

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// gracePeriod is how long past its end a run may go on to have any answer at all.
const gracePeriod = 500 * time.Millisecond

// run is one call of the library, with its options and limits.
type run struct {
	Options
	// search ends at the limit, and grace one grace period later.
	search, grace context.Context
	began         time.Time
	stop          func()
	// work, if positive, ends each branch and cut after about so much.
	work branchcut.Work
}

func begin(ctx context.Context, options Options) (*run, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	r := &run{Options: options, search: ctx, began: time.Now()}
	endSearch := func() {}
	if options.TimeLimit > 0 {
		r.search, endSearch = context.WithTimeout(ctx, options.TimeLimit)
	}
	grace, endGrace := context.WithCancel(context.WithoutCancel(ctx))
	unwatch := context.AfterFunc(r.search, func() { time.AfterFunc(gracePeriod, endGrace) })
	r.grace = grace
	r.stop = func() {
		unwatch()
		endSearch()
		endGrace()
	}
	return r, nil
}

// share returns a run that has one of so many equal shares of the time that is left, and the function
// that releases it. It keeps the grace period of the whole.
func (r *run) share(among int) (*run, func()) {
	part := *r
	deadline, limited := r.search.Deadline()
	if !limited || among <= 1 {
		return &part, func() {}
	}
	var release func()
	part.search, release = context.WithTimeout(r.search, time.Until(deadline)/time.Duration(among))
	return &part, release
}

// explain gives an error that comes from the end of either context the cause that the caller knows.
func (r *run) explain(err error) error {
	if r.cutShort(err) {
		return fmt.Errorf("stopped before there was an answer: %w", r.search.Err())
	}
	return err
}

// cutShort says that an error comes from the end of either context.
func (r *run) cutShort(err error) bool { return isStop(err) && r.search.Err() != nil }

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// quick returns a run of the heuristic with the same limits.
func (r *run) quick() *run {
	quick := *r
	quick.Method = Heuristic
	quick.Progress = nil
	quick.Certificate = false
	return &quick
}

// attempt is the answer of a method before it is verified.
type attempt[T any] struct {
	chosen []T
	// bound is in units of the scale.
	bound       int64
	scale       price.Scale
	method      string
	certificate *model.Certificate
	// partial says that the certificate may prove less than the bound.
	partial bool
	work    branchcut.Work

	// none says that no answer within the limits was found, and impossible that there is none.
	none, impossible bool
	// fewestWeakPoints is the bound on them for a budget.
	fewestWeakPoints int
}

// conclude gives the outcome of an answer that pays these prices. Stopped is
// the error of the search's context at the moment when the method returned.
func conclude[T any](r *run, a attempt[T], paid []float64, stopped error) (model.Outcome, error) {
	outcome := a.scale.Outcome(paid, a.bound)
	outcome.Method = a.method
	switch {
	case outcome.LowerBound > outcome.Cost:
		return outcome, fmt.Errorf("the method %s claims the bound %v, but an answer costs %v",
			a.method, outcome.LowerBound, outcome.Cost)
	case outcome.Status == model.Optimal:
	case stopped != nil:
		outcome.Limit = limitOf(stopped)
	case r.Method == Heuristic || r.Method == Greedy:
	case outcome.Gap() <= r.Gap*(1+1e-9):
		outcome.Limit = model.LimitGap
	default:
		outcome.Limit = model.LimitPrecision
	}
	return outcome, nil
}

func limitOf(stopped error) model.Limit {
	if errors.Is(stopped, context.DeadlineExceeded) {
		return model.LimitTime
	}
	return model.LimitInterrupt
}

// unverified is the error for an answer that the verifier refuses. It does not
// wrap the verifier's error, because the input is not to blame.
func unverified(method string, reason any) error {
	return fmt.Errorf("the answer of the method %s failed verification and is withheld: %v",
		method, reason)
}

// searchOptions are the options of the branch and cut for this run.
func (r *run) searchOptions(scale price.Scale) branchcut.Options {
	options := branchcut.Options{Backend: r.Solver, Gap: r.Gap, Budget: r.work, Parallel: r.Threads > 1}
	if r.Method == Heuristic {
		options.Backend = nil
	}
	if r.Progress != nil {
		last := [2]int64{-1, -1}
		options.Round = func(cost, bound int64) {
			if now := [2]int64{cost, bound}; now != last {
				last = now
				r.Progress(Progress{
					Cost:       scale.Price(cost),
					LowerBound: scale.Price(bound),
					Elapsed:    time.Since(r.began),
				})
			}
		}
	}
	return options
}

// searchName is the method in the result of a branch and cut with those options.
func (r *run) searchName(byDP bool) string {
	switch {
	case r.Method == Heuristic:
		return string(Heuristic)
	case byDP:
		return string(Cuts) + "+dreyfus-wagner"
	default:
		return string(Cuts)
	}
}
