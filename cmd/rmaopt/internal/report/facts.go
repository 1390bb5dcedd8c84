package report

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// mostScenarioColumns is the most scenarios that get a column each in the matrix.
const mostScenarioColumns = 7

// fact is something that the matrix says of each vertex of a side, beside its name.
type fact struct {
	Heading string
	Cells   []cell
}

func newFact(heading string, s side, of func(v int32) cell) fact {
	f := fact{Heading: heading}
	for _, v := range s.vertices() {
		f.Cells = append(f.Cells, of(v))
	}
	return f
}

func markedFact(heading string, s side, marked []int32, m mark) fact {
	f := fact{heading, make([]cell, len(s.names))}
	for _, v := range marked {
		f.Cells[v] = m.cell
	}
	return f
}

// facts returns the counts of a side, and its weak points if it fails or its margins if the other does.
func (p *page) facts(s side) []fact {
	facts := p.countFacts(s)
	fail := p.Result.Fail
	switch {
	case fail == model.FailEdge:
		return facts
	case s.isLeft == (fail == model.FailLeft):
		return append(facts, p.lossFacts(s)...)
	case !p.HasOwnMargins():
		return facts
	}
	for _, stage := range p.stages {
		facts = append(facts, newFact("Margin"+stage.When, s, func(v int32) cell {
			own := stage.own()[v]
			if own.Survived < 0 {
				return shortMark.cell
			}
			return p.marginCell(own)
		}))
	}
	return facts
}

func (p *page) countFacts(s side) (facts []fact) {
	if places := p.places(s); places != nil {
		heading := s.placesHeading()
		if slices.ContainsFunc(places, func(r countRange) bool { return r.least < r.most }) {
			heading = "Peak head count"
		}
		facts = append(facts, newFact(heading, s, func(v int32) cell {
			return cell{Text: count(int(places[v].most))}
		}))
	}
	if !s.isLeft {
		return facts
	}
	facts = append(facts, p.absenceFacts()...)
	// A limit that is the same for all stands at the top of the page.
	if caps := p.Instance.MaxNew; caps != nil && slices.Min(caps) < slices.Max(caps) {
		facts = append(facts, newFact("Most new pairs", s, func(v int32) cell {
			if caps[v] >= model.MaxCount {
				return cell{}
			}
			return cell{Text: count(int(caps[v]))}
		}))
	}
	return facts
}

// absenceFacts says who is away in each of a few scenarios, or else in how many of them.
func (p *page) absenceFacts() (facts []fact) {
	absences := make([]int, len(p.Left.names))
	for i, scenario := range p.Instance.Scenarios {
		away := slices.Compact(slices.Sorted(slices.Values(scenario.AbsentLeft)))
		for _, u := range away {
			absences[u]++
		}
		if len(p.Instance.Scenarios) <= mostScenarioColumns {
			facts = append(facts, markedFact("Away: "+p.scenarioName(i), p.Left, away, awayMark))
		}
	}
	switch {
	case slices.Max(absences) == 0:
		return nil
	case facts != nil:
		return facts
	}
	return []fact{newFact("Scenarios away", p.Left, func(u int32) cell {
		return cell{Text: count(absences[u])}
	})}
}

// lossFacts marks the vertices of the side that fails which are safe, or are weak points.
func (p *page) lossFacts(s side) (facts []fact) {
	add := func(heading string, vertices []int32, m mark) {
		if len(vertices) > 0 {
			facts = append(facts, markedFact(heading, s, vertices, m))
		}
	}
	safe := p.Instance.SafeRight
	if s.isLeft {
		safe = p.Instance.SafeLeft
	}
	add("Safe", safe, safeMark)
	for i, stage := range p.stages {
		var weak []int32
		for _, loss := range stage.critical {
			weak = append(weak, s.end(model.Edge(loss)))
		}
		add("Weak point"+stage.When, weak, weakMarks[i])
	}
	return facts
}
