package rmaopt_test

import (
	"context"
	"math"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// outOfTime is a back end during whose MILP the run reaches its limit. It has the optimum's
// values and bound by then, or lacks them.
type outOfTime struct {
	solver.Backend
	stop                func()
	hasValues, hasBound bool
}

func (b outOfTime) SolveMILP(
	ctx context.Context, p *solver.Problem, o solver.MILPOptions,
) (solver.Solution, error) {
	solution, err := b.Backend.SolveMILP(ctx, p, o)
	b.stop()
	solution.Status = solver.Stopped
	if !b.hasValues {
		solution.Values = nil
	}
	if !b.hasBound {
		solution.Bound = math.Inf(-1)
	}
	return solution, err
}

// heuristicMiss returns a small instance on which the heuristic's answer and bound both fall short.
func heuristicMiss(t *testing.T) (in *model.Instance, optimal *model.Result) {
	for seed := range uint64(200) {
		in = generated(t, "staff", 12, seed)
		optimal = solved(t, in, rmaopt.Options{})
		rough := solved(t, in, rmaopt.Options{Method: rmaopt.Heuristic})
		if rough.Cost > optimal.Cost && rough.LowerBound < optimal.Cost {
			return in, optimal
		}
	}
	t.Fatal("the heuristic never missed")
	return nil, nil
}

func TestAStoppedMILPNamesWhatFoundTheAnswer(t *testing.T) {
	needHiGHS(t)
	in, optimal := heuristicMiss(t)
	for _, c := range []struct {
		method              rmaopt.Method
		hasValues, hasBound bool
		start               []model.Edge
		want                string
	}{
		{rmaopt.Flow, false, false, nil, "heuristic"},
		{rmaopt.Flow, false, true, nil, "heuristic+flow"},
		{rmaopt.Flow, true, false, nil, "flow"},
		{rmaopt.Flow, false, false, edgesOf(optimal), "start+heuristic"},
		{rmaopt.Summed, false, false, nil, "heuristic"},
		{rmaopt.Summed, true, true, nil, "summed"},
	} {
		ctx, stop := context.WithCancel(t.Context())
		backend := outOfTime{highs.New(), stop, c.hasValues, c.hasBound}
		options := rmaopt.Options{Method: c.method, Solver: backend, Start: c.start}
		result, err := rmaopt.Solve(ctx, in, options)
		stop()
		if err != nil || result.Method != c.want {
			t.Errorf("%+v: got %+v, %v", c, result, err)
		}
	}
}

func TestAStartThatIsNotBeatenIsNamed(t *testing.T) {
	needHiGHS(t)
	in, optimal := heuristicMiss(t)
	rough := solved(t, in, rmaopt.Options{Method: rmaopt.Heuristic})
	for want, start := range map[string]*model.Result{"start+cuts": optimal, "cuts": rough} {
		result := solved(t, in, rmaopt.Options{Method: rmaopt.Cuts, Start: edgesOf(start)})
		if result.Method != want {
			t.Errorf("got %+v, want the method %s", result.Outcome, want)
		}
	}
}

func TestAStoppedSteinerMethodNamesTheHeuristic(t *testing.T) {
	needHiGHS(t)
	p := &model.SteinerProblem{
		Digraph: model.Digraph{
			Names: []string{"root", "a", "b"},
			Arcs: []model.Arc{
				{Tail: 0, Head: 1, Cost: 2}, {Tail: 1, Head: 2, Cost: 2}, {Tail: 0, Head: 2, Cost: 3},
			},
		},
		Pairs: []model.Pair{{Source: 0, Target: 1}, {Source: 0, Target: 2}},
	}
	for _, method := range []rmaopt.Method{rmaopt.Flow, rmaopt.Treewidth} {
		ctx, stop := context.WithCancel(t.Context())
		if method == rmaopt.Treewidth {
			stop()
		}
		backend := outOfTime{Backend: highs.New(), stop: stop}
		result, err := rmaopt.Steiner(ctx, p, rmaopt.Options{Method: method, Solver: backend})
		stop()
		if err != nil || result.Method != string(rmaopt.Heuristic) {
			t.Errorf("%s: got %+v, %v", method, result, err)
		}
	}
}
