package branchcut

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// Unlisted arcs all cost p and are too many to price one by one, but the bound must count each
// whose reduced cost p − (yA)[u, w] is negative. The load on an arc from u to w is bounded by
//
//	(yA)[u, w] ≤ α(u) + β(w),
//
// where α(u) is the load on an arc from u to a vertex outside every cut, and β(w) that on an arc
// from such a vertex to w. So only the pairs with α(u) + β(w) > p, the candidates, are priced.

const (
	// smallestBatch is the least number of unlisted arcs that are priced together.
	smallestBatch = 20_000
	// newArcsPerVertex keeps the arcs that enter in one round from forming a star.
	newArcsPerVertex = 2
)

// priceUnlisted adds the unlisted arcs to an evaluation, and lists some of those whose reduced
// cost is negative.
func (s *search) priceUnlisted(ctx context.Context, e *evaluation) {
	candidates := s.newCandidates(e.multipliers)
	for !candidates.exhausted() {
		batch := candidates.next(max(smallestBatch, 4*s.Vertices), s.isUnlisted)
		reduced := graph.Filled(batch.Len(), s.Unlisted.Cost<<e.shift)
		expand := NewExpander(s.Vertices, batch, graph.Sequence(0, batch.Len()))
		expand.addLoads(reduced, e.multipliers, -1)
		s.work += Work(100 * batch.Len())
		var entering []int32
		for arc, cost := range reduced {
			e.scaled = max(e.scaled+min(cost, 0), minusInfinity)
			if cost < -pricingTolerance(e.shift) {
				entering = append(entering, int32(arc))
			}
		}
		if len(entering) > 0 || ctx.Err() != nil {
			// Soundness rests on this: an unpriced candidate may lower the bound by any amount.
			if !candidates.exhausted() {
				e.scaled = minusInfinity
			}
			sortByReducedCost(entering, reduced)
			s.list(e, batch, entering, reduced)
			return
		}
	}
}

// addLoads adds sign·(yA)[a] to sums[a], for each arc a of the expander.
func (e *Expander) addLoads(sums []int64, y multipliers, sign int64) {
	known := map[*row]*sparse{}
	for i, r := range y.rows {
		entries := e.derive(r, known)
		value := sign * y.values[i]
		for j, arc := range entries.arcs {
			sums[arc] += value * int64(entries.weight(j))
		}
	}
}

func (s *search) isUnlisted(tail, head int32) bool {
	_, listed := s.listed[[2]int32{tail, head}]
	return tail != head && !listed && s.Unlisted.Exists(tail, head)
}

// list makes arcs of the batch ordinary arcs.
func (s *search) list(e *evaluation, batch Arcs, entering []int32, reduced []int64) {
	first := s.Arcs.Len()
	outDegree := make([]int32, s.Vertices)
	inDegree := make([]int32, s.Vertices)
	for _, arc := range entering {
		tail, head := batch.Tail[arc], batch.Head[arc]
		if min(outDegree[tail], inDegree[head]) >= newArcsPerVertex {
			continue
		}
		outDegree[tail]++
		inDegree[head]++
		s.addArc(tail, head, s.Unlisted.Cost, reduced[arc])
		s.listed[[2]int32{tail, head}] = struct{}{}
	}
	e.reduced = s.reduced
	expand := NewExpander(s.Vertices, s.Arcs, graph.Sequence(first, s.Arcs.Len()))
	known := map[*row]*sparse{}
	for _, r := range slices.Concat(s.lp.rows, s.pending) {
		entries := expand.derive(r, known)
		for i, arc := range entries.arcs {
			r.push(arc, entries.weight(i))
		}
	}
	s.expander = nil
}

// candidates goes through the pairs with α(tail) + β(head) > p.
type candidates struct {
	tails, heads []int32
	// reach says how many of the heads, heaviest first, are heavy enough for each tail.
	reach []int
	turn  int
}

func (s *search) newCandidates(m multipliers) *candidates {
	leaving, entering := s.vertexLoads(m)
	c := &candidates{tails: slices.Clone(s.Unlisted.Tails), heads: slices.Clone(s.Unlisted.Heads)}
	slices.SortStableFunc(c.tails, func(a, b int32) int { return cmp.Compare(leaving[b], leaving[a]) })
	slices.SortStableFunc(c.heads, func(a, b int32) int { return cmp.Compare(entering[b], entering[a]) })
	for _, tail := range c.tails {
		room := s.Unlisted.Cost<<m.shift - leaving[tail]
		isLight := func(i int) bool { return entering[c.heads[i]] <= room }
		c.reach = append(c.reach, sort.Search(len(c.heads), isLight))
	}
	return c
}

func (c *candidates) exhausted() bool { return len(c.reach) == 0 || c.turn >= c.reach[0] }

// next gives each tail another head in each turn, so that the first arcs form a matching.
func (c *candidates) next(size int, wanted func(tail, head int32) bool) (batch Arcs) {
	seen := 0
	for seen < size && !c.exhausted() {
		for i := 0; i < len(c.tails) && c.turn < c.reach[i]; i++ {
			seen++
			if head := c.heads[(i+c.turn)%c.reach[i]]; wanted(c.tails[i], head) {
				batch.Add(c.tails[i], head, 0)
			}
		}
		c.turn++
	}
	return batch
}

// vertexLoads returns α and β.
func (s *search) vertexLoads(m multipliers) (leaving, entering []int64) {
	outside := int32(s.Vertices)
	if s.vertexArcs == nil {
		var arcs Arcs
		for v := range outside {
			arcs.Add(v, outside, 0)
		}
		for v := range outside {
			arcs.Add(outside, v, 0)
		}
		s.vertexArcs = NewExpander(s.Vertices+1, arcs, graph.Sequence(0, arcs.Len()))
		s.vertexArcs.ceilings = true
	}
	loads := make([]int64, 2*s.Vertices)
	s.vertexArcs.addLoads(loads, m, 1)
	return loads[:outside], loads[outside:]
}

// fitUnlisted shrinks multipliers until no unlisted arc has a negative reduced cost.
func (s *search) fitUnlisted(m multipliers) {
	leaving, entering := s.vertexLoads(m)
	price := s.Unlisted.Cost << m.shift
	load := slices.Max(leaving) + slices.Max(entering)
	if load > price {
		for i, value := range m.values {
			m.values[i] = int64(float64(value) * float64(price) / float64(load+1))
		}
	}
}
