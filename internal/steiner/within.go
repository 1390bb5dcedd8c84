package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
)

// zonedOracle is the oracle of a forest that is neither a tree nor thin.
type zonedOracle struct{ *oracle }

// zoneOracle serves a search that pays for only some of the arcs. The others are free, so nearly
// all the rest of the forest contracts to one vertex, and the work follows the size of the zone.
type zoneOracle struct {
	local *oracle
	// contraction has a part for each local vertex.
	contraction *mincut.Contraction
	// arcOf gives each local arc its number in the whole forest, and localOf is the inverse.
	arcOf   []int32
	localOf map[int32]int32
}

// Within implements [branchcut.Confinable].
func (o zonedOracle) Within(
	_ context.Context, arcs branchcut.Arcs, priced, free []int32,
) (branchcut.Oracle, []int32) {
	costless := o.with(&arcs, free)
	component, count := costless.StrongComponents()
	c := mincut.Contract(component, count)
	f := &Forest{Free: costless.Contract(component, count), Pairs: c.Pairs(o.Pairs)}
	z := &zoneOracle{contraction: c, arcOf: priced, localOf: map[int32]int32{}}
	for _, arc := range priced {
		z.localOf[arc] = f.Arcs.Add(component[arcs.Tail[arc]], component[arcs.Head[arc]], arcs.Cost[arc])
	}
	z.local = newOracle(f, o.options, rand.New(rand.NewPCG(1, 2)))
	return z, nil // No cut of a forest has a free arc.
}

func (z *zoneOracle) localArcs(arcs []int32) []int32 {
	local := make([]int32, 0, len(arcs))
	for _, arc := range arcs {
		local = append(local, z.localOf[arc])
	}
	return local
}

func (z *zoneOracle) localPoint(point branchcut.Point) branchcut.Point {
	point.Arcs = z.local.Arcs
	point.Columns = z.localArcs(point.Columns)
	return point
}

func (z *zoneOracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	cuts, work := z.local.Separate(ctx, z.localPoint(point))
	for i, cut := range cuts {
		side := z.contraction.ExpandSmaller(mincut.Side{Set: cut.Set, Entering: cut.Entering})
		cuts[i].Set, cuts[i].Entering = side.Set, side.Entering
	}
	return cuts, work
}

func (z *zoneOracle) Improve(
	ctx context.Context, point branchcut.Point, incumbent []int32, budget branchcut.Work,
) ([]int32, branchcut.Work) {
	solution, work := z.local.Improve(ctx, z.localPoint(point), z.localArcs(incumbent), budget)
	for i, arc := range solution {
		solution[i] = z.arcOf[arc]
	}
	return solution, work
}

// FreeArcs implements [branchcut.Zoned].
func (o zonedOracle) FreeArcs() graph.Adjacency { return o.Free }
