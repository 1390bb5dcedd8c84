package unitcost

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

func readErratum(t *testing.T, name string) *model.Instance {
	t.Helper()
	file, err := os.Open(filepath.Join("..", "..", "testdata", "errata", name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	in, _, err := format.ReadInstance(t.Context(), file, file.Name(), format.Options{})
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestErrata(t *testing.T) {
	for _, c := range []struct {
		name string
		// k is the smaller side if it is 0.
		k, optimum int
		err        error
	}{
		{name: "1a_two_squares"},
		{name: "1a_new_sink", optimum: 1},
		{name: "1b_single_edge", err: model.ErrInfeasible},
		{name: "1b_isolated_critical", optimum: 2},
		{name: "1_trap_et_search", optimum: 2},
		{name: "1_trap_targets_only", optimum: 1},
		{name: "3_k_below_nu", k: 1},
		{name: "3_both_sides_robust", k: 2},
		{name: "3_perfect_square", k: 2},
		{name: "3_perfect_fork", k: 3, optimum: 2},
		{name: "7_singleton_sets", optimum: 2},
		{name: "7_degree3_chain", optimum: 2},
		{name: "9_arbitrary_completion", k: 3, err: ErrNoClosedForm},
		{name: "9_isolated_pair", k: 3, err: ErrNoClosedForm},
		{name: "9_low_degree_choice", k: 9, err: ErrNoClosedForm},
	} {
		in := readErratum(t, c.name)
		if c.k == 0 {
			c.k = min(len(in.Left), len(in.Right))
		}
		for _, method := range []string{cover.Auto, cover.Treewidth, cover.MILP} {
			answer, err := augment(t.Context(), in, c.k, model.FailEdge, cover.Options{Method: method})
			if method == cover.MILP && errors.Is(err, solver.ErrUnavailable) {
				continue
			}
			if !errors.Is(err, c.err) || len(answer.Added) != c.optimum || answer.Bound != c.optimum {
				t.Errorf("%s by %s: got %+v, %v", c.name, method, answer, err)
			} else if err == nil {
				checkAnswer(t, in, c.k, model.FailEdge, answer)
			}
		}
	}
}
