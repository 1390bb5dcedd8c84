package rmaopt

import (
	"fmt"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
)

// confirm checks a bound that is only the word of a caller's own back end.
// Again solves the same problem with other options, under the run's context.
func (r *run) confirm(outcome *model.Outcome, again func(Options) (model.Outcome, error)) error {
	takesItsWord := r.Method == Flow || r.Method == Summed || r.Method == CoverMILP
	// With a budget, solveWithinByModel has confirmed both bounds.
	if !takesItsWord || r.trustsBackend() || r.Budget.Given || outcome.LowerBound == 0 {
		return nil
	}
	options := Options{Requirement: r.Requirement, Solver: r.Solver, Gap: r.Gap, Threads: r.Threads}
	own, err := again(options)
	switch {
	case r.cutShort(err):
		own.Limit = limitOf(r.search.Err())
	case err != nil:
		return err
	case own.Cost < outcome.LowerBound:
		return fmt.Errorf("the back end claims the bound %v, but an answer costs %v",
			outcome.LowerBound, own.Cost)
	}
	if own.LowerBound < outcome.LowerBound {
		outcome.Status = model.Feasible
		outcome.LowerBound = own.LowerBound
		outcome.Limit = own.Limit
	}
	return nil
}

// trustsBackend says that the back end is built in.
func (r *run) trustsBackend() bool { return r.Solver == highs.New() || r.Solver == lpsolve.New() }

func digraphOutcome(result *model.DigraphResult, err error) (model.Outcome, error) {
	if err != nil {
		return model.Outcome{}, err
	}
	return result.Outcome, nil
}
