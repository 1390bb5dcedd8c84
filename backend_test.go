package rmaopt_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// A fault spoils what a back end returns.
type fault func(rng *rand.Rand, s *solver.Solution) error

// faulty is HiGHS with a fault in about every other answer.
type faulty struct {
	solver.Backend
	sync.Mutex
	rng   *rand.Rand
	fault fault
}

type faultyLP struct {
	solver.LP
	backend *faulty
}

func (f *faulty) spoil(s solver.Solution, err error) (solver.Solution, error) {
	f.Lock()
	defer f.Unlock()
	if err == nil && f.rng.IntN(2) == 0 {
		err = f.fault(f.rng, &s)
	}
	return s, err
}

func (f *faulty) NewLP() (solver.LP, error) {
	lp, err := f.Backend.NewLP()
	return faultyLP{lp, f}, err
}

func (f *faulty) SolveMILP(
	ctx context.Context, p *solver.Problem, o solver.MILPOptions,
) (solver.Solution, error) {
	return f.spoil(f.Backend.SolveMILP(ctx, p, o))
}

func (l faultyLP) Solve(ctx context.Context) (solver.Solution, error) {
	return l.backend.spoil(l.LP.Solve(ctx))
}

func overwrite(
	field func(*solver.Solution) []float64, value func(rng *rand.Rand, old float64) float64,
) fault {
	return func(rng *rand.Rand, s *solver.Solution) error {
		for i, old := range field(s) {
			field(s)[i] = value(rng, old)
		}
		return nil
	}
}

// always is a fault that leaves nothing to chance and returns no error.
func always(spoil func(*solver.Solution)) fault {
	return func(_ *rand.Rand, s *solver.Solution) error {
		spoil(s)
		return nil
	}
}

func faults() map[string]fault {
	all := map[string]fault{
		"error":      func(*rand.Rand, *solver.Solution) error { return errors.New("out of order") },
		"infeasible": always(func(s *solver.Solution) { s.Status = solver.Infeasible }),
		"stopped":    always(func(s *solver.Solution) { s.Status = solver.Stopped }),
		"nothing":    always(func(s *solver.Solution) { s.Values, s.Duals = nil, nil }),
		"high bound": always(func(s *solver.Solution) { s.Bound = 2*s.Bound + 5 }),
		"NaN bound":  always(func(s *solver.Solution) { s.Bound = math.NaN() }),
	}
	for name, value := range map[string]func(*rand.Rand, float64) float64{
		"zero":     func(*rand.Rand, float64) float64 { return 0 },
		"one":      func(*rand.Rand, float64) float64 { return 1 },
		"NaN":      func(*rand.Rand, float64) float64 { return math.NaN() },
		"infinite": func(*rand.Rand, float64) float64 { return math.Inf(1) },
		"huge":     func(_ *rand.Rand, old float64) float64 { return old * 1e13 },
		"negative": func(_ *rand.Rand, old float64) float64 { return -old },
		"noisy":    func(rng *rand.Rand, old float64) float64 { return old * 2 * rng.Float64() },
	} {
		all[name+" values"] = overwrite(func(s *solver.Solution) []float64 { return s.Values }, value)
		all[name+" duals"] = overwrite(func(s *solver.Solution) []float64 { return s.Duals }, value)
	}
	return all
}

func TestAFaultyBackEndNeverCausesAWrongAnswer(t *testing.T) {
	needHiGHS(t)
	for _, c := range []struct {
		in      *model.Instance
		methods []rmaopt.Method
	}{
		{generated(t, "staff", 60, 1), []rmaopt.Method{rmaopt.Auto}},
		{generated(t, "short", 40, 1), []rmaopt.Method{rmaopt.Auto}},
		{weightedCover(rand.New(rand.NewPCG(1, 1)), 15, 30), []rmaopt.Method{rmaopt.Auto}},
		{generated(t, "staff", 10, 1), []rmaopt.Method{rmaopt.Flow}},
		{generated(t, "intervals", 40, 1), []rmaopt.Method{rmaopt.BalancedLP, rmaopt.CoverMILP}},
	} {
		optimum := solved(t, c.in, rmaopt.Options{}).Cost
		refused := 0
		for name, fault := range faults() {
			for seed := range uint64(3) {
				backend := &faulty{Backend: highs.New(), rng: rand.New(rand.NewPCG(seed, 5)), fault: fault}
				options := rmaopt.Options{Solver: backend, Method: c.methods[int(seed)%len(c.methods)]}
				result, err := rmaopt.Solve(t.Context(), c.in, options)
				switch {
				case errors.Is(err, model.ErrInvalid):
					t.Errorf("%s: the input is blamed: %v", name, err)
				case err != nil:
					refused++
				case result.Status == model.Infeasible || excludes(result.Outcome, optimum):
					t.Errorf("%s: got %+v, and the optimum is %v", name, result.Outcome, optimum)
				}
			}
		}
		if refused == 0 {
			t.Errorf("%v never met the faults", c.methods)
		}
	}
}

// boastful solves a MILP with one more row, which rules the optimum out, and calls that optimal.
type boastful struct {
	solver.Backend
	atLeast float64
}

func (b boastful) SolveMILP(
	ctx context.Context, p *solver.Problem, o solver.MILPOptions,
) (solver.Solution, error) {
	dearer := solver.Row{Lower: b.atLeast, Upper: math.Inf(1)}
	for j, column := range p.Columns {
		if column.Cost > 0 {
			dearer.Indices = append(dearer.Indices, int32(j))
			dearer.Values = append(dearer.Values, column.Cost)
		}
	}
	narrowed := &solver.Problem{Columns: p.Columns, Rows: append(slices.Clip(p.Rows), dearer)}
	return b.Backend.SolveMILP(ctx, narrowed, o)
}

func TestAFalseOptimumOfACallersBackEndIsCaught(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(200) {
		in := generated(t, "staff", 16, seed)
		optimum := solved(t, in, rmaopt.Options{}).Cost
		// Only a heuristic that misses by a margin leaves the lie to be caught by something else.
		if solved(t, in, rmaopt.Options{Method: rmaopt.Heuristic}).Cost < optimum+10 {
			continue
		}
		lying := rmaopt.Options{Method: rmaopt.Flow, Solver: boastful{highs.New(), optimum + 1}}
		result, err := rmaopt.Solve(t.Context(), in, lying)
		if err == nil {
			t.Errorf("got %+v, and the optimum is %v", result.Outcome, optimum)
		}
		honest := solved(t, in, rmaopt.Options{Method: rmaopt.Flow, Solver: boastful{highs.New(), 0}})
		if honest.Status != model.Optimal {
			t.Errorf("an honest back end got %+v", honest.Outcome)
		}
		return
	}
	t.Fatal("the heuristic never missed")
}
