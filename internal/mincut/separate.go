package mincut

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/parallel"
	"github.com/rmaopt/rmaopt/model"
)

// Separation has two passes. The first gives each terminal pair a little work in the full network,
// which finds the small cuts. If that finds few, the second decides the open pairs exactly in a
// shrunk network (shrink.go). A closure is a cut of capacity 0, which no arc with room crosses.

const (
	// slack is how much flow a pair may lack and still count as joined.
	slack = One / 500
	// nearby or nextDoor is the work that a pair gets in the full network, for each unit.
	nearby   = 300
	nextDoor = 30
	// pairsPerLane is the number of pairs for which a second thread pays.
	pairsPerLane = 50
	// closureEffort limits the searches for pairs with no path, in passes over the network.
	closureEffort = 50
	// closureOverlap is how many smaller closures may hold the average vertex of one that is kept.
	closureOverlap = 2

	endless = math.MaxInt / 2
)

// Side is a set of vertices with little capacity leaving it, or entering it.
type Side struct {
	Set      []int32
	Entering bool
}

// Fingerprint is the same for equal sides, whatever the order of their vertices.
func (s Side) Fingerprint() uint64 {
	sum := uint64(0)
	if s.Entering {
		sum = 1
	}
	for _, v := range s.Set {
		sum += graph.Scramble(v)
	}
	return sum
}

// Connectivity asks that so many whole units can flow between the ends of each terminal pair.
type Connectivity struct {
	Pairs []model.Pair
	Units int
	// Useful is nil, or says whether a side is of any use. The others are passed over.
	Useful func(Side) bool
	// Effort, if positive, limits the work on large cuts. Some of those may then be missed.
	Effort int
	// TwoThreads does not change the result.
	TwoThreads bool
}

// FractionalEffort is the effort for a fractional point with so many links. Missing a cut there only
// costs strength, and deciding every pair on a long cycle takes quadratic time.
func FractionalEffort(links int) int { return 500_000 + 300*links }

// separation is one search for cuts.
type separation struct {
	*Network
	Connectivity
	found []cut
	work  int
}

// enough is the flow at which a pair counts as joined.
func (c *Connectivity) enough() int64 { return int64(c.Units)*One - slack }

// Separate returns cuts that are too small between the terminal pairs. If all sides are useful and
// the effort has no limit, it returns none only if there are none or the context ended. Small cuts make
// sparse rows, so it looks for large ones only if it has found few. Work counts the arcs scanned.
func (n *Network) Separate(ctx context.Context, wanted Connectivity) (sides []Side, work int) {
	s := &separation{Network: n, Connectivity: wanted}
	var open []model.Pair
	results := s.probeAll(ctx, n, s.Pairs, s.firstPassWork(ctx), endless)
	for i, result := range results {
		s.keepUseful(result.cuts)
		if !result.decided {
			open = append(open, s.Pairs[i])
		}
	}
	p := newProber(n)
	if len(open) > 0 && len(s.found) <= len(open)/2 {
		k, apart := n.shrink(open, s.enough())
		s.work += 20 * len(n.twin)
		s.probeKernel(ctx, k)
		for _, pair := range apart {
			if p.work > closureEffort*len(n.twin) {
				break
			}
			s.keepUseful(p.probe(pair, s.enough(), endless).cuts)
		}
	}
	sides = s.selectCuts(ctx, p)
	return sides, s.work + p.work
}

// firstPassWork is what each pair gets in the full network. It is less if a sample of the pairs shows
// that nearly all of it would be spent on those that stay open.
func (s *separation) firstPassWork(ctx context.Context) int {
	const fewestPairs, stride, openForEachCut = 1000, 16, 20
	if len(s.Pairs) <= fewestPairs {
		return nearby * s.Units
	}
	var sample []model.Pair
	for i := 0; i < len(s.Pairs); i += stride {
		sample = append(sample, s.Pairs[i])
	}
	var parted, open int
	for _, result := range s.probeAll(ctx, s.Network, sample, nearby*s.Units, endless) {
		if len(result.cuts) > 0 {
			parted++
		}
		if !result.decided {
			open++
		}
	}
	if open > openForEachCut*parted {
		return nextDoor * s.Units
	}
	return nearby * s.Units
}

func (s *separation) isUseful(c cut) bool { return s.Useful == nil || s.Useful(c.Side) }

func (s *separation) keepUseful(cuts []cut) {
	for _, c := range cuts {
		if s.isUseful(c) {
			s.found = append(s.found, c)
		}
	}
}

// probeAll tests each pair by itself, in two lanes, so the threads do not change the results. If the
// work for all is limited, it goes through them in an order that differs from network to network.
func (s *separation) probeAll(
	ctx context.Context, n *Network, pairs []model.Pair, workForEach, workForAll int,
) []probeResult {
	results := make([]probeResult, len(pairs))
	order := graph.Sequence(0, len(pairs))
	if workForAll != endless {
		rng := rand.New(rand.NewPCG(uint64(len(n.twin)), uint64(len(pairs))))
		rng.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
	}
	work := []int{0} // of each lane
	if len(pairs) >= 2*pairsPerLane {
		work = []int{0, 0}
	}
	parallel.Each(s.TwoThreads, len(work), func(lane int) {
		p := newProber(n)
		share := workForAll / len(work)
		for at := lane; at < len(pairs) && p.work < share && ctx.Err() == nil; at += len(work) {
			results[order[at]] = p.probe(pairs[order[at]], s.enough(), workForEach)
		}
		work[lane] = p.work
	})
	for _, scanned := range work {
		s.work += scanned
	}
	return results
}

// probeKernel finds cuts that have no set yet, only the slots that cross.
func (s *separation) probeKernel(ctx context.Context, k *kernel) {
	var pairs []model.Pair
	var originals [][]model.Pair
	for i, pair := range k.pairs {
		if i == 0 || pair.ends != k.pairs[i-1].ends {
			pairs = append(pairs, model.Pair{Source: pair.ends[0], Target: pair.ends[1]})
			originals = append(originals, nil)
		}
		originals[len(pairs)-1] = append(originals[len(pairs)-1], pair.original)
	}
	n, fullSlot := k.network(s.Network)
	results := s.probeAll(ctx, n, pairs, endless, cmp.Or(s.Effort, endless))
	for i, result := range results {
		for _, c := range result.cuts {
			for j, slot := range c.slots {
				c.slots[j] = fullSlot[slot]
			}
			c.Set = nil
			c.pairs = originals[i]
			s.found = append(s.found, c)
		}
	}
}

// selectCuts keeps the strongest cuts, and of the rest those that are not much like them.
func (s *separation) selectCuts(ctx context.Context, p *prober) (sides []Side) {
	wanted := int64(s.Units) * One
	weakness := func(c cut) float64 { return float64(len(c.slots)+1) / float64(wanted-c.capacity) }
	slices.SortStableFunc(s.found, func(a, b cut) int {
		return cmp.Or(cmp.Compare(weakness(a), weakness(b)), cmp.Compare(len(a.Set), len(b.Set)))
	})
	// These count the kept cuts that cross each slot, and the kept closures that hold each vertex.
	crossed := make([]int32, len(s.twin))
	left := make([]int32, s.Vertices())
	entered := make([]int32, s.Vertices())
	for _, c := range s.found {
		isClosure := len(c.slots) == 0
		if ctx.Err() != nil || (!isClosure && sum(crossed, c.slots) >= len(c.slots)) {
			continue
		}
		if c.Set == nil {
			p.findSet(&c)
			if c.Set == nil || !s.isUseful(c) {
				continue
			}
		}
		uses, items := crossed, c.slots
		if isClosure {
			uses, items = left, c.Set
			if c.Entering {
				uses = entered
			}
			if sum(uses, items) > closureOverlap*len(items) {
				continue
			}
		}
		for _, item := range items {
			uses[item]++
		}
		sides = append(sides, c.Side)
	}
	return sides
}

func sum(counts, items []int32) (total int) {
	for _, item := range items {
		total += int(counts[item])
	}
	return total
}
