package formulate

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// ring is a perfect matching in which each worker can learn the next task.
func ring(n int32) *model.Instance {
	in := &model.Instance{Left: brute.Names("u", int(n)), Right: brute.Names("w", int(n))}
	for v := range n {
		in.Edges = append(in.Edges, model.Edge{Left: v, Right: v})
		in.Offers = append(in.Offers, model.Offer{Edge: model.Edge{Left: v, Right: (v + 1) % n}, Cost: 1})
	}
	return in
}

func TestLargeModelsAreRefusedWithTheirSize(t *testing.T) {
	bare := ring(3000)
	unmatched := ring(maxLoad + 1)
	defaulted := ring(4000)
	bare.Edges = nil
	bare.Offers = nil
	unmatched.Edges = nil
	defaulted.DefaultCost = new(2.0)
	for want, in := range map[string]*model.Instance{
		"18003000 columns":      ring(3000),
		"54000000 coefficients": bare,
		"above a size of 10000": unmatched,
		"coefficients":          defaulted,
	} {
		_, err := Augmentation(t.Context(), in, model.Requirement{})
		if !errors.Is(err, model.ErrNotApplicable) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestUnitCostsListNoPairs(t *testing.T) {
	const n = 20_000
	in := ring(n)
	in.Offers = nil
	m, err := Augmentation(t.Context(), in, model.Requirement{})
	if err != nil || len(m.Problem().Columns) != 2*n+1 {
		t.Fatal("want a count and two binaries a pair, got", err)
	}
}

func TestModelsAreDeterministic(t *testing.T) {
	eachVariant(t, func(t *testing.T, shape brute.Shape, fail model.Failure) {
		var files [2][]byte
		for i := range files {
			rng := rand.New(rand.NewPCG(11, 12))
			shape.Safe = true
			files[i] = written(t, costly(func() trial[model.Edge] {
				return randomAugmentation(t, rng, shape, fail)
			}).model, CPLEX)
		}
		if !bytes.Equal(files[0], files[1]) {
			t.Errorf("the same instance gave\n%s\nand\n%s", files[0], files[1])
		}
	})
}

func TestBadInputIsRefused(t *testing.T) {
	loop := model.Digraph{Names: []string{"a"}, Arcs: []model.Arc{{}}}
	errorOf := func(_ any, err error) error { return err }
	for i, err := range []error{
		errorOf(Augmentation(t.Context(), nil, model.Requirement{})),
		errorOf(Augmentation(t.Context(), ring(2), model.Requirement{K: model.Exactly(3)})),
		errorOf(Steiner(t.Context(), nil)),
		errorOf(SourceCover(t.Context(), nil)),
		errorOf(SourceCover(t.Context(), &model.CoverProblem{Digraph: loop})),
		sample(t).Write(t.Context(), &bytes.Buffer{}, "lp"),
	} {
		if !errors.Is(err, model.ErrInvalid) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}
