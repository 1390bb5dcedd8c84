package results

import (
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// solved is the answer of a solve.
type solved struct {
	*sides
	result      *model.Result
	explanation *model.Explanation
}

func (s *solved) text(p *page) {
	r := s.result
	s.writeRead(p)
	s.writeShortfall(p, r.K, r.Largest)
	p.line("")
	goal := s.goal(r.K, r.Fail)
	switch {
	case r.Status == model.Infeasible:
		p.line("Infeasible: no edges can be bought so that %s.", goal)
		s.writeObstacle(p, r.Obstacle, r.K, r.Fail, true)
		return
	case len(r.Added) == 0:
		p.line("Nothing needs to be bought: %s.", goal)
	default:
		p.line("Buy %s at a cost of %s, and %s:",
			vocab.CountOf(len(r.Added), "edge", "edges"), amount.Format(r.Cost), goal)
		p.table(append(s.headers(), "cost"), len(r.Added), func(i int) []string {
			offer := r.Added[i]
			return []string{s.left(offer.Left), s.right(offer.Right), amount.Format(offer.Cost)}
		})
		p.proof(r.Outcome)
	}
	if s.explanation != nil {
		s.writeExplanation(p)
	}
}

func (s *solved) writeExplanation(p *page) {
	e := s.explanation
	p.line("")
	if len(e.Repairs)+e.Omitted == 0 {
		p.line("No loss was critical, so there is no repair to show.")
		return
	}
	p.line("Start from this assignment:")
	p.table(s.headers(), len(e.Assignment), func(i int) []string {
		return []string{s.left(e.Assignment[i].Left), s.right(e.Assignment[i].Right)}
	})
	p.line("After a loss that was critical, reassign like this:")
	p.table(nil, len(e.Repairs), func(i int) []string {
		repair := e.Repairs[i]
		steps := writing.Mapped(repair.Steps, func(step model.Edge) string {
			return s.left(step.Left) + " takes " + s.right(step.Right)
		})
		chain := strings.Join(steps, ", ")
		switch {
		case len(steps) == 0:
			chain = "nothing changes"
		case len(steps) > longestLine:
			chain = andList(steps) + " steps"
		}
		return []string{"without " + s.lossText(repair.Loss) + ":", chain}
	})
	if e.Omitted > 0 {
		p.line("  Left out for their size: %s.",
			vocab.CountOf(e.Omitted, "more repair", "more repairs"))
	}
}

// outcomeJSON has null for the cost and the bound of what is infeasible.
type outcomeJSON struct {
	jsonfile.Head
	Status     model.Status     `json:"status"`
	Cost       *jsonfile.Number `json:"cost"`
	LowerBound *jsonfile.Number `json:"lower_bound"`
	Limit      model.Limit      `json:"limit,omitempty"`
	Method     string           `json:"method"`
}

func newOutcomeJSON(h jsonfile.Head, o model.Outcome) outcomeJSON {
	outcome := outcomeJSON{Head: h, Status: o.Status, Limit: o.Limit, Method: o.Method}
	if o.Status != model.Infeasible {
		outcome.Cost = new(jsonfile.Number(o.Cost))
		outcome.LowerBound = new(jsonfile.Number(o.LowerBound))
	}
	return outcome
}

type requirementJSON struct {
	K       int           `json:"k"`
	Fail    model.Failure `json:"fail"`
	Largest int           `json:"largest"`
}

type repairJSON struct {
	Loss  jsonfile.Pair   `json:"loss"`
	Steps []jsonfile.Pair `json:"steps"`
}

func (s *solved) json(h jsonfile.Head) any {
	r := s.result
	out := struct {
		outcomeJSON
		requirementJSON
		Added          []jsonfile.Pair `json:"added"`
		Obstacle       *obstacleJSON   `json:"obstacle,omitempty"`
		Assignment     []jsonfile.Pair `json:"assignment,omitzero"`
		Repairs        []repairJSON    `json:"repairs,omitzero"`
		RepairsOmitted int             `json:"repairs_omitted,omitempty"`
	}{
		outcomeJSON:     newOutcomeJSON(h, r.Outcome),
		requirementJSON: requirementJSON{r.K, r.Fail, r.Largest},
		Added:           writing.Mapped(r.Added, s.offerJSON),
		Obstacle:        s.obstacleJSON(r.Obstacle),
	}
	if e := s.explanation; e != nil {
		out.Assignment = writing.Mapped(e.Assignment, s.edgeJSON)
		out.RepairsOmitted = e.Omitted
		out.Repairs = writing.Mapped(e.Repairs, func(repair model.Repair) repairJSON {
			return repairJSON{s.lossJSON(repair.Loss), writing.Mapped(repair.Steps, s.edgeJSON)}
		})
	}
	return out
}

func (s *solved) csv(out *csvfile.Sheet) {
	out.Row(append(csvfile.Headers(s.headers()), "cost")...)
	for _, offer := range s.result.Added {
		out.Row(vocab.GuardLeft(s.left(offer.Left)), vocab.GuardName(s.right(offer.Right)),
			amount.Format(offer.Cost))
	}
}
