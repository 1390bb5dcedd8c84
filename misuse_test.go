package rmaopt_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
	"github.com/rmaopt/rmaopt/verify"
)

func errorOf[T any](_ T, err error) error { return err }

// wantRefusals takes the errors of calls that were each given something wrong.
func wantRefusals(t *testing.T, errs ...error) {
	t.Helper()
	for i, err := range errs {
		if !errors.Is(err, model.ErrInvalid) && !errors.Is(err, verify.ErrRejected) {
			t.Errorf("call %d: got %v, want a refusal", i, err)
		}
	}
}

func TestABadInstanceIsRefusedEverywhere(t *testing.T) {
	ctx := t.Context()
	req := model.Requirement{}
	one := []string{"a"}
	for _, in := range []*model.Instance{
		nil,
		{Left: one, Right: one, Edges: []model.Edge{{Right: 1}}},
		{Left: one, Right: one, Offers: []model.Offer{{Edge: model.Edge{Left: -1}}}},
		{Left: one, Right: one, SafeLeft: []int32{1}},
	} {
		wantRefusals(t,
			errorOf(rmaopt.Solve(ctx, in, rmaopt.Options{})),
			errorOf(formulate.Augmentation(ctx, in, req)),
			errorOf(reduce.ToSteinerForest(ctx, in, req)),
			errorOf(reduce.ToPerfectMatching(ctx, in, req.K)),
			errorOf(reduce.ToIndependentEdges(ctx, in)),
			errorOf(reduce.ToStar(ctx, in)),
			errorOf(reduce.ToPendantPath(ctx, in)),
			errorOf(verify.Check(in, req)),
			errorOf(verify.Feasible(in, req)),
			errorOf(verify.Explain(in, req, nil)),
			errorOf(verify.Solution(ctx, in, req, verify.Claim{})),
			format.WriteInstance(io.Discard, format.JSON, in),
			format.WriteAugmented(io.Discard, format.JSON, in, nil),
		)
	}
}

func TestABadDigraphIsRefusedEverywhere(t *testing.T) {
	ctx := t.Context()
	stray := model.Digraph{Names: []string{"a"}, Arcs: []model.Arc{{Tail: 1}}}
	for _, g := range []*model.Digraph{nil, &stray} {
		wantRefusals(t,
			errorOf(rmaopt.Connect(ctx, g)),
			verify.Connected(g, nil),
			errorOf(format.ReadDecomposition(ctx, strings.NewReader("s td 1 1 1\nb 1 1\n"), "td", g)),
		)
	}
	for _, p := range []*model.SteinerProblem{nil, {Digraph: stray}, {Pairs: []model.Pair{{}}}} {
		wantRefusals(t,
			errorOf(rmaopt.Steiner(ctx, p, rmaopt.Options{})),
			errorOf(formulate.Steiner(ctx, p)),
			errorOf(reduce.FromSteinerTree(p)),
			errorOf(verify.Steiner(p, nil)),
			format.WriteSteiner(io.Discard, format.JSON, p),
		)
	}
	for _, p := range []*model.CoverProblem{nil, {Digraph: stray}, {Targets: []int32{0}}} {
		wantRefusals(t,
			errorOf(rmaopt.Cover(ctx, p, rmaopt.Options{})),
			errorOf(formulate.SourceCover(ctx, p)),
			errorOf(formulate.NewCoverMatrix(ctx, p)),
			verify.Cover(p, nil),
		)
	}
	wantRefusals(t, errorOf(combinatorial.NewGraph(-1, nil)), errorOf(combinatorial.NewGraph(1, stray.Arcs)))
}

func TestABadAnswerIsRefusedEverywhere(t *testing.T) {
	ctx := t.Context()
	req := model.Requirement{}
	names := []string{"a", "b"}
	in := &model.Instance{Left: names, Right: names}
	g := model.Digraph{Names: names}
	edges := []model.Edge{{Left: 2}}
	arcs := []model.Arc{{Head: -1}}
	sources := []int32{2}
	offers := []model.Offer{{Edge: edges[0]}}
	wantRefusals(t,
		errorOf(rmaopt.Solve(ctx, in, rmaopt.Options{Start: edges})),
		errorOf(verify.Solution(ctx, in, req, verify.Claim{Added: edges})),
		errorOf(verify.Explain(in, req, edges)),
		errorOf(verify.Steiner(&model.SteinerProblem{Digraph: g}, arcs)),
		verify.Cover(&model.CoverProblem{Digraph: g}, sources),
		verify.Connected(&g, arcs),
		format.WriteAugmented(io.Discard, format.CSV, in, offers),
		format.WriteCertificate(io.Discard, nil),
	)
	outcome := model.Outcome{Status: model.Optimal}
	found := &model.DigraphResult{Outcome: outcome, Arcs: arcs, Sources: sources}
	for _, o := range []format.Output{{Form: format.Text}, {Form: format.JSON}, {Form: format.CSV}} {
		wantRefusals(t,
			o.WriteResult(io.Discard, in, &model.Result{Outcome: outcome, Added: offers}, nil),
			o.WriteDiagnosis(io.Discard, in, &model.Diagnosis{Critical: []model.Loss{{Left: 2}}}),
			o.WriteSteiner(io.Discard, &model.SteinerProblem{Digraph: g}, found),
			o.WriteCover(io.Discard, &model.CoverProblem{Digraph: g}, found),
			o.WriteConnection(io.Discard, &g, found),
			o.WriteResult(io.Discard, nil, nil, nil),
			o.WriteDiagnosis(io.Discard, nil, nil),
			o.WriteVerdict(io.Discard, nil, nil, nil),
			o.WriteSteiner(io.Discard, nil, nil),
			o.WriteCover(io.Discard, nil, nil),
			o.WriteConnection(io.Discard, nil, nil),
		)
	}
}

func TestValuesFromNoConstructorAreRefused(t *testing.T) {
	ctx := t.Context()
	var milp formulate.Model[model.Edge]
	wantRefusals(t,
		errorOf(milp.Decode(ctx, nil)),
		errorOf(milp.ReadSolution(ctx, strings.NewReader(""), "empty")),
		milp.Write(ctx, io.Discard, formulate.MPS),
		errorOf(new(reduce.Image[[]int]).Back(nil)),
		errorOf(new(reduce.SteinerForest).Back(nil)),
		errorOf(model.Largest().Resolve(nil, 0)),
		errorOf(format.ReadSolution(ctx, format.Source{Reader: strings.NewReader("[]")},
			nil, format.Options{})),
		errorOf(format.ReadSolution(ctx, format.Source{}, &model.Instance{}, format.Options{})),
		errorOf(format.ReadCertificate(ctx, nil, "nil")),
		errorOf(model.FromMatrix(nil, nil)),
		errorOf(model.FromGraph(nil, nil, nil)),
	)
	if rows, columns := new(formulate.CoverMatrix).Dims(); rows+columns != 0 {
		t.Errorf("the zero matrix is %d by %d", rows, columns)
	}
}
