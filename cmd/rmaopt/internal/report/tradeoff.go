package report

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/model"
)

// tradeoffPage is a trade-off put into words and shapes.
type tradeoffPage struct {
	// First is the first point, which has the words that all share. Blocked is the one that is infeasible.
	First, Blocked *page
	// Points are those that have a plan.
	Points []*point

	ByLosses                bool
	Headline, Goal, Measure string
	Chart                   *picture
	// Stopped has the reasons why some points have no proof.
	Stopped []string
}

// point is a plan of a trade-off. Value is its weak points, or the losses that it survives.
type point struct {
	*page
	Number, Value int
	Proof, Next   string
}

// WriteTradeoff is [Write] for the points of a trade-off, which share the limits of a page.
func WriteTradeoff(w io.Writer, source string, in *model.Instance, results []*model.Result) error {
	if len(results) == 0 || slices.Contains(results, nil) {
		return fmt.Errorf("%w: a report needs the points of a trade-off", model.ErrInvalid)
	}
	if err := in.Validate(); err != nil {
		return err
	}
	t := &tradeoffPage{ByLosses: !results[0].Budget.Given}
	for _, result := range results {
		// The page says nothing of the graph as it is today.
		before := &model.Diagnosis{Scenarios: result.Scenarios}
		plan := Plan{Source: source, Instance: in, Result: result, Before: before}
		if err := plan.validate(); err != nil {
			return err
		}
		t.add(outline(plan), mostRows/len(results))
	}
	t.describe()
	return execute(w, "tradeoff.html", t)
}

// add takes the next point, and lists up to so many of its edges and of its weak points.
func (t *tradeoffPage) add(p *page, rows int) {
	if t.First == nil {
		t.First = p
	}
	if p.Infeasible {
		t.Blocked = p
		return
	}
	r := p.Result
	p.Purchases = foldSome(r.Added, rows, p.purchase)
	p.Remaining = foldSome(r.WeakPoints, rows, p.lost)
	next := &point{page: p, Number: len(t.Points) + 1, Value: len(r.WeakPoints), Proof: p.proof()}
	if t.ByLosses {
		next.Value = r.Losses.Count()
	}
	if !p.Proved && !slices.Contains(t.Stopped, p.Stopped) {
		t.Stopped = append(t.Stopped, p.Stopped)
	}
	if len(t.Points) > 0 {
		previous := t.Points[len(t.Points)-1]
		previous.Next = t.step(previous, next)
	}
	t.Points = append(t.Points, next)
}

// proof gives the bound that a point does not meet, if there is one.
func (p *page) proof() string {
	switch {
	case p.Proved:
		return "✓ Yes"
	case !p.HasFewest():
		return "Not ruled out: " + p.Weak(p.Result.WeakPointsBound)
	}
	return "Not ruled out: a cost of " + p.Bound
}

// step says what one plan costs more than another, and what that buys.
func (t *tradeoffPage) step(from, to *point) string {
	extra := difference(to.Result.Cost, from.Result.Cost)
	removed := from.Value - to.Value
	switch {
	case t.ByLosses && extra <= 0:
		return "One more loss is survived for nothing"
	case t.ByLosses:
		return amount(extra) + " more survives one more loss"
	case removed <= 1:
		return amount(extra) + " more removes " + count(removed)
	}
	return fmt.Sprintf("%s more removes %s, at %s each",
		amount(extra), count(removed), amount(rounded(extra/float64(removed), 3)))
}

func difference(a, b float64) float64 {
	exact, _ := new(big.Rat).Sub(decimal(a), decimal(b)).Float64()
	return exact
}

// rounded keeps so many significant digits, and all before the point.
func rounded(x float64, digits int) float64 {
	if x >= math.Pow10(digits) {
		return math.Round(x)
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it was just written
	return short
}

func (t *tradeoffPage) describe() {
	t.Goal = t.First.staffingGoal()
	t.Measure = "Weak points"
	if t.ByLosses {
		t.Measure = "Losses survived"
	}
	if len(t.Points) == 0 {
		t.Headline = "No plan can meet the goal"
		return
	}
	last := t.Points[len(t.Points)-1]
	switch {
	case t.ByLosses && last.Value == 0:
		t.Headline = "With no protection, the goal costs " + last.Cost
	case t.ByLosses:
		t.Headline = "Surviving the loss of " + last.Failing.Counted(last.Value) + " costs " + last.Cost
	case last.Value == 0:
		t.Headline = "Full protection costs " + last.Cost
	default:
		t.Headline = "The most protection costs " + last.Cost + ", and leaves " + last.Weak(last.Value)
	}
	if len(t.Points) > 1 {
		t.Chart = drawChart(t.Points, t.Measure)
	}
}
