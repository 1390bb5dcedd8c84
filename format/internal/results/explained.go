package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// mostRosters is for how many scenarios text gives the assignment.
const mostRosters = 14

func (q *question) writeExplanation(p *page, e *model.Explanation) {
	if q.plain {
		q.writeMatching(p, e)
		return
	}
	for scenario, roster := range e.Rosters[:min(len(e.Rosters), mostRosters)] {
		q.writeRoster(p, scenario, roster)
	}
	if more := len(e.Rosters) - mostRosters; more > 0 {
		p.line("")
		p.line("... and %s; --format json lists all", vocab.CountOf(more, "more scenario", "more scenarios"))
	}
	if e.Omitted > 0 {
		p.line("")
		p.line("%s.", omittedRepairs(e))
	}
}

func omittedRepairs(e *model.Explanation) string {
	return "Left out for their size: " + vocab.CountOf(e.Omitted, "more repair", "more repairs")
}

// writeMatching gives the assignment and the repairs of a plain case.
func (q *question) writeMatching(p *page, e *model.Explanation) {
	p.line("")
	if len(e.Repairs)+e.Omitted == 0 {
		p.line("No loss was critical, so there is no repair to show.")
		return
	}
	p.line("Start from this assignment:")
	p.table(q.headers(), len(e.Assignment), func(i int) []string {
		return []string{q.left(e.Assignment[i].Left), q.right(e.Assignment[i].Right)}
	})
	p.line("After a loss that was critical, reassign like this:")
	p.table(nil, len(e.Repairs), func(i int) []string {
		repair := e.Repairs[i]
		steps := writing.Mapped(repair.Steps, func(step model.Edge) string {
			return q.left(step.Left) + " takes " + q.right(step.Right)
		})
		return []string{"without " + q.lossText(repair.Loss) + ":", chainOf(steps)}
	})
	if e.Omitted > 0 {
		p.line("  %s.", omittedRepairs(e))
	}
}

func chainOf(steps []string) string {
	switch {
	case len(steps) == 0:
		return "nothing changes"
	case len(steps) > longestLine:
		return andList(steps) + " steps"
	}
	return strings.Join(steps, ", ")
}

// writeRoster gives the assignment of a scenario, with a row for each right vertex, and its repairs.
func (q *question) writeRoster(p *page, scenario int, roster model.Roster) {
	p.line("")
	if len(roster.Assignment) == 0 {
		p.line("There is nothing to assign%s.", q.inScenario(scenario))
		return
	}
	shares := slices.SortedFunc(slices.Values(roster.Assignment), func(a, b model.Share) int {
		return cmp.Or(cmp.Compare(a.Right, b.Right), cmp.Compare(a.Left, b.Left))
	})
	var tasks []int32
	var teams [][]string
	for _, share := range shares {
		if len(tasks) == 0 || share.Right != tasks[len(tasks)-1] {
			tasks = append(tasks, share.Right)
			teams = append(teams, nil)
		}
		teams[len(teams)-1] = append(teams[len(teams)-1], q.left(share.Left)+amountText(share))
	}
	left, right := q.nouns()
	p.line("The assignment%s:", q.inScenario(scenario))
	p.table([]string{right.one, left.many}, len(tasks), func(i int) []string {
		return []string{q.right(tasks[i]), andList(teams[i])}
	})
	if len(roster.Repairs) == 0 {
		return
	}
	p.line("After losses that were not survived before, reassign like this:")
	p.table(nil, len(roster.Repairs), func(i int) []string {
		repair := roster.Repairs[i]
		return []string{"without " + q.lossList(repair.Losses) + ":", chainOf(q.moves(repair))}
	})
}

func amountText(share model.Share) string {
	if share.Amount == 1 {
		return ""
	}
	return fmt.Sprintf(" (%s)", placeNoun.count(share.Amount))
}

// moves puts a repair into words. A left vertex that gives up as much as it takes on moves.
func (q *question) moves(repair model.Reassignment) (steps []string) {
	off := slices.Clone(repair.Off)
	for _, on := range repair.On {
		verb := " takes "
		i := slices.IndexFunc(off, func(s model.Share) bool {
			return s.Left == on.Left && s.Amount == on.Amount
		})
		if i >= 0 {
			verb = " moves from " + q.right(off[i].Right) + " to "
			off = slices.Delete(off, i, i+1)
		}
		steps = append(steps, q.left(on.Left)+verb+q.right(on.Right)+amountText(on))
	}
	for _, share := range off {
		steps = append(steps, q.left(share.Left)+" gives up "+q.right(share.Right)+amountText(share))
	}
	return steps
}

// explanationJSON has an assignment and repairs in a plain case, and rosters in any other.
type explanationJSON struct {
	Assignment     []jsonfile.Pair `json:"assignment,omitzero"`
	Repairs        []repairJSON    `json:"repairs,omitzero"`
	Rosters        []rosterJSON    `json:"rosters,omitzero"`
	RepairsOmitted int             `json:"repairs_omitted,omitempty"`
}

type repairJSON struct {
	Loss  jsonfile.Pair   `json:"loss"`
	Steps []jsonfile.Pair `json:"steps"`
}

type rosterJSON struct {
	Scenario   string             `json:"scenario,omitempty"`
	Assignment []shareJSON        `json:"assignment"`
	Repairs    []reassignmentJSON `json:"repairs"`
}

type shareJSON struct {
	jsonfile.Pair
	Amount int `json:"amount"`
}

type reassignmentJSON struct {
	Lost []jsonfile.Pair `json:"lost"`
	Off  []shareJSON     `json:"off"`
	On   []shareJSON     `json:"on"`
}

func (q *question) explanationJSON(e *model.Explanation) (out explanationJSON) {
	if e == nil {
		return out
	}
	out.RepairsOmitted = e.Omitted
	if q.plain {
		out.Assignment = writing.Mapped(e.Assignment, q.edgeJSON)
		out.Repairs = writing.Mapped(e.Repairs, func(repair model.Repair) repairJSON {
			return repairJSON{q.lossJSON(repair.Loss), writing.Mapped(repair.Steps, q.edgeJSON)}
		})
	}
	for scenario, roster := range e.Rosters {
		out.Rosters = append(out.Rosters, rosterJSON{
			Scenario:   q.scenarioName(scenario),
			Assignment: writing.Mapped(roster.Assignment, q.shareJSON),
			Repairs:    writing.Mapped(roster.Repairs, q.reassignmentJSON),
		})
	}
	return out
}

func (s *sides) shareJSON(share model.Share) shareJSON {
	return shareJSON{s.edgeJSON(share.Edge), share.Amount}
}

func (s *sides) reassignmentJSON(repair model.Reassignment) reassignmentJSON {
	return reassignmentJSON{
		Lost: writing.Mapped(repair.Losses, s.lossJSON),
		Off:  writing.Mapped(repair.Off, s.shareJSON),
		On:   writing.Mapped(repair.On, s.shareJSON),
	}
}
