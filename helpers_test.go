package rmaopt_test

import (
	"os"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/generate"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
	"github.com/rmaopt/rmaopt/verify"
)

func available(backend solver.Backend) error {
	lp, err := backend.NewLP()
	if err == nil {
		lp.Close()
	}
	return err
}

func needHiGHS(t testing.TB) {
	t.Helper()
	if err := available(highs.New()); err != nil {
		t.Skip(err)
	}
}

func availableBackends(t testing.TB) (backends []solver.Backend) {
	t.Helper()
	for _, backend := range []solver.Backend{highs.New(), lpsolve.New()} {
		switch err := available(backend); {
		case err == nil:
			backends = append(backends, backend)
		case os.Getenv("RMAOPT_REQUIRE_SOLVERS") == "1":
			t.Fatal(err)
		default:
			t.Log("left out:", err)
		}
	}
	return backends
}

func generated(t testing.TB, family string, size int, seed uint64) *model.Instance {
	t.Helper()
	in, err := generate.New(family, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func solved(t testing.TB, in *model.Instance, options rmaopt.Options) *model.Result {
	t.Helper()
	result, err := rmaopt.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// excludes says whether the optimum lies outside the outcome's bound and cost.
func excludes(outcome model.Outcome, optimum float64) bool {
	return outcome.LowerBound > optimum || outcome.Cost < optimum
}

func edgesOf(result *model.Result) []model.Edge {
	edges := []model.Edge{}
	for _, offer := range result.Added {
		edges = append(edges, offer.Edge)
	}
	return edges
}

func provedBound(t testing.TB, in *model.Instance, result *model.Result) float64 {
	t.Helper()
	req := model.Requirement{Fail: result.Fail, Losses: result.Losses}
	if len(in.Scenarios) <= 1 {
		req.K = model.Exactly(result.K)
	}
	claim := verify.Claim{Added: edgesOf(result), Certificate: result.Certificate}
	verdict, err := verify.Solution(t.Context(), in, req, claim)
	if err != nil {
		t.Fatalf("%v\n%+v\n%+v", err, *in, result.Certificate)
	}
	return verdict.ProvedLowerBound
}
