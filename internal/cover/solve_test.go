package cover

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

var methods = []string{Auto, Greedy, Chordal, Treewidth, BalancedLP, MILP}

func skipWithoutSolver(t *testing.T, err error) {
	if errors.Is(err, solver.ErrUnavailable) {
		t.Skip(err)
	}
}

func TestMethodsAgainstBruteForce(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range methods {
		t.Run(method, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(6, 6))
			withChoice := 0
			for round := range 600 {
				e := randomLayers(rng)
				balanced := round%4 == 0
				if balanced {
					e = randomIntervals(rng, 10, 5)
				}
				optimum := brute.Cover(e.CoverProblem)
				options := Options{Method: method, Backend: highs.New()}
				answer, err := Solve(ended, e.dag, e.Targets, options)
				e.check(t, answer, optimum)
				if err != nil {
					t.Fatal(err)
				}
				answer, err = Solve(t.Context(), e.dag, e.Targets, options)
				skipWithoutSolver(t, err)
				needsBalance := method == Chordal || method == BalancedLP
				if errors.Is(err, model.ErrNotApplicable) && needsBalance && !balanced {
					continue
				}
				slack := 1.0
				if method == Greedy {
					slack = harmonic(len(e.Targets))
				}
				tooLarge := float64(len(answer.Sources)) > slack*float64(answer.Bound)
				if err != nil || tooLarge || (method != Auto && answer.Method != method) {
					t.Fatalf("got %+v, %v for %+v", answer, err, e.CoverProblem)
				}
				e.check(t, answer, optimum)
				if optimum > 1 {
					withChoice++
				}
			}
			if withChoice < 250 {
				t.Errorf("only %d covers had more than one source", withChoice)
			}
		})
	}
}

func TestUnflattenedProgramAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 100 {
		e := randomLayers(rng)
		net, err := normalize(e.dag, e.Targets)
		if err != nil {
			t.Fatal(err)
		}
		solution, err := highs.New().SolveMILP(t.Context(), net.program(), solver.MILPOptions{})
		skipWithoutSolver(t, err)
		if want := brute.Cover(e.CoverProblem); err != nil || roundUp(solution.Bound) != want {
			t.Fatalf("got %v, %v, want %d for %+v", solution.Bound, err, want, e.CoverProblem)
		}
	}
}

func TestEnumerationAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for range 600 {
		e := randomLayers(rng)
		net, err := normalize(e.dag, e.Targets)
		if err != nil {
			t.Fatal(err)
		}
		p := &part{network: net, cover: net.sources}
		err = p.solveByEnumeration(t.Context())
		if err != nil || !p.solved() || p.bound != brute.Cover(e.CoverProblem) {
			t.Fatalf("got %v with bound %d, %v for %+v", p.cover, p.bound, err, e.CoverProblem)
		}
	}
}

func TestAutoChoosesWithoutABackend(t *testing.T) {
	for name, c := range map[string]struct {
		example
		size   int
		method string
	}{
		"hub":        {hourglass(20_000, 1), 1, Reductions},
		"long path":  {hourglass(1000, 100_000), 1, Reductions},
		"ring":       {ring(4), 2, Greedy},
		"pairs":      {pairsOf(5), 4, Treewidth},
		"more pairs": {pairsOf(14), 13, Enumeration},
	} {
		answer, err := Solve(t.Context(), c.dag, c.Targets, Options{})
		optimal := len(answer.Sources) == c.size && answer.Bound == c.size
		if err != nil || !optimal || answer.Method != c.method {
			t.Errorf("%s: %d sources, bound %d, by %s, error %v",
				name, len(answer.Sources), answer.Bound, answer.Method, err)
		}
	}
	intervals := randomIntervals(rand.New(rand.NewPCG(8, 8)), 2000, 40)
	answer, err := Solve(t.Context(), intervals.dag, intervals.Targets, Options{})
	if err != nil || answer.Method != Reductions {
		t.Errorf("intervals: by %s, error %v", answer.Method, err)
	}
}

func TestRefusals(t *testing.T) {
	beyond := map[string]example{Chordal: hourglass(5000, 1), Treewidth: pairsOf(17), BalancedLP: ring(5)}
	for method, e := range beyond {
		_, err := Solve(t.Context(), e.dag, e.Targets, Options{Method: method, Backend: highs.New()})
		if !errors.Is(err, model.ErrNotApplicable) && !errors.Is(err, solver.ErrUnavailable) {
			t.Errorf("%s: got %v", method, err)
		}
	}
	e := ring(3)
	for _, options := range []Options{
		{Method: "simplex"},
		{Gap: math.NaN()},
		{Method: Treewidth, Decomposition: &model.TreeDecomposition{}},
	} {
		if _, err := Solve(t.Context(), e.dag, e.Targets, options); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestCycleIsNamed(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range 300 {
		e := newExample(8, nil, func(add func(tail, head int)) {
			for range 8 {
				add(rng.IntN(8), rng.IntN(8))
			}
		})
		cyclic := slices.ContainsFunc(e.Arcs, func(arc model.Arc) bool {
			return brute.Reach(8, e.Arcs, arc.Head)[arc.Tail]
		})
		_, err := Solve(t.Context(), e.dag, e.Targets, Options{})
		found, _ := errors.AsType[*model.CycleError](err)
		if cyclic != errors.Is(err, model.ErrInvalid) || cyclic != (found != nil) {
			t.Fatalf("got %v for %v", err, e.Arcs)
		}
		for i := 0; cyclic && i < len(found.Cycle); i++ {
			if !slices.Contains(e.dag.Of(found.Cycle[i]), found.Cycle[(i+1)%len(found.Cycle)]) {
				t.Fatalf("%v is no cycle in %v", found.Cycle, e.Arcs)
			}
		}
	}
}

func TestExactIsChecked(t *testing.T) {
	const n = wordSources + 1
	e := pairsOf(n)
	for name, c := range map[string]struct {
		spoil func(start []int32) ([]int32, int)
		valid bool
	}{
		"right":      {func(start []int32) ([]int32, int) { return start, n - 1 }, true},
		"no cover":   {func(start []int32) ([]int32, int) { return start[1:], 0 }, false},
		"no source":  {func(start []int32) ([]int32, int) { return append(start, -1), 0 }, false},
		"high bound": {func(start []int32) ([]int32, int) { return start, n }, false},
	} {
		answer, err := Solve(t.Context(), e.dag, e.Targets, Options{
			Exact: func(_ context.Context, _ graph.Adjacency, _, start []int32) ([]int32, int, error) {
				sources, bound := c.spoil(start)
				return sources, bound, nil
			},
		})
		if c.valid != (err == nil) || c.valid && (answer.Bound != n-1 || answer.Method != Cuts) {
			t.Errorf("%s: got %+v, %v", name, answer, err)
		}
	}
	answer, err := Solve(t.Context(), e.dag, e.Targets, Options{Gap: 0.5})
	if err != nil || answer.Method != Greedy {
		t.Errorf("within the gap: got %+v, %v", answer, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	answer, err = Solve(ctx, e.dag, e.Targets, Options{
		Exact: func(context.Context, graph.Adjacency, []int32, []int32) ([]int32, int, error) {
			cancel()
			return nil, 0, ctx.Err()
		},
	})
	e.check(t, answer, n-1)
	if err != nil {
		t.Errorf("interrupted: got %v", err)
	}
}

// fixed is a back end that always gives the same answer.
type fixed struct {
	solver.LP
	solution solver.Solution
}

func (fixed) Name() string                                      { return "fixed" }
func (f fixed) NewLP() (solver.LP, error)                       { return f, nil }
func (fixed) AddColumns([]solver.Column, []solver.Vector) error { return nil }
func (fixed) AddRows([]solver.Row) error                        { return nil }
func (f fixed) Solve(context.Context) (solver.Solution, error)  { return f.solution, nil }
func (fixed) Close()                                            {}
func (f fixed) SolveMILP(context.Context, *solver.Problem, solver.MILPOptions) (solver.Solution, error) {
	return f.solution, nil
}

func TestNonsenseIsAnError(t *testing.T) {
	e := ring(4)
	ones := graph.Filled(4, 1.0)
	nan := graph.Filled(4, math.NaN())
	for name, solution := range map[string]solver.Solution{
		"infeasible":   {Status: solver.Infeasible},
		"stopped":      {Status: solver.Stopped},
		"no values":    {Status: solver.Optimal},
		"too few":      {Status: solver.Optimal, Values: ones[:2], Bound: 2},
		"no cover":     {Status: solver.Optimal, Values: make([]float64, 4)},
		"not optimal":  {Status: solver.Optimal, Values: ones, Duals: ones, Bound: 4},
		"low bound":    {Status: solver.Optimal, Values: ones, Bound: 1},
		"huge bound":   {Status: solver.Optimal, Values: ones, Bound: math.Inf(1)},
		"not a number": {Status: solver.Optimal, Values: nan, Duals: nan, Bound: math.NaN()},
	} {
		for _, method := range []string{BalancedLP, MILP} {
			options := Options{Method: method, Backend: fixed{solution: solution}}
			if answer, err := Solve(t.Context(), e.dag, e.Targets, options); err == nil {
				t.Errorf("%s, %s: got %+v", name, method, answer)
			}
		}
	}
}

func BenchmarkLargeCovers(b *testing.B) {
	rng := rand.New(rand.NewPCG(10, 10))
	for _, c := range []struct {
		name    string
		build   func() example
		methods []string
	}{
		{"hub", func() example { return hourglass(100_000, 1) }, []string{Auto, Greedy, Treewidth}},
		{"path", func() example { return hourglass(1000, 1_000_000) }, []string{Auto, Greedy, Chordal}},
		{
			"intervals", func() example { return randomIntervals(rng, 200_000, 5) },
			[]string{Auto, Greedy, Chordal, Treewidth},
		},
		{"nested", func() example { return randomIntervals(rng, 2000, 1000) }, []string{Auto, Chordal}},
	} {
		for _, method := range c.methods {
			b.Run(c.name+"/"+method, func(b *testing.B) {
				e := c.build()
				for b.Loop() {
					if _, err := Solve(b.Context(), e.dag, e.Targets, Options{Method: method}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestAStoppedMILPDoesNotClaimTheCoverOfGreedy(t *testing.T) {
	e := ring(4)
	net, err := normalize(e.dag, e.Targets)
	if err != nil {
		t.Fatal(err)
	}
	for bound, wantsCredit := range []bool{false, true} {
		// A cover of 1 stands for any that is better than the back end's.
		p := &part{network: net, method: Greedy, cover: net.sources[:1]}
		if err := p.adoptStopped(MILP, net.sources, bound); err != nil {
			t.Fatal(err)
		}
		s := &Search{parts: []*part{p}}
		if !s.used(Greedy) || s.used(MILP) != wantsCredit {
			t.Errorf("with the bound %d the method is %s", bound, Methods(s))
		}
	}
}
