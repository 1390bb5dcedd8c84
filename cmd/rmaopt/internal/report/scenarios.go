package report

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// scenarioTable is nil if the instance lists no scenarios.
func (p *page) scenarioTable() *marginTable {
	if len(p.Instance.Scenarios) == 0 {
		return nil
	}
	table := &marginTable{
		Name:    "Scenario",
		Counts:  []string{p.Left.Many + " available", "Places to fill", "Can fill today"},
		Printed: p.Matrix != nil,
	}
	measured := slices.DeleteFunc(slices.Clone(p.stages), func(s *stage) bool { return s.byScenario == nil })
	for _, s := range measured {
		table.Margins = append(table.Margins, "Margin"+s.When)
	}
	served := p.Served()
	tight := p.tightScenarios(p.stages[0])
	scenarios := make([]int, len(p.Instance.Scenarios))
	for i := range scenarios {
		scenarios[i] = i
	}
	table.Rows = foldEach(scenarios, func(scenario int) marginRow {
		capacity, _ := p.Instance.Counts(scenario)
		present := slices.DeleteFunc(capacity, func(count int32) bool { return count == 0 })
		staffing := p.Before.Scenarios[scenario]
		row := marginRow{
			Name:   p.scenarioName(scenario),
			Counts: []string{count(len(present)), count(staffing.K), count(staffing.Largest)},
		}
		if len(tight) < len(scenarios) && slices.Contains(tight, scenario) {
			row.Tag = "tightest" + p.stages[0].When
		}
		for _, s := range measured {
			margin := p.marginCell(s.byScenario[scenario].Tolerance)
			if vertices := servedAt(s.byScenario[scenario]); len(vertices) > 0 {
				margin.Where = "at " + nameOrCount(vertices, served.noun, served.name, margin.Class == low)
			}
			row.Margins = append(row.Margins, margin)
		}
		return row
	})
	return table
}

// mostShort returns the most places that a scenario cannot fill at a stage.
func (s *stage) mostShort() int {
	most := 0
	if s.checked != nil {
		for _, staffing := range s.checked.Scenarios {
			most = max(most, staffing.K-staffing.Largest)
		}
	}
	return most
}

// tightScenarios returns those that lack the most places, or else those that are known to have
// the least margin.
func (p *page) tightScenarios(s *stage) (tight []int) {
	short := s.mostShort()
	for scenario := range p.Instance.Scenarios {
		var isTight bool
		switch {
		case short > 0:
			staffing := s.checked.Scenarios[scenario]
			isTight = staffing.K-staffing.Largest == short
		case s.byScenario != nil:
			isTight = isExactly(s.byScenario[scenario].Tolerance, s.margin.Tolerance)
		case s.margin != nil && s.margin.Obstacle != nil:
			isTight = scenario == s.margin.Obstacle.Scenario
		}
		if isTight {
			tight = append(tight, scenario)
		}
	}
	return tight
}

// tightness says of one stage which scenarios are the tightest.
type tightness struct {
	When, Text string
}

// Tightest has a sentence for each stage at which the tightest scenarios are known.
func (p *page) Tightest() (sentences []tightness) {
	if len(p.Instance.Scenarios) < 2 {
		return nil
	}
	for _, s := range p.stages {
		tight := p.tightScenarios(s)
		if len(tight) == 0 {
			continue
		}
		text := listOf(tight, p.scenarioName)
		if len(tight) == len(p.Instance.Scenarios) {
			text = "all alike"
		}
		if short := s.mostShort(); short > 0 {
			text += ", " + placeNoun.Counted(short) + " short."
		} else {
			text += ", with a margin of " + count(s.margin.Survived) + "." + s.caveat()
		}
		sentences = append(sentences, tightness{s.When, text})
	}
	return sentences
}

// caveat admits that scenarios whose margin is not known may be as tight as those that are named.
func (s *stage) caveat() string {
	isOpen := func(m *model.Margin) bool { return m.AtLeast && m.Survived <= s.margin.Survived }
	if s.byScenario == nil || slices.ContainsFunc(s.byScenario, isOpen) {
		return " Others may be as tight."
	}
	return ""
}
