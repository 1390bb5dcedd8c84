package konig

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// A left vertex u that may get n(u) new edges has the row −x(δ(u)) ≥ −n(u). No plan within these
// limits costs more than
//
//	D = Σ min(n(u), right vertices) · (the dearest price at u),
//
// so a bound above D shows that there is none.

// largestCutoff leaves room for the fixed point of the bounds.
const largestCutoff = 1 << 56

// maxNewRule is the [branchcut.Rule] of the limit at a left vertex.
type maxNewRule int32

func (maxNewRule) Coefficient(_, _ int32) int32   { return -1 }
func (maxNewRule) Ceiling(int32) int32            { return -1 }
func (u maxNewRule) Describe(row *model.ProofRow) { row.MaxNew = new(int32(u)) }

// addLimits gives a problem its limits, and the cutoff that goes with them.
func (o *oracle) addLimits(problem *branchcut.Problem, cutoff int64) {
	problem.MostWaivers = o.weakPoints
	problem.Cutoff = cutoff
	if o.maxNew == nil {
		return
	}
	offers := graph.Buckets(o.Lefts, o.Offers.Tail)
	for u, most := range o.maxNew {
		choices := offers.Degree(int32(u))
		if o.Unlisted != nil {
			choices = o.Rights
		}
		if choices > int(most) {
			limit := branchcut.Cut{Set: []int32{int32(u)}, RHS: -most, Rule: maxNewRule(u)}
			problem.Limits = append(problem.Limits, limit)
		}
	}
	if beyondAll := DearestPlan(o.Network, o.maxNew) + 1; cutoff == 0 || beyondAll < cutoff {
		problem.Cutoff = beyondAll
	}
}

// DearestPlan returns D, or less if that is too large to count with.
func DearestPlan(n *residual.Network, maxNew []int32) int64 {
	dearest := make([]int64, n.Lefts)
	if n.Unlisted != nil {
		dearest = graph.Filled(n.Lefts, n.Unlisted.Cost)
	}
	for arc, u := range n.Offers.Tail {
		dearest[u] = max(dearest[u], n.Offers.Cost[arc])
	}
	total := int64(0)
	for u, price := range dearest {
		count := int64(min(int(maxNew[u]), n.Rights))
		if price > 0 && count > (largestCutoff-total)/price {
			return largestCutoff
		}
		total += count * price
	}
	return total
}

// Pool holds the last LP of a search with weak points. Its rows hold whatever their number is.
type Pool struct {
	cuts    []branchcut.Cut
	columns []model.Edge
}

func (p *Pool) lend(n *residual.Network, problem *branchcut.Problem) {
	if p.cuts == nil {
		return
	}
	problem.Cuts = p.cuts
	problem.Core = n.ArcsFor(p.columns)
	problem.Arcs = n.Offers
}

func (p *Pool) keep(n *residual.Network, result branchcut.Result) {
	if len(result.Core) == 0 {
		return
	}
	p.cuts = slices.Clip(result.Cuts)
	p.columns = p.columns[:0]
	for _, arc := range result.Core {
		p.columns = append(p.columns, n.Edge(result.Arcs.Tail[arc], result.Arcs.Head[arc]))
	}
}
