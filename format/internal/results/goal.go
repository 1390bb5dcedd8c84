package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/claims"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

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
	if lost := claims.TotalsOf(q.Instance)["lost_pairs"]; lost > 0 {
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
func (q *question) goal() string { return q.goalAfter(q.losses) }

// leastGoal is what any plan must achieve. With a budget that is an assignment before any loss.
func (q *question) leastGoal() string {
	if q.budget.Given {
		return q.goalAfter(0)
	}
	return q.goal()
}

func (q *question) goalAfter(losses int) string {
	assignment := "an assignment of " + pairNoun.count(q.whole.K)
	switch {
	case q.hasPlaces() && losses == 0:
		return q.filled()
	case q.hasPlaces():
		return q.filled() + " after " + q.lossOfAny(losses)
	case losses == 0:
		return "there is " + assignment
	}
	return assignment + " survives " + q.lossOfAny(losses)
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
	case allCapacity && q.single && slices.Min(q.present) < len(q.Left):
		return "every available " + left.one + " has a place" + where
	case allCapacity && q.single:
		return "every " + left.one + " has a place" + where
	case allCapacity:
		return "the whole capacity of the " + left.many + " is used" + where
	case allDemand && slices.Min(goals) == slices.Max(goals) && goals[0] > 2:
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
		p.line("There is no full assignment to begin with: the largest fills %s, and the goal is %d.",
			placeNoun.count(q.whole.Largest), q.whole.K)
	default:
		p.line("There is no full assignment to begin with in %s. Places filled: %s.",
			scenarioNoun.count(len(short)), andList(short))
	}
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
