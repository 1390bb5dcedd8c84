package model

import (
	"fmt"
	"slices"
)

// validateRoster checks the counts and the scenarios.
func (in *Instance) validateRoster() error {
	vertices := len(in.Left) + len(in.Right)
	switch {
	case in.PairCapacity < 0 || in.PairCapacity > MaxCount:
		return invalidf("the pair capacity is %d; choose from 1 to %d", in.PairCapacity, MaxCount)
	case len(in.Scenarios) > MaxScenarios:
		return invalidf("there are %d scenarios, and the limit is %d", len(in.Scenarios), MaxScenarios)
	case len(in.Scenarios)*vertices > MaxEdges:
		return invalidf("there are %d scenarios of %d vertices; the product may be up to %d",
			len(in.Scenarios), vertices, MaxEdges)
	}
	if err := validateCounts("capacity", in.Capacity, in.Left); err != nil {
		return err
	}
	if err := validateCounts("demand", in.Demand, in.Right); err != nil {
		return err
	}
	if in.MaxNew != nil && len(in.MaxNew) != len(in.Left) {
		return invalidf("MaxNew has %d numbers for %d left vertices", len(in.MaxNew), len(in.Left))
	}
	if u := slices.IndexFunc(in.MaxNew, func(most int32) bool { return most < 0 }); u >= 0 {
		return invalidf("%q may get %d new edges; use a whole number from 0 up", in.Left[u], in.MaxNew[u])
	}
	named := make(map[string]bool, len(in.Scenarios))
	for i, s := range in.Scenarios {
		switch {
		case s.Name == "" || len(s.Name) > MaxNameBytes:
			return invalidf("the name of scenario %d has %d bytes; use from 1 to %d",
				i, len(s.Name), MaxNameBytes)
		case named[s.Name]:
			return invalidf("two scenarios are called %q; rename one", s.Name)
		}
		named[s.Name] = true
		if err := in.validateScenario(s); err != nil {
			return fmt.Errorf("%w (in the scenario %q)", err, s.Name)
		}
	}
	return nil
}

func (in *Instance) validateScenario(s Scenario) error {
	if err := validateCounts("demand", s.Demand, in.Right); err != nil {
		return err
	}
	if err := validateVertices("absent left vertex", s.AbsentLeft, len(in.Left)); err != nil {
		return err
	}
	if err := validateVertices("absent right vertex", s.AbsentRight, len(in.Right)); err != nil {
		return err
	}
	return in.validateEnds(s.LostPairs...)
}

// validateCounts accepts nil, which stands for ones.
func validateCounts(kind string, counts []int32, names []string) error {
	if counts != nil && len(counts) != len(names) {
		return invalidf("the %s has %d numbers for %d vertices", kind, len(counts), len(names))
	}
	for v, count := range counts {
		if count < 0 || count > MaxCount {
			return invalidf("the %s of %q is %d; use a whole number from 0 to %d",
				kind, names[v], count, MaxCount)
		}
	}
	if sum := total(counts); sum > MaxTotalCount {
		return invalidf("the total %s is %d, and the limit is %d; count in a larger unit",
			kind, sum, MaxTotalCount)
	}
	return nil
}
