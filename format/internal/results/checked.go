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
	*sides
	diagnosis *model.Diagnosis
}

func (c *checked) text(p *page) {
	c.writeRead(p)
	c.writeShortfall(p, c.diagnosis.K, c.diagnosis.Largest)
	p.line("")
	c.writeFindings(p)
}

func (c *checked) writeFindings(p *page) {
	d := c.diagnosis
	lost := c.failNoun(d.Fail)
	switch {
	case d.Robust:
		p.line("Robust: %s.", c.goal(d.K, d.Fail))
		return
	case len(d.Critical) == 0:
		p.line("Not robust: the largest assignment has %d of %s.",
			d.Largest, vocab.CountOf(d.K, "pair", "pairs"))
	default:
		p.line("Not robust: %s critical. Losing one leaves no assignment of %s:",
			vocab.CountOf(len(d.Critical), lost.one+" is", lost.many+" are"),
			vocab.CountOf(d.K, "pair", "pairs"))
		p.table(nil, len(d.Critical), func(i int) []string {
			return []string{c.lossText(d.Critical[i])}
		})
	}
	c.writeObstacle(p, d.Obstacle, d.K, d.Fail, false)
}

type findingsJSON struct {
	requirementJSON
	Critical []jsonfile.Pair `json:"critical"`
	Obstacle *obstacleJSON   `json:"obstacle,omitempty"`
}

func (c *checked) findingsJSON() findingsJSON {
	d := c.diagnosis
	return findingsJSON{
		requirementJSON: requirementJSON{d.K, d.Fail, d.Largest},
		Critical:        writing.Mapped(d.Critical, c.lossJSON),
		Obstacle:        c.obstacleJSON(d.Obstacle),
	}
}

func (c *checked) json(h jsonfile.Head) any {
	return struct {
		jsonfile.Head
		Robust bool `json:"robust"`
		findingsJSON
	}{h, c.diagnosis.Robust, c.findingsJSON()}
}

func (c *checked) csv(out *csvfile.Sheet) {
	out.Row(csvfile.Headers(c.headers())...)
	for _, loss := range c.diagnosis.Critical {
		pair := c.lossJSON(loss)
		out.Row(vocab.GuardAlone(pair.Left), vocab.GuardAlone(pair.Right))
	}
}
