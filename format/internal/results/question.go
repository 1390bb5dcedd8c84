package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// The versions of JSON answers. Only a case that is not plain needs the second.
const (
	plainVersion  = 1
	rosterVersion = 2
)

var (
	placeNoun    = noun{"place", "places"}
	pairNoun     = noun{"pair", "pairs"}
	scenarioNoun = noun{"scenario", "scenarios"}
)

// question is an instance with the requirement that an answer is for.
type question struct {
	*sides
	fail   model.Failure
	losses int
	// whole is summed over the scenarios, and staffing has an entry for each, or whole if there are none.
	whole    model.Staffing
	staffing []model.Staffing
	plain    bool

	// These have an entry for each scenario, unless the case is plain.
	demand, capacity, present []int
	// single says that no capacity is above 1, so that a place takes one left vertex.
	single bool
}

func newQuestion(
	s *sides, fail model.Failure, losses model.Losses, whole model.Staffing, staffing []model.Staffing,
) (*question, error) {
	q := &question{sides: s, fail: fail, losses: losses.Count(), whole: whole, staffing: staffing}
	q.plain = s.IsPlain(model.Requirement{K: model.Exactly(whole.K), Fail: fail, Losses: losses})
	if len(s.Scenarios) == 0 {
		q.staffing = []model.Staffing{whole}
	}
	if q.plain {
		return q, nil
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if len(q.staffing) != s.ScenarioCount() {
		return nil, writing.Invalidf("the answer has %s, and its problem has %d",
			scenarioNoun.count(len(staffing)), len(s.Scenarios))
	}
	q.single = !slices.ContainsFunc(s.Capacity, func(count int32) bool { return count > 1 })
	for scenario := range s.ScenarioCount() {
		capacity, demand := s.Counts(scenario)
		q.demand = append(q.demand, sum(demand))
		q.capacity = append(q.capacity, sum(capacity))
		present := slices.DeleteFunc(capacity, func(count int32) bool { return count == 0 })
		q.present = append(q.present, len(present))
	}
	return q, nil
}

func sum(counts []int32) (total int) {
	for _, count := range counts {
		total += int(count)
	}
	return total
}

// span writes the range of some numbers, as "3" or as "3 to 5".
func span[T int | int32](values []T) string {
	least := slices.Min(values)
	most := slices.Max(values)
	if least == most {
		return fmt.Sprint(least)
	}
	return fmt.Sprint(least, " to ", most)
}

// spanOf is [span] with a noun.
func spanOf[T int | int32](values []T, n noun) string {
	if text := span(values); text != "1" {
		return text + " " + n.many
	}
	return n.count(1)
}

// hasPlaces says whether to speak of places to fill, and not of the pairs of a matching.
func (q *question) hasPlaces() bool {
	return !q.plain && (q.Demand != nil || q.Capacity != nil || len(q.Scenarios) > 0)
}

// unit returns the word for what k counts.
func (q *question) unit() noun {
	if q.hasPlaces() {
		return placeNoun
	}
	return pairNoun
}

// scenarioName returns "" if the instance lists no scenarios.
func (q *question) scenarioName(scenario int) string {
	if len(q.Scenarios) == 0 {
		return ""
	}
	if scenario < 0 || scenario >= len(q.Scenarios) {
		q.err = writing.Invalidf("the answer has scenario %d, which its problem lacks", scenario)
		return ""
	}
	return q.Scenarios[scenario].Name
}

// inScenario returns words to append, such as " in the scenario Night".
func (q *question) inScenario(scenario int) string {
	if name := q.scenarioName(scenario); name != "" {
		return " in the scenario " + name
	}
	return ""
}

// writeRead says what the instance holds, with its counts and scenarios.
func (q *question) writeRead(p *page) {
	q.writeGraph(p)
	if !q.hasPlaces() {
		return
	}
	left, right := q.nouns()
	places := spanOf(q.demand, placeNoun)
	if len(q.Scenarios) == 0 {
		p.line("The demand is %s.", places)
	} else {
		names := writing.Mapped(q.Scenarios, func(s model.Scenario) string { return s.Name })
		p.line("There %s: %s.", oneOrMany(len(names), "is 1 scenario", "are "+scenarioNoun.count(len(names))),
			andList(names))
		p.line("%s a demand of %s, and %s available.",
			oneOrMany(len(names), "It has", "Each has"), places, spanOf(q.present, left))
	}
	if lost := jsonfile.TotalsOf(q.Instance)["lost_pairs"]; lost > 0 {
		p.line("The scenarios take away %s in all.", pairNoun.count(lost))
	}
	if q.single {
		return
	}
	atOne := "at most " + strconv.Itoa(int(cmp.Or(q.PairCapacity, 1)))
	if q.PairCapacity >= slices.Max(q.Capacity) {
		atOne = "any number of them"
	}
	p.line("Each %s can fill %s, %s at the same %s.",
		left.one, spanOf(q.Capacity, placeNoun), atOne, right.one)
}

// goal puts the requirement into words.
func (q *question) goal() string {
	assignment := "an assignment of " + pairNoun.count(q.whole.K)
	switch {
	case q.hasPlaces() && q.losses == 0:
		return q.filled()
	case q.hasPlaces():
		return q.filled() + " after " + q.lossOfAny(q.losses)
	case q.losses == 0:
		return "there is " + assignment
	}
	return assignment + " survives " + q.lossOfAny(q.losses)
}

func (q *question) lossOfAny(count int) string {
	lost := q.failNoun(q.fail)
	return "the loss of any " + oneOrMany(count, "one "+lost.one, lost.count(count))
}

// filled says what an assignment of size k achieves.
func (q *question) filled() string {
	goals := writing.Mapped(q.staffing, func(s model.Staffing) int { return s.K })
	where := q.inScenario(0)
	if len(goals) > 1 {
		where = " in each of " + scenarioNoun.count(len(goals))
	}
	left, _ := q.nouns()
	allDemand := slices.Equal(goals, q.demand)
	allCapacity := slices.Equal(goals, q.capacity) && (!allDemand || q.fail == model.FailRight)
	switch {
	case allCapacity && q.single && len(q.Scenarios) > 0:
		return "every available " + left.one + " has a place" + where
	case allCapacity && q.single:
		return "every " + left.one + " has a place"
	case allCapacity:
		return "the whole capacity of the " + left.many + " is used" + where
	case allDemand && slices.Min(goals) == slices.Max(goals) && goals[0] > 1:
		return "all " + placeNoun.count(goals[0]) + " are filled" + where
	case allDemand:
		return "every place is filled" + where
	}
	return fmt.Sprintf("%s of %s %s filled%s",
		span(goals), spanOf(q.demand, placeNoun), oneOrMany(slices.Max(goals), "is", "are"), where)
}

// writeShortfall says so if the largest assignment is below k before any loss.
func (q *question) writeShortfall(p *page) {
	var short []string
	for scenario, s := range q.staffing {
		if s.Largest < s.K {
			short = append(short, fmt.Sprintf("%s (%d of %d)", q.scenarioName(scenario), s.Largest, s.K))
		}
	}
	switch {
	case short == nil:
	case !q.hasPlaces():
		p.line("There is no full assignment to begin with: the largest has %d of %s. "+
			"--k max protects today's instead.",
			q.whole.Largest, pairNoun.count(q.whole.K))
	case len(q.staffing) == 1:
		p.line("There is no full assignment to begin with: the largest fills %d of %s.",
			q.whole.Largest, placeNoun.count(q.whole.K))
	default:
		p.line("There is no full assignment to begin with in %s. Places filled: %s.",
			scenarioNoun.count(len(short)), andList(short))
	}
}

// questionJSON has only its first three keys in a plain case.
type questionJSON struct {
	K         int             `json:"k"`
	Fail      model.Failure   `json:"fail"`
	Largest   int             `json:"largest"`
	Losses    *int            `json:"losses,omitempty"`
	Scenarios []staffingJSON  `json:"scenarios,omitempty"`
	Totals    jsonfile.Totals `json:"totals,omitzero"`
}

type staffingJSON struct {
	Name    string `json:"name"`
	K       int    `json:"k"`
	Largest int    `json:"largest"`
}

func (q *question) questionJSON() questionJSON {
	out := questionJSON{K: q.whole.K, Fail: q.fail, Largest: q.whole.Largest}
	if q.plain {
		return out
	}
	out.Losses = &q.losses
	out.Totals = jsonfile.TotalsOf(q.Instance)
	for i, scenario := range q.Scenarios {
		out.Scenarios = append(out.Scenarios, staffingJSON{scenario.Name, q.staffing[i].K, q.staffing[i].Largest})
	}
	return out
}

// versioned raises the version of an answer that needs it.
func (q *question) versioned(h jsonfile.Head) jsonfile.Head {
	if !q.plain {
		h.Version = rosterVersion
	}
	return h
}
