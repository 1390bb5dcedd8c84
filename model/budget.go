package model

// Budget is the most that a plan may cost. With one, the aim is the fewest weak points, and then the
// least cost. A weak point is a single loss that leaves some scenario short; the plan must still
// reach k with no loss. The zero value is no budget: all losses must then be survived.
type Budget struct {
	// Given says that there is a budget, and Most is then its amount.
	Given bool
	Most  float64
}

// Within returns the budget of an amount of at least 0. With +Inf, all that can be protected is.
func Within(amount float64) Budget { return Budget{Given: true, Most: amount} }

// Amount returns the amount, and whether there is a budget.
func (b Budget) Amount() (amount float64, given bool) { return b.Most, b.Given }

// Shortfall says that an instance is infeasible only because of a limit on its plans.
type Shortfall struct {
	// OverBudget says that an assignment of size k costs more than the budget, even with no
	// protection. Otherwise no plan at any price keeps to [Instance.MaxNew].
	OverBudget bool

	// Staffing is set if OverBudget is. It has the cost of the cheapest such assignment.
	Staffing Outcome
}

func (in *Instance) validateBudget(req Requirement) error {
	amount, given := req.Budget.Amount()
	switch {
	case !given:
		return nil
	case !(amount >= 0):
		return invalidf("the budget is %v; use a number from 0 up", amount)
	case req.Losses.Count() != 1:
		return invalidf("a budget counts the single losses that do harm, so it goes with 1 loss at a time, "+
			"not with %d; leave out one of the two", req.Losses.Count())
	}
	return nil
}
