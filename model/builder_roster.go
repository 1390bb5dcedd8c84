package model

import "slices"

// SetCapacity sets how many places a left vertex can fill at once, from 0 to [MaxCount].
// Without it that is 1. Like the other Set methods, a later call replaces an earlier one.
func (b *Builder) SetCapacity(left string, capacity int) {
	b.setCount(&b.left.counts, b.vertex(&b.left, left), "capacity", left, capacity)
}

// SetDemand sets how many places a right vertex has, from 0 to [MaxCount]. Without it
// that is 1. Once a demand is set, all of them must be met in full; see [Instance.Goal].
func (b *Builder) SetDemand(right string, demand int) {
	b.setCount(&b.right.counts, b.vertex(&b.right, right), "demand", right, demand)
}

// SetPairCapacity sets how many places one edge may fill, from 1 to [MaxCount], which is no limit.
func (b *Builder) SetPairCapacity(capacity int) {
	if capacity < 1 || capacity > MaxCount {
		b.fail("the pair capacity is %d; choose from 1 to %d", capacity, MaxCount)
		return
	}
	b.pairCapacity = int32(capacity)
}

// SetMaxNew sets how many edges may be bought at a left vertex, from 0 to [MaxCount].
// Without it there is no limit.
func (b *Builder) SetMaxNew(left string, most int) {
	b.setCount(&b.maxNew, b.vertex(&b.left, left), "limit on new edges", left, most)
}

// ScenarioBuilder describes one [Scenario]. It comes from [Builder.Scenario], and like
// the Builder's own methods, its methods add the vertices that they name.
type ScenarioBuilder struct {
	builder *Builder
	// scenario has all but the demands.
	scenario Scenario
	demands  map[int32]int32
}

// Scenario returns the scenario of that name, and adds it if it is new.
// A case in which nothing is lost must be added like any other.
func (b *Builder) Scenario(name string) *ScenarioBuilder {
	for _, s := range b.scenarios {
		if s.scenario.Name == name {
			return s
		}
	}
	s := &ScenarioBuilder{builder: b, scenario: Scenario{Name: name}}
	b.scenarios = append(b.scenarios, s)
	return s
}

// SetDemand sets the demand of a right vertex in this scenario. The others keep
// that of [Builder.SetDemand], and 0 closes the vertex.
func (s *ScenarioBuilder) SetDemand(right string, demand int) {
	b := s.builder
	b.setCount(&s.demands, b.vertex(&b.right, right), "demand", right, demand)
}

// MarkAbsent says that left vertices are away in this scenario.
func (s *ScenarioBuilder) MarkAbsent(left ...string) {
	b := s.builder
	for _, name := range left {
		s.scenario.AbsentLeft = append(s.scenario.AbsentLeft, b.vertex(&b.left, name))
	}
}

// MarkLost says that a pair carries nothing in this scenario, whether it exists or is bought.
func (s *ScenarioBuilder) MarkLost(left, right string) {
	s.scenario.LostPairs = append(s.scenario.LostPairs, s.builder.pair(left, right))
}

func (b *Builder) setCount(counts *map[int32]int32, v int32, kind, name string, count int) {
	if count < 0 || count > MaxCount {
		b.fail("the %s of %q is %d; use a whole number from 0 to %d", kind, name, count, MaxCount)
		return
	}
	if *counts == nil {
		*counts = make(map[int32]int32)
	}
	(*counts)[v] = int32(count)
}

// buildRoster gives an instance its counts and scenarios.
func (b *Builder) buildRoster(in *Instance) {
	in.Capacity = overlaid(nil, len(in.Left), b.left.counts)
	in.Demand = overlaid(nil, len(in.Right), b.right.counts)
	in.PairCapacity = b.pairCapacity
	if b.maxNew != nil {
		in.MaxNew = overlaid(slices.Repeat([]int32{MaxCount}, len(in.Left)), len(in.Left), b.maxNew)
	}
	for _, s := range b.scenarios {
		in.Scenarios = append(in.Scenarios, Scenario{
			Name:       s.scenario.Name,
			Demand:     overlaid(in.Demand, len(in.Right), s.demands),
			AbsentLeft: slices.Compact(slices.Sorted(slices.Values(s.scenario.AbsentLeft))),
			LostPairs:  sortedPairs(slices.Clone(s.scenario.LostPairs)),
		})
	}
}

// overlaid returns the counts of n vertices with some changed, or nil if none is.
func overlaid(counts []int32, n int, changes map[int32]int32) []int32 {
	if len(changes) == 0 {
		return nil
	}
	changed := filledIn(counts, n, nil)
	for v, count := range changes {
		changed[v] = count
	}
	return changed
}
