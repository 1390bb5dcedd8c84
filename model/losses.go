package model

import (
	"encoding/json"
	"math"
)

// Losses is how many things may be lost at once. Its zero value is one; make others with [UpTo].
type Losses struct {
	// BeyondOne is the count less 1.
	BeyondOne int
}

// UpTo returns r losses at once, from 0 to [MaxLosses]. With 0 there need only be an assignment.
func UpTo(r int) Losses { return Losses{r - 1} }

// Count returns the number of losses.
func (l Losses) Count() int { return l.BeyondOne + 1 }

// MarshalJSON writes the count.
func (l Losses) MarshalJSON() ([]byte, error) { return json.Marshal(l.Count()) }

// UnmarshalJSON reads the count.
func (l *Losses) UnmarshalJSON(text []byte) error {
	count := l.Count()
	err := json.Unmarshal(text, &count)
	*l = UpTo(count)
	return err
}

// The estimate of the work of one check, in steps of about a nanosecond.
const (
	stepsPerLossSet = 5000
	mostCheckSteps  = 1e11
)

// ValidateRequirement reports a requirement that makes no sense for a valid
// instance, or whose check would take too long. The error wraps [ErrInvalid].
func (in *Instance) ValidateRequirement(req Requirement) error {
	if err := req.Fail.Validate(); err != nil {
		return err
	}
	if err := in.validateBudget(req); err != nil {
		return err
	}
	losses := req.Losses.Count()
	switch {
	case losses < 0 || losses > MaxLosses:
		return invalidf("the number of losses is %d; choose from 0 to %d", losses, MaxLosses)
	case len(in.Scenarios) > 1 && req.K != Size{}:
		return invalidf("k can be set for one scenario only, and there are %d; "+
			"lower the demands instead", len(in.Scenarios))
	}
	steps, sets := 0.0, 0.0
	for scenario := range in.ScenarioCount() {
		k, err := in.Goal(req, scenario, MaxTotalCount)
		if err != nil {
			return err
		}
		if losses > 1 {
			parts, losable := in.branching(req, scenario, k)
			tried := lossSets(parts, losable, losses-1)
			sets += tried * parts
			steps += tried * (parts + stepsPerLossSet)
		}
	}
	if steps > mostCheckSteps {
		return invalidf("%d losses at once cannot be checked here: "+
			"that takes trying about %.0e sets of them; "+
			"choose fewer. Any number is quick only for absences, with capacities of 1, "+
			"the whole demand to meet, and few safe vertices", losses, min(sets, math.MaxFloat64))
	}
	return nil
}

// branching returns how many parts of an assignment a check must try as the
// next loss, and how many things can be lost in all.
func (in *Instance) branching(req Requirement, scenario, k int) (parts, losable float64) {
	capacity, demand := in.Counts(scenario)
	if req.Fail == FailEdge {
		losable = float64(len(in.Edges) + len(in.Offers))
		if _, buyable := in.UnlistedCost(); buyable {
			losable = float64(len(in.Left)) * float64(len(in.Right))
		}
		losable -= float64(len(in.SafeEdges))
		return max(0, min(float64(min(k, total(capacity), total(demand))), losable)), max(0, losable)
	}
	failing, served, safe := capacity, demand, in.SafeLeft
	if req.Fail == FailRight {
		failing, served, safe = demand, capacity, in.SafeRight
	}
	single := true
	for _, count := range failing {
		single = single && count <= 1
		losable += float64(min(count, 1))
	}
	parts = min(float64(k), losable)
	// Hall's condition with a surplus settles all but the places that safe vertices fill.
	if single && k == total(served) && !req.K.largest {
		parts = min(parts, float64(len(safe)))
	}
	return parts, losable
}

// lossSets bounds the sets of up to size losses that a search visits, if each
// next loss is one of so many parts. That is at most C(parts + size − 1, size),
// and at most the number of subsets of what is losable.
func lossSets(parts, losable float64, size int) float64 {
	multisets, subsets, ofThisSize := 1.0, 1.0, 1.0
	for j := 1.0; j <= float64(size); j++ {
		multisets *= (parts + j - 1) / j
		if j <= losable {
			ofThisSize *= (losable - j + 1) / j
			subsets += ofThisSize
		}
	}
	return min(multisets, subsets)
}
