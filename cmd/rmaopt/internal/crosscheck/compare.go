// Package crosscheck tests solvers against each other: rmaopt's own methods on
// one instance, and someone else's program on many.
package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/verify"
)

// The statuses of a run that has no answer.
const (
	// Skipped means that the method does not apply, or that its back end is missing.
	Skipped model.Status = "skipped"
	// Stopped means that the time limit came first.
	Stopped model.Status = "stopped"
	// Failed means an error, or an answer that the verifier refuses.
	Failed model.Status = "error"
)

// Run is what one entrant found.
type Run struct {
	Method  string       `json:"method"`
	Backend string       `json:"solver,omitempty"`
	Status  model.Status `json:"status"`

	// Cost and LowerBound are nil if there is no answer.
	Cost       *float64 `json:"cost"`
	LowerBound *float64 `json:"lower_bound"`
	// Proved is the bound of the certificate, if there is one.
	Proved *float64 `json:"proved_lower_bound,omitempty"`

	// With a budget, these are the answer's weak points, the bound on them, and that of the certificate.
	WeakPoints       *int `json:"weak_points,omitempty"`
	WeakPointsBound  *int `json:"weak_points_bound,omitempty"`
	ProvedWeakPoints *int `json:"proved_weak_points,omitempty"`

	Limit   model.Limit `json:"limit,omitempty"`
	Seconds float64     `json:"seconds"`
	// Reason says why there is no answer.
	Reason string `json:"reason,omitempty"`

	entrant Entrant
	edges   int // in the answer; the rounding error of a sum grows with them
}

func (run Run) String() string { return run.entrant.String() }

// Comparison is what all entrants found.
type Comparison struct {
	// K is summed over the scenarios.
	K    int           `json:"k"`
	Fail model.Failure `json:"fail"`
	// Losses is nil in the plain case.
	Losses *model.Losses `json:"losses,omitempty"`
	// Budget is for the text of a report.
	Budget model.Budget `json:"-"`

	Runs          []Run    `json:"runs"`
	Disagreements []string `json:"disagreements"`
}

// Answers counts the runs that have a verified answer.
func (c *Comparison) Answers() (count int) {
	for _, run := range c.Runs {
		if run.Cost != nil || run.Status == model.Infeasible {
			count++
		}
	}
	return count
}

// Options steer a comparison or a contest.
type Options struct {
	model.Requirement
	// TimeLimit is for each run of a method or a command. It must be positive.
	TimeLimit time.Duration
	// Progress, if not nil, is told in a few words what is being done.
	Progress func(string)
}

func (o Options) tell(format string, args ...any) {
	if o.Progress != nil {
		o.Progress(fmt.Sprintf(format, args...))
	}
}

// resolve returns how the instance stands, and the requirement: in the plain case with its size as
// a number, and else as it is.
func resolve(in *model.Instance, req model.Requirement) (model.Requirement, *model.Diagnosis, error) {
	diagnosis, err := verify.Check(in, req)
	if err != nil {
		return req, nil, err
	}
	if in.IsPlain(req) {
		req.K = model.Exactly(diagnosis.K)
	}
	return req, diagnosis, nil
}

// Compare runs the entrants one after another, verifies each answer, and looks
// for contradictions. If the context ends, it returns the runs so far with the context's error.
func Compare(ctx context.Context, in *model.Instance, entrants []Entrant,
	options Options) (*Comparison, error) {
	req, now, err := resolve(in, options.Requirement)
	if err != nil {
		return nil, err
	}
	options.Requirement = req
	c := &Comparison{K: now.K, Fail: req.Fail, Budget: req.Budget, Runs: []Run{}, Disagreements: []string{}}
	if !in.IsPlain(req) {
		c.Losses = &req.Losses
	}
	for _, entrant := range entrants {
		options.tell("running %s", entrant)
		run := enter(ctx, in, entrant, options)
		if ctx.Err() != nil {
			break
		}
		c.Runs = append(c.Runs, run)
		if run.Status == Failed {
			c.Disagreements = append(c.Disagreements, fmt.Sprintf("%s failed: %s", entrant, run.Reason))
		}
	}
	c.compareVerdicts()
	c.compareBounds()
	return c, ctx.Err()
}

// enter runs one entrant under the time limit, and verifies its answer.
func enter(ctx context.Context, in *model.Instance, entrant Entrant, options Options) Run {
	run := Run{Method: entrant.Method, Backend: entrant.Backend, entrant: entrant}
	limited, cancel := context.WithTimeout(ctx, options.TimeLimit)
	defer cancel()
	began := time.Now()
	result, err := entrant.Solve(limited, in, options.Requirement)
	run.Seconds = float64(time.Since(began).Microseconds()) / 1e6
	switch {
	case errors.Is(err, model.ErrNotApplicable), errors.Is(err, solver.ErrUnavailable):
		run.Status = Skipped
		run.Reason = err.Error()
	case errors.Is(err, context.DeadlineExceeded):
		run.Status = Stopped
		run.Reason = fmt.Sprintf("no answer within %v", options.TimeLimit)
	default:
		if err == nil {
			err = run.record(ctx, in, options.Requirement, result)
		}
		if err != nil {
			run.Status = Failed
			run.Reason = err.Error()
		}
	}
	return run
}

// record takes over a result that the verifier accepts.
func (run *Run) record(ctx context.Context, in *model.Instance, req model.Requirement,
	result *model.Result) error {
	run.Status = result.Status
	if result.Status == model.Infeasible {
		return checkInfeasible(ctx, in, req, result.Certificate)
	}
	claim := verify.Claim{Added: EdgesOf(result.Added), Certificate: result.Certificate}
	verdict, err := verify.Solution(ctx, in, req, claim)
	if err == nil && req.Budget.Given {
		err = run.recordWeakPoints(result, verdict)
	}
	meetsBounds := result.LowerBound == result.Cost && result.WeakPointsBound == len(result.WeakPoints)
	switch {
	case err != nil:
		return err
	case !req.Budget.Given && !verdict.Robust:
		return errors.New("its edges do not make the graph robust")
	case !run.entrant.equal(result.Cost, verdict.Cost, len(claim.Added)):
		return fmt.Errorf("it says that its edges cost %s, but they cost %s",
			Amount(result.Cost), Amount(verdict.Cost))
	case (result.Status == model.Optimal) != meetsBounds:
		return fmt.Errorf("its status is %s with the cost %s and the bound %s",
			result.Status, Amount(result.Cost), Amount(result.LowerBound))
	}
	run.Cost = &verdict.Cost
	run.LowerBound = &result.LowerBound
	run.Limit = result.Limit
	run.edges = len(claim.Added)
	if result.Status == model.Optimal {
		run.LowerBound = run.Cost
	}
	if result.Certificate != nil {
		run.Proved = &verdict.ProvedLowerBound
	}
	return nil
}

// compareBounds holds every bound against the cheapest answer that has no more weak points.
func (c *Comparison) compareBounds() {
	for _, run := range c.Runs {
		if run.Cost == nil {
			continue
		}
		cheapest := run
		for _, other := range c.Runs {
			if other.Cost != nil && other.weak() <= run.weak() && *other.Cost < *cheapest.Cost {
				cheapest = other
			}
		}
		bound := *run.LowerBound
		if run.Proved != nil {
			bound = max(bound, *run.Proved)
		}
		if bound > *cheapest.Cost && !run.entrant.equal(bound, *cheapest.Cost, run.edges+cheapest.edges) {
			c.Disagreements = append(c.Disagreements,
				fmt.Sprintf("%s says that nothing costs less than %s, but the answer of %s costs %s",
					run.entrant, Amount(bound), cheapest.entrant, Amount(*cheapest.Cost)))
		}
	}
}
