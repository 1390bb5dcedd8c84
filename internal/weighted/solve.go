// Package weighted solves an instance by branch and cut. It splits the instance
// into pieces and gives each to the engine that fits.
package weighted

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/konig"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/internal/parallel"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
)

// Task is a valid instance and what it must survive.
type Task struct {
	*model.Instance
	// K is summed over the scenarios.
	K      int
	Fail   model.Failure
	Losses model.Losses
	// Scenarios is nil in the plain case. The largest matching is then not above K.
	Scenarios []*residual.Scenario

	// WeakPoints, Cutoff and Pool are as in [konig.Goal].
	WeakPoints int
	Cutoff     int64
	Pool       *konig.Pool

	Scale price.Scale
	// Start is nil or a robust set. In the plain case it is needed if unlisted pairs can be
	// bought, and may hold forbidden pairs, for which others are then found.
	Start []model.Edge

	// Search has the options for each piece. Its Round reports on the whole instance.
	Search  branchcut.Options
	Threads int
	AllowDP bool
	// Grace outlasts the context by the grace period. It takes its place until there is a
	// first solution.
	Grace context.Context

	hasSafeOffers bool
}

// Answer is a robust set, with a bound in units of the scale.
type Answer struct {
	Added []model.Edge
	// None says that the search has found no set within the limits and below the cutoff, and
	// Impossible that no set at all is within the limits.
	None, Impossible bool

	Bound       int64
	Certificate *model.Certificate
	Work        branchcut.Work
	// ByDP says that the dynamic program finished some piece.
	ByDP bool
}

// part is a piece and what has become of it.
type part struct {
	residual.Piece
	start  []model.Edge
	result steiner.Result
	err    error
	// dearestPlan is the most that a plan within the limits can cost.
	dearestPlan int64
}

// Solve returns the best answer that it has when the search or the context
// ends. The error is model.ErrInfeasible if there is none to find.
func Solve(ctx context.Context, task Task) (Answer, error) {
	parts, err := task.parts()
	if err != nil {
		return Answer{}, err
	}
	task.hasSafeOffers = loss.Of(task.Instance, task.Fail).SafeOffers() > 0
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	totals := newTotals(len(parts), task.Search.Round)
	parallel.TakeTurns(task.Threads, len(parts), func(i int, pause func()) {
		options := steiner.Options{Options: task.Search, Grace: task.Grace, AllowDP: task.AllowDP}
		options.Round = func(cost, bound int64) {
			totals.update(i, cost, bound)
			pause()
		}
		p := &parts[i]
		p.result, p.err = task.solvePart(ctx, p, options)
		if p.err != nil {
			cancel()
		}
		if !task.foundNothing(p) {
			totals.update(i, p.result.Cost, p.result.Bound)
		}
	})
	return task.combine(parts)
}

func (t *Task) foundNothing(p *part) bool {
	return p.result.Chosen == nil && (t.MaxNew != nil || t.Cutoff > 0)
}

// combine puts the results of the parts together, in the vertices of the whole instance.
func (t *Task) combine(parts []part) (Answer, error) {
	var answer Answer
	for _, p := range parts {
		if p.err != nil {
			return answer, p.err
		}
		answer.Bound += p.result.Bound
		answer.Work += p.result.Work
		if t.foundNothing(&p) {
			answer.None = true
			answer.Impossible = p.result.Bound > p.dearestPlan
		}
		answer.ByDP = answer.ByDP || p.result.ByDP
		for _, arc := range p.result.Chosen {
			tail, head := p.result.Arcs.Tail[arc], p.result.Arcs.Head[arc]
			edge := model.Edge{Left: p.Lefts[tail], Right: p.Rights[int(head)-len(p.Left)]}
			answer.Added = append(answer.Added, edge)
		}
	}
	if t.Search.Prove || answer.Impossible && t.Cutoff == 0 {
		answer.Certificate = t.certificate(parts)
	}
	return answer, nil
}

// parts splits the task, small pieces first.
func (t *Task) parts() ([]part, error) {
	if _, buyable := t.UnlistedCost(); buyable || t.Scenarios != nil {
		return []part{{Piece: residual.Whole(t.Instance, t.K), start: t.Start}}, nil
	}
	pieces, err := residual.Split(t.Grace, t.Instance, t.K, t.Fail)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(pieces, func(a, b residual.Piece) int {
		return cmp.Compare(len(a.Offers), len(b.Offers))
	})
	parts := make([]part, len(pieces))
	started := make(map[model.Edge]bool, len(t.Start))
	for _, e := range t.Start {
		started[e] = true
	}
	for i, piece := range pieces {
		parts[i].Piece = piece
		if t.Start == nil {
			continue
		}
		parts[i].start = []model.Edge{}
		for _, offer := range piece.Offers {
			if started[model.Edge{Left: piece.Lefts[offer.Left], Right: piece.Rights[offer.Right]}] {
				parts[i].start = append(parts[i].start, offer.Edge)
			}
		}
	}
	return parts, nil
}

// solvePart falls back on the start, or on all offers, once there is no time for better.
func (t *Task) solvePart(ctx context.Context, p *part, options steiner.Options) (steiner.Result, error) {
	n := residual.New(p.Instance, p.K, t.Fail, t.Scale.Units)
	n.HasSafeOffers = t.hasSafeOffers
	p.dearestPlan = math.MaxInt64
	if t.MaxNew != nil {
		p.dearestPlan = konig.DearestPlan(n, t.MaxNew)
	}
	if p.start != nil {
		options.Start = n.ArcsFor(p.start)
	}
	if len(options.Start) < len(p.start) {
		var err error
		options.Start, err = konig.Complete(t.Grace, n, konig.PlainGoal(n, graph.Matching{}), options.Start)
		if err != nil {
			return steiner.Result{}, err
		}
	}
	if t.Grace.Err() == nil {
		result, err := t.search(ctx, n, options)
		outOfTime := t.Grace.Err() != nil && errors.Is(err, t.Grace.Err())
		if !outOfTime {
			return result, err
		}
	}
	chosen := options.Start
	if chosen == nil && t.Scenarios != nil {
		// Nothing has shown that all offers together are enough.
		return steiner.Result{}, t.Grace.Err()
	}
	if chosen == nil {
		chosen = graph.Sequence(0, n.Offers.Len())
	}
	fallback := branchcut.Result{Arcs: n.Offers, Chosen: chosen, Cost: n.Offers.Total(chosen)}
	return steiner.Result{Result: fallback}, nil
}

// search picks the oracle: the Steiner cuts to protect a matching that is there, and else König's rows.
func (t *Task) search(
	ctx context.Context, n *residual.Network, options steiner.Options,
) (steiner.Result, error) {
	if t.Scenarios != nil {
		goal := konig.Goal{
			Scenarios: t.Scenarios, Losses: t.Losses.Count(),
			MaxNew: t.MaxNew, WeakPoints: t.WeakPoints, Cutoff: t.Cutoff, Pool: t.Pool,
		}
		return konig.Solve(ctx, n, goal, options)
	}
	matching, err := graph.MaximumMatching(t.Grace, n.Edges, n.Rights)
	if err != nil {
		return steiner.Result{}, err
	}
	if matching.Size < n.K {
		return konig.Solve(ctx, n, konig.PlainGoal(n, matching), options)
	}
	forest := n.Forest(matching, n.Offers)
	forest.Unlisted = n.Unlisted
	return steiner.Solve(ctx, forest, options)
}
