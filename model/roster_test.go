package model_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt/model"
)

func ExampleBuilder_Scenario() {
	var b model.Builder
	b.AddEdge("Ada", "Weld")
	b.AddEdge("Ben", "Weld")
	b.AddEdge("Ben", "Saw")
	b.Forbid("Ada", "Saw")
	b.SetCapacity("Ben", 2)
	b.SetDemand("Weld", 2)
	b.Scenario("Day")
	night := b.Scenario("Night")
	night.SetDemand("Weld", 1)
	night.MarkAbsent("Ada")
	in, err := b.Build()
	if err != nil {
		fmt.Println(err)
		return
	}
	for i, scenario := range in.Scenarios {
		capacity, demand := in.Counts(i)
		fmt.Println(scenario.Name, capacity, demand)
	}
	// Output:
	// Day [1 2] [2 1]
	// Night [0 2] [1 1]
}

func TestBuilderMakesARoster(t *testing.T) {
	var b model.Builder
	for range 2 {
		b.Scenario("s").SetDemand("x", 0)
		b.Scenario("s").MarkAbsent("b", "a")
		b.Scenario("t").MarkLost("a", "y")
		b.Forbid("a", "x")
		b.SetDemand("y", 3)
		b.SetCapacity("a", 2)
		b.SetPairCapacity(model.MaxCount)
		b.AddRight("z")
	}
	in, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	b.SetDemand("y", 4)
	b.Scenario("t").MarkLost("b", "x")
	want := &model.Instance{
		Left: []string{"b", "a"}, Right: []string{"x", "y", "z"},
		Forbidden: []model.Edge{{Left: 1}},
		Capacity:  []int32{1, 2}, Demand: []int32{1, 3, 1}, PairCapacity: model.MaxCount,
		Scenarios: []model.Scenario{
			{Name: "s", Demand: []int32{0, 3, 1}, AbsentLeft: []int32{0, 1}},
			{Name: "t", LostPairs: []model.Edge{{Left: 1, Right: 1}}},
		},
	}
	if diff := cmp.Diff(want, in); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func wantFault(t *testing.T, err error, words string) {
	t.Helper()
	if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want invalid input with %q", err, words)
	}
}

func TestBuilderRefusesABadRoster(t *testing.T) {
	for words, add := range map[string]func(*model.Builder){
		`capacity of "a" is -1`:    func(b *model.Builder) { b.SetCapacity("a", -1) },
		`demand of "x" is 1000001`: func(b *model.Builder) { b.SetDemand("x", model.MaxCount+1) },
		"pair capacity is 0":       func(b *model.Builder) { b.SetPairCapacity(0) },
		"scenario 0 has 0 bytes":   func(b *model.Builder) { b.Scenario("") },
		"is forbidden, but":        func(b *model.Builder) { b.Forbid("a", "x") },
	} {
		var b model.Builder
		b.AddEdge("a", "x")
		add(&b)
		_, err := b.Build()
		wantFault(t, err, words)
	}
}

// sides returns an instance with numbered vertices and no edge.
func sides(left, right int) *model.Instance {
	names := make([]string, max(left, right))
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return &model.Instance{Left: names[:left], Right: names[:right]}
}

func TestValidateRefusesABadRoster(t *testing.T) {
	type roster = model.Instance
	only := func(s model.Scenario) []model.Scenario {
		s.Name = "s"
		return []model.Scenario{s}
	}
	for words, in := range map[string]roster{
		"pair capacity is -1":        {PairCapacity: -1},
		"capacity has 0 numbers":     {Capacity: []int32{}},
		`demand of "1" is -2`:        {Demand: []int32{1, -2}},
		`demand of "0" is 1000001`:   {Demand: []int32{model.MaxCount + 1, 1}},
		"total capacity":             {Capacity: slices.Repeat([]int32{model.MaxCount}, 1001)},
		"there are 10001 scenarios":  {Scenarios: make([]model.Scenario, model.MaxScenarios+1)},
		"two scenarios are called":   {Scenarios: []model.Scenario{{Name: "s"}, {Name: "s"}}},
		`(in the scenario "s")`:      {Scenarios: only(model.Scenario{Demand: []int32{1}})},
		"absent left vertex -1":      {Scenarios: only(model.Scenario{AbsentLeft: []int32{-1}})},
		"absent right vertex 2":      {Scenarios: only(model.Scenario{AbsentRight: []int32{2}})},
		"the pair (0, 2) is outside": {Scenarios: only(model.Scenario{LostPairs: []model.Edge{{Right: 2}}})},
		"the pair (0, 3) is outside": {Forbidden: []model.Edge{{Right: 3}}},
		"is forbidden, but":          {Forbidden: []model.Edge{{}}, Offers: []model.Offer{{}}},
	} {
		names := sides(1001, 2)
		in.Left, in.Right = names.Left, names.Right
		wantFault(t, in.Validate(), words)
	}
}

func TestGoalAndIsPlain(t *testing.T) {
	type roster = model.Instance
	type requirement = model.Requirement
	const largest = 1
	shift := []model.Scenario{
		{Name: "s", Demand: []int32{4, 5, 6}, AbsentLeft: []int32{0}, AbsentRight: []int32{1}},
	}
	// There are two left vertices and three right ones.
	for _, c := range []struct {
		name  string
		in    roster
		req   requirement
		goal  int
		plain bool
	}{
		{"the smaller side", roster{}, requirement{}, 2, true},
		{"two losses", roster{}, requirement{Losses: model.UpTo(2)}, 2, false},
		{"no loss", roster{}, requirement{Losses: model.UpTo(0)}, 2, false},
		{"a pair capacity alone", roster{PairCapacity: 5}, requirement{}, 2, true},
		{"capacities of 1", roster{Capacity: []int32{1, 1}}, requirement{}, 2, true},
		{"the smaller total", roster{Capacity: []int32{4, 4}}, requirement{}, 3, false},
		{"too few people", roster{Demand: []int32{1, 1, 1}}, requirement{}, 3, false},
		{"a lower k", roster{Demand: []int32{1, 1, 1}}, requirement{K: model.Exactly(2)}, 2, true},
		{"the largest", roster{Demand: []int32{2, 2, 2}}, requirement{K: model.Largest()}, largest, false},
		{"right fails", roster{Demand: []int32{1, 1, 1}}, requirement{Fail: model.FailRight}, 2, true},
		{"a scenario's demand", roster{Demand: []int32{9, 9, 9}, Scenarios: shift}, requirement{}, 10, false},
		{"its capacity", roster{Scenarios: shift}, requirement{Fail: model.FailRight}, 1, false},
	} {
		c.in.Left, c.in.Right = sides(2, 3).Left, sides(2, 3).Right
		goal, err := c.in.Goal(c.req, 0, largest)
		if plain := c.in.IsPlain(c.req); err != nil || goal != c.goal || plain != c.plain {
			t.Errorf("%s: got k = %d, plain = %t, %v; want %d, %t", c.name, goal, plain, err, c.goal, c.plain)
		}
	}
}

func TestValidateRequirement(t *testing.T) {
	crew := sides(2000, 100)
	crew.Demand = slices.Repeat([]int32{10}, 100)
	busy := *crew
	busy.Capacity = slices.Repeat([]int32{2}, 2000)
	shifts := *crew
	shifts.Scenarios = []model.Scenario{{Name: "Day"}, {Name: "Night"}}
	absences := model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(model.MaxLosses)}
	for _, c := range []struct {
		in    *model.Instance
		req   model.Requirement
		fault string
	}{
		{crew, absences, ""},
		{&shifts, absences, ""},
		{crew, model.Requirement{Losses: model.UpTo(2)}, ""},
		{crew, model.Requirement{K: model.Exactly(1000)}, ""},
		{crew, model.Requirement{K: model.Exactly(1001)}, "choose from 0 to 1000"},
		{crew, model.Requirement{Fail: 3}, "unknown kind of failure"},
		{crew, model.Requirement{Losses: model.UpTo(-1)}, "losses is -1"},
		{crew, model.Requirement{Losses: model.UpTo(model.MaxLosses + 1)}, "losses is 1001"},
		{crew, model.Requirement{Losses: model.UpTo(10)}, "cannot be checked"},
		{&busy, absences, "cannot be checked"},
		{&shifts, model.Requirement{K: model.Largest()}, "one scenario only"},
	} {
		err := c.in.ValidateRequirement(c.req)
		if c.fault != "" {
			wantFault(t, err, c.fault)
		} else if err != nil {
			t.Errorf("%+v: %v", c.req, err)
		}
	}
}

func TestLossesAreACountInJSON(t *testing.T) {
	text, err := json.Marshal([]model.Losses{{}, model.UpTo(0), model.UpTo(3)})
	if err != nil || string(text) != "[1,0,3]" {
		t.Fatalf("got %s, %v", text, err)
	}
	var back []model.Losses
	err = json.Unmarshal(text, &back)
	if err != nil || !slices.Equal(back, []model.Losses{{}, model.UpTo(0), model.UpTo(3)}) {
		t.Errorf("got %v, %v", back, err)
	}
}
