package results

import (
	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/planbook"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// solved is the answer of a solve.
type solved struct {
	*question
	result      *model.Result
	explanation *model.Explanation
}

func newSolved(names *sides, r *model.Result, explanation *model.Explanation) (*solved, error) {
	req := model.Requirement{Fail: r.Fail, Losses: r.Losses, Budget: r.Budget}
	q, err := newQuestion(names, req, model.Staffing{K: r.K, Largest: r.Largest}, r.Scenarios)
	return &solved{q, r, explanation}, err
}

func (s *solved) text(p *page) {
	s.writeRead(p)
	s.writeShortfall(p)
	p.line("")
	s.writeAnswer(p)
	if s.explanation != nil && s.result.Status != model.Infeasible {
		s.writeExplanation(p, s.explanation)
	}
}

func (s *solved) writeAnswer(p *page) {
	r := s.result
	goal := s.goal()
	switch {
	case r.Status == model.Infeasible:
		s.writeInfeasible(p)
	case s.budget.Given:
		s.writeWithinBudget(p)
	case len(r.Added) == 0:
		p.line("Nothing needs to be bought: %s.", goal)
	default:
		p.line("Buy %s at a cost of %s, and %s:", edgeNoun.count(len(r.Added)), amount.Format(r.Cost), goal)
		s.writeAdded(p)
		p.proof(r.Outcome)
	}
}

func (s *solved) writeAdded(p *page) {
	if p.inWorkbook {
		p.line("  see the sheet %s", planbook.CoursesSheet)
		return
	}
	added := s.result.Added
	p.table(append(s.headers(), "cost"), len(added), func(i int) []string {
		return []string{s.left(added[i].Left), s.right(added[i].Right), amount.Format(added[i].Cost)}
	})
}

// writeInfeasible says what stands in the way, and what can be had instead.
func (s *solved) writeInfeasible(p *page) {
	r := s.result
	switch {
	case r.Shortfall == nil:
		p.line("Infeasible: no edges can be bought so that %s.", s.leastGoal())
		s.writeObstacle(p, r.Obstacle, true)
	case r.Shortfall.OverBudget:
		s.writeOverBudget(p)
	default:
		s.writeOverCaps(p)
	}
	oneLossAtFault := r.Obstacle != nil && len(lossesOf(r.Obstacle)) == 1
	switch {
	case s.budget.Given:
		// It has been asked for already.
	case s.losses == 1 && (oneLossAtFault || r.Shortfall != nil):
		p.line("--budget inf protects all that can be protected, and names the weak points that remain.")
	case oneLossAtFault:
		p.line("--budget inf, in place of --losses, protects against all single losses that it can.")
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

func (s *solved) json(h jsonfile.Head) any {
	r := s.result
	return struct {
		outcomeJSON
		questionJSON
		Added []jsonfile.Pair `json:"added"`
		*weakPointsJSON
		Obstacle  *obstacleJSON  `json:"obstacle,omitempty"`
		Shortfall *shortfallJSON `json:"shortfall,omitempty"`
		explanationJSON
	}{
		outcomeJSON:     newOutcomeJSON(s.versioned(h), r.Outcome),
		questionJSON:    s.questionJSON(),
		Added:           writing.Mapped(r.Added, s.offerJSON),
		weakPointsJSON:  s.weakPointsJSON(),
		Shortfall:       newShortfallJSON(r.Shortfall),
		Obstacle:        s.obstacleJSON(r.Obstacle),
		explanationJSON: s.explanationJSON(s.explanation),
	}
}

func (s *solved) csv(out *csvfile.Sheet) {
	out.Row(append(csvfile.Headers(s.headers()), "cost")...)
	for _, offer := range s.result.Added {
		out.Row(vocab.GuardLeft(s.left(offer.Left)), vocab.GuardName(s.right(offer.Right)),
			amount.Format(offer.Cost))
	}
}
