package results

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// mostMarginRows is how many different margins text lists.
const mostMarginRows = 5

// writeMargin says how many losses are survived, and which are not.
func (q *question) writeMargin(p *page, m *model.Margin) {
	p.line("")
	lost := q.failNoun(q.fail)
	survived := "There is a full assignment"
	if m.Survived > 0 {
		survived = "It survives " + q.lossOfAny(m.Survived)
	}
	switch {
	case m.Unlimited:
		p.line("Margin: unlimited. No loss of %s does any harm.", lost.many)
	case m.Survived < 0:
		p.line("Margin: none. There is a shortage with nothing lost.")
	case m.AtLeast:
		p.line("Margin: at least %d. %s; trying more losses would take too long.", m.Survived, survived)
	case m.Obstacle == nil:
		p.line("Margin: %d. %s.", m.Survived, survived)
	case m.Survived == 0:
		p.line("Margin: 0. One loss can be too many, such as that of %s%s.",
			q.lossList(lossesOf(m.Obstacle)), q.inScenario(m.Obstacle.Scenario))
	default:
		p.line("Margin: %d. %s, but not that of these %d%s:",
			m.Survived, survived, m.Survived+1, q.inScenario(m.Obstacle.Scenario))
		p.line("  %s", q.lossList(lossesOf(m.Obstacle)))
	}
	q.writeOwnMargins(p, m.Own)
}

// writeOwnMargins gives a row to the vertices that have the same margin.
func (q *question) writeOwnMargins(p *page, own []model.Tolerance) {
	if len(own) == 0 {
		return
	}
	served := q.side(q.fail == model.FailRight)
	var margins []string
	var names [][]string
	for _, v := range tightestFirst(own) {
		if margin := toleranceText(own[v]); len(margins) == 0 || margin != margins[len(margins)-1] {
			margins = append(margins, margin)
			names = append(names, nil)
		}
		names[len(names)-1] = append(names[len(names)-1], q.name(served.names, v))
	}
	p.line("The margin of each %s, tightest first:", served.one)
	rest := len(own)
	p.table(nil, min(len(margins), mostMarginRows), func(i int) []string {
		rest -= len(names[i])
		return []string{margins[i], andList(names[i])}
	})
	if rest > 0 {
		p.line("  ... and %s with a wider margin; --format json lists all", served.count(rest))
	}
}

func toleranceText(t model.Tolerance) string {
	switch {
	case t.Unlimited:
		return "unlimited"
	case t.Survived < 0:
		return "none"
	case t.AtLeast:
		return "at least " + strconv.Itoa(t.Survived)
	}
	return strconv.Itoa(t.Survived)
}

// tightestFirst orders vertices by their margins.
func tightestFirst(own []model.Tolerance) []int32 {
	rank := func(v int32) float64 {
		switch {
		case own[v].Unlimited:
			return math.Inf(1)
		case own[v].AtLeast:
			return float64(own[v].Survived) + 0.5
		}
		return float64(own[v].Survived)
	}
	order := make([]int32, len(own))
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(rank(a), rank(b)) })
	return order
}

// toleranceJSON has null for what survives any number of losses.
type toleranceJSON struct {
	Survived *int `json:"survived"`
	AtLeast  bool `json:"at_least,omitempty"`
}

func newToleranceJSON(t model.Tolerance) toleranceJSON {
	if t.Unlimited {
		return toleranceJSON{}
	}
	return toleranceJSON{&t.Survived, t.AtLeast}
}

type ownMarginJSON struct {
	Name string `json:"name"`
	toleranceJSON
}

type marginJSON struct {
	toleranceJSON
	Obstacle *obstacleJSON   `json:"obstacle,omitempty"`
	Own      []ownMarginJSON `json:"own,omitempty"`
}

func (q *question) marginJSON(m *model.Margin) *marginJSON {
	if m == nil {
		return nil
	}
	served := q.side(q.fail == model.FailRight)
	out := &marginJSON{toleranceJSON: newToleranceJSON(m.Tolerance), Obstacle: q.obstacleJSON(m.Obstacle)}
	if out.Obstacle != nil {
		out.Obstacle.Lost = writing.Mapped(lossesOf(m.Obstacle), q.lossJSON)
	}
	out.Own = writing.Mapped(tightestFirst(m.Own), func(v int32) ownMarginJSON {
		return ownMarginJSON{q.name(served.names, v), newToleranceJSON(m.Own[v])}
	})
	return out
}
