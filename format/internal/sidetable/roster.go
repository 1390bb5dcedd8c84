package sidetable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/layout"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// roster joins the tables of a roster by the names of their scenarios.
//
// The first file that names scenarios settles which there are. A later one may name no other,
// since nothing would say what that one needs or who is there.
type roster struct {
	main *reading.State
	in   *model.Instance
	// names are those of in.Scenarios, and origin is the file that they come from.
	names  *intern.Table
	origin string
}

// AddRoster gives an instance the counts and the scenarios of the options. Counts replace
// those of the main file, while absences and lost pairs are added to its own.
func AddRoster(main *reading.State, in *model.Instance) error {
	r := &roster{main: main, in: in, names: intern.New(), origin: main.File}
	for _, s := range in.Scenarios {
		r.names.Add(s.Name)
	}
	var demands, presence *tally
	var err error
	if source := main.Options.Demand; source != nil {
		demands, err = readDemands(main, source)
		if err != nil {
			return err
		}
	}
	if source := main.Options.Available; source != nil {
		presence, err = readPresence(main, source)
		if err != nil {
			return err
		}
	}
	// A table for every scenario can only be applied once all of them are known.
	return reading.FirstError(
		func() error { return r.joinWhole(demands) },
		func() error { return r.joinWhole(presence) },
		r.addLosses,
		func() error { return r.setDemands(demands) },
		func() error { return r.addAbsences(presence) },
		r.setCapacities,
		r.setPairCapacity,
		r.setMaxNew,
		r.checkCounts,
	)
}

// checkCounts refuses counts of the main file that lack a vertex, and totals beyond the limit.
func (r *roster) checkCounts() error {
	in := r.in
	check := func(kind string, counts []int32, names []string) error {
		sum := 0
		for _, count := range counts {
			sum += int(count)
		}
		switch {
		case counts != nil && len(counts) < len(names):
			return r.main.Errorf(0, "there is no %s for %s, which only the file of --costs has",
				kind, input.Quote(names[len(counts)]))
		case sum > model.MaxTotalCount:
			return r.main.Errorf(0, "the total %s is %d, and the limit is %d; count in a larger unit",
				kind, sum, model.MaxTotalCount)
		}
		return nil
	}
	err := cmp.Or(check("capacity", in.Capacity, in.Left), check("demand", in.Demand, in.Right))
	if in.MaxNew != nil && len(in.MaxNew) < len(in.Left) {
		err = cmp.Or(err, check("max_new", in.MaxNew, in.Left))
	}
	for _, s := range in.Scenarios {
		err = cmp.Or(err, check("demand", s.Demand, in.Right))
	}
	return err
}

// join makes sure that the scenarios of a table are known, and returns one that it lacks, or "".
func (r *roster) join(sheet *layout.Sheet) (lacked string, err error) {
	if r.names.Len() == 0 {
		r.names = sheet.Scenarios
		r.origin = sheet.File
		for _, name := range r.names.Names() {
			r.in.Scenarios = append(r.in.Scenarios, model.Scenario{Name: name})
		}
	}
	for i, name := range sheet.Scenarios.Names() {
		if r.names.Find(name) == intern.None {
			return "", sheet.Refuse(sheet.Mentions[i],
				"%s has no scenario %s%s; tables are joined by these names, so mend it or add it there",
				r.origin, input.Quote(name), reading.Suggest(name, r.names))
		}
	}
	for _, name := range r.names.Names() {
		if sheet.Scenarios.Find(name) == intern.None {
			return name, nil
		}
	}
	return "", nil
}

// joinWhole joins a table that must have every scenario, if it names any.
func (r *roster) joinWhole(t *tally) error {
	if t == nil || t.Scenarios.Len() == 0 {
		return nil
	}
	lacked, err := r.join(t.Sheet)
	if lacked != "" {
		return t.Errorf(0,
			"the scenario %s of %s is missing; tables are joined by these names, so add it here",
			input.Quote(lacked), r.origin)
	}
	return err
}

// valuesIn returns the values that a joined table has for a scenario.
func (t *tally) valuesIn(scenario string) []int32 {
	return t.values[max(t.Scenarios.Find(scenario), 0)]
}

// addLosses reads the file of --scenarios.
func (r *roster) addLosses() error {
	source := r.main.Options.Scenarios
	if source == nil {
		return nil
	}
	sheet, err := layout.OpenSheet(r.main, source, "--scenarios")
	if err != nil {
		return err
	}
	losses := map[int][]model.Edge{}
	err = sheet.EachLoss(func(scenario int, lost model.Edge) {
		losses[scenario] = append(losses[scenario], lost)
	})
	if err != nil {
		return err
	}
	lacked, err := r.join(sheet)
	if err != nil {
		return err
	}
	if lacked != "" {
		sheet.Warn(0, 0, "nothing is lost in %s, or in any other scenario of %s that has no row here; "+
			"a row with its name alone says so",
			input.Quote(lacked), r.origin)
	}
	for i, name := range sheet.Scenarios.Names() {
		s := &r.in.Scenarios[r.names.Find(name)]
		for _, lost := range losses[i] {
			switch {
			case lost.Left != intern.None && lost.Right != intern.None:
				s.LostPairs = append(s.LostPairs, lost)
			case lost.Left != intern.None:
				s.AbsentLeft = append(s.AbsentLeft, lost.Left)
			case lost.Right != intern.None:
				s.AbsentRight = append(s.AbsentRight, lost.Right)
			}
		}
	}
	return nil
}

func (r *roster) setDemands(t *tally) (err error) {
	in := r.in
	each := r.main.Options.DemandEach
	switch {
	case t == nil && each == "":
		return nil
	case t == nil:
		in.Demand, err = r.repeated("--demand", each, len(in.Right))
	case t.Scenarios.Len() == 0:
		in.Demand = t.values[0]
		if r.names.Len() > 1 && r.names.Find(t.Heading) != intern.None {
			t.Warn(0, 0,
				"the only column, %s, serves every scenario of %s; if they differ, give each a column",
				input.Quote(t.Heading), r.origin)
		}
	default:
		in.Demand = nil
	}
	hasOwn := slices.ContainsFunc(in.Scenarios, func(s model.Scenario) bool { return s.Demand != nil })
	if hasOwn && in.Demand != nil {
		r.main.Warn(0, 0, "the demands of its scenarios were all replaced by the one of --demand")
	}
	for i := range in.Scenarios {
		s := &in.Scenarios[i]
		s.Demand = nil
		if t != nil && t.Scenarios.Len() > 0 {
			s.Demand = t.valuesIn(s.Name)
		}
	}
	return err
}

func (r *roster) addAbsences(t *tally) error {
	if t == nil {
		return nil
	}
	if len(r.in.Scenarios) == 0 {
		r.in.Scenarios = []model.Scenario{{Name: "available"}}
	}
	for i := range r.in.Scenarios {
		s := &r.in.Scenarios[i]
		for u, present := range t.valuesIn(s.Name) {
			if present == 0 {
				s.AbsentLeft = append(s.AbsentLeft, int32(u))
			}
		}
	}
	return r.main.Ctx.Err()
}

func (r *roster) setCapacities() (err error) {
	switch o := &r.main.Options; {
	case o.Capacity != nil:
		r.in.Capacity, err = readCapacities(r.main, o.Capacity)
	case o.CapacityEach != "":
		r.in.Capacity, err = r.repeated("--capacity", o.CapacityEach, len(r.in.Left))
	}
	return err
}

func (r *roster) setMaxNew() (err error) {
	switch o := &r.main.Options; {
	case o.MaxNew != nil:
		r.in.MaxNew, err = readCaps(r.main, o.MaxNew)
	case amount.IsAny(o.MaxNewEach):
		r.in.MaxNew = nil
	case o.MaxNewEach != "":
		r.in.MaxNew, err = r.repeated("--max-new", o.MaxNewEach, len(r.in.Left))
	}
	return err
}

// repeated gives each of some vertices the count that a flag has for its value.
func (r *roster) repeated(flag, text string, vertices int) ([]int32, error) {
	count, err := amount.Count(strings.TrimSpace(text), amount.Plain)
	if err != nil {
		return nil, r.main.Errorf(0, "%s %s %v", flag, input.Quote(text), err)
	}
	return slices.Repeat([]int32{count}, vertices), nil
}

func (r *roster) setPairCapacity() error {
	text := strings.TrimSpace(r.main.Options.PairCapacity)
	if text == "" {
		return nil
	}
	count, err := amount.PairCapacity(text)
	if err != nil {
		return r.main.Errorf(0, "--pair-capacity %s %v", input.Quote(text), err)
	}
	r.in.PairCapacity = count
	return nil
}
