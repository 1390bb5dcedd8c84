package branchcut

import (
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// Zones and regions are connected sets of vertices with few arcs between them. Their borders keep
// away from the heat, which marks where the LP is undecided or something was disputed. Some noise
// moves them from one time to the next.

const (
	fractionalHeat = 8
	disputedHeat   = 16
	// Heat halves with each step, and reaches heatSteps far.
	heatSteps = 3
	// borderNoise is the most that chance adds to a tie, as a multiple of it.
	borderNoise = 2
	// scrapShare is the part of the size below which a cluster is a scrap.
	scrapShare = 20
)

// divisible says which problems are divided. Tests loosen it.
var divisible = struct {
	fewestVertices int
	// mostCrossing is the share of the columns that may cross a border.
	mostCrossing float64
	// Sweeps pay once an LP takes slowLP of work, and has so many fractional columns.
	slowLP           Work
	fewestFractional int
}{fewestVertices: 5000, mostCrossing: 0.2, slowLP: 15_000_000, fewestFractional: 200}

// isDivisible says that the problem is of a kind and a size to have zones and regions.
func (s *search) isDivisible() bool {
	_, isZoned := s.Oracle.(Zoned)
	isPlain := s.Unlisted == nil && len(s.limitRows) == 0 && s.Cutoff == 0
	isLarge := s.Vertices >= divisible.fewestVertices
	return isZoned && isPlain && isLarge && !s.Nested && !s.sweeps.foundNoBorders
}

// borders knows what it would cost to draw a border across each free arc and each column of the LP.
type borders struct {
	arcs Arcs
	ties []graph.Tie
	heat []float64
	rng  *rand.Rand
}

// newBorders follows the current point. The result shares nothing that the search changes.
func (s *search) newBorders() *borders {
	b := &borders{
		arcs: s.Arcs, heat: make([]float64, s.Vertices), rng: rand.New(rand.NewPCG(uint64(s.rounds), 5)),
	}
	free := s.Oracle.(Zoned).FreeArcs()
	for v := range int32(s.Vertices) {
		for _, w := range free.Of(v) {
			b.ties = append(b.ties, graph.Tie{Ends: [2]int32{v, w}})
		}
	}
	for _, arc := range s.lp.columns {
		tail, head := s.Arcs.Tail[arc], s.Arcs.Head[arc]
		b.ties = append(b.ties, graph.Tie{Ends: [2]int32{tail, head}})
		if isFractional(s.values[arc]) {
			b.heat[tail] = fractionalHeat
			b.heat[head] = fractionalHeat
		}
	}
	return b
}

func (b *borders) dispute(arc int32) {
	b.heat[b.arcs.Tail[arc]] += disputedHeat
	b.heat[b.arcs.Head[arc]] += disputedHeat
}

// spreadHeat returns the heat that each vertex has or gets from those nearby.
func (b *borders) spreadHeat() []float64 {
	heat := b.heat
	for range heatSteps {
		spread := slices.Clone(heat)
		for _, tie := range b.ties {
			for i, v := range tie.Ends {
				spread[v] = max(spread[v], heat[tie.Ends[1-i]]/2)
			}
		}
		heat = spread
	}
	return heat
}

// draw returns parts of at most so many vertices, and a last one for the scraps between them.
func (b *borders) draw(size int) partition {
	heat := b.spreadHeat()
	ties := slices.Clone(b.ties)
	for i, tie := range ties {
		noise := 1 + borderNoise*b.rng.Float64()
		ties[i].Weight = noise * (1 + heat[tie.Ends[0]] + heat[tie.Ends[1]])
	}
	cluster, count := graph.Clusters(len(heat), ties, size)
	members := graph.Buckets(count, cluster)
	var large []int32
	for c := range int32(count) {
		if members.Degree(c) >= size/scrapShare {
			large = append(large, c)
		}
	}
	p := partition{arcs: b.arcs, partOf: cluster, parts: len(large) + 1, work: Work(2000 * len(ties))}
	for v, c := range cluster {
		at, isLarge := slices.BinarySearch(large, c)
		if !isLarge {
			at = len(large)
		}
		p.partOf[v] = int32(at)
	}
	return p
}

// partition gives each vertex a part.
type partition struct {
	arcs   Arcs
	partOf []int32
	parts  int
	// work is what it took to find.
	work Work
}

func (p *partition) endsIn(part, arc int32) (ends int64) {
	for _, v := range [2]int32{p.arcs.Tail[arc], p.arcs.Head[arc]} {
		if p.partOf[v] == part {
			ends++
		}
	}
	return ends
}

func (p *partition) crosses(arc int32) bool {
	return p.partOf[p.arcs.Tail[arc]] != p.partOf[p.arcs.Head[arc]]
}

// isLoose says that few of the columns lead from one part to another.
func (p *partition) isLoose(columns []int32) bool {
	count := 0
	for _, arc := range columns {
		if p.crosses(arc) {
			count++
		}
	}
	return float64(count) <= divisible.mostCrossing*float64(len(columns))
}
