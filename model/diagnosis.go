package model

// None stands for no vertex.
const None int32 = -1

// Loss is one thing that may be lost: an edge, or a vertex if the other field is [None].
type Loss struct {
	Left, Right int32
}

// Diagnosis says whether a graph is robust, and why not.
type Diagnosis struct {
	Robust bool

	// K, Fail and Losses are the requirement that was checked.
	K      int
	Fail   Failure
	Losses Losses

	// Largest is the size of the largest assignment.
	Largest int

	// Scenarios has an entry for each scenario that the instance lists. K and Largest are then its sums.
	Scenarios []Staffing

	// Critical are the single losses that leave no assignment of size k, in a
	// scenario that has one now. There are none if no loss was asked for.
	Critical []Loss

	// Obstacle is set if the graph is not robust.
	Obstacle *Obstacle

	// Margin is nil, unless the caller has put the answer of verify.Margin here.
	Margin *Margin
}

// Staffing says how many places a scenario must fill, and how many it can.
type Staffing struct {
	K, Largest int
}

// Obstacle shows by Hall's theorem why there is no assignment of size k: the
// Needy vertices, all on one side, have no neighbours but the Able ones, which
// cannot give enough. Only a new edge at a needy vertex helps.
type Obstacle struct {
	// Scenario is the one that is short.
	Scenario int

	// Losses together cause the shortage, and Loss is the first of them. Both are
	// nil if the shortage is there without any.
	Loss   *Loss
	Losses []Loss

	// NoSpare says that too few vertices are left on one side, so that no edge can help.
	NoSpare bool

	// NeedyLeft says that Needy are left vertices and Able are right ones.
	// Otherwise it is the other way round.
	NeedyLeft   bool
	Needy, Able []int32

	// Needed is the sum of the counts of the needy vertices, and Supplied is how
	// much of that the able ones can fill.
	Needed, Supplied int

	// Missing is k minus the size of the largest assignment that is left.
	Missing int
}

// Margin says how many losses a graph survives, whatever was asked of it.
type Margin struct {
	Tolerance

	// Obstacle has a smallest set of losses that is not survived. It is nil if
	// there is none, or if the search for one was given up.
	Obstacle *Obstacle

	// Own is set if vertices fail and k is the whole count of the other side.
	// It has an entry for each vertex of that side: the losses after which no largest
	// assignment leaves the vertex short, in any scenario. A shortage elsewhere does not count.
	Own []Tolerance
}

// Tolerance is a number of losses that are always survived.
type Tolerance struct {
	// Survived is -1 if there is a shortage with no loss at all.
	Survived int

	// AtLeast says that more may be survived: finding out takes too long.
	AtLeast bool

	// Unlimited says that no set of losses does harm. Survived is then 0.
	Unlimited bool
}

// Explanation shows how a robust graph copes with the losses that were
// critical before its edges were added.
type Explanation struct {
	// Assignment is a matching of size k to start from. It and Repairs are for
	// the cases in which [Instance.IsPlain] holds.
	Assignment []Edge
	Repairs    []Repair

	// Rosters is for all other cases. It has an entry for each scenario, or one if there are none.
	Rosters []Roster

	// Omitted counts the repairs that were left out to keep the size in bounds.
	Omitted int
}

// Share is the number of places that an edge fills.
type Share struct {
	Edge
	Amount int
}

// Roster is an assignment of size k for one scenario, and how to repair it.
type Roster struct {
	Assignment []Share
	Repairs    []Reassignment
}

// Reassignment restores an assignment of size k after some losses at once. Take
// out of the assignment all that the losses take, then Off, and put in On.
type Reassignment struct {
	Losses  []Loss
	Off, On []Share
}

// Repair restores a matching of size k after a loss. Take the loss out of the
// assignment, then put each step in, in place of the edges that touch it.
type Repair struct {
	Loss  Loss
	Steps []Edge
}

// Verdict is what the verifier found out about a solution.
type Verdict struct {
	// Diagnosis describes the graph with the solution's edges added.
	Diagnosis

	// Cost is the price of the solution at the instance's prices.
	Cost float64

	// ProvedLowerBound is what the certificate proves, or 0 without one.
	ProvedLowerBound float64

	// Staffed says that each scenario has an assignment of size k before any loss. That is all that a
	// plan for a budget must achieve.
	Staffed bool

	// ProvedWeakPoints is a number of weak points that no plan within the budget is below, if there
	// is a budget. The plan's own are the critical losses, and ProvedLowerBound is for plans with no more.
	ProvedWeakPoints int

	// Optimal says that the graph is robust and that the proved bound reaches the cost. With a
	// budget, it says that the graph is staffed and that both proved bounds are met.
	Optimal bool
}
