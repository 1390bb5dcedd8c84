package report

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// The limits that keep a page readable and its size bounded.
const (
	// openRows is how much of a long list shows before it is unfolded.
	openRows = 20
	mostRows = 5000
	// mostSteps limits all repairs together, and mostStepsInRepair each.
	mostSteps         = 20_000
	mostStepsInRepair = 30
)

// page is a plan put into words and shapes.
type page struct {
	Plan
	Left, Right side
	Failing     noun

	Plain              bool
	Infeasible, Proved bool
	Cost, Bound, Gap   string
	// Stopped says why the search ended without a proof.
	Stopped string
	// Shortage is set if there was no full assignment before.
	Shortage    string
	Why, Remedy string

	// Checking says that the page is about today alone. Its Result then has only the requirement.
	Checking bool
	stages   []*stage

	Matrix                 *matrix
	Scenarios, ServedTable *marginTable
	// Groupings take the place of Purchases, unless the graph is drawn as a pattern alone.
	Groupings []grouping

	Pictures              []picture
	Purchases, Assignment folded[pairing]
	Repairs               folded[repair]
	// WeakPoints names the critical losses if there are no repairs to name them.
	WeakPoints folded[string]

	// The rest is for a case that is not plain.
	Goal           string
	Rosters        []roster
	RostersOmitted int

	// Budget is the amount of one that is finite, and Caps says how many pairs each may get.
	Budget, Caps string
	// Remaining names the weak points that a plan for a budget leaves.
	Remaining folded[string]
}

// folded is a list of which only the start is open.
type folded[T any] struct {
	Open, Closed []T
	Omitted      int
}

// fold opens the first rows of a list that had total rows before it was cut short.
// A list that is only a little too long stays open.
func fold[T any](rows []T, total int) folded[T] {
	open := len(rows)
	if open > openRows+openRows/2 {
		open = openRows
	}
	return folded[T]{rows[:open], rows[open:], total - len(rows)}
}

// foldEach describes as many of the items as a page can hold.
func foldEach[Item, T any](items []Item, describe func(Item) T) folded[T] {
	return foldSome(items, mostRows, describe)
}

func foldSome[Item, T any](items []Item, most int, describe func(Item) T) folded[T] {
	rows := make([]T, min(len(items), most))
	for i := range rows {
		rows[i] = describe(items[i])
	}
	return fold(rows, len(items))
}

// pairing is an edge by name.
type pairing struct {
	Left, Right string
	Cost        string
	Added       bool
	// Places is set if it is above 1. Off marks a step of a repair that gives them up.
	Places int
	Off    bool
}

// repair is a [model.Repair] by name. More counts the steps that are left out.
type repair struct {
	Loss  string
	Steps []pairing
	More  int
}

var stopReasons = map[model.Limit]string{
	model.LimitTime:      "The search reached its time limit.",
	model.LimitGap:       "The search stopped at the gap that was asked for.",
	model.LimitInterrupt: "The search was interrupted.",
	model.LimitPrecision: "The prices have more digits than the proof can carry.",
}

// outline puts the result of a plan into words, without its lists and pictures.
func outline(plan Plan) *page {
	r := plan.Result
	p := &page{
		Plan:       plan,
		Plain:      plan.isPlain(),
		Infeasible: r.Status == model.Infeasible,
		Proved:     r.Status == model.Optimal,
		Cost:       amount(r.Cost),
		Bound:      amount(r.LowerBound),
		Gap:        percent(r.Gap()),
		Stopped:    stopReasons[r.Limit],
	}
	p.Source = clip(plan.Source, longestName)
	p.Left, p.Right = plan.sides(true)
	p.Failing = p.failing()
	if r.Obstacle != nil {
		p.Why, p.Remedy = p.blocked(r.Obstacle)
	}
	p.describeLimits()
	return p
}

func (p *page) purchase(o model.Offer) pairing {
	return pairing{Left: p.Left.name(o.Left), Right: p.Right.name(o.Right), Cost: amount(o.Cost)}
}

func newPage(ctx context.Context, plan Plan) (*page, error) {
	p := outline(plan)
	p.stages = plan.stages()
	if err := measure(ctx, plan.requirement(), p.stages); err != nil {
		return nil, err
	}
	if o := plan.Before.Obstacle; o != nil && o.Loss == nil {
		p.Shortage = p.shortage(o)
	}
	if p.hasMatrix() {
		p.Matrix = p.matrix()
	}
	p.Pictures = p.draw()
	p.Scenarios = p.scenarioTable()
	p.ServedTable = p.servedTable()
	if p.Matrix == nil && p.suitsBlocks() {
		p.Purchases = foldEach(plan.Result.Added, p.purchase)
	} else {
		p.Groupings = []grouping{p.groupBy(true), p.groupBy(false)}
	}
	p.Remaining = foldEach(plan.Result.WeakPoints, p.lost)
	if !p.Plain {
		p.describeRoster()
	}
	if e := plan.Explanation; p.Plain && e != nil && len(e.Repairs)+e.Omitted > 0 {
		p.explain(e)
	} else {
		p.WeakPoints = foldEach(plan.Before.Critical, p.lost)
	}
	return p, nil
}

// Risk describes a smallest set of losses that is not survived today, unless the page has
// more pressing ones to tell of: the obstacle to any plan, or what a budget leaves.
func (p *page) Risk() string {
	o := p.Before.Obstacle
	if o == nil || o.Loss == nil || p.Infeasible || p.Result.Budget.Given || p.Plain && !p.Checking {
		return ""
	}
	return p.shortage(o)
}

// describer returns a function that names an edge, and says whether it is added.
func (p *page) describer() func(model.Edge) pairing {
	added := graph.Neighbours(len(p.Left.names), p.added())
	return func(e model.Edge) pairing {
		return pairing{
			Left:  p.Left.name(e.Left),
			Right: p.Right.name(e.Right),
			Added: slices.Contains(added.Of(e.Left), e.Right),
		}
	}
}

// explain fills in the assignment, and as many repairs as the limits allow.
func (p *page) explain(e *model.Explanation) {
	describe := p.describer()
	p.Assignment = foldEach(e.Assignment, describe)
	var rows []repair
	steps := 0
	for _, chain := range e.Repairs {
		if len(rows) == mostRows || steps >= mostSteps {
			break
		}
		row := repair{Loss: p.lost(chain.Loss), More: max(0, len(chain.Steps)-mostStepsInRepair)}
		for _, step := range chain.Steps[:len(chain.Steps)-row.More] {
			row.Steps = append(row.Steps, describe(step))
		}
		rows = append(rows, row)
		steps += len(row.Steps)
	}
	p.Repairs = fold(rows, len(e.Repairs)+e.Omitted)
}

// HasSafeMarks says whether anything of the kind that may be lost is marked safe.
func (p *page) HasSafeMarks() bool {
	in := p.Instance
	marks := map[model.Failure]int{
		model.FailEdge:  len(in.SafeEdges),
		model.FailLeft:  len(in.SafeLeft),
		model.FailRight: len(in.SafeRight),
	}
	return marks[p.Result.Fail] > 0
}

// PlacesShort returns how many places cannot be filled today, in all scenarios together.
func (p *page) PlacesShort() int {
	short := 0
	for _, scenario := range p.Before.Scenarios {
		short += max(0, scenario.K-scenario.Largest)
	}
	return max(short, p.Before.K-p.Before.Largest)
}

// PlacesFilled returns how many places can be filled today, in all scenarios together.
func (p *page) PlacesFilled() int { return p.Before.K - p.PlacesShort() }

// Places counts places, for the template.
func (p *page) Places(n int) string { return placeNoun.Counted(n) }

// Pairs counts pairs, for the template.
func (p *page) Pairs(n int) string { return pairNoun.Counted(n) }
