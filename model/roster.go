package model

import "slices"

// Scenario is a case that a plan must cope with, such as a shift or a known
// risk. The losses of a [Requirement] come on top of it.
type Scenario struct {
	// Name is for people. It is not empty, and occurs once in an instance.
	Name string

	// Demand takes the place of [Instance.Demand], unless it is nil.
	Demand []int32

	// AbsentLeft have no capacity in this scenario, and AbsentRight no demand.
	AbsentLeft, AbsentRight []int32

	// LostPairs carry nothing in this scenario, whether they exist or are bought.
	// Safe marks do not protect against a scenario.
	LostPairs []Edge
}

// ScenarioCount returns the number of scenarios. An instance that lists none
// has one, with the number 0, in which nothing is absent or lost.
func (in *Instance) ScenarioCount() int { return max(len(in.Scenarios), 1) }

// Counts returns, in new slices, the capacity of each left vertex and the
// demand of each right vertex in a scenario of a valid instance.
func (in *Instance) Counts(scenario int) (capacity, demand []int32) {
	var s Scenario
	if len(in.Scenarios) > 0 {
		s = in.Scenarios[scenario]
	}
	if s.Demand == nil {
		s.Demand = in.Demand
	}
	return filledIn(in.Capacity, len(in.Left), s.AbsentLeft), filledIn(s.Demand, len(in.Right), s.AbsentRight)
}

// filledIn copies counts, or makes n ones if there are none, and clears those of the absent.
func filledIn(counts []int32, n int, absent []int32) []int32 {
	filled := slices.Clone(counts)
	if counts == nil {
		filled = slices.Repeat([]int32{1}, n)
	}
	for _, v := range absent {
		filled[v] = 0
	}
	return filled
}

// Goal returns k for a scenario of a valid instance: the size of the assignment
// that must be left after the losses. Largest is the size of the scenario's
// largest assignment before anything is bought; only [Largest] needs it.
//
// By default k is the whole demand if the instance has a Demand or Scenarios,
// or the whole capacity if right vertices fail. Otherwise it is the smaller of
// these two totals. A size out of range is an error that wraps [ErrInvalid].
func (in *Instance) Goal(req Requirement, scenario, largest int) (int, error) {
	if in.Capacity == nil && !in.fixesGoal() {
		return req.K.Resolve(in, largest)
	}
	capacity, demand := in.Counts(scenario)
	whole := min(total(capacity), total(demand))
	if in.fixesGoal() {
		whole = total(demand)
		if req.Fail == FailRight {
			whole = total(capacity)
		}
	}
	switch {
	case req.K.largest:
		return largest, nil
	case !req.K.exact:
		return whole, nil
	case req.K.edges < 0 || req.K.edges > whole:
		return 0, invalidf("k is %d; choose from 0 to %d, the size of a full assignment", req.K.edges, whole)
	default:
		return req.K.edges, nil
	}
}

// fixesGoal says that too few vertices on the other side do not lower the default k.
func (in *Instance) fixesGoal() bool { return in.Demand != nil || len(in.Scenarios) > 0 }

// IsPlain reports whether a valid instance and a requirement pose the problem
// of the paper: a matching that survives one loss. Then there are no scenarios
// and no limits on a plan, every count is 1, and [Size.Resolve] gives k.
func (in *Instance) IsPlain(req Requirement) bool {
	if req.Losses.Count() != 1 || len(in.Scenarios) > 0 || !allOnes(in.Capacity) || !allOnes(in.Demand) {
		return false
	}
	if in.MaxNew != nil || req.Budget.Given {
		return false
	}
	k, err := in.Goal(req, 0, 0)
	return err != nil || k <= min(len(in.Left), len(in.Right))
}

func allOnes(counts []int32) bool {
	return !slices.ContainsFunc(counts, func(count int32) bool { return count != 1 })
}

func total(counts []int32) (sum int) {
	for _, count := range counts {
		sum += int(count)
	}
	return sum
}
