package results

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/claims"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

var (
	placeNoun     = noun{"place", "places"}
	edgeNoun      = noun{"edge", "edges"}
	weakPointNoun = noun{"weak point", "weak points"}
	pairNoun      = noun{"pair", "pairs"}
	scenarioNoun  = noun{"scenario", "scenarios"}
)

// question is an instance with the requirement that an answer is for.
type question struct {
	*sides
	fail   model.Failure
	losses int
	budget model.Budget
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
	s *sides, req model.Requirement, whole model.Staffing, staffing []model.Staffing,
) (*question, error) {
	q := &question{
		sides: s, fail: req.Fail, losses: req.Losses.Count(), budget: req.Budget,
		whole: whole, staffing: staffing,
	}
	req.K = model.Exactly(whole.K)
	q.plain = s.IsPlain(req)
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
	if scenario < 0 || scenario >= q.ScenarioCount() {
		q.err = writing.Invalidf("the answer has scenario %d, which its problem lacks", scenario)
		return ""
	}
	if len(q.Scenarios) == 0 {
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

// questionJSON has only its first three keys in a plain case.
type questionJSON struct {
	K         int            `json:"k"`
	Fail      model.Failure  `json:"fail"`
	Largest   int            `json:"largest"`
	Losses    *int           `json:"losses,omitempty"`
	Budget    any            `json:"budget,omitempty"`
	Scenarios []staffingJSON `json:"scenarios,omitempty"`
	Totals    claims.Totals  `json:"totals,omitzero"`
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
	if most, given := q.budget.Amount(); given {
		out.Budget = jsonfile.NumberOrInf(most)
	}
	out.Totals = claims.TotalsOf(q.Instance)
	for i, scenario := range q.Scenarios {
		s := q.staffing[i]
		out.Scenarios = append(out.Scenarios, staffingJSON{scenario.Name, s.K, s.Largest})
	}
	return out
}

// versioned raises the version of an answer that needs it.
func (q *question) versioned(h jsonfile.Head) jsonfile.Head {
	if !q.plain {
		h.Version = jsonfile.RosterVersion
	}
	return h
}
