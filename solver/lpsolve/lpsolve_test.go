package lpsolve

import (
	"errors"
	"math"
	"testing"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/solvertest"
)

func TestConformance(t *testing.T) { solvertest.Run(t, New()) }

func TestRefusesCostsThatItCannotTellApart(t *testing.T) {
	if _, err := New().NewLP(); err != nil {
		t.Skip(err)
	}
	for extra, want := range []error{nil, model.ErrNotApplicable} {
		triangle := &solver.Problem{}
		for j := range int32(3) {
			pair := solver.Vector{Indices: []int32{j, (j + 1) % 3}, Values: []float64{1, 1}}
			triangle.Rows = append(triangle.Rows, solver.Row{Vector: pair, Lower: 1, Upper: math.Inf(1)})
			triangle.Columns = append(triangle.Columns, solver.Column{
				Cost:    1e12 + float64(extra*int(j)),
				Upper:   1,
				Integer: true,
			})
		}
		s, err := New().SolveMILP(t.Context(), triangle, solver.MILPOptions{})
		if !errors.Is(err, want) || err == nil && s.Bound != 2e12 {
			t.Errorf("with costs %d apart: got %+v and %v, want the error %v", extra, s, err, want)
		}
	}
}
