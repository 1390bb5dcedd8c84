package formulate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// maxLoad limits the coefficient of a binary in a block. Solvers take a binary of 1e-5
// for 0, and so many times that must stay well under one unit of flow.
const maxLoad = 10_000

// outline is what is known about the blocks of a scenario before any pair is listed.
type outline struct {
	*residual.Scenario
	layout layout

	// unit divides all that a vertex or a pair can carry, and so the size of a largest assignment.
	// The blocks count in it, which makes shifts of 8 hours as easy as places. So does k.
	unit int32
	k    int

	// pairs and offers bound the number of those that carry something, and vertices counts
	// theirs. Losables bounds the things whose loss may matter.
	pairs, offers, vertices, losables float64
	// heaviestPair and heaviestLoss bound what one pair, and one losable thing, can carry.
	heaviestPair, heaviestLoss int
}

// outlines chooses a layout for each scenario that asks for anything.
func (a *assignments) outlines(ctx context.Context, allowed []layout) (outlines []outline, err error) {
	scenarios, err := residual.Scenarios(ctx, a.in, a.req)
	if err != nil {
		return nil, err
	}
	for _, s := range scenarios {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.K == 0 {
			continue
		}
		o := a.measure(s)
		o.layout, err = a.smallestLayout(o, allowed)
		if err != nil {
			return nil, err
		}
		outlines = append(outlines, o)
	}
	return outlines, nil
}

func (a *assignments) measure(s *residual.Scenario) outline {
	o := outline{Scenario: s, unit: s.HeaviestEdge()}
	for _, count := range s.Count {
		o.unit = gcd(o.unit, count)
	}
	o.unit = max(o.unit, 1)
	o.k = divideUp(s.K, int(o.unit))
	o.heaviestPair = min(int(s.HeaviestEdge()/o.unit), o.k)
	for v, count := range s.Count {
		if count == 0 {
			continue
		}
		o.vertices++
		if a.canBeLost(int32(v)) {
			o.losables++
			o.heaviestLoss = max(o.heaviestLoss, int(count/o.unit))
		}
	}
	a.countPairs(&o)
	if a.req.Fail == model.FailEdge && o.losables > 0 {
		o.heaviestLoss = o.heaviestPair
	}
	return o
}

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// countPairs fills in the numbers of pairs and offers, and that of the losable things if edges fail.
func (a *assignments) countPairs(o *outline) {
	carries := func(e model.Edge) bool {
		return o.Carries(e.Left, int32(len(a.in.Left))+e.Right) > 0
	}
	count := func(e model.Edge) {
		if !carries(e) {
			return
		}
		o.pairs++
		if a.losable.HasEdge(e) {
			o.losables++
		}
	}
	for _, e := range a.in.Edges {
		count(e)
	}
	existing := o.pairs
	for _, offer := range a.in.Offers {
		count(offer.Edge)
	}
	if _, buyable := a.in.UnlistedCost(); buyable {
		sides := a.sides()
		unlisted := sides[0].present(o.Count)*sides[1].present(o.Count) - o.pairs
		o.pairs += unlisted
		if a.req.Fail == model.FailEdge {
			o.losables += unlisted
		}
	}
	o.offers = o.pairs - existing
}

// present counts the vertices whose count is not 0.
func (s side) present(count []int32) (vertices float64) {
	for _, c := range count[s.from:s.to] {
		vertices += float64(min(c, 1))
	}
	return vertices
}

// smallestLayout returns the one with the fewest blocks that is exact, and that a solver's
// tolerances can resolve. If there is none, it gives the objection to the first.
func (a *assignments) smallestLayout(o outline, allowed []layout) (layout, error) {
	// Without a loss there is one assignment, and so nothing to sum.
	if a.req.Losses.Count() == 0 {
		allowed = []layout{perLoss}
	}
	usable := slices.DeleteFunc(slices.Clone(allowed), func(l layout) bool { return a.objection(o, l) != "" })
	if len(usable) == 0 {
		return 0, fmt.Errorf("%w: %s%s; the default method of solving has no such limit",
			model.ErrNotApplicable, a.objection(o, allowed[0]), a.inScenario(o))
	}
	smallest := usable[0]
	for _, l := range usable {
		if a.blockCount(o, l) < a.blockCount(o, smallest) {
			smallest = l
		}
	}
	return smallest, nil
}

// objection says why a layout does not serve, or is empty if it does.
func (a *assignments) objection(o outline, l layout) string {
	switch {
	case l == summed && o.heaviestLoss > 1:
		return fmt.Sprintf("the summed model needs each loss to take at most one place, "+
			"and here one can take %d", o.heaviestLoss*int(o.unit))
	case l == summed && o.k*o.heaviestPair > maxLoad:
		return fmt.Sprintf("the summed model is too ill-conditioned above a size of %d, and here it has %d",
			maxLoad/o.heaviestPair*int(o.unit), o.K)
	case l == surplus && (a.req.Budget.Given || !a.obeysHall(o)):
		return "a surplus does not show robustness"
	case a.req.Budget.Given && min(o.heaviestLoss, o.k) > maxLoad:
		return fmt.Sprintf("a model for a budget is too ill-conditioned "+
			"if one loss can take more than %d places",
			maxLoad*int(o.unit))
	case o.heaviestPair > maxLoad:
		return fmt.Sprintf("a model is too ill-conditioned if one pair can fill more than %d places, "+
			"and here one can fill %d", maxLoad*int(o.unit), o.HeaviestEdge())
	default:
		return ""
	}
}

// obeysHall says that the scenario has what the layout [surplus] needs.
func (a *assignments) obeysHall(o outline) bool {
	served := a.servedSide()
	allAreLosable := o.losables == o.vertices-served.present(o.Count)
	return a.req.Fail != model.FailEdge && allAreLosable && o.heaviestLoss <= 1 &&
		served.total(o.Count) == o.k*int(o.unit)
}

func (a *assignments) blockCount(o outline, l layout) float64 {
	losses := float64(a.req.Losses.Count())
	switch l {
	case surplus:
		return a.servedSide().present(o.Count)
	case summed:
		return binomial(o.losables, min(losses-1, o.losables))
	default:
		if a.req.Budget.Given {
			return 1 + o.losables
		}
		return binomial(o.losables, min(losses, o.losables))
	}
}

// binomial returns the number of ways to choose k of n, or +Inf if that is beyond a float.
func binomial(n, k float64) float64 {
	ways := 1.0
	for i := range int(min(k, n-k)) {
		ways = ways * (n - float64(i)) / float64(i+1)
	}
	return math.Round(ways)
}

// size bounds the size of the whole model.
func (a *assignments) size(outlines []outline) dimensions {
	offers := float64(len(a.in.Offers))
	if _, buyable := a.in.UnlistedCost(); buyable {
		offers = float64(len(a.in.Left)*len(a.in.Right) - len(a.in.Edges) - len(a.in.Forbidden))
	}
	size := dimensions{columns: offers}
	for _, o := range outlines {
		blocks := a.blockCount(o, o.layout)
		size.columns += blocks * o.pairs
		size.rows += blocks*(o.offers+o.vertices+1) + o.vertices
		size.coefficients += blocks*(2*o.offers+2*o.pairs) + 2*o.offers
		if min(o.Capacity.Total, o.Demand.Total) > o.K {
			size.coefficients += blocks * o.pairs
		}
		if a.req.Budget.Given {
			size.columns += o.losables
			size.rows += o.pairs + o.vertices + 1
			size.coefficients += blocks*(o.pairs+1) + 4*o.pairs + o.vertices + offers
		}
	}
	if a.in.MaxNew != nil {
		size.rows += float64(len(a.in.Left))
		size.coefficients += offers
	}
	// Each binary takes the room of a coefficient, even if it is in no row.
	size.coefficients = max(size.coefficients, offers)
	return size
}

// titleOf names a model after its layouts.
func titleOf(outlines []outline) string {
	var words []string
	for l, word := range [...]string{perLoss: "assignment", summed: "summed", surplus: "surplus"} {
		if slices.ContainsFunc(outlines, func(o outline) bool { return o.layout == layout(l) }) {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		return "assignment model"
	}
	return strings.Join(words, " and ") + " model"
}

// inScenario returns the end of a message about one scenario.
func (a *assignments) inScenario(o outline) string {
	if len(a.in.Scenarios) == 0 {
		return ""
	}
	return fmt.Sprintf(" in the scenario %q", a.in.Scenarios[o.Number].Name)
}
