package formulate

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

// sample is the model that the solvers' files in testdata belong to. The way
// from a to c costs 3.5 through b, by the columns x1 and x2, and 4 directly.
func sample(tb testing.TB) *Model[model.Arc] {
	m, err := Steiner(tb.Context(), &model.SteinerProblem{
		Digraph: model.Digraph{
			Names: []string{"a", "b", "c"},
			Arcs: []model.Arc{{Tail: 0, Head: 1, Cost: 1.5}, {Tail: 1, Head: 2, Cost: 2},
				{Tail: 0, Head: 2, Cost: 4}},
		},
		Pairs: []model.Pair{{Source: 0, Target: 2}},
	})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

var sampleValues = []float64{1, 1, 0, 1, 1, 0}

const gurobiFile = "# Solution for model rmaopt\n# Objective value = 3.5e+00\nx1 1\nx2 1\nx3 -0\n" +
	"f4 1\nf5 1\nf6 0\n"

func fixture(tb testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

// sampleFiles holds optimal solutions by their source. Those of SCIP, CPLEX and Gurobi
// follow their manuals; the rest were written by the solvers.
func sampleFiles(tb testing.TB) map[string][]string {
	return map[string][]string{
		"HiGHS": {fixture(tb, "highs-raw.txt"), fixture(tb, "highs-pretty.txt"),
			fixture(tb, "highs-sparse.txt")},
		"CBC":      {fixture(tb, "cbc.txt")},
		"GLPK":     {fixture(tb, "glpk.txt")},
		"lp_solve": {fixture(tb, "lp_solve.txt"), fixture(tb, "lp_solve-verbose.txt")},
		"SCIP":     {fixture(tb, "scip.txt")},
		"CPLEX":    {fixture(tb, "cplex.xml"), strings.ReplaceAll(fixture(tb, "cplex.xml"), "\n", " ")},
		"Gurobi":   {gurobiFile},
	}
}

func TestReadSolutionTellsTheForms(t *testing.T) {
	m := sample(t)
	for source, files := range sampleFiles(t) {
		for _, file := range files {
			for _, text := range []string{file, "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n")} {
				got, err := m.ReadSolution(t.Context(), strings.NewReader(text), "out")
				if err != nil || got.Source != source || got.ClaimsOptimal == (source == "Gurobi") ||
					!slices.Equal(got.Values, sampleValues) {
					t.Errorf("%s: got %+v, %v", source, got, err)
				}
			}
		}
	}
}

func TestCutFileIsRefusedOrWhole(t *testing.T) {
	m := sample(t)
	for source, files := range sampleFiles(t) {
		for _, file := range files {
			for length := range len(file) {
				got, err := m.ReadSolution(t.Context(), strings.NewReader(file[:length]), "out")
				if err == nil && !slices.Equal(got.Values, sampleValues) ||
					err != nil && !errors.Is(err, model.ErrInvalid) ||
					errors.Is(err, ErrNoSolution) && strings.HasSuffix(file[:length], "\n") {
					t.Errorf("%s, %d bytes: got %+v, %v", source, length, got, err)
				}
			}
		}
	}
}

func TestReadSolutionKeepsTheStatus(t *testing.T) {
	for _, file := range []string{
		strings.Replace(fixture(t, "highs-raw.txt"), "Optimal", "Time limit reached", 1),
		strings.Replace(fixture(t, "highs-pretty.txt"), "Optimal", "Time limit reached", 1),
		strings.Replace(fixture(t, "cbc.txt"), "Optimal", "Stopped on time", 1),
		strings.Replace(fixture(t, "cbc.txt"), "Optimal", "Optimal (within gap tolerance)", 1),
		strings.Replace(fixture(t, "glpk.txt"), "OPTIMAL", "NON-OPTIMAL", 1),
		"\nSuboptimal solution\n" + fixture(t, "lp_solve.txt"),
		strings.Replace(fixture(t, "scip.txt"), "optimal solution found", "gap limit reached", 1),
		strings.Replace(fixture(t, "scip.txt"), "solution status: optimal solution found\n", "", 1),
		strings.Replace(fixture(t, "cplex.xml"), `"101"`, `"107"`, 1),
	} {
		got, err := sample(t).ReadSolution(t.Context(), strings.NewReader(file), "out")
		if err != nil || got.ClaimsOptimal {
			t.Errorf("got %+v, %v for\n%s", got, err, file)
		}
	}
}

func TestReadSolutionReportsFaults(t *testing.T) {
	edited := func(before, after string) string { return strings.Replace(gurobiFile, before, after, 1) }
	for _, c := range []struct{ file, want string }{
		{"", "out:1: the file is empty"},
		{"left,right\n", "out:1: this is not a solution"},
		{strings.Repeat("x", 2*maxLineBytes), "out:1: the line has more than"},
		{"c Problem: rmaopt\n", "use glpsol -o"},
		{"Value of objective function: 3.5\n", "prints with -S3"},
		{edited("x2 1", "x2 0.5"), "out:4: x2 is 0.5, not a whole number"},
		{edited("x2 1", "x2 2"), "out:4: x2 is 2, outside its bounds"},
		{edited("x2 1", "x2 NaN"), `out:4: "NaN" is not a finite number`},
		{edited("x2 1", "x2"), "out:4: expected a name and a value"},
		{edited("x2", "x1"), "out:4: x1 has a second value"},
		{edited("f4", "x4"), `out:6: this model has no column "x4"`},
		{edited("f6", "f7"), `out:8: this model has no column "f7"`},
		{edited("f6 0\n", ""), "out:7: the file ends with no value for f6"},
		{edited("x2 1", "x2 0"), "the values break the row r2"},
		{edited("3.5e+00", "3.6"), "out:2: the objective is 3.6, but the values cost 3.5"},
		{fixture(t, "highs-raw-infeasible.txt"), `no solution: "Infeasible"`},
		{fixture(t, "highs-pretty-infeasible.txt"), `no solution: "Infeasible"`},
		{"Stopped on time (no integer solution - continuous used) - objective value 1.0\n",
			"out:1: the solver reports no"},
		{"Timeout\n", "out:1: the solver reports no"},
	} {
		_, err := sample(t).ReadSolution(t.Context(), strings.NewReader(c.file), "out")
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestDecodeRefusesWhatIsNoSolution(t *testing.T) {
	for _, values := range [][]float64{
		nil, {1, 1, 0}, {1, 1, 0, 1, 1, 0, 0}, {0.5, 0.5, 0.5, 0.5, 0.5, 0.5}, {1, 0, 0, 1, 1, 0},
		{1, 1, 0, 1, 1, math.NaN()},
	} {
		if arcs, err := sample(t).Decode(t.Context(), values); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%v gave %v, %v", values, arcs, err)
		}
	}
}

func TestFilesStopWithTheContext(t *testing.T) {
	m := sample(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, readErr := m.ReadSolution(ctx, strings.NewReader(gurobiFile), "out")
	writeErr := m.Write(ctx, &bytes.Buffer{}, MPS)
	if !errors.Is(writeErr, context.Canceled) || !errors.Is(readErr, context.Canceled) {
		t.Errorf("writing gave %v, and reading %v", writeErr, readErr)
	}
}

func FuzzReadSolution(f *testing.F) {
	for _, files := range sampleFiles(f) {
		for _, file := range files {
			f.Add(file)
		}
	}
	m := sample(f)
	f.Fuzz(func(t *testing.T, file string) {
		solution, err := m.ReadSolution(t.Context(), strings.NewReader(file), "out")
		if err != nil {
			if !errors.Is(err, model.ErrInvalid) {
				t.Fatal(err)
			}
			return
		}
		if arcs, err := m.Decode(t.Context(), solution.Values); err != nil || len(arcs) == 0 {
			t.Fatalf("the accepted values %v give %v, %v", solution.Values, arcs, err)
		}
	})
}
