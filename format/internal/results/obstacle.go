package results

import (
	"fmt"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// lossesOf returns all losses of an obstacle, also of one that has only its Loss set.
func lossesOf(o *model.Obstacle) []model.Loss {
	if len(o.Losses) == 0 && o.Loss != nil {
		return []model.Loss{*o.Loss}
	}
	return o.Losses
}

// writeObstacle names the shortage. With bought set, it is there although every offer is taken.
func (q *question) writeObstacle(p *page, o *model.Obstacle, bought bool) {
	switch {
	case o == nil:
		return
	case o.NoSpare && q.plain:
		lost := q.failNoun(q.fail)
		p.line("There is no spare %s: the assignment needs all %d, "+
			"so no edge can make up for the loss of one.",
			lost.one, q.whole.K)
		p.line("It takes one more %s, or a smaller --k.", lost.one)
		return
	}
	needy := q.side(o.NeedyLeft)
	able := q.side(!o.NeedyLeft)
	p.line("%s, %s:", q.writeCondition(p, o, bought), q.shortage(o))
	p.line("  %s: %s", oneOrMany(len(o.Needy), needy.one, needy.many), andList(q.all(needy.names, o.Needy)))
	if len(o.Able) > 0 {
		p.line("  with: %s", andList(q.all(able.names, o.Able)))
	}
	if o.NoSpare {
		q.writeTooFew(p, o)
	} else if len(o.Needy) > 0 {
		q.writeRemedy(p, o, bought)
	}
}

// writeCondition names the scenario and the losses, and returns the start of the next sentence.
func (q *question) writeCondition(p *page, o *model.Obstacle, bought bool) string {
	losses := lossesOf(o)
	where := q.inScenario(o.Scenario)
	switch {
	case len(losses) > 0 && bought:
		p.line("The loss of %s cannot be made up for%s.", q.lossList(losses), where)
		if q.plain {
			return "Without it, and with every offer bought"
		}
		return "After that loss, even with every offer bought"
	case len(losses) > 0:
		return "Without " + q.lossList(losses) + where
	case bought:
		return "Even with every offer bought" + where
	}
	return "As it is" + where
}

// shortage says what the needy vertices lack.
func (q *question) shortage(o *model.Obstacle) string {
	needy := q.side(o.NeedyLeft).count(len(o.Needy))
	able := q.side(!o.NeedyLeft)
	short := fmt.Sprintf("which leaves the assignment %d short", o.Missing)
	switch {
	case !q.hasPlaces() && len(o.Able) == 0:
		return fmt.Sprintf("%s cannot be paired with any %s, %s", needy, able.one, short)
	case !q.hasPlaces():
		return fmt.Sprintf("%s can be paired with only %s, %s", needy, able.count(len(o.Able)), short)
	}
	supplied := "none"
	if o.Supplied > 0 {
		supplied = fmt.Sprint("only ", o.Supplied)
	}
	count := len(o.Needy)
	if o.Needed-o.Supplied == o.Missing {
		short = fmt.Sprintf("so %s %d", oneOrMany(count, "it lacks", "they lack"), o.Missing)
	}
	needed := placeNoun.count(o.Needed)
	switch {
	case o.NeedyLeft:
	case q.single:
		needed = able.count(o.Needed)
	default:
		return fmt.Sprintf("%s %s %s and %s can be filled, %s",
			needy, oneOrMany(count, "has", "have"), needed, supplied, short)
	}
	return fmt.Sprintf("%s %s %s and can get %s, %s",
		needy, oneOrMany(count, "needs", "need"), needed, supplied, short)
}

// writeRemedy says which new edges would help.
func (q *question) writeRemedy(p *page, o *model.Obstacle, bought bool) {
	needy := q.side(o.NeedyLeft)
	able := q.side(!o.NeedyLeft)
	help := "edge"
	if bought {
		help = "offer"
	}
	these := oneOrMany(len(o.Needy), q.name(needy.names, o.Needy[0]), "one of these "+needy.many)
	if !q.plain {
		p.line("Only a new %s for %s can help.", help, these)
		return
	}
	other := "any " + able.one
	if len(o.Able) > 0 {
		other = "any other " + able.one
	}
	if o.Loss != nil && o.Loss.Left != model.None && o.Loss.Right != model.None {
		other += ", apart from the lost edge,"
	}
	p.line("A new %s between %s and %s would help.", help, these, other)
}

// writeTooFew says why no edge can mend a shortage.
func (q *question) writeTooFew(p *page, o *model.Obstacle) {
	if q.err != nil {
		// The scenario or a loss may be out of range.
		return
	}
	capacity, demand := q.Counts(o.Scenario)
	for _, loss := range lossesOf(o) {
		if loss.Right == model.None {
			capacity[loss.Left] = 0
		} else if loss.Left == model.None {
			demand[loss.Right] = 0
		}
	}
	room := min(sum(capacity), sum(demand))
	scarce := q.side(sum(capacity) == room)
	p.line("No new edge can make up for that: the %s suffice for only %s, and the goal is %d.",
		scarce.many, q.unit().count(room), q.staffing[o.Scenario].K)
	p.line("It takes more %s, or a lower goal.", scarce.many)
}

type obstacleJSON struct {
	Scenario  string          `json:"scenario,omitempty"`
	Loss      *jsonfile.Pair  `json:"loss,omitempty"`
	Lost      []jsonfile.Pair `json:"lost,omitzero"`
	NoSpare   bool            `json:"no_spare"`
	NeedySide string          `json:"needy_side"`
	Needy     []string        `json:"needy"`
	Able      []string        `json:"able"`
	Needed    *int            `json:"needed,omitempty"`
	Supplied  *int            `json:"supplied,omitempty"`
	Missing   int             `json:"missing"`
}

func (q *question) obstacleJSON(o *model.Obstacle) *obstacleJSON {
	if o == nil {
		return nil
	}
	out := &obstacleJSON{
		Scenario:  q.scenarioName(o.Scenario),
		NoSpare:   o.NoSpare,
		NeedySide: "right",
		Needy:     q.all(q.side(o.NeedyLeft).names, o.Needy),
		Able:      q.all(q.side(!o.NeedyLeft).names, o.Able),
		Missing:   o.Missing,
	}
	if o.NeedyLeft {
		out.NeedySide = "left"
	}
	// The key "loss" promises that this loss alone causes the shortage.
	losses := lossesOf(o)
	if len(losses) == 1 {
		out.Loss = new(q.lossJSON(losses[0]))
	}
	if !q.plain {
		out.Lost = writing.Mapped(losses, q.lossJSON)
		out.Needed = &o.Needed
		out.Supplied = &o.Supplied
	}
	return out
}
