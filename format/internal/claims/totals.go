package claims

import (
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// Totals sums up the parts of an instance that come from side tables and flags, so that a result
// shows which problem it answers. A part that the instance does not use has no key.
type Totals map[string]int

// totalParts gives the keys of [Totals], and the flags that supply each part.
var totalParts = []struct{ key, flags string }{
	{"demand", "--demand"},
	{"capacity", "--capacity"},
	{"pair_capacity", "--pair-capacity"},
	{"max_new", "--max-new"},
	{"absent", "--available or --scenarios"},
	{"lost_pairs", "--scenarios"},
	{"scenarios", "--demand, --available or --scenarios"},
}

// TotalsOf returns the totals of an instance. Those of the scenarios are added up.
func TotalsOf(in *model.Instance) Totals {
	totals := Totals{}
	addCounts := func(key string, counts []int32) {
		for _, count := range counts {
			totals[key] += int(count)
		}
	}
	addSome := func(key string, count int) {
		if count > 0 {
			totals[key] += count
		}
	}
	addCounts("capacity", in.Capacity)
	addCounts("max_new", in.MaxNew)
	if in.PairCapacity > 1 {
		totals["pair_capacity"] = int(in.PairCapacity)
	}
	if len(in.Scenarios) == 0 {
		addCounts("demand", in.Demand)
	}
	addSome("scenarios", len(in.Scenarios))
	for _, scenario := range in.Scenarios {
		if scenario.Demand == nil {
			addCounts("demand", in.Demand)
		}
		addCounts("demand", scenario.Demand)
		addSome("absent", len(scenario.AbsentLeft)+len(scenario.AbsentRight))
		addSome("lost_pairs", len(scenario.LostPairs))
	}
	return totals
}

// TotalKeys returns the keys that [Totals] may have.
func TotalKeys() (keys []string) {
	for _, part := range totalParts {
		keys = append(keys, part.key)
	}
	return keys
}

// compareTotals notes in a solution where the totals that its file states are not the instance's.
func compareTotals(stated Fields, in *model.Instance, solution *reading.Solution) {
	// A bare list of edges says nothing about its problem, and the result of a plain case has no totals.
	if stated == nil && (solution.K == nil || in.IsPlain(model.Requirement{})) {
		return
	}
	totals := TotalsOf(in)
	for _, part := range totalParts {
		// A table that is missing or extra explains why the number of scenarios differs.
		if part.key == "scenarios" && len(solution.MissingTables)+len(solution.ChangedTables) > 0 {
			continue
		}
		total, used := totals[part.key]
		field, isStated := stated[part.key]
		switch {
		case !used && isStated:
			solution.MissingTables = append(solution.MissingTables, part.flags)
		case used && field.Text != strconv.Itoa(total):
			solution.ChangedTables = append(solution.ChangedTables, part.flags)
		}
	}
}
