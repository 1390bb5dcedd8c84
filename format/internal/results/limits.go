package results

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/planbook"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// writeCaps says how many edges may be bought at a left vertex, if that is limited.
func (s *sides) writeCaps(p *page) {
	caps := slices.DeleteFunc(slices.Clone(s.MaxNew), func(most int32) bool { return most >= model.MaxCount })
	if len(caps) == 0 {
		return
	}
	left, _ := s.nouns()
	except := ""
	if free := len(s.MaxNew) - len(caps); free > 0 {
		except = ", except for " + left.count(free) + " with no limit"
	}
	p.line("The limit for each %s is %s%s.", left.one, spanOf(caps, noun{"new edge", "new edges"}), except)
}

// rivals names the plans that one for a budget is compared with.
func (q *question) rivals() string {
	switch {
	case !math.IsInf(q.budget.Most, 1):
		return "plan within the budget"
	case q.MaxNew != nil:
		return "plan within the limits on new edges"
	}
	return "plan at any price"
}

// ofBudget returns words to append to a cost, such as ", out of a budget of 500".
func (q *question) ofBudget() string {
	if math.IsInf(q.budget.Most, 1) {
		return ""
	}
	return ", out of a budget of " + amount.Format(q.budget.Most)
}

// writeWithinBudget gives the plan for a budget, its weak points, and what is proved of both.
func (s *solved) writeWithinBudget(p *page) {
	r := s.result
	if len(r.Added) == 0 {
		p.line("Buy nothing%s.", s.ofBudget())
	} else {
		p.line("Buy %s at a cost of %s%s:", edgeNoun.count(len(r.Added)), amount.Format(r.Cost), s.ofBudget())
		s.writeAdded(p)
	}
	s.writeWeakPoints(p, oneOrMany(min(len(r.Added), 1), "Then", "As it is,"), r.WeakPoints)
	switch {
	case r.Status != model.Optimal:
		p.line("This is not proved optimal%s.", methodOf(r.Outcome))
	case len(r.WeakPoints) == 0:
		p.proof(r.Outcome)
		return
	default:
		p.line("This is proved optimal%s.", methodOf(r.Outcome))
	}
	s.writeBounds(p, len(r.WeakPoints), r.WeakPointsBound, r.LowerBound)
	p.limit(r.Limit)
}

// writeWeakPoints says what a plan that reaches k achieves, and which losses it does not survive.
func (q *question) writeWeakPoints(p *page, opening string, weak []model.Loss) {
	if len(weak) == 0 {
		p.line("%s %s. No weak point remains.", opening, q.goal())
		return
	}
	lost := q.failNoun(q.fail)
	p.line("%s %s, but %s %s. The loss of %s leaves the assignment short:",
		opening, q.goalAfter(0), weakPointNoun.count(len(weak)), oneOrMany(len(weak), "remains", "remain"),
		oneOrMany(len(weak), "this "+lost.one, "any one of these "+lost.many))
	if p.inWorkbook {
		p.line("  %s; see the sheet %s", q.lossList(weak), planbook.WeakPointsSheet)
		return
	}
	p.table(nil, len(weak), func(i int) []string { return []string{q.lossText(weak[i])} })
}

// writeBounds gives the two bounds for a plan that leaves so many weak points.
func (q *question) writeBounds(p *page, weak, fewest int, cheapest float64) {
	if fewest > 0 {
		p.line("No %s leaves fewer than %s.", q.rivals(), weakPointNoun.count(fewest))
	} else if weak > 0 {
		p.line("A %s that leaves no weak point is not ruled out.", q.rivals())
	}
	switch {
	case cheapest == 0:
	case weak == 0:
		p.line("No plan without a weak point costs less than %s.", amount.Format(cheapest))
	default:
		p.line("No plan that leaves at most %d costs less than %s.", weak, amount.Format(cheapest))
	}
}

// writeOverBudget says what an assignment with no protection would cost.
func (s *solved) writeOverBudget(p *page) {
	staffing := s.result.Shortfall.Staffing
	cost := amount.Format(staffing.Cost)
	p.line("Infeasible: the budget of %s is too small, even with no protection.",
		amount.Format(s.budget.Most))
	if staffing.Status == model.Optimal {
		p.line("The cheapest plan in which %s costs %s, which is %s more.",
			s.leastGoal(), cost, amount.Format(amount.Sum(staffing.Cost, -s.budget.Most)))
	} else {
		p.line("The cheapest plan in which %s costs from %s to %s.",
			s.leastGoal(), amount.Format(staffing.LowerBound), cost)
		p.limit(staffing.Limit)
	}
	p.line("--budget %s gives such a plan, and 'rmaopt tradeoff' shows what more would buy.", cost)
}

func (s *solved) writeOverCaps(p *page) {
	p.line("Infeasible: no plan within the limits on new edges ensures that %s.", s.leastGoal())
	p.line("Those limits alone are the cause: the offers would be enough with a higher --max-new.")
}

// weakPointsJSON is what a plan for a budget adds to a result.
type weakPointsJSON struct {
	WeakPoints      int             `json:"weak_points"`
	WeakPointsBound int             `json:"weak_points_bound"`
	Critical        []jsonfile.Pair `json:"critical"`
}

func (s *solved) weakPointsJSON() *weakPointsJSON {
	r := s.result
	if !s.budget.Given || r.Status == model.Infeasible {
		return nil
	}
	return &weakPointsJSON{len(r.WeakPoints), r.WeakPointsBound, writing.Mapped(r.WeakPoints, s.lossJSON)}
}

// shortfallJSON names the limit that leaves no plan. For a budget it has what staffing costs.
type shortfallJSON struct {
	Cause      string           `json:"cause"`
	Cost       *jsonfile.Number `json:"cost,omitempty"`
	LowerBound *jsonfile.Number `json:"lower_bound,omitempty"`
}

func newShortfallJSON(s *model.Shortfall) *shortfallJSON {
	switch {
	case s == nil:
		return nil
	case !s.OverBudget:
		return &shortfallJSON{Cause: "max_new"}
	}
	return &shortfallJSON{
		Cause:      "budget",
		Cost:       new(jsonfile.Number(s.Staffing.Cost)),
		LowerBound: new(jsonfile.Number(s.Staffing.LowerBound)),
	}
}
