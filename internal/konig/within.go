package konig

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

// A zone pays for only some of the offers, and has the others for free. Far from the zone, nearly all
// vertices then lie on common alternating cycles, and a cut that parts them is rarely violated. So
// they are contracted. That may hide a row from the zone, which weakens its bound but keeps it true.

// plainOracle is the oracle of a [PlainGoal].
type plainOracle struct{ *oracle }

// zoneOracle separates in the contracted network.
type zoneOracle struct {
	*oracle
	contraction *mincut.Contraction
	// existing has the links between its parts that need no offer.
	existing []mincut.Link
}

// Within implements [branchcut.Confinable].
func (o plainOracle) Within(
	ctx context.Context, arcs branchcut.Arcs, priced, free []int32,
) (branchcut.Oracle, []int32) {
	isFar := graph.Filled(o.Vertices(), true)
	for _, arc := range priced {
		isFar[arcs.Tail[arc]] = false
		isFar[arcs.Head[arc]] = false
	}
	farEdges := graph.Build(o.Lefts, func(add func(vertex, item int32)) {
		addIfFar := func(tail, head int32) {
			if isFar[tail] && isFar[head] {
				add(tail, o.Edge(tail, head).Right)
			}
		}
		for u := range int32(o.Lefts) {
			for _, w := range o.neighbours.Of(u) {
				addIfFar(u, w)
			}
		}
		for _, arc := range free {
			addIfFar(arcs.Tail[arc], arcs.Head[arc])
		}
	})
	c := o.contractCycles(ctx, farEdges)
	isWithinPart := func(arc int32) bool { return c.PartOf(arcs.Tail[arc]) == c.PartOf(arcs.Head[arc]) }
	crossing := slices.DeleteFunc(slices.Clone(free), isWithinPart)
	existing := o.bundle(o.Links(o.scenarios[0]), c)
	return &zoneOracle{oracle: o.oracle, contraction: c, existing: existing}, crossing
}

// contractCycles merges the vertices that lie on common alternating cycles of a largest matching
// of some edges.
func (o *oracle) contractCycles(ctx context.Context, edges graph.Adjacency) *mincut.Contraction {
	matching, err := graph.MaximumMatching(ctx, edges, o.Rights)
	if err != nil {
		return mincut.Uncontracted(o.Vertices()) // The context has ended.
	}
	alternating := graph.Build(o.Vertices(), func(add func(vertex, item int32)) {
		for u, mate := range matching.RightOf {
			for _, w := range edges.Of(int32(u)) {
				if w == mate {
					add(o.Right(w), int32(u))
				} else {
					add(int32(u), o.Right(w))
				}
			}
		}
	})
	return mincut.Contract(alternating.StrongComponents())
}

// bundle adds up the links that join the same two parts and are alike in being losable. A bundle has
// the ends of its first link.
func (o *oracle) bundle(links []mincut.Link, c *mincut.Contraction) (bundles []mincut.Link) {
	type kind struct {
		tail, head int32
		isLosable  bool
	}
	positions := map[kind]int{}
	for _, link := range links {
		k := kind{c.PartOf(link.Tail), c.PartOf(link.Head), o.isLosable(link)}
		if k.tail == k.head {
			continue
		}
		if c.IsMerged(link.Tail) || c.IsMerged(link.Head) {
			if at, isKnown := positions[k]; isKnown {
				bundles[at].Forward += link.Forward
				continue
			}
			positions[k] = len(bundles)
		}
		bundles = append(bundles, link)
	}
	return bundles
}

// Separate implements [branchcut.Oracle].
func (z *zoneOracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	s := separation{
		cutter:      z.newCutter(z.scenarios[0], z.newSupport(point)),
		contraction: z.contraction,
		links:       slices.Clip(z.existing),
	}
	found := s.run(ctx)
	// A set that splits a part would have free offers in its row that the zone does not know of.
	splits := func(cut branchcut.Cut) bool { return z.contraction.Splits(cut.Set) }
	return slices.DeleteFunc(found.cuts, splits), branchcut.Work(found.work)
}

// Improve implements [branchcut.Oracle]. The heuristics would take as long as for the whole problem.
func (z *zoneOracle) Improve(
	context.Context, branchcut.Point, []int32, branchcut.Work,
) ([]int32, branchcut.Work) {
	return nil, 0
}
