package branchcut

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// A division gives each vertex a zone, and each row the zone in which most of it lies. With the
// LP's duals y and the reduced costs d = c − yA, a zone's share of the cost of an arc is
//
//	c_Z = (the load of the zone's rows) + d·(the arc's ends in the zone)/2   if d ≥ 0,
//	c_Z = c·(the load of the zone's rows)/(the load of all rows)             if d < 0.
//
// The borders keep away from the heat: the fractional arcs, and those that earlier zones disputed.

const (
	// zoneShift is the number of binary places of a zone's costs.
	zoneShift = 10
	// All zones together may stop zoneSlack of a unit short of their optima.
	zoneSlack = 0.4

	fractionalHeat = 8
	disputedHeat   = 16
	// Heat halves with each step, and reaches heatSteps far.
	heatSteps = 3
	// An arc that is not in the LP ties its ends by idleTie, and any other by 1.
	idleTie = 0.2
)

type division struct {
	*search
	y      multipliers
	heat   []float64
	zoneOf []int32
}

// newDivision returns nil if the costs leave too few binary places.
func (s *search) newDivision(y multipliers) *division {
	if y.shift < zoneShift {
		return nil
	}
	d := &division{search: s, y: y, heat: make([]float64, s.Vertices)}
	for _, arc := range s.lp.columns {
		if isFractional(s.values[arc]) {
			d.heat[s.Arcs.Tail[arc]] = fractionalHeat
			d.heat[s.Arcs.Head[arc]] = fractionalHeat
		}
	}
	return d
}

func (d *division) warm(arc int32, heat float64) {
	d.heat[d.Arcs.Tail[arc]] += heat
	d.heat[d.Arcs.Head[arc]] += heat
}

func (d *division) endsIn(zone, arc int32) (ends int64) {
	for _, v := range [2]int32{d.Arcs.Tail[arc], d.Arcs.Head[arc]} {
		if d.zoneOf[v] == zone {
			ends++
		}
	}
	return ends
}

// ties weighs what it would cost to draw a border across each arc.
func (d *division) ties() (ties []graph.Tie) {
	free := d.Oracle.(Zoned).FreeArcs()
	for v := range int32(d.Vertices) {
		for _, w := range free.Of(v) {
			ties = append(ties, graph.Tie{Ends: [2]int32{v, w}, Weight: 1})
		}
	}
	for _, arc := range d.live {
		tie := graph.Tie{Ends: [2]int32{d.Arcs.Tail[arc], d.Arcs.Head[arc]}, Weight: idleTie}
		if d.lp.has(arc) {
			tie.Weight = 1
		}
		ties = append(ties, tie)
	}
	heat := d.heat
	for range heatSteps {
		spread := slices.Clone(heat)
		for _, tie := range ties {
			for i, v := range tie.Ends {
				spread[v] = max(spread[v], tie.Weight*heat[tie.Ends[1-i]]/2)
			}
		}
		heat = spread
	}
	for i, tie := range ties {
		ties[i].Weight *= 1 + heat[tie.Ends[0]] + heat[tie.Ends[1]]
	}
	return ties
}

// divide returns zones of at most so many vertices, and a last one for the scraps between them.
func (d *division) divide(size int) (zones []*zone) {
	cluster, count := graph.Clusters(d.Vertices, d.ties(), size)
	members := graph.Buckets(count, cluster)
	d.zoneOf = make([]int32, d.Vertices)
	var large []int32
	for c := range int32(count) {
		if members.Degree(c) >= size/scrapShare {
			large = append(large, c)
		}
	}
	for v, c := range cluster {
		at, isLarge := slices.BinarySearch(large, c)
		if !isLarge {
			at = len(large)
		}
		d.zoneOf[v] = int32(at)
	}
	rows := make([]multipliers, len(large)+1)
	for i, r := range d.y.rows {
		own := &rows[d.zoneOfRow(r, len(rows))]
		own.rows = append(own.rows, r)
		own.values = append(own.values, d.y.values[i])
	}
	reduced := d.evaluate(d.y).reduced
	load := make([]int64, d.Arcs.Len())
	for i, own := range rows {
		own.shift = d.y.shift
		z := d.share(int32(i), own, reduced, load)
		z.start = func() *search { return d.newZoneSearch(z, own, len(rows)) }
		zones = append(zones, z)
	}
	return zones
}

// scrapShare is the part of the size below which a cluster is a scrap.
const scrapShare = 20

func (d *division) zoneOfRow(r *row, zones int) int {
	const idleVote = 0.05
	votes := make([]float64, zones)
	for _, arc := range r.arcs {
		votes[d.zoneOf[d.Arcs.Tail[arc]]] += idleVote + d.values[arc]
		votes[d.zoneOf[d.Arcs.Head[arc]]] += idleVote + d.values[arc]
	}
	return slices.Index(votes, slices.Max(votes))
}

// share works out the costs of a zone that has these rows. Load is room for its work.
func (d *division) share(number int32, own multipliers, reduced, load []int64) *zone {
	clear(load)
	for i, r := range own.rows {
		for j, arc := range r.arcs {
			load[arc] += own.values[i] * int64(r.weight(j))
		}
	}
	z := &zone{}
	for _, arc := range d.live {
		if load[arc] == 0 && d.endsIn(number, arc) == 0 {
			continue
		}
		cost := load[arc] + reduced[arc]*d.endsIn(number, arc)/2
		if reduced[arc] < 0 {
			whole := d.Arcs.Cost[arc] << own.shift
			cost = int64(float64(whole) * (float64(load[arc]) / float64(whole-reduced[arc])))
		}
		z.arcs = append(z.arcs, arc)
		z.costs = append(z.costs, cost>>(own.shift-zoneShift))
	}
	return z
}

// newZoneSearch starts from the zone's rows and their duals, and from what the incumbent has in it.
// It only reads the main search, so several may be made at once.
func (d *division) newZoneSearch(z *zone, own multipliers, zones int) *search {
	arcs := Arcs{Tail: d.Arcs.Tail, Head: d.Arcs.Head, Cost: make([]int64, d.Arcs.Len())}
	settings := graph.Filled(d.Arcs.Len(), excluded)
	for i, arc := range z.arcs {
		arcs.Cost[arc] = z.costs[i]
		settings[arc] = d.setting[arc]
	}
	isElsewhere := func(arc int32) bool { return settings[arc] == excluded }
	priced := slices.Clone(z.arcs)
	incumbent := []int32{}
	for _, arc := range d.Incumbent {
		if d.isExcluded(arc) {
			// No cheaper solution has it, but the heuristics need one to start from.
			priced = append(priced, arc)
			arcs.Cost[arc] = d.Arcs.Cost[arc] << zoneShift
		}
		if d.isExcluded(arc) || !isElsewhere(arc) {
			incumbent = append(incumbent, arc)
		}
	}
	free := slices.DeleteFunc(slices.Clone(d.live), func(arc int32) bool { return !isElsewhere(arc) })
	problem := Problem{
		Vertices: d.Vertices, Arcs: arcs, Oracle: d.Oracle.(Zoned).Within(arcs, priced, free),
		Incumbent: incumbent, IncumbentWork: d.IncumbentWork / Work(zones), NestsCuts: d.NestsCuts,
		Core:      slices.DeleteFunc(slices.Clone(d.lp.columns), isElsewhere),
		tolerance: int64(zoneSlack * (1 << zoneShift) / float64(zones)),
	}
	s := newSearch(problem, Options{Backend: d.Backend, Prove: d.Prove, Parallel: d.Parallel})
	s.setting = settings
	s.Duals = []float64{}
	for i, r := range own.rows {
		if s.copyRow(r, false) {
			s.Duals = append(s.Duals, math.Ldexp(float64(own.values[i]), zoneShift-own.shift))
		}
	}
	for _, r := range d.lp.rows {
		isIdle := r.age > 0
		if isIdle && !slices.ContainsFunc(r.arcs, isElsewhere) && s.copyRow(r, false) {
			s.Duals = append(s.Duals, 0)
		}
	}
	s.forgetExcluded()
	return s
}
