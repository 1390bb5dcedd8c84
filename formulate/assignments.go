package formulate

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// assignments is an instance while a model is written that spells its assignments out.
//
// The binary x[e] buys an offer. The rest of the model is blocks, which share nothing but
// the binaries; a [layout] says which blocks a scenario has. A block holds the sum of n
// assignments of size k. Its column y[e] is what a pair carries in all of them together,
// a(e) is the most that the pair carries in one, and c(v) is a vertex's capacity or demand:
//
//	minimise  Σ cost(e)·x[e]
//
//	0 ≤ y[e] ≤ n·a(e)      for each pair
//	y[e] ≤ n·a(e)·x[e]     for each offer
//	y(at v) = n·c(v)       for each vertex of a side whose counts add up to k
//	y(at v) ≤ n·c(v)       for each other vertex
//	Σ y[e] = n·k           if the counts of both sides add up to more
//
// A simple block has n = 1, and is a flow. A summed block also survives one more loss, where
// nothing losable carries more than 1. An assignment then uses at most k losable things, so
// it and a backup for each make n = k+1, and whatever one loss can take away gets the
// bound n−1. That is exact: such a sum, even a fractional one, is n times an average of
// assignments, and as a losable thing has a share below 1, one of them does without it.
//
// [assignments.addDegreeRow] adds rows that only tighten the relaxation. limits.go adds MaxNew and a budget.
type assignments struct {
	program
	in      *model.Instance
	req     model.Requirement
	losable *loss.Set

	// pairs are the offers, in the order of their binaries, and after them the edges that exist.
	pairs  []model.Edge
	offers int
	// columns holds the column y[e] of each pair in the block that is being written, or model.None.
	columns []int32
	// weak holds, with a budget, the binary z of each pair if edges fail, and else of each vertex.
	weak []int32
}

// block is a flow network with the size of the assignments that it must hold. Its vertices
// are the left ones and then the right ones.
type block struct {
	k int
	// count is c(v) for each vertex, and carries is a(e) for each pair.
	count, carries []int32
	// pairs lists those that carry something before any loss, and pairsAt those of each vertex.
	pairs   []int32
	pairsAt graph.Adjacency
}

// assignmentModel gives each scenario the smallest of the exact layouts that are allowed.
func assignmentModel(ctx context.Context, in *model.Instance, req model.Requirement,
	allowed ...layout) (*Model[model.Edge], error) {
	a := &assignments{in: in, req: req, losable: loss.Of(in, req.Fail)}
	outlines, err := a.outlines(ctx, allowed)
	if err != nil {
		return nil, err
	}
	a.program, err = newProgram(titleOf(outlines), a.size(outlines))
	if err != nil {
		return nil, err
	}
	if err := a.addPairs(); err != nil {
		return nil, err
	}
	for _, o := range outlines {
		if err := a.addScenario(ctx, o); err != nil {
			return nil, err
		}
	}
	return &Model[model.Edge]{program: a.complete(), answer: takenItems(a.pairs[:a.offers])}, nil
}

// addPairs lists the pairs, gives each offer its binary, and adds the limits on a plan.
func (a *assignments) addPairs() error {
	listed, err := residual.ListAllPairs(a.in)
	if err != nil {
		return err
	}
	for _, offer := range listed.Offers {
		a.binary(offer.Cost, buysEdge(a.in, offer.Edge))
		a.pairs = append(a.pairs, offer.Edge)
	}
	a.offers = len(a.pairs)
	a.pairs = append(a.pairs, a.in.Edges...)
	a.columns = make([]int32, len(a.pairs))
	a.addCaps()
	if a.req.Budget.Given {
		return a.addBudget(listed.Offers)
	}
	return nil
}

// addScenario writes the blocks and the degree rows of a scenario.
func (a *assignments) addScenario(ctx context.Context, o outline) error {
	whole := a.network(o)
	for _, side := range a.sides() {
		if side.total(whole.count) == whole.k {
			for v := side.from; v < side.to; v++ {
				a.addDegreeRow(whole, v)
			}
		}
	}
	for b := range a.blocks(o.layout, whole) {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.addBlock(b, o.layout == summed)
		if a.impossible {
			return fmt.Errorf("%w: even with every offer bought, no assignment of size %d is left%s",
				model.ErrInfeasible, o.K, a.inScenario(o))
		}
	}
	if a.req.Budget.Given && o.layout == perLoss {
		return a.addWaivableBlocks(ctx, whole)
	}
	return nil
}

// network returns the block of a scenario in which nothing is lost.
func (a *assignments) network(o outline) *block {
	b := &block{k: o.k, count: slices.Clone(o.Count), carries: make([]int32, len(a.pairs))}
	for v := range b.count {
		b.count[v] /= o.unit
	}
	lefts := int32(len(a.in.Left))
	for pair, e := range a.pairs {
		b.carries[pair] = min(o.Carries(e.Left, lefts+e.Right)/o.unit, int32(o.k))
		if b.carries[pair] > 0 {
			b.pairs = append(b.pairs, int32(pair))
		}
	}
	b.pairsAt = graph.Build(len(b.count), func(add func(vertex, item int32)) {
		for _, pair := range b.pairs {
			add(a.pairs[pair].Left, pair)
			add(lefts+a.pairs[pair].Right, pair)
		}
	})
	return b
}

// addBlock writes a simple or a summed block.
func (a *assignments) addBlock(b *block, isSummed bool) {
	n := 1
	if isSummed {
		n = b.k + 1
	}
	a.addLoads(b, n)
	needsTotal := true
	for _, side := range a.sides() {
		total := side.total(b.count)
		a.impossible = a.impossible || total < b.k
		needsTotal = needsTotal && total > b.k
		for v := side.from; v < side.to; v++ {
			a.addVertexRow(b, v, n, total == b.k)
		}
	}
	if needsTotal {
		a.terms(1, a.columns, b.pairs)
		a.equals(float64(n * b.k))
	}
}

// addLoads adds the columns y[e], and the rows that tie them to the binaries.
func (a *assignments) addLoads(b *block, n int) {
	for _, pair := range b.pairs {
		most := float64(n * int(b.carries[pair]))
		if most == 0 {
			a.columns[pair] = model.None
			continue
		}
		needsBackup := n > 1 && a.losable.Threatens(a.pairs[pair])
		if needsBackup && !a.req.Budget.Given {
			most--
		}
		a.columns[pair] = a.continuous(most)
		if needsBackup && a.req.Budget.Given {
			a.addShareRow(pair, n)
		}
		if int(pair) < a.offers {
			a.term(1, a.columns[pair])
			a.term(-most, pair)
			a.atMost(0)
		}
	}
}

// addVertexRow limits what a vertex carries. If it is full, it reaches its count in every assignment.
func (a *assignments) addVertexRow(b *block, v int32, n int, full bool) {
	if b.count[v] == 0 {
		return
	}
	most := float64(n * int(b.count[v]))
	a.terms(1, a.columns, b.pairsAt.Of(v))
	switch {
	case n > 1 && a.canBeLost(v) && a.req.Budget.Given:
		a.term(-1, a.weak[v])
		a.atMost(most - 1)
		if full {
			a.terms(1, a.columns, b.pairsAt.Of(v))
			a.equals(most)
		}
	case n > 1 && a.canBeLost(v):
		a.atMost(most - 1)
		a.impossible = a.impossible || full
	case full:
		a.equals(most)
	default:
		a.atMost(most)
	}
}

// addDegreeRow gives a vertex that is always full the d = ⌈c(v) / max a(e)⌉ pairs that it
// needs, and r more unless d of them cannot be lost. The other rows imply that only where the
// binaries are whole.
//
// Let w[e] be 1 for a pair that can be lost and ⌈(d+r)/d⌉ for any other, and let m be d+r less
// the sum of w over the edges that exist at the vertex. If m > 0, the row is
//
//	Σ min(w[e], m)·x[e] over the offers at the vertex ≥ m
func (a *assignments) addDegreeRow(b *block, v int32) {
	pairs := b.pairsAt.Of(v)
	// The loss of the vertex itself leaves no solution, which the blocks say.
	if len(pairs) == 0 || a.canBeLost(v) {
		return
	}
	heaviest := int32(0)
	for _, pair := range pairs {
		heaviest = max(heaviest, b.carries[pair])
	}
	needed := divideUp(int(b.count[v]), int(heaviest))
	withSpares := needed + a.mustSurvive()
	weight := func(pair int32) int {
		if a.losable.Threatens(a.pairs[pair]) {
			return 1
		}
		return divideUp(withSpares, needed)
	}
	missing := withSpares
	for _, pair := range pairs {
		if int(pair) >= a.offers {
			missing -= weight(pair)
		}
	}
	if missing <= 0 {
		return
	}
	for _, pair := range pairs {
		if int(pair) < a.offers {
			a.term(float64(min(weight(pair), missing)), pair)
		}
	}
	a.atLeast(float64(missing))
}

// mustSurvive is r, the number of losses that every plan survives. A budget promises none.
func (a *assignments) mustSurvive() int {
	if a.req.Budget.Given {
		return 0
	}
	return a.req.Losses.Count()
}

func divideUp(a, b int) int { return (a + b - 1) / b }

// side is the vertices of a block from one number up to, but without, another.
type side struct{ from, to int32 }

func (s side) total(count []int32) (sum int) {
	for _, c := range count[s.from:s.to] {
		sum += int(c)
	}
	return sum
}

// sides returns the left side and the right side.
func (a *assignments) sides() [2]side {
	lefts := int32(len(a.in.Left))
	return [2]side{{0, lefts}, {lefts, lefts + int32(len(a.in.Right))}}
}

// canBeLost says whether a vertex of a block is losable.
func (a *assignments) canBeLost(v int32) bool {
	if lefts := int32(len(a.in.Left)); v >= lefts {
		return a.losable.HasRight(v - lefts)
	}
	return a.losable.HasLeft(v)
}
