package crosscheck

import (
	"context"
	"os"
	"time"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// shrinkTime ends the search for a smaller instance.
const shrinkTime = time.Minute

// Contest tests someone else's solver.
type Contest struct {
	Options
	Rival Rival
	// Heuristic says that an answer without a status does not claim to be optimal.
	Heuristic bool
}

// Tally is the result of a contest. Passed is the sum of the four counts after it.
type Tally struct {
	Passed     int `json:"passed"`
	Optimal    int `json:"optimal"`
	Infeasible int `json:"infeasible"`
	// Dearer counts the answers that cost more than rmaopt's or leave more weak points, and did
	// not claim otherwise.
	Dearer int `json:"dearer"`
	// Undecided counts the answers that rmaopt neither beat nor proved optimal in time.
	Undecided int `json:"undecided"`
	// WorstGap is the largest share of a dearer answer's cost that rmaopt saved.
	WorstGap float64 `json:"worst_gap"`

	// Failure is nil if no answer was wrong.
	Failure *Failure `json:"-"`
}

// Failure is the first wrong answer.
type Failure struct {
	Kind Kind
	// Index counts the instances before it.
	Index int
	// Original is that instance, and Shrunk a small one with the same kind of fault.
	Original, Shrunk *model.Instance
	// Detail and ShrunkDetail say what is wrong on each.
	Detail, ShrunkDetail string
}

// Run tests the rival on count instances, up to its first wrong answer. If the
// context ends before that, it returns the tally so far with the context's error.
func (c *Contest) Run(ctx context.Context, count int,
	instance func(index int) (*model.Instance, error)) (*Tally, error) {
	tally := &Tally{}
	folder, err := os.MkdirTemp("", "rmaopt-")
	if err != nil {
		return tally, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	for index := range count {
		c.tell("instance %d of %d", index+1, count)
		in, err := instance(index)
		if err == nil && FormOf(in) == format.CSV {
			in, err = allListed(in)
		}
		if err != nil {
			return tally, err
		}
		verdict, err := c.judge(ctx, in, folder)
		if err != nil {
			return tally, err
		}
		if verdict.kind != "" {
			tally.Failure = &Failure{
				Kind:         verdict.kind,
				Index:        index,
				Original:     in,
				Detail:       verdict.detail,
				ShrunkDetail: verdict.detail,
			}
			c.shrink(ctx, tally.Failure, folder)
			break
		}
		tally.count(verdict)
	}
	return tally, nil
}

// count adds an answer that was not wrong.
func (t *Tally) count(verdict judgement) {
	t.Passed++
	switch {
	case verdict.infeasible:
		t.Infeasible++
	case verdict.moreWeakPoints > 0:
		t.Dearer++
	case verdict.moreWeakPoints < 0, verdict.mayLeaveFewer && verdict.cost <= verdict.ours.Cost:
		t.Undecided++
	case verdict.cost == verdict.ours.LowerBound:
		t.Optimal++
	case verdict.cost > verdict.ours.Cost:
		t.Dearer++
		t.WorstGap = max(t.WorstGap, 1-verdict.ours.Cost/verdict.cost)
	default:
		t.Undecided++
	}
}

// class holds what a solver may take for granted. Shrinking keeps it, so that it
// does not trade a real fault for an instance that the solver was never meant for.
type class struct{ valid, priced, square, matched bool }

func (c *Contest) classOf(in *model.Instance) class {
	_, now, err := resolve(in, c.Requirement)
	if err != nil {
		return class{}
	}
	return class{
		valid:   true,
		priced:  len(in.Offers) > 0,
		square:  len(in.Left) == len(in.Right),
		matched: now.Largest >= now.K,
	}
}

// shrink fills in the failure's small instance: one of the same class, on which the
// rival makes the same kind of mistake.
func (c *Contest) shrink(ctx context.Context, failure *Failure, folder string) {
	ctx, cancel := context.WithTimeout(ctx, shrinkTime)
	defer cancel()
	class := c.classOf(failure.Original)
	failure.Shrunk = shrink(ctx, failure.Original, func(smaller *model.Instance) bool {
		if c.classOf(smaller) != class {
			return false
		}
		verdict, err := c.judge(ctx, smaller, folder)
		if err != nil || verdict.kind != failure.Kind {
			return false
		}
		failure.ShrunkDetail = verdict.detail
		c.tell("shrinking a failure: %s; Ctrl-C saves it", SizeOf(smaller))
		return true
	})
}
