package crosscheck

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/generate"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// tampering returns a rival that changes the optimum before it prints it as JSON.
func tampering(change func(*model.Instance, *model.Result)) Rival {
	return func(ctx context.Context, task Task) (Reply, error) {
		text, err := os.ReadFile(task.Path)
		if err != nil {
			return Reply{}, err
		}
		in, _, err := format.ReadInstance(ctx, bytes.NewReader(text), task.Path, format.Options{})
		if err != nil {
			return Reply{}, err
		}
		req := model.Requirement{Fail: task.Fail, Losses: task.Losses, Budget: task.Budget}
		if task.Scenarios == 1 {
			req.K = model.Exactly(task.K)
		}
		result, err := byBruteForce(ctx, in, req)
		if err != nil {
			return Reply{}, err
		}
		result.Scenarios = make([]model.Staffing, len(in.Scenarios))
		result.Budget = task.Budget
		change(in, result)
		var out bytes.Buffer
		err = format.Output{Form: format.JSON}.WriteResult(&out, in, result, nil)
		return Reply{Output: out.Bytes()}, err
	}
}

func buyAll(status model.Status, bound float64) func(*model.Instance, *model.Result) {
	return func(in *model.Instance, r *model.Result) {
		if r.Status == model.Infeasible {
			return
		}
		r.Status = status
		r.Added = brute.Offers(in)
		r.Cost = 0
		for _, offer := range r.Added {
			r.Cost += offer.Cost
		}
		r.LowerBound = min(bound, r.Cost)
	}
}

func contest(t *testing.T, rival Rival, family string, count int) *Tally {
	t.Helper()
	if err := Available(highs.New()); err != nil {
		t.Skip(err)
	}
	c := &Contest{Options: Options{TimeLimit: time.Minute}, Rival: rival}
	tally, err := c.Run(t.Context(), count, func(index int) (*model.Instance, error) {
		return generate.New(family, 4, uint64(index))
	})
	if err != nil {
		t.Fatal(err)
	}
	return tally
}

func TestRightSolversPass(t *testing.T) {
	exact := contest(t, tampering(func(*model.Instance, *model.Result) {}), "random", 100)
	if exact.Failure != nil || exact.Optimal+exact.Infeasible != 100 || exact.Infeasible == 0 {
		t.Errorf("an exact solver: %+v, %+v", exact, exact.Failure)
	}
	modest := contest(t, tampering(buyAll(model.Feasible, 0)), "dense", 10)
	if modest.Failure != nil || modest.Passed != 10 || modest.Dearer == 0 || modest.WorstGap <= 0 {
		t.Errorf("a heuristic: %+v, %+v", modest, modest.Failure)
	}
}

func TestWrongSolversAreCaughtAndShrunk(t *testing.T) {
	replying := func(reply Reply) Rival {
		return func(context.Context, Task) (Reply, error) { return reply, nil }
	}
	for kind, rival := range map[Kind]Rival{
		Crashed:         replying(Reply{Code: 1, Output: []byte("out of luck\n")}),
		Unreadable:      replying(Reply{Output: []byte(`{"added": 7}`)}),
		FalseInfeasible: replying(Reply{Output: []byte("Infeasible\n")}),
		NotRobust:       replying(Reply{}),
		NotOptimal:      tampering(buyAll(model.Optimal, math.Inf(1))),
		FalseBound:      tampering(buyAll(model.Feasible, math.Inf(1))),
		WrongCost:       tampering(func(_ *model.Instance, r *model.Result) { r.Cost++ }),
		NotOnOffer: tampering(func(in *model.Instance, r *model.Result) {
			r.Added = append(r.Added, model.Offer{Edge: in.Edges[0]})
		}),
	} {
		failure := contest(t, rival, "dense", 20).Failure
		if failure == nil || failure.Kind != kind {
			t.Errorf("want %s, got %+v", kind, failure)
			continue
		}
		small := failure.Shrunk
		if len(small.Left) > 3 || len(small.Left) != len(small.Right) || len(small.Offers) != 1 ||
			small.Offers[0].Cost > 1 {
			t.Errorf("%s shrinks only to %+v", kind, small)
		}
		c := &Contest{Options: Options{TimeLimit: time.Minute}, Rival: rival}
		again, err := c.judge(t.Context(), small, t.TempDir())
		if err != nil || again.kind != kind {
			t.Errorf("%s shrinks to an instance with %+v, %v", kind, again, err)
		}
	}
	optimist := tampering(func(_ *model.Instance, r *model.Result) { r.Status = model.Optimal })
	failure := contest(t, optimist, "random", 100).Failure
	if failure == nil || failure.Kind != MissedInfeasible {
		t.Errorf("a solver that never says infeasible: %+v", failure)
	}
}

func TestSolversAreJudgedWithinABudget(t *testing.T) {
	if err := Available(highs.New()); err != nil {
		t.Skip(err)
	}
	run := func(rival Rival, heuristic bool) *Tally {
		c := &Contest{Options: Options{TimeLimit: time.Minute}, Rival: rival, Heuristic: heuristic}
		c.Budget = model.Within(4)
		rng := rand.New(rand.NewPCG(5, 6))
		tally, err := c.Run(t.Context(), 30, func(int) (*model.Instance, error) {
			shape := brute.Shape{Left: 3, Right: 3, Pricing: brute.ListedWithDefault, Matched: true}
			return brute.Random(rng, shape), nil
		})
		if err != nil {
			t.Fatal(err)
		}
		return tally
	}
	exact := run(tampering(func(*model.Instance, *model.Result) {}), false)
	if exact.Failure != nil || exact.Optimal != 30 {
		t.Errorf("an exact solver: %+v, %+v", exact, exact.Failure)
	}
	idle := func(context.Context, Task) (Reply, error) { return Reply{}, nil }
	if modest := run(idle, true); modest.Failure != nil || modest.Dearer == 0 {
		t.Errorf("a heuristic that buys nothing: %+v, %+v", modest, modest.Failure)
	}
	for kind, rival := range map[Kind]Rival{
		NotOptimal: idle,
		NotOnOffer: tampering(buyAll(model.Feasible, 0)),
		WrongCost:  tampering(func(_ *model.Instance, r *model.Result) { r.WeakPoints = nil }),
		FalseBound: tampering(func(_ *model.Instance, r *model.Result) { r.WeakPointsBound++ }),
		FalseInfeasible: tampering(func(_ *model.Instance, r *model.Result) {
			r.Status = model.Infeasible
		}),
	} {
		if failure := run(rival, false).Failure; failure == nil || failure.Kind != kind {
			t.Errorf("want %s, got %+v", kind, failure)
		}
	}
}

func TestListingKeepsTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		in := brute.Random(rng, brute.Shape{Left: 3, Right: 3, Pricing: brute.ListedWithDefault, Safe: true})
		if last := brute.Offers(in); len(last) > len(in.Offers)+1 {
			in.Forbidden = []model.Edge{last[len(last)-1].Edge}
		}
		listed, err := allListed(in)
		if err != nil {
			t.Fatal(err)
		}
		_, want := brute.Augment(in, 3, model.FailEdge)
		if _, got := brute.Augment(listed, 3, model.FailEdge); got != want || listed.DefaultCost != nil {
			t.Fatalf("%+v costs %v, and listed %v", in, want, got)
		}
	}
}
