package format

import (
	"bytes"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// twoShifts has four workers and two tasks. Bo does not work nights.
func twoShifts() *model.Instance {
	return &model.Instance{
		Left: []string{"Ana", "Bo", "Cy", "Di"}, LeftLabel: "worker",
		Right: []string{"Weld", "Saw"}, RightLabel: "task",
		Edges:  []model.Edge{edge(0, 0), edge(1, 0), edge(2, 1), edge(3, 1)},
		Offers: []model.Offer{{Edge: edge(2, 0), Cost: 50}},
		Scenarios: []model.Scenario{
			{Name: "Day", Demand: []int32{2, 1}},
			{Name: "Night", Demand: []int32{1, 1}, AbsentLeft: []int32{1}},
		},
	}
}

func absence(u int32) model.Loss { return model.Loss{Left: u, Right: model.None} }

func shareOf(u, w int32, amount int) model.Share {
	return model.Share{Edge: edge(u, w), Amount: amount}
}

// rosterAnswers has an answer for each turn of phrase. They need not be true of their instances.
func rosterAnswers() []sampleAnswer {
	shifts := twoShifts()
	matching := twoShifts()
	matching.Scenarios = nil
	desk := twoShifts()
	desk.Scenarios = nil
	desk.Demand = []int32{4, 2}
	desk.Capacity = []int32{3, 2, 2, 1}
	desk.PairCapacity = model.MaxCount
	unpriced := twoShifts()
	unpriced.Offers = nil
	unpriced.Forbidden = []model.Edge{edge(3, 0)}
	unpriced.Scenarios = []model.Scenario{{Name: "Recall", LostPairs: []model.Edge{edge(0, 0)}}}

	solve := func(in *model.Instance, r model.Result, e *model.Explanation) func(Output, io.Writer) error {
		return func(o Output, w io.Writer) error { return o.WriteResult(w, in, &r, e) }
	}
	check := func(in *model.Instance, d model.Diagnosis) func(Output, io.Writer) error {
		return func(o Output, w io.Writer) error { return o.WriteDiagnosis(w, in, &d) }
	}
	optimal := model.Outcome{Status: model.Optimal, Cost: 50, LowerBound: 50, Method: "cuts"}
	infeasible := model.Outcome{Status: model.Infeasible, Method: "auto"}
	staffed := []model.Staffing{{K: 3, Largest: 3}, {K: 2, Largest: 2}}
	two := []model.Loss{absence(0), absence(1)}
	short := &model.Obstacle{
		Loss: &two[0], Losses: two, Needy: []int32{0}, Able: []int32{2}, Needed: 2, Supplied: 1, Missing: 1,
	}
	alone := &model.Obstacle{
		Scenario: 1, Loss: &two[0], Losses: two[:1], Needy: []int32{0}, Needed: 1, Missing: 1,
	}
	return []sampleAnswer{
		{"shifts", solve(shifts,
			model.Result{Outcome: optimal, K: 5, Largest: 5, Fail: model.FailLeft, Scenarios: staffed,
				Added: shifts.Offers},
			&model.Explanation{Omitted: 2, Rosters: []model.Roster{
				{
					Assignment: []model.Share{shareOf(0, 0, 1), shareOf(2, 1, 1), shareOf(1, 0, 1)},
					Repairs: []model.Reassignment{{
						Losses: two[:1],
						Off:    []model.Share{shareOf(2, 1, 1)},
						On:     []model.Share{shareOf(2, 0, 1), shareOf(3, 1, 1)},
					}},
				},
				{Assignment: []model.Share{shareOf(0, 0, 1), shareOf(2, 1, 1)}},
			}})},
		{"amounts and no loss", solve(desk,
			model.Result{Outcome: optimal, K: 6, Largest: 5, Losses: model.UpTo(0), Added: desk.Offers},
			&model.Explanation{Rosters: []model.Roster{
				{Assignment: []model.Share{shareOf(0, 0, 3), shareOf(1, 0, 1), shareOf(2, 1, 2)}},
			}})},
		{"infeasible", solve(shifts, model.Result{
			Outcome: infeasible, K: 5, Largest: 4, Fail: model.FailLeft, Losses: model.UpTo(2),
			Obstacle:  short,
			Scenarios: []model.Staffing{{K: 3, Largest: 2}, {K: 2, Largest: 2}},
		}, nil)},
		{"too few", solve(shifts, model.Result{
			Outcome: infeasible, K: 5, Largest: 5, Fail: model.FailLeft, Losses: model.UpTo(2),
			Scenarios: staffed,
			Obstacle: &model.Obstacle{
				Loss: &two[0], Losses: two, NoSpare: true, Needy: []int32{0, 1}, Able: []int32{2, 3},
				Needed: 3, Supplied: 2, Missing: 1,
			},
		}, nil)},
		{"check", check(shifts, model.Diagnosis{
			K: 5, Largest: 5, Fail: model.FailLeft, Scenarios: staffed, Critical: two, Obstacle: alone,
			Margin: &model.Margin{Obstacle: alone, Own: []model.Tolerance{{Unlimited: true}, {}}},
		})},
		{"check of a matching", check(matching, model.Diagnosis{
			Robust: true, K: 2, Largest: 2, Losses: model.UpTo(2),
			Margin: &model.Margin{Tolerance: model.Tolerance{Survived: 2, AtLeast: true}},
		})},
		{"margin of a plain case", check(matching, model.Diagnosis{
			Robust: true, K: 2, Largest: 2, Fail: model.FailLeft,
			Margin: &model.Margin{
				Tolerance: model.Tolerance{Survived: 1}, Obstacle: short,
				Own: []model.Tolerance{{Survived: 1}, {Survived: 1}},
			},
		})},
		{"check with no loss", check(unpriced, model.Diagnosis{
			K: 2, Largest: 1, Losses: model.UpTo(0), Scenarios: []model.Staffing{{K: 2, Largest: 1}},
			Obstacle: &model.Obstacle{Needy: []int32{0}, Needed: 1, Missing: 1},
			Margin:   &model.Margin{Tolerance: model.Tolerance{Survived: -1}},
		})},
		{"verify a part of the demand", func(o Output, w io.Writer) error {
			diagnosis := model.Diagnosis{Robust: true, K: 4, Largest: 6, Fail: model.FailRight}
			return o.WriteVerdict(w, desk, &model.Verdict{Diagnosis: diagnosis, Cost: 50}, nil)
		}},
	}
}

func TestRosterAnswers(t *testing.T) {
	for _, form := range []Form{Text, JSON} {
		var all strings.Builder
		for _, answer := range rosterAnswers() {
			var out strings.Builder
			must(t, answer.write(Output{Form: form}, &out))
			if form == JSON {
				must(t, schemaError(t, "result", out.String()))
			}
			all.WriteString("--- " + answer.name + "\n" + out.String())
		}
		wantGolden(t, "roster_answers_"+string(form)+".golden", all.String())
	}
}

func TestAnswerWithOtherScenariosWritesNothing(t *testing.T) {
	for message, result := range map[string]*model.Result{
		"the answer has 1 scenario, and its problem has 2": {Scenarios: make([]model.Staffing, 1)},
		"the answer has scenario 2, which its problem lacks": {
			Outcome:   model.Outcome{Status: model.Infeasible},
			Scenarios: make([]model.Staffing, 2),
			Obstacle:  &model.Obstacle{Scenario: 2, NoSpare: true},
		},
	} {
		var out strings.Builder
		wantInvalid(t, Output{}.WriteResult(&out, twoShifts(), result, nil), message)
		wantEqual(t, out.String(), "")
	}
}

func TestResultsTellTheirTables(t *testing.T) {
	variant := func(change func(*model.Instance)) *model.Instance {
		in := twoShifts()
		change(in)
		return in
	}
	shifts := twoShifts()
	plain := variant(func(in *model.Instance) { in.Scenarios = nil })
	allPresent := variant(func(in *model.Instance) { in.Scenarios[1].AbsentLeft = nil })
	busier := variant(func(in *model.Instance) { in.Scenarios[1].Demand[0]++ })
	stronger := variant(func(in *model.Instance) { in.Capacity = []int32{2, 1, 1, 1} })
	ones := variant(func(in *model.Instance) {
		in.Scenarios = nil
		in.Demand = []int32{1, 1}
	})
	const absences = "--available or --scenarios"
	for name, c := range map[string]struct {
		made, given      *model.Instance
		missing, changed []string
	}{
		"the same":        {made: shifts, given: shifts},
		"plain both ways": {made: ones, given: ones},
		"no tables":       {made: shifts, given: plain, missing: []string{"--demand", absences}},
		"one table":       {made: shifts, given: allPresent, missing: []string{absences}},
		"no capacities":   {made: stronger, given: shifts, missing: []string{"--capacity"}},
		"new tables":      {made: plain, given: shifts, changed: []string{"--demand", absences}},
		"another demand":  {made: shifts, given: busier, changed: []string{"--demand"}},
	} {
		var file bytes.Buffer
		result := &model.Result{
			Outcome:   model.Outcome{Status: model.Optimal},
			K:         2,
			Scenarios: make([]model.Staffing, len(c.made.Scenarios)),
		}
		must(t, Output{Form: JSON}.WriteResult(&file, c.made, result, nil))
		solution, err := ReadSolution(t.Context(), Source{Reader: &file}, c.given, Options{})
		must(t, err)
		got := [][]string{solution.MissingTables, solution.ChangedTables}
		if diff := cmp.Diff([][]string{c.missing, c.changed}, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestSolutionStatesItsLosses(t *testing.T) {
	solution, err := ReadSolution(t.Context(), *source(`{"added": [], "losses": 0}`), twoShifts(), Options{})
	must(t, err)
	if solution.Losses == nil || solution.Losses.Count() != 0 || solution.ChangedTables != nil {
		t.Errorf("got %+v, want no losses and no word of tables", solution)
	}
	_, err = ReadSolution(t.Context(), *source(`{"added": [], "losses": -1}`), twoShifts(), Options{})
	wantInvalid(t, err, `second:1: losses is "-1"; it must be a whole number from 0 to 1000`)
}

// TestEveryTinyRosterCanBeWritten gives the writers what the verifier really finds.
func TestEveryTinyRosterCanBeWritten(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("../schema/result.schema.json")
	must(t, err)
	clumsy := regexp.MustCompile(
		`%!|[^o] 1 (\w+ )?(places|pairs|edges|vertices|scenarios)\b[^)]|only 0 \d| [,.:]\n|: \n`)
	rng := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		in, req := brute.RandomRoster(rng, 9)
		diagnosis, err := verify.Check(in, req)
		must(t, err)
		diagnosis.Margin, err = verify.Margin(t.Context(), in, req, diagnosis)
		must(t, err)

		var text, line strings.Builder
		must(t, Output{}.WriteDiagnosis(&text, in, diagnosis))
		if found := clumsy.FindString(text.String()); found != "" {
			t.Fatalf("the text has %q:\n%s", found, &text)
		}
		must(t, Output{Form: JSON}.WriteDiagnosis(&line, in, diagnosis))
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(line.String()))
		must(t, err)
		must(t, schema.Validate(value))
		if strings.HasPrefix(line.String(), `{"version":1,`) != in.IsPlain(req) {
			t.Fatalf("the wrong version for %+v and %+v: %s", in, req, &line)
		}
	}
}
