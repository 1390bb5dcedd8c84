package model

// Status says how good an answer is.
type Status string

// The statuses.
const (
	// Optimal means that the lower bound equals the cost.
	Optimal Status = "optimal"
	// Feasible means that the answer is valid, and that a cheaper one is not ruled out.
	Feasible Status = "feasible"
	// Infeasible means that no answer exists.
	Infeasible Status = "infeasible"
)

// Limit says what ended a search before it had a proof. It is empty if nothing did.
type Limit string

// The limits.
const (
	LimitTime      Limit = "time"
	LimitGap       Limit = "gap"
	LimitInterrupt Limit = "interrupt"
	// LimitPrecision means that the prices have more digits than the proof can carry.
	LimitPrecision Limit = "precision"
)

// Outcome is what the results of all problems have in common.
type Outcome struct {
	Status Status
	Limit  Limit

	// Cost is the price of the answer, and nothing costs less than LowerBound.
	// Both are 0 if the status is Infeasible.
	Cost, LowerBound float64

	// Method names the algorithm. If parts of the instance were solved in
	// different ways, it joins their names with "+".
	Method string
}

// Gap returns the share of the cost that is not proved necessary, from 0 to 1.
func (o Outcome) Gap() float64 {
	if o.Cost == 0 {
		return 0
	}
	return (o.Cost - o.LowerBound) / o.Cost
}

// Result is the answer to an [Instance].
type Result struct {
	Outcome

	// K, Fail, Losses and Budget are the requirement that was solved for.
	K      int
	Fail   Failure
	Losses Losses
	Budget Budget

	// Largest is the size of the largest assignment before anything is bought.
	Largest int

	// Scenarios has an entry for each scenario that the instance lists. K and Largest are then its sums.
	Scenarios []Staffing

	// Added are the edges to buy, ordered by left and then by right vertex.
	Added []Offer

	// WeakPoints are those that a plan for a budget leaves, and no plan within the budget
	// has fewer than WeakPointsBound. LowerBound is then for the plans that leave no
	// more than this one, and the status is Optimal if both bounds are met.
	WeakPoints      []Loss
	WeakPointsBound int

	// One of Obstacle and Shortfall is set if the status is Infeasible.
	Obstacle  *Obstacle
	Shortfall *Shortfall

	// Certificate proves the bounds, or the shortfall, if one was asked for.
	Certificate *Certificate
	// CertifiedBound is what the verifier gets from the certificate of an answer. It is below
	// LowerBound if a limit has left the certificate partial.
	CertifiedBound float64
}
