package formulate_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func TestCoverMatrixIsReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 500 {
		n := 1 + rng.Int32N(12)
		p := &model.CoverProblem{Digraph: model.Digraph{Names: brute.Names("v", int(n))}}
		for range 2 * n {
			a, b := rng.Int32N(n), rng.Int32N(n)
			if a > b {
				p.Arcs = append(p.Arcs, model.Arc{Tail: a, Head: b})
			}
		}
		for range round % 5 {
			p.Targets = append(p.Targets, rng.Int32N(n))
		}
		m, err := formulate.NewCoverMatrix(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		rows, columns := m.Dims()
		want := mat.NewDense(rows, columns, nil)
		listed := mat.NewDense(rows, columns, nil)
		constrained := mat.NewDense(rows, columns, nil)
		for j, source := range m.Sources() {
			reached := brute.Reach(int(n), p.Arcs, source)
			for i, target := range m.Targets() {
				if reached[target] {
					want.Set(i, j, 1)
				}
			}
		}
		mat.NonZeroDoer(m).DoNonZero(listed.Set)
		for i, row := range m.Problem().Rows {
			for e, j := range row.Indices {
				constrained.Set(i, int(j), row.Values[e])
			}
		}
		if !mat.Equal(m.T(), want.T()) || !mat.Equal(listed, want) || !mat.Equal(constrained, want) ||
			p.Targets != nil && !slices.Equal(m.Targets(), p.Targets) {
			t.Fatalf("got\n%v\nwant\n%v\nfor %+v", mat.Formatted(m), mat.Formatted(want), p)
		}
	}
}

func TestCoverMatrixNamesACycle(t *testing.T) {
	p := &model.CoverProblem{Digraph: model.Digraph{
		Names: []string{"a", "b", "c"},
		Arcs:  []model.Arc{{Tail: 0, Head: 1}, {Tail: 1, Head: 0}, {Tail: 1, Head: 2}},
	}}
	_, err := formulate.NewCoverMatrix(t.Context(), p)
	if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), `"a"`) ||
		strings.Contains(err.Error(), `"c"`) {
		t.Errorf("got %v", err)
	}
}
