package results

import (
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// checked is the answer of a check.
type checked struct {
	*question
	diagnosis *model.Diagnosis
}

func newChecked(s *sides, d *model.Diagnosis, budget model.Budget) (*checked, error) {
	req := model.Requirement{Fail: d.Fail, Losses: d.Losses, Budget: budget}
	q, err := newQuestion(s, req, model.Staffing{K: d.K, Largest: d.Largest}, d.Scenarios)
	return &checked{q, d}, err
}

func (c *checked) text(p *page) {
	c.writeRead(p)
	c.writeShortfall(p)
	p.line("")
	c.writeFindings(p)
}

func (c *checked) writeFindings(p *page) {
	d := c.diagnosis
	switch {
	case d.Robust && c.losses == 0:
		p.line("Complete: %s.", c.goal())
	case d.Robust:
		p.line("Robust: %s.", c.goal())
	case c.losses == 0:
		p.line("Not complete: the goal is that %s.", c.goal())
	case !c.plain:
		p.line("Not robust: the goal is that %s.", c.goal())
		c.writeCritical(p, "%s critical. Losing one is enough to miss the goal:")
	case len(d.Critical) == 0:
		p.line("Not robust: the largest assignment has %d of %s.", d.Largest, pairNoun.count(d.K))
	default:
		c.writeCritical(p,
			"Not robust: %s critical. Losing one leaves no assignment of "+pairNoun.count(d.K)+":")
	}
	if !d.Robust {
		c.writeObstacle(p, d.Obstacle, false)
	}
	if d.Margin != nil {
		c.writeMargin(p, d.Margin)
	}
}

// writeCritical lists the critical losses, if there are any, below a heading that takes their count.
func (c *checked) writeCritical(p *page, heading string) {
	critical := c.diagnosis.Critical
	if len(critical) == 0 {
		return
	}
	lost := c.failNoun(c.fail)
	p.line(heading, vocab.CountOf(len(critical), lost.one+" is", lost.many+" are"))
	p.table(nil, len(critical), func(i int) []string { return []string{c.lossText(critical[i])} })
}

type findingsJSON struct {
	questionJSON
	Critical []jsonfile.Pair `json:"critical"`
	Obstacle *obstacleJSON   `json:"obstacle,omitempty"`
	Margin   *marginJSON     `json:"margin,omitempty"`
}

func (c *checked) findingsJSON() findingsJSON {
	d := c.diagnosis
	return findingsJSON{
		questionJSON: c.questionJSON(),
		Critical:     writing.Mapped(d.Critical, c.lossJSON),
		Obstacle:     c.obstacleJSON(d.Obstacle),
		Margin:       c.marginJSON(d.Margin),
	}
}

func (c *checked) json(h jsonfile.Head) any {
	return struct {
		jsonfile.Head
		Robust bool `json:"robust"`
		findingsJSON
	}{c.versioned(h), c.diagnosis.Robust, c.findingsJSON()}
}

func (c *checked) csv(out *csvfile.Sheet) {
	out.Row(csvfile.Headers(c.headers())...)
	for _, loss := range c.diagnosis.Critical {
		pair := c.lossJSON(loss)
		out.Row(vocab.GuardAlone(pair.Left), vocab.GuardAlone(pair.Right))
	}
}
