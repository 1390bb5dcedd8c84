package report

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// side is one side of the instance in the words of its file.
type side struct {
	noun
	names  []string
	isLeft bool
}

// sides returns the left side first, or else the right.
func (p Plan) sides(leftFirst bool) (first, second side) {
	left := side{newNoun(cmp.Or(p.Instance.LeftLabel, "left vertex")), p.Instance.Left, true}
	right := side{newNoun(cmp.Or(p.Instance.RightLabel, "right vertex")), p.Instance.Right, false}
	if leftFirst {
		return left, right
	}
	return right, left
}

func (s side) name(v int32) string { return clip(s.names[v], longestName) }

// list returns words such as "2 tasks (Paint, Weld)".
func (s side) list(vertices []int32) string {
	return s.Counted(len(vertices)) + " (" + listOf(vertices, s.name) + ")"
}

// oneOf returns the name of a vertex that is alone, or else words such as "one of these tasks".
func (s side) oneOf(vertices []int32) string {
	if len(vertices) == 1 {
		return s.name(vertices[0])
	}
	return "one of these " + s.Many
}

func (s side) vertices() []int32 { return graph.Sequence(0, len(s.names)) }

// end returns the vertex of an edge that is on this side.
func (s side) end(e model.Edge) int32 {
	if s.isLeft {
		return e.Left
	}
	return e.Right
}

func (s side) degrees(edges []model.Edge) []int {
	degrees := make([]int, len(s.names))
	for _, e := range edges {
		degrees[s.end(e)]++
	}
	return degrees
}

func (s side) placesHeading() string {
	if s.isLeft {
		return "Capacity"
	}
	return "Head count"
}

// countRange is the least and the most of a count over the scenarios.
type countRange struct {
	least, most int32
}

func (r countRange) String() string {
	if r.least == r.most {
		return count(int(r.most))
	}
	return count(int(r.least)) + "–" + count(int(r.most))
}

// places returns the demands or the capacities of a side, or nil if all are 1. An absence does not
// count as a capacity of 0.
func (p *page) places(s side) []countRange {
	var ranges []countRange
	if s.isLeft {
		for _, capacity := range p.Instance.Capacity {
			ranges = append(ranges, countRange{capacity, capacity})
		}
	} else {
		ranges = p.demands()
	}
	if !slices.ContainsFunc(ranges, func(r countRange) bool { return r != countRange{1, 1} }) {
		return nil
	}
	return ranges
}

func (p *page) demands() []countRange {
	ranges := slices.Repeat([]countRange{{least: model.MaxCount}}, len(p.Instance.Right))
	for scenario := range p.Instance.ScenarioCount() {
		_, demand := p.Instance.Counts(scenario)
		for w, places := range demand {
			ranges[w] = countRange{min(ranges[w].least, places), max(ranges[w].most, places)}
		}
	}
	return ranges
}
