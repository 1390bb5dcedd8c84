package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// mostNamesInCell is how many names stand beside a margin.
const mostNamesInCell = 3

// low is the class of what falls short of the goal.
const low = "low"

// cell is an entry of a table. Where says in which scenarios, or for whom, a margin is that low.
type cell struct {
	Text, Class, Where string
}

// marginRow is a vertex or a scenario, with its counts and then its margin at each stage.
type marginRow struct {
	Name, Tag string
	Counts    []string
	Margins   []cell
}

// marginTable has headings for the name, the counts and the margins of its rows.
type marginTable struct {
	Name            string
	Counts, Margins []string
	Rows            folded[marginRow]
	// Printed says that the folded rows are printed too.
	Printed bool
}

// SaysWhere says whether a margin comes with where it is that low, which needs a wide column.
func (t *marginTable) SaysWhere() bool {
	return slices.ContainsFunc(t.Rows.Open, func(row marginRow) bool {
		return slices.ContainsFunc(row.Margins, func(c cell) bool { return c.Where != "" })
	})
}

// rank orders margins, with the tightest first.
func rank(t model.Tolerance) int {
	if t.Unlimited {
		return math.MaxInt
	}
	return t.Survived
}

// marginCell marks a margin that is below the losses that were asked for.
func (p *page) marginCell(t model.Tolerance) cell {
	switch {
	case t.Unlimited:
		return cell{Text: "∞"}
	case t.Survived < 0:
		return cell{Text: "short", Class: low}
	case t.AtLeast:
		return cell{Text: "≥" + count(t.Survived)}
	case t.Survived < p.Result.Losses.Count():
		return cell{Text: count(t.Survived), Class: low}
	}
	return cell{Text: count(t.Survived)}
}

// Margins returns the margin of the whole at each stage, or "" if one is not known.
func (p *page) Margins() string {
	var texts []string
	for _, s := range p.stages {
		if s.margin == nil {
			return ""
		}
		texts = append(texts, p.marginCell(s.margin.Tolerance).Text)
	}
	return strings.Join(texts, " → ")
}

// MarginKey explains the signs that stand for margins on the page.
func (p *page) MarginKey() string {
	var all []model.Tolerance
	for _, s := range p.stages {
		for _, margin := range append([]*model.Margin{s.margin}, s.byScenario...) {
			if margin != nil {
				all = append(all, margin.Tolerance)
			}
		}
		all = append(all, s.own()...)
	}
	var key string
	explain := func(sentence string, applies func(model.Tolerance) bool) {
		if slices.ContainsFunc(all, applies) {
			key += " " + sentence
		}
	}
	explain("“Short” means that a place can be empty with nothing lost.",
		func(t model.Tolerance) bool { return t.Survived < 0 })
	explain("≥ means “at least”: finding the exact number takes too long.",
		func(t model.Tolerance) bool { return t.AtLeast })
	explain("∞ means that no loss does harm.", func(t model.Tolerance) bool { return t.Unlimited })
	return key
}

// HasFallingMargin says whether the plan lowers the margin of a served vertex, which calls for a reason.
func (p *page) HasFallingMargin() bool {
	if !p.HasOwnMargins() {
		return false
	}
	for v, after := range p.lastStage().own() {
		if !after.AtLeast && rank(after) < rank(p.stages[0].own()[v]) {
			return true
		}
	}
	return false
}

// lastStage is the graph as the plan leaves it.
func (p *page) lastStage() *stage { return p.stages[len(p.stages)-1] }

// HasOwnMargins says whether the vertices that are served have margins at every stage.
func (p *page) HasOwnMargins() bool {
	return !slices.ContainsFunc(p.stages, func(s *stage) bool { return s.own() == nil })
}

// Served returns the side whose places must be filled.
func (p *page) Served() side {
	served, _ := p.sides(p.Result.Fail == model.FailRight)
	return served
}

// Able returns the side that fills them.
func (p *page) Able() side {
	_, able := p.sides(p.Result.Fail == model.FailRight)
	return able
}

// servedTable lists the vertices that are served, with the tightest first. It is nil if it would
// have neither margins nor head counts.
func (p *page) servedTable() *marginTable {
	served, able := p.Served(), p.Able()
	places := p.places(served)
	if len(served.names) == 0 || !p.HasOwnMargins() && places == nil {
		return nil
	}
	table := &marginTable{Name: served.One, Printed: p.Matrix != nil}
	if places != nil {
		table.Counts = append(table.Counts, served.placesHeading())
	}
	var partners [][]int
	for _, s := range p.stages {
		table.Counts = append(table.Counts, able.Many+s.When)
		partners = append(partners, served.degrees(s.instance.Edges))
		if p.HasOwnMargins() {
			table.Margins = append(table.Margins, "Margin"+s.When)
		}
	}
	table.Rows = foldEach(p.tightestFirst(served), func(v int32) marginRow {
		row := marginRow{Name: served.name(v)}
		if places != nil {
			row.Counts = append(row.Counts, places[v].String())
		}
		for i, s := range p.stages {
			row.Counts = append(row.Counts, count(partners[i][v]))
			if p.HasOwnMargins() {
				row.Margins = append(row.Margins, p.ownMarginCell(s, v))
			}
		}
		return row
	})
	return table
}

// tightestFirst puts first what the plan leaves below the goal, and then goes by today's margins.
func (p *page) tightestFirst(served side) []int32 {
	order := served.vertices()
	if !p.HasOwnMargins() {
		return order
	}
	today, last := p.stages[0].own(), p.lastStage().own()
	goal := p.Result.Losses.Count()
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Or(
			cmp.Compare(min(rank(last[a]), goal), min(rank(last[b]), goal)),
			cmp.Compare(rank(today[a]), rank(today[b])),
			cmp.Compare(rank(last[a]), rank(last[b])))
	})
	return order
}

// isExactly says that a margin is known to be the same finite number as another.
func isExactly(t, other model.Tolerance) bool { return t == other && !t.AtLeast && !t.Unlimited }

// ownMarginCell gives the margin of a served vertex, with the scenarios in which it has no more.
func (p *page) ownMarginCell(s *stage, v int32) cell {
	c := p.marginCell(s.own()[v])
	var tight []int
	for scenario, margin := range s.byScenario {
		if margin.Own != nil && isExactly(margin.Own[v], s.own()[v]) {
			tight = append(tight, scenario)
		}
	}
	switch {
	case len(tight) == 0:
	case len(tight) == len(s.byScenario):
		c.Where = "in every scenario"
	default:
		c.Where = "in " + nameOrCount(tight, scenarioNoun, p.scenarioName, c.Class == low)
	}
	return c
}

// nameOrCount names a few items, or the first of many that matter. Others it only counts.
func nameOrCount[T any](items []T, kind noun, name func(T) string, matter bool) string {
	if len(items) > mostNamesInCell && !matter {
		return kind.Counted(len(items))
	}
	return listSome(items, mostNamesInCell, name)
}

// servedAt returns the served vertices whose own margin is that of the whole.
func servedAt(margin *model.Margin) (vertices []int32) {
	for v, own := range margin.Own {
		if isExactly(own, margin.Tolerance) {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// StillAtRisk names the served vertices that one of the plan's weak points can leave short.
func (p *page) StillAtRisk() string {
	margin := p.lastStage().margin
	if margin == nil || margin.Survived != 0 {
		return ""
	}
	vertices := servedAt(margin)
	if len(vertices) == 0 {
		return ""
	}
	return p.Served().list(vertices)
}

// BeyondMargin describes a smallest set of losses that the last stage does not survive. It is ""
// if that stage misses the goal, which the page explains elsewhere.
func (p *page) BeyondMargin() string {
	margin := p.lastStage().margin
	if margin == nil || margin.Obstacle == nil {
		return ""
	}
	if len(p.Result.WeakPoints) == 0 && margin.Survived < p.Result.Losses.Count() {
		return ""
	}
	return p.shortage(margin.Obstacle)
}
