package branchcut

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// A division gives each vertex a zone, and each row the zone in which most of it lies. With the
// LP's duals y and the reduced costs d = c − yA, a zone's share of the cost of an arc is
//
//	c_Z = (the load of the zone's rows) + d·(the arc's ends in the zone)/2   if d ≥ 0,
//	c_Z = c·(the load of the zone's rows)/(the load of all rows)             if d < 0.

const (
	// zoneShift is the number of binary places of a zone's costs.
	zoneShift = 10
	// All zones together may stop zoneSlack of a unit short of their optima.
	zoneSlack = 0.4
	// zoneReach is the share of the whole gap beyond which a zone seeks no bound. That lets it fix
	// arcs though it has no good solution of its own.
	zoneReach = 0.5
)

type division struct {
	*search
	partition
	y multipliers
}

// zones returns one for each part. All must be started before the main search evaluates again.
func (d *division) zones() (zones []*zone) {
	rows := make([]multipliers, d.parts)
	for i, r := range d.y.rows {
		own := &rows[d.zoneOfRow(r)]
		own.rows = append(own.rows, r)
		own.values = append(own.values, d.y.values[i])
	}
	reduced := d.evaluate(d.y).reduced
	for i, own := range rows {
		own.shift = d.y.shift
		z := &zone{}
		z.start = func(ctx context.Context) *search {
			z.arcs, z.costs = d.share(int32(i), own, reduced)
			return d.newZoneSearch(ctx, z, own)
		}
		zones = append(zones, z)
	}
	for _, j := range d.fractionalColumns() {
		tail := d.Arcs.Tail[d.lp.columns[j]]
		zones[d.partOf[tail]].fractional++
	}
	return zones
}

func (d *division) zoneOfRow(r *row) int {
	const idleVote = 0.05
	votes := make([]float64, d.parts)
	for _, arc := range r.arcs {
		votes[d.partOf[d.Arcs.Tail[arc]]] += idleVote + d.values[arc]
		votes[d.partOf[d.Arcs.Head[arc]]] += idleVote + d.values[arc]
	}
	return slices.Index(votes, slices.Max(votes))
}

// share works out the costs of a zone that has these rows.
func (d *division) share(number int32, own multipliers, reduced []int64) (arcs []int32, costs []int64) {
	load := make([]int64, d.Arcs.Len())
	for i, r := range own.rows {
		for j, arc := range r.arcs {
			load[arc] += own.values[i] * int64(r.weight(j))
		}
	}
	for _, arc := range d.live {
		if load[arc] == 0 && d.endsIn(number, arc) == 0 {
			continue
		}
		cost := load[arc] + reduced[arc]*d.endsIn(number, arc)/2
		if reduced[arc] < 0 {
			whole := d.Arcs.Cost[arc] << own.shift
			cost = int64(float64(whole) * (float64(load[arc]) / float64(whole-reduced[arc])))
		}
		arcs = append(arcs, arc)
		costs = append(costs, cost>>(own.shift-zoneShift))
	}
	return arcs, costs
}

// newZoneSearch starts from the zone's rows and their duals, and from what the incumbent has in it.
// It only reads the main search, so several may be made at once.
func (d *division) newZoneSearch(ctx context.Context, z *zone, own multipliers) *search {
	arcs := Arcs{Tail: d.Arcs.Tail, Head: d.Arcs.Head, Cost: make([]int64, d.Arcs.Len())}
	settings := graph.Filled(d.Arcs.Len(), excluded)
	isOwn := graph.NewMarks(d.Arcs.Len())
	for i, arc := range z.arcs {
		arcs.Cost[arc] = z.costs[i]
		settings[arc] = d.setting[arc]
		isOwn.Add(arc)
	}
	priced := slices.Clone(z.arcs)
	incumbent := []int32{}
	for _, arc := range d.Incumbent {
		if d.isExcluded(arc) {
			// No cheaper solution has it, but the heuristics need one to start from.
			priced = append(priced, arc)
			arcs.Cost[arc] = d.Arcs.Cost[arc] << zoneShift
		}
		if d.isExcluded(arc) || isOwn.Has(arc) {
			incumbent = append(incumbent, arc)
		}
	}
	problem := Problem{
		Vertices: d.Vertices, Arcs: arcs, Oracle: d.Oracle, NestsCuts: d.NestsCuts,
		Incumbent: incumbent, IncumbentWork: d.IncumbentWork / Work(d.parts),
		Core:      slices.Clone(d.lp.columns),
		tolerance: int64(zoneSlack * (1 << zoneShift) / float64(d.parts)),
	}
	options := Options{Backend: d.Backend, Nested: true, Parallel: d.Parallel, Prove: d.Prove, KeepLP: true}
	s := newSearch(problem, options)
	s.isPart = true
	// Before the first dive, the incumbent is too poor for a tree to prune much.
	s.staysAtRoot = !d.primal.hasDived
	elsewhere := slices.DeleteFunc(slices.Clone(d.live), isOwn.Has)
	oracle, isConfinable := d.Oracle.(Confinable)
	if isConfinable {
		s.Oracle, elsewhere = oracle.Within(ctx, arcs, priced, elsewhere)
	}
	for _, arc := range elsewhere {
		settings[arc] = included
	}
	if !isConfinable || s.staysAtRoot {
		s.forgoHeuristics()
	}
	s.settle(settings)
	d.lendRows(s, own, isOwn.Has)
	s.start(ctx)
	s.upperBound = min(s.upperBound, s.root.bound+int64(zoneReach*d.rootGap()))
	return s
}

// lendRows gives a zone's search its own rows with their duals, and the idle ones that lie within it.
func (d *division) lendRows(s *search, own multipliers, isOwn func(arc int32) bool) {
	s.Duals = []float64{}
	lend := func(r *row, dual float64) {
		if copied := s.copyRow(r); copied != nil {
			s.pending = append(s.pending, copied)
			s.Duals = append(s.Duals, dual)
		}
	}
	liesWithin := func(r *row) bool {
		return !slices.ContainsFunc(r.arcs, func(arc int32) bool { return !isOwn(arc) })
	}
	for i, r := range own.rows {
		lend(r, math.Ldexp(float64(own.values[i]), zoneShift-own.shift))
	}
	for _, r := range d.lp.rows {
		if r.age > 0 && liesWithin(r) {
			lend(r, 0)
		}
	}
	for _, r := range d.pool {
		if !liesWithin(r) {
			continue
		}
		if copied := s.copyRow(r); copied != nil {
			s.addToPool(copied)
		}
	}
}

// stitch returns the point in which each arc has the mean of what the zones at its ends have chosen.
func (d *division) stitch(zones []*zone) Point {
	values := make([]float64, d.Arcs.Len())
	for i, z := range zones {
		for _, arc := range z.chosen {
			values[arc] += float64(d.endsIn(int32(i), arc)) / 2
		}
	}
	point := Point{Arcs: d.Arcs}
	for _, arc := range d.live {
		if values[arc] > 0 || d.lp.has(arc) {
			point.Append(arc, values[arc], values[arc])
		}
	}
	return point
}
