package results

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// tradeoff is the answer of a trade-off. Only its last point may be infeasible.
type tradeoff struct {
	points []*solved
	// byLosses says that cost is set against losses, and not against weak points.
	byLosses bool
}

// WriteTradeoff writes the points of a trade-off.
func (o Output) WriteTradeoff(w io.Writer, in *model.Instance, points []*model.Result) error {
	if in == nil || len(points) == 0 || slices.Contains(points, nil) {
		return errNothingToWrite
	}
	names := o.sidesOf(in)
	t := &tradeoff{byLosses: !points[0].Budget.Given}
	for _, point := range points {
		s, err := newSolved(names, point, nil)
		if err != nil {
			return err
		}
		t.points = append(t.points, s)
	}
	return o.write(w, t, &names.lookup)
}

func (t *tradeoff) text(p *page) {
	first := t.points[0]
	last := t.points[len(t.points)-1]
	first.writeRead(p)
	first.writeShortfall(p)
	p.line("")
	if first.result.Status == model.Infeasible {
		first.writeInfeasible(p)
		return
	}
	lost := first.failNoun(first.fail)
	measure := "weak points"
	if t.byLosses {
		measure = "losses"
		p.line("In each plan %s, also after the loss of so many %s at once.", first.goalAfter(0), lost.many)
	} else {
		p.line("In each plan %s. A weak point is any %s whose loss leaves the assignment short.",
			first.goalAfter(0), lost.one)
	}
	p.table([]string{"point", measure, "cost", "new edges", "proved", "next step"}, len(t.points), t.row)
	t.writeLimits(p)
	switch weak := last.result.WeakPoints; {
	case last.result.Status == model.Infeasible:
		p.line("")
		last.writeInfeasible(p)
	case len(weak) > 0:
		p.line("The last point leaves: %s.", last.lossList(weak))
	}
	p.line("")
	p.line("For the edges of a point, run 'rmaopt solve' with %s. --format json and --report have all plans.",
		t.solveFlag())
}

func (t *tradeoff) solveFlag() string {
	if t.byLosses {
		return "its --losses"
	}
	return "its cost as --budget"
}

func (t *tradeoff) row(i int) []string {
	r := t.points[i].result
	measure := len(r.WeakPoints)
	if t.byLosses {
		measure = r.Losses.Count()
	}
	row := []string{strconv.Itoa(i + 1), strconv.Itoa(measure)}
	if r.Status == model.Infeasible {
		return append(row, "infeasible", "-", "yes", "-")
	}
	return append(row, amount.Format(r.Cost), strconv.Itoa(len(r.Added)), provedText(r), t.nextStep(i))
}

// provedText gives the bound that a point does not meet, if there is one.
func provedText(r *model.Result) string {
	switch {
	case r.Status == model.Optimal:
		return "yes"
	case r.WeakPointsBound < len(r.WeakPoints):
		return fmt.Sprintf("no (weak points >= %d)", r.WeakPointsBound)
	}
	return "no (cost >= " + amount.Format(r.LowerBound) + ")"
}

// nextStep says what the point after a plan costs more, and what that buys.
func (t *tradeoff) nextStep(i int) string {
	if i+1 == len(t.points) || t.points[i+1].result.Status == model.Infeasible {
		return "-"
	}
	from := t.points[i].result
	to := t.points[i+1].result
	extra := amount.Sum(to.Cost, -from.Cost)
	removed := len(from.WeakPoints) - len(to.WeakPoints)
	switch {
	case t.byLosses && extra <= 0:
		return "one more loss is survived for nothing"
	case t.byLosses:
		return amount.Format(extra) + " more survives one more loss"
	case removed <= 1:
		return fmt.Sprintf("%s more removes %d", amount.Format(extra), removed)
	}
	return fmt.Sprintf("%s more removes %d, at %s each",
		amount.Format(extra), removed, roughly(extra/float64(removed)))
}

// roughly keeps three significant digits, and all before the point.
func roughly(x float64) string {
	if x >= 100 {
		return amount.Format(math.Round(x))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// writeLimits says once each what kept points from their proof.
func (t *tradeoff) writeLimits(p *page) {
	limits := writing.Mapped(t.points, func(s *solved) model.Limit { return s.result.Limit })
	slices.Sort(limits)
	for _, limit := range slices.Compact(limits) {
		p.limit(limit)
	}
}

func (t *tradeoff) json(h jsonfile.Head) any {
	against := "weak_points"
	if t.byLosses {
		against = "losses"
	}
	h.Version = jsonfile.RosterVersion
	return struct {
		jsonfile.Head
		Against string `json:"against"`
		Points  []any  `json:"points"`
	}{h, against, writing.Mapped(t.points, func(s *solved) any {
		return s.json(jsonfile.Head{Version: jsonfile.Version})
	})}
}

func (t *tradeoff) csv(out *csvfile.Sheet) {
	out.Row("point", "losses", "weak_points", "cost", "new_edges", "status", "weak_points_bound",
		"lower_bound", "limit")
	for i, s := range t.points {
		r := s.result
		var weak, fewest, cost, added, cheapest string
		if r.Status != model.Infeasible {
			cost = amount.Format(r.Cost)
			added = strconv.Itoa(len(r.Added))
			cheapest = amount.Format(r.LowerBound)
		}
		if r.Status != model.Infeasible && !t.byLosses {
			weak = strconv.Itoa(len(r.WeakPoints))
			fewest = strconv.Itoa(r.WeakPointsBound)
		}
		out.Row(strconv.Itoa(i+1), strconv.Itoa(s.losses), weak, cost, added, string(r.Status), fewest,
			cheapest, string(r.Limit))
	}
}
