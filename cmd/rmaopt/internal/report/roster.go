package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// mostRosters is for how many scenarios a page gives the assignment and its repairs.
const mostRosters = 60

// mostOpenRosters is the most scenarios whose assignments show before they are unfolded.
const mostOpenRosters = 3

var (
	placeNoun    = noun{"place", "places"}
	scenarioNoun = noun{"scenario", "scenarios"}
)

// roster is the assignment of a scenario and its repairs, by name.
type roster struct {
	Scenario   string
	Assignment folded[pairing]
	Repairs    folded[repair]
}

// isPlain says whether the plan is for a matching that survives one loss.
func (p Plan) isPlain() bool {
	r := p.Result
	req := model.Requirement{K: model.Exactly(r.K), Fail: r.Fail, Losses: r.Losses, Budget: r.Budget}
	return p.Instance.IsPlain(req)
}

// describeRoster fills in the parts of the page that a plain case lacks.
func (p *page) describeRoster() {
	p.Goal = p.rosterGoal()
	if p.Explanation != nil {
		p.explainRosters(p.Explanation)
	}
}

// FoldsRosters says whether each scenario's assignment must be opened to be seen.
func (p *page) FoldsRosters() bool { return len(p.Rosters) > mostOpenRosters }

// rosterGoal says what must be filled, and after which losses.
func (p *page) rosterGoal() string {
	goal := p.staffingGoal()
	losses := p.Result.Losses.Count()
	if losses == 0 || p.Result.Budget.Given {
		return goal
	}
	lost := p.Failing.Counted(losses) + " at once"
	if losses == 1 {
		lost = "one " + p.Failing.One
	}
	if p.HasSafeMarks() {
		lost += ", except what is marked safe"
	}
	return goal + ", also after the loss of any " + lost
}

// staffingGoal says what must be filled.
func (p *page) staffingGoal() string {
	goal := "fill " + placeNoun.Counted(p.Result.K)
	switch scenarios := p.Result.Scenarios; {
	case len(scenarios) == 1:
		goal += p.inScenario(0)
	case len(scenarios) > 1:
		goal = "fill the places in each of " + scenarioNoun.Counted(len(scenarios))
	}
	return goal
}

// scenarioName returns "" if the instance lists no scenarios.
func (p *page) scenarioName(scenario int) string {
	if len(p.Instance.Scenarios) == 0 {
		return ""
	}
	return clip(p.Instance.Scenarios[scenario].Name, longestName)
}

func (p *page) inScenario(scenario int) string {
	if name := p.scenarioName(scenario); name != "" {
		return " in the scenario " + name
	}
	return ""
}

// rosterShortage says where, after which losses and by how much an assignment is short.
func (p *page) rosterShortage(o *model.Obstacle) string {
	needy, able := p.sides(o.NeedyLeft)
	share := count(o.Supplied) + " of " + placeNoun.Counted(o.Needed)
	text := needy.list(o.Needy) + " can have " + share + " filled"
	link := ", by "
	if o.NeedyLeft {
		text = needy.list(o.Needy) + " can fill " + share
		link = ", at "
	}
	if len(o.Able) > 0 {
		text += link + able.list(o.Able)
	}
	if len(o.Losses) > 0 {
		text = "without " + p.allLost(o.Losses) + ", " + text
	}
	if where := p.inScenario(o.Scenario); where != "" {
		text = where[1:] + ", " + text
	}
	return fmt.Sprintf("%s. That leaves the assignment %s short.", text, placeNoun.Counted(o.Missing))
}

// rosterBlocked says why no purchase is enough, and what would help.
func (p *page) rosterBlocked(o *model.Obstacle) (why, remedy string) {
	needy, able := p.sides(o.NeedyLeft)
	why = "Even with every pair on offer added, " + p.rosterShortage(o)
	if o.NoSpare {
		return why + " No new pair can help, since there are too few " + able.Many + ".",
			"More " + able.Many + ", or a lower goal."
	}
	return why, "Only a new offer for " + needy.oneOf(o.Needy) + ", or a lower goal."
}

// explainRosters fills in the assignments and repairs. The scenarios share the limits of a page.
func (p *page) explainRosters(e *model.Explanation) {
	shown := e.Rosters[:min(len(e.Rosters), mostRosters)]
	rowsEach := mostRows / max(len(shown), 1)
	describe := p.describer()
	describeShare := func(share model.Share) pairing {
		row := describe(share.Edge)
		if share.Amount > 1 {
			row.Places = share.Amount
		}
		return row
	}
	for scenario, r := range shown {
		shares := slices.SortedFunc(slices.Values(r.Assignment), func(a, b model.Share) int {
			return cmp.Or(cmp.Compare(a.Right, b.Right), cmp.Compare(a.Left, b.Left))
		})
		var assignment []pairing
		for _, share := range shares[:min(len(shares), rowsEach)] {
			assignment = append(assignment, describeShare(share))
		}
		var repairs []repair
		steps := 0
		for _, reassignment := range r.Repairs[:min(len(r.Repairs), rowsEach)] {
			if steps >= mostSteps/len(shown) {
				break
			}
			changes := slices.Concat(reassignment.Off, reassignment.On)
			row := repair{Loss: p.allLost(reassignment.Losses), More: max(0, len(changes)-mostStepsInRepair)}
			for i, share := range changes[:len(changes)-row.More] {
				step := describeShare(share)
				step.Off = i < len(reassignment.Off)
				row.Steps = append(row.Steps, step)
			}
			repairs = append(repairs, row)
			steps += len(row.Steps)
		}
		p.Rosters = append(p.Rosters,
			roster{p.scenarioName(scenario), fold(assignment, len(shares)), fold(repairs, len(r.Repairs))})
	}
	p.RostersOmitted = len(e.Rosters) - len(shown)
}
