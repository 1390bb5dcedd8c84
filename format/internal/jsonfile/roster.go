package jsonfile

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// countKeys are the keys of an instance that hold counts and scenarios.
var countKeys = []string{"capacity", "demand", "pair_capacity", "scenarios", "max_new"}

// readRoster reads the counts and the scenarios, once all names are known.
func readRoster(r *reading.State, fields map[string]input.Value) (err error) {
	if r.Purpose != reading.ForInstance {
		if slices.ContainsFunc(countKeys, func(key string) bool { return !fields[key].IsNull() }) {
			r.Warn(0, 0, "its counts and scenarios were left out; only those of the main file are read")
		}
		return nil
	}
	r.Capacity, err = countsOf(fields["capacity"], r.Left, countOf)
	if err != nil {
		return err
	}
	r.Demand, err = countsOf(fields["demand"], r.Right, countOf)
	if err != nil {
		return err
	}
	r.MaxNew, err = countsOf(fields["max_new"], r.Left, capOf)
	if err != nil {
		return err
	}
	if value := fields["pair_capacity"]; !value.IsNull() {
		r.PairCapacity, err = amount.PairCapacity(value.Text())
		if err != nil {
			return value.Errorf("the pair capacity %s %v", input.Quote(value.Text()), err)
		}
	}
	return readScenarios(r, fields["scenarios"])
}

// countsOf reads one count for all of a side, or an object that has one for each of its names.
// It returns nil for a value that is null or absent.
func countsOf(
	value input.Value, names *intern.Table, read func(input.Value) (int32, error),
) ([]int32, error) {
	if value.IsNull() {
		return nil, nil
	}
	const unsaid = -1
	counts := slices.Repeat([]int32{unsaid}, names.Len())
	if !value.IsObject() {
		count, err := read(value)
		return slices.Repeat([]int32{count}, names.Len()), err
	}
	for name, item := range value.Members() {
		count, err := read(item)
		v := names.Find(name)
		switch {
		case err != nil:
			return nil, err
		case v == intern.None:
			return nil, item.Errorf("%s is not a vertex of that side%s; mend the name",
				input.Quote(name), reading.Suggest(name, names))
		case counts[v] != unsaid:
			return nil, item.Errorf("%s has a count already; keep one", input.Quote(name))
		}
		counts[v] = count
	}
	if v := slices.Index(counts, unsaid); v >= 0 {
		return nil, value.Errorf("there is no count for %s; list every vertex of the side",
			input.Quote(names.Name(int32(v))))
	}
	return counts, nil
}

func countOf(value input.Value) (int32, error) {
	count, err := amount.Count(value.Text(), amount.Plain)
	if err != nil {
		return 0, value.Errorf("the count %s %v", input.Quote(value.Raw), err)
	}
	return count, nil
}

// capOf is [countOf] for a count that may be "any".
func capOf(value input.Value) (int32, error) {
	if amount.IsAny(value.Text()) {
		return model.MaxCount, nil
	}
	return countOf(value)
}

func readScenarios(r *reading.State, array input.Value) error {
	names := intern.New()
	return eachItem(array, func(object input.Value) error {
		if most := r.MostScenarios(); len(r.Scenarios) == most {
			return object.Errorf("there are more than %d scenarios, which is the limit here", most)
		}
		s, err := scenarioOf(r, object)
		if err != nil {
			return err
		}
		if int(names.Add(s.Name)) < len(r.Scenarios) {
			return object.Errorf("the scenario %s comes twice; rename one", input.Quote(s.Name))
		}
		r.Scenarios = append(r.Scenarios, s)
		return r.Ctx.Err()
	})
}

func scenarioOf(r *reading.State, object input.Value) (s model.Scenario, err error) {
	fields, err := readObject(object, true, "name", "demand", "absent_left", "absent_right", "lost_pairs")
	if err != nil {
		return s, err
	}
	if fields["name"].IsNull() {
		return s, object.Errorf(`the scenario lacks "name"`)
	}
	name, err := nameOf(fields["name"])
	if err != nil {
		return s, err
	}
	s.Name = strings.Clone(name)
	s.Demand, err = countsOf(fields["demand"], r.Right, countOf)
	if err != nil {
		return s, err
	}
	err = reading.FirstError(
		func() error { return readVertices(r, fields["absent_left"], r.Left, &s.AbsentLeft) },
		func() error { return readVertices(r, fields["absent_right"], r.Right, &s.AbsentRight) },
		func() error { return readKnownPairs(r, fields["lost_pairs"], &s.LostPairs) },
	)
	return s, err
}

// readKnownPairs appends pairs whose names the file must have brought in elsewhere.
func readKnownPairs(r *reading.State, array input.Value, pairs *[]model.Edge) error {
	return newBarePairReader(r).eachPair(array, func(_ input.Value, fields *[4]input.Value) error {
		u, err := vertexOf(fields[0], r.Left)
		if err != nil {
			return err
		}
		w, err := vertexOf(fields[1], r.Right)
		*pairs = append(*pairs, model.Edge{Left: u, Right: w})
		return err
	})
}

// rosterJSON holds what version 2 adds to an instance.
type rosterJSON struct {
	Forbidden    []Pair           `json:"forbidden,omitempty"`
	Capacity     map[string]int32 `json:"capacity,omitzero"`
	Demand       map[string]int32 `json:"demand,omitzero"`
	PairCapacity any              `json:"pair_capacity,omitempty"`
	Scenarios    []scenarioJSON   `json:"scenarios,omitempty"`
	MaxNew       map[string]any   `json:"max_new,omitzero"`
}

type scenarioJSON struct {
	Name        string           `json:"name"`
	Demand      map[string]int32 `json:"demand,omitzero"`
	AbsentLeft  []string         `json:"absent_left,omitempty"`
	AbsentRight []string         `json:"absent_right,omitempty"`
	LostPairs   []Pair           `json:"lost_pairs,omitempty"`
}

func rosterOf(in *model.Instance) rosterJSON {
	pairJSON := func(e model.Edge) Pair { return Pair{Left: in.Left[e.Left], Right: in.Right[e.Right]} }
	roster := rosterJSON{
		Forbidden: writing.Mapped(in.Forbidden, pairJSON),
		Capacity:  countsByName(in.Capacity, in.Left),
		Demand:    countsByName(in.Demand, in.Right),
	}
	if in.PairCapacity > 1 {
		roster.PairCapacity = capJSON(in.PairCapacity)
	}
	if in.MaxNew != nil {
		roster.MaxNew = make(map[string]any, len(in.MaxNew))
	}
	for u, most := range in.MaxNew {
		roster.MaxNew[in.Left[u]] = capJSON(most)
	}
	for _, s := range in.Scenarios {
		roster.Scenarios = append(roster.Scenarios, scenarioJSON{
			Name:        s.Name,
			Demand:      countsByName(s.Demand, in.Right),
			AbsentLeft:  namesOf(s.AbsentLeft, in.Left),
			AbsentRight: namesOf(s.AbsentRight, in.Right),
			LostPairs:   writing.Mapped(s.LostPairs, pairJSON),
		})
	}
	return roster
}

func capJSON(most int32) any {
	if most >= model.MaxCount {
		return "any"
	}
	return most
}

// countsByName keeps nil apart from no counts, since a demand that is given must be met in full.
func countsByName(counts []int32, names []string) map[string]int32 {
	if counts == nil {
		return nil
	}
	byName := make(map[string]int32, len(counts))
	for v, count := range counts {
		byName[names[v]] = count
	}
	return byName
}

func namesOf(vertices []int32, names []string) []string {
	return writing.Mapped(vertices, func(v int32) string { return names[v] })
}
