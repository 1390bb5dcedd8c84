package format

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

func schemaError(t *testing.T, name, document string) error {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile("../schema/" + name + ".schema.json")
	must(t, err)
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(document))
	must(t, err)
	return schema.Validate(value)
}

func edge(u, w int32) model.Edge { return model.Edge{Left: u, Right: w} }

type sampleAnswer struct {
	name  string
	write func(Output, io.Writer) error
}

func sampleAnswers(t *testing.T) []sampleAnswer {
	in, _ := readText(t, fixture(t, "list.csv"), Options{})
	result := func(r model.Result, e *model.Explanation) func(Output, io.Writer) error {
		return func(o Output, w io.Writer) error { return o.WriteResult(w, in, &r, e) }
	}
	optimal := model.Outcome{Status: model.Optimal, Cost: 85.25, LowerBound: 85.25, Method: "cuts"}
	stopped := model.Outcome{
		Status: model.Feasible, Limit: model.LimitTime, Cost: 1e21, LowerBound: 9.99e20, Method: "cuts",
	}
	infeasible := model.Outcome{Status: model.Infeasible, Method: "cuts"}
	obstacle := &model.Obstacle{
		Loss: &model.Loss{Left: 2, Right: 2}, Needy: []int32{1, 2}, Able: []int32{1}, Missing: 1,
	}
	diagnosis := model.Diagnosis{
		K: 3, Largest: 3, Critical: []model.Loss{{}, {Left: 2, Right: 2}}, Obstacle: obstacle,
	}
	short := model.Diagnosis{
		K: 3, Largest: 2, Obstacle: &model.Obstacle{NeedyLeft: true, Needy: []int32{4}, Missing: 1},
	}
	verdict := model.Verdict{
		Diagnosis: model.Diagnosis{Robust: true, K: 3, Largest: 3}, Cost: 0.3, ProvedLowerBound: 0.1,
	}
	explanation := &model.Explanation{
		Assignment: []model.Edge{edge(0, 0), edge(1, 1), edge(2, 2)}, Omitted: 1,
		Repairs: []model.Repair{
			{Loss: model.Loss{Left: 1, Right: model.None}, Steps: []model.Edge{edge(0, 1), edge(3, 0)}},
		},
	}
	g := model.Digraph{Names: []string{"=a", "b\x1b[2J\u009b"}, Arcs: []model.Arc{{Head: 1, Cost: 0.000001}}}
	steiner := &model.SteinerProblem{Digraph: g, Pairs: []model.Pair{{Target: 1}}}
	chosen := &model.DigraphResult{
		Outcome: model.Outcome{Status: model.Optimal, Cost: 1, LowerBound: 1}, Arcs: g.Arcs,
		Sources: []int32{0},
	}
	return []sampleAnswer{
		{"optimal",
			result(model.Result{
				Outcome: optimal, K: 3, Largest: 3, Fail: model.FailLeft, Added: in.Offers[2:],
			}, explanation)},
		{"stopped", result(model.Result{Outcome: stopped, K: 3, Largest: 2, Added: in.Offers[:1]}, nil)},
		{"robust already",
			result(model.Result{Outcome: model.Outcome{Status: model.Optimal}, K: 1, Largest: 3}, nil)},
		{"infeasible", result(model.Result{Outcome: infeasible, K: 3, Largest: 3, Obstacle: obstacle}, nil)},
		{"no spare",
			result(model.Result{
				Outcome: infeasible, K: 3, Largest: 3, Fail: model.FailRight,
				Obstacle: &model.Obstacle{NoSpare: true},
			}, nil)},
		{"check", func(o Output, w io.Writer) error { return o.WriteDiagnosis(w, in, &diagnosis) }},
		{"check short", func(o Output, w io.Writer) error { return o.WriteDiagnosis(w, in, &short) }},
		{"verify", func(o Output, w io.Writer) error {
			return o.WriteVerdict(w, in, &verdict, &Solution{Cost: new(0.2), LowerBound: new(0.3)})
		}},
		{"steiner", func(o Output, w io.Writer) error { return o.WriteSteiner(w, steiner, chosen) }},
		{"steiner infeasible", func(o Output, w io.Writer) error {
			return o.WriteSteiner(w, steiner,
				&model.DigraphResult{Outcome: infeasible, Unreachable: &model.Pair{Source: 1}})
		}},
		{"cover in a batch", func(o Output, w io.Writer) error {
			o.File = "a.csv"
			return o.WriteCover(w, &model.CoverProblem{Digraph: g}, chosen)
		}},
		{"connect", func(o Output, w io.Writer) error { return o.WriteConnection(w, &g, chosen) }},
		{"bad file in a batch", func(o Output, w io.Writer) error {
			o.File = "b.csv"
			return o.WriteError(w, errors.New("b.csv: the file holds no data"))
		}},
	}
}

func TestAnswers(t *testing.T) {
	for _, form := range []Form{Text, JSON, CSV} {
		var all strings.Builder
		for _, answer := range sampleAnswers(t) {
			var out strings.Builder
			must(t, answer.write(Output{Form: form}, &out))
			if form == JSON {
				must(t, schemaError(t, "result", out.String()))
			}
			all.WriteString("--- " + answer.name + "\n" + out.String())
		}
		wantGolden(t, "answers_"+string(form)+".golden", all.String())
	}
}

func TestOnlyTextIsCutShort(t *testing.T) {
	in := &model.Instance{Left: reading.NumberedNames(60), Right: []string{"r"}}
	result := &model.Result{Outcome: model.Outcome{Status: model.Optimal}}
	for u := range int32(60) {
		result.Added = append(result.Added, model.Offer{Edge: edge(u, 0)})
	}
	var text strings.Builder
	must(t, Output{}.WriteResult(&text, in, result, nil))
	if !strings.Contains(text.String(), "  50    r      0\n  ... and 10 more") {
		t.Errorf("the list is not cut at 50:\n%s", &text)
	}
	for _, form := range []Form{JSON, CSV} {
		var out bytes.Buffer
		must(t, Output{Form: form}.WriteResult(&out, in, result, nil))
		solution, err := ReadSolution(t.Context(), Source{Reader: &out}, in, Options{})
		if must(t, err); len(solution.Added) != 60 {
			t.Errorf("%s lists %d edges, want 60", form, len(solution.Added))
		}
	}
}

func TestAnswerToAnotherInstanceWritesNothing(t *testing.T) {
	var out strings.Builder
	err := Output{}.WriteResult(&out, &model.Instance{},
		&model.Result{Added: []model.Offer{{Edge: edge(3, 3)}}}, nil)
	wantInvalid(t, err, "the answer has vertex 3, which its problem lacks")
	wantEqual(t, out.String(), "")
}

func TestReadSolution(t *testing.T) {
	in, _ := readText(t, fixture(t, "list.csv"), Options{})
	added := []model.Edge{edge(0, 1), edge(2, 0)}
	for text, want := range map[string]Solution{
		fixture(t, "result.json"): {
			Added: added, Cost: new(120.5), LowerBound: new(100.0), Status: model.Feasible, K: new(3),
			Fail: new(model.FailLeft),
		},
		"worker,task,cost\nAda,Weld,0.1\nZoë,Lathe,0.2\n": {Added: added, Cost: new(0.3)},
		"task;worker\nWeld;Ada\nLathe;Zoë\n":              {Added: added},
		"Ada Weld\nZoë Lathe":                             {Added: added},
		`[["Ada", "Weld"], ["Zoë", "Lathe"]]`:             {Added: added},
		"worker,task,cost\n":                              {Added: []model.Edge{}},
		"":                                                {},
	} {
		got, err := ReadSolution(t.Context(), *source(text), in, Options{})
		must(t, err)
		if diff := cmp.Diff(want, *got); diff != "" {
			t.Errorf("%s\n(-want +got):\n%s", text, diff)
		}
	}
	for text, message := range map[string]string{
		"Ada,Weld\nCy,Weld\n":    `second:2: "Cy" is not on the left side of the instance`,
		"Cy,Saw,5\nAda,Weld,5\n": `second:1: "Cy" is not on the left side of the instance`,
		`{"version": 3}`: "second:1: the file has version 3, and this rmaopt reads " +
			"up to version 2; use a newer rmaopt",
		`{"cost": 2}`:                 `second:1: this is no solution: it lacks "added"`,
		`{"added": [], "fail": "up"}`: `second:1: fail is "up"; it must be edge, left or right`,
	} {
		_, err := ReadSolution(t.Context(), *source(text), in, Options{})
		wantInvalid(t, err, message)
	}
}

func TestStoredCertificate(t *testing.T) {
	stored := fixture(t, "certificate.json")
	certificate, err := ReadCertificate(t.Context(), strings.NewReader(stored), "f")
	must(t, err)
	var out strings.Builder
	must(t, WriteCertificate(&out, certificate))
	wantEqual(t, out.String(), stored)
	for text, message := range map[string]string{
		strings.Replace(stored, `"version":1`, `"version":3`,
			1): "f:1: the file has version 3, and this rmaopt reads up to version 2; use a newer rmaopt",
		`{"version": 1, "k": 1.5}`: `f:1: this is no certificate: "1.5" is not a value that the ` +
			`schema allows there`,
		fixture(t,
			"result.json"): `f:1: this is no certificate: the key "status" is unknown; ` +
			`use one of version, k, fail, losses, weak_points, fewer, unit, groups, proofs`,
		"{}": `f: this is no certificate: it lacks "version"`,
	} {
		_, err := ReadCertificate(t.Context(), strings.NewReader(text), "f")
		wantInvalid(t, err, message)
	}
}

func TestSchemasTellVersionsApart(t *testing.T) {
	for _, name := range []string{"instance", "result", "certificate"} {
		stored := fixture(t, name+".json")
		must(t, schemaError(t, name, stored))
		if schemaError(t, name,
			replacing(`"version":1`, `"version":3`, `"version": 1`, `"version": 3`)(stored)) == nil {
			t.Errorf("the schema of the %s allows version 3", name)
		}
	}
}
