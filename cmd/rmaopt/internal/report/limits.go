package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

var (
	weakPointNoun = noun{"weak point", "weak points"}
	newPairNoun   = noun{"new pair", "new pairs"}
)

// describeLimits puts the budget and the caps into words, and says so if one of them leaves no plan.
func (p *page) describeLimits() {
	r := p.Result
	if most, given := r.Budget.Amount(); given && !math.IsInf(most, 1) {
		p.Budget = amount(most)
	}
	p.Caps = p.caps()
	switch {
	case r.Shortfall == nil:
	case r.Shortfall.OverBudget:
		staffing := r.Shortfall.Staffing
		cost := amount(staffing.Cost)
		p.Remedy = "A budget of " + cost + ", or a lower goal."
		if staffing.Status != model.Optimal {
			cost = "from " + amount(staffing.LowerBound) + " to " + cost
		}
		p.Why = fmt.Sprintf("The budget of %s is too small. Even with no protection, it costs %s to %s.",
			p.Budget, cost, p.staffingGoal())
	default:
		p.Why = "The pairs on offer would be enough, but no choice of them keeps to the limit for each " +
			p.Left.One + "."
		p.Remedy = "A higher limit, or a lower goal."
	}
}

// caps returns "" if no left vertex has a limit on new pairs.
func (p *page) caps() string {
	caps := slices.DeleteFunc(slices.Clone(p.Instance.MaxNew), func(most int32) bool {
		return most >= model.MaxCount
	})
	if len(caps) == 0 {
		return ""
	}
	least := int(slices.Min(caps))
	most := int(slices.Max(caps))
	limit := newPairNoun.Counted(most)
	if least < most {
		limit = count(least) + " to " + limit
	}
	if free := len(p.Instance.MaxNew) - len(caps); free > 0 {
		limit += ", except for " + p.Left.Counted(free) + " with no limit"
	}
	return "The limit for each " + p.Left.One + " is " + limit + "."
}

// SuggestsBudget says whether a plan that leaves some weak points may be had in place of none.
func (p *page) SuggestsBudget() bool {
	r := p.Result
	oneLossAtFault := r.Obstacle != nil && r.Obstacle.Loss != nil
	return !r.Budget.Given && r.Losses.Count() == 1 && (oneLossAtFault || r.Shortfall != nil)
}

// Weak counts weak points, for the template.
func (p *page) Weak(n int) string { return weakPointNoun.Counted(n) }

// HasFewest says whether it is proved that no plan within the budget leaves fewer weak points.
func (p *page) HasFewest() bool { return p.Result.WeakPointsBound >= len(p.Result.WeakPoints) }
