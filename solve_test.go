package rmaopt_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestErrata(t *testing.T) {
	needHiGHS(t)
	const infeasible = -1
	for name, want := range map[string]struct{ k, cost int }{
		"1a_two_squares": {0, 0}, "1a_new_sink": {0, 1},
		"1b_single_edge": {0, infeasible}, "1b_isolated_critical": {0, 2},
		"1_trap_et_search": {0, 2}, "1_trap_targets_only": {0, 1},
		"3_k_below_nu": {1, 0}, "3_both_sides_robust": {2, 0},
		"3_perfect_square": {2, 0}, "3_perfect_fork": {3, 2},
		"5_forest_one_cycle": {0, 2}, "5_tree_outarcs": {0, 2}, "5_tree_priced_copy": {0, 3},
		"6_shortcut": {0, 2}, "6_bidirected": {0, 6}, "7_singleton_sets": {0, 2}, "7_degree3_chain": {0, 2},
		"9_arbitrary_completion": {3, 2}, "9_isolated_pair": {3, 3}, "9_low_degree_choice": {9, 2},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := os.Open(filepath.Join("testdata", "errata", name+".csv"))
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = file.Close() }()
			in, _, err := format.ReadInstance(t.Context(), file, name, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var options rmaopt.Options
			if want.k > 0 {
				options.K = model.Exactly(want.k)
			}
			got := solved(t, in, options)
			if want.cost == infeasible && got.Status != model.Infeasible ||
				want.cost != infeasible && (got.Status != model.Optimal || got.Cost != float64(want.cost)) {
				t.Errorf("got %+v, want %d", got.Outcome, want.cost)
			}
		})
	}
}

// These instances need zero-half cuts, fixing, pricing and branching, which tiny ones do not.
func TestCertificatesProveLargerInstances(t *testing.T) {
	needHiGHS(t)
	backends := availableBackends(t)
	for _, c := range []struct {
		family      string
		size        int
		fail        model.Failure
		defaultCost *float64
	}{
		{family: "staff", size: 200}, {family: "spare", size: 120}, {family: "short", size: 100},
		{family: "dense", size: 60}, {family: "triangular", size: 100}, {family: "scatter", size: 2000},
		{family: "spare", size: 80, fail: model.FailLeft},
		{family: "staff", size: 80, defaultCost: new(70.0)},
		{family: "short", size: 60, defaultCost: new(90.0)},
	} {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(c.family, c.size, c.fail, seed), func(t *testing.T) {
				in := generated(t, c.family, c.size, seed)
				if c.defaultCost != nil {
					in.DefaultCost = c.defaultCost
				}
				options := rmaopt.Options{Certificate: true, Solver: backends[int(seed)%len(backends)]}
				options.Fail = c.fail
				result := solved(t, in, options)
				proved := provedBound(t, in, result)
				if result.Status != model.Optimal || proved != result.Cost {
					t.Errorf("%+v, and the certificate proves %v", result.Outcome, proved)
				}
			})
		}
	}
}

// Prices that are nearly equal leave gaps that only branching closes.
func TestBranchingAgreesWithTheFlowModel(t *testing.T) {
	needHiGHS(t)
	branched := 0
	for seed := range uint64(30) {
		in := weightedCover(rand.New(rand.NewPCG(seed, 1)), 30, 60)
		result := solved(t, in, rmaopt.Options{Certificate: true})
		if proved := provedBound(t, in, result); proved != result.Cost {
			t.Errorf("seed %d: the cost is %v, and the certificate proves %v", seed, result.Cost, proved)
		}
		if len(result.Certificate.Proofs[0].Nodes) == 1 {
			continue
		}
		branched++
		if branched <= 3 {
			if flow := solved(t, in, rmaopt.Options{Method: rmaopt.Flow}); flow.Cost != result.Cost {
				t.Errorf("seed %d: cuts found %v and flow %v", seed, result.Cost, flow.Cost)
			}
		}
	}
	if branched == 0 {
		t.Error("no instance needed branching")
	}
}

// weightedCover is a Set Cover in which a spare worker can be trained for each set.
func weightedCover(rng *rand.Rand, sets, items int) *model.Instance {
	n := 2*sets + items
	in := &model.Instance{Left: brute.Names("u", n+1), Right: brute.Names("w", n)}
	link := func(u, w int) { in.Edges = append(in.Edges, model.Edge{Left: int32(u), Right: int32(w)}) }
	for v := range n {
		link(v, v)
	}
	for set := range sets {
		link(set, sets+set)
		link(sets+set, set)
		offer := model.Offer{
			Edge: model.Edge{Left: int32(n), Right: int32(set)}, Cost: float64(100 + rng.IntN(10)),
		}
		in.Offers = append(in.Offers, offer)
	}
	for item := range items {
		for _, set := range rng.Perm(sets)[:4] {
			link(set, 2*sets+item)
		}
	}
	return in
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	needHiGHS(t)
	for _, family := range []string{"staff", "short", "sparse"} {
		in := generated(t, family, 400, 2)
		results := make([]*model.Result, 4)
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() {
				var err error
				results[i], err = rmaopt.Solve(t.Context(), in, rmaopt.Options{
					Threads: i + 1, Certificate: true,
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		for _, result := range results[1:] {
			if !cmp.Equal(results[0], result) {
				t.Errorf("%s: the results differ", family)
			}
		}
	}
}

func TestLimitsLeaveAVerifiedAnswerAndATrueBound(t *testing.T) {
	needHiGHS(t)
	for _, family := range []string{"staff", "short"} {
		in := generated(t, family, 300, 1)
		optimum := solved(t, in, rmaopt.Options{}).Cost
		cancelled, cancel := context.WithCancel(t.Context())
		for limit, c := range map[model.Limit]struct {
			ctx     context.Context
			options rmaopt.Options
		}{
			model.LimitGap:       {t.Context(), rmaopt.Options{Gap: 0.9}},
			model.LimitTime:      {t.Context(), rmaopt.Options{TimeLimit: time.Nanosecond}},
			model.LimitInterrupt: {cancelled, rmaopt.Options{Progress: func(rmaopt.Progress) { cancel() }}},
		} {
			c.options.Certificate = true
			result, err := rmaopt.Solve(c.ctx, in, c.options)
			if err != nil {
				t.Fatalf("%s, %s: %v", family, limit, err)
			}
			if result.Status != model.Feasible || result.Limit != limit || excludes(result.Outcome, optimum) {
				t.Errorf("%s, %s: got %+v, and the optimum is %v", family, limit, result.Outcome, optimum)
			}
			if proved := provedBound(t, in, result); proved != result.LowerBound {
				t.Errorf("%s, %s: the bound is %v, and the certificate proves %v",
					family, limit, result.LowerBound, proved)
			}
		}
		cancel()
	}
}

func TestStartIsNeverBeatenByAWorseAnswer(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "staff", 150, 1)
	best := solved(t, in, rmaopt.Options{})
	got := solved(t, in, rmaopt.Options{Method: rmaopt.Heuristic, Start: edgesOf(best)})
	if got.Cost != best.Cost {
		t.Errorf("from a start of %v, the heuristic returned %v", best.Cost, got.Cost)
	}
	_, err := rmaopt.Solve(t.Context(), in, rmaopt.Options{Start: edgesOf(best)[1:]})
	if !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a start that is not robust gave %v", err)
	}
}

func TestBadOptionsAreInvalid(t *testing.T) {
	in := generated(t, "staff", 10, 1)
	for _, options := range []rmaopt.Options{
		{Method: "simplex"}, {TimeLimit: -1}, {Gap: 2}, {Threads: -1},
		{Decomposition: &model.TreeDecomposition{}},
		{Requirement: model.Requirement{K: model.Exactly(11)}}, {Requirement: model.Requirement{Fail: 3}},
	} {
		if _, err := rmaopt.Solve(t.Context(), in, options); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
	if _, err := rmaopt.Solve(t.Context(), nil, rmaopt.Options{}); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("no instance gave %v", err)
	}
}
