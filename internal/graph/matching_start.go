package graph

import (
	"context"
	"runtime"

	"github.com/rmaopt/rmaopt/model"
)

// On a large graph nearly every step waits for memory. Handling vertices in
// batches lets those waits overlap.
const (
	batchSize = 128
	// verticesPerGuess sets the batch of guesses, which must stay a tiny share of the graph.
	verticesPerGuess = 1 << 15
)

// tally describes the unmatched neighbours of a vertex: their number, and the exclusive or
// of them all. When one is left, xor names it. A matched vertex has no positive degree.
type tally struct {
	degree, xor int32
}

// peeling is one side of the graph during Karp and Sipser's rule.
type peeling struct {
	neighbours Adjacency
	tallies    []tally
	// leaving are the newly matched vertices whose neighbours have not been told.
	leaving []int32
	// pendant queues the vertices whose degree has fallen to 1.
	pendant []int32
}

func newPeeling(neighbours Adjacency) *peeling {
	p := &peeling{
		neighbours: neighbours,
		tallies:    make([]tally, neighbours.Len()),
		pendant:    make([]int32, 0, neighbours.Len()),
	}
	for v := range int32(neighbours.Len()) {
		t := tally{degree: int32(neighbours.Degree(v))}
		for _, w := range neighbours.Of(v) {
			t.xor ^= w
		}
		p.tallies[v] = t
		if t.degree == 1 {
			p.pendant = append(p.pendant, v)
		}
	}
	return p
}

// remove takes a matched vertex out.
func (p *peeling) remove(v int32) {
	if p.tallies[v].degree > 1 {
		p.leaving = append(p.leaving, v)
	}
	p.tallies[v].degree = 0
}

// tell updates the other side's tallies for the vertices that have left.
func (p *peeling) tell(other *peeling) {
	prefetch(p.neighbours, p.leaving)
	for _, gone := range p.leaving {
		for _, v := range p.neighbours.Of(gone) {
			t := &other.tallies[v]
			t.xor ^= gone
			t.degree--
			if t.degree == 1 {
				other.pendant = append(other.pendant, v)
			}
		}
	}
	p.leaving = p.leaving[:0]
}

// prefetch reads the start of each vertex's list, to bring it into the cache.
func prefetch(a Adjacency, vertices []int32) {
	var sum int32
	for _, v := range vertices {
		sum += a.Items[min(int(a.Start[v]), len(a.Items)-1)]
	}
	runtime.KeepAlive(sum) // or the compiler would drop the reads
}

// matchPendants matches a batch of the vertices that have one choice left.
func (p *peeling) matchPendants(other *peeling, match func(v, neighbour int32)) {
	batch := p.pendant[:min(len(p.pendant), batchSize)]
	p.pendant = p.pendant[len(batch):]
	for _, v := range batch {
		if t := p.tallies[v]; t.degree == 1 && other.tallies[t.xor].degree > 0 {
			match(v, t.xor)
		}
	}
}

// scarcest returns the unmatched one of the vertices that has the fewest choices.
func (p *peeling) scarcest(vertices []int32) int32 {
	best := model.None
	for _, v := range vertices {
		degree := p.tallies[v].degree
		if degree > 0 && (best == model.None || degree < p.tallies[best].degree) {
			best = v
		}
	}
	return best
}

// karpSipser finds a maximal matching. It matches a vertex with one choice
// while there is one, which is never a mistake, and guesses otherwise. So what it
// matches before the first guess is settled. It takes linear time.
func (m *matcher) karpSipser(ctx context.Context) {
	left, right := newPeeling(m.ofLeft), newPeeling(m.ofRight)
	m.settled = make([]int32, 0, min(len(m.RightOf), len(m.LeftOf)))
	// unseen is the first left vertex that no guess has passed.
	unseen := int32(0)
	lefts := int32(m.ofLeft.Len())
	match := func(u, w int32) {
		m.match(u, w)
		m.Size++
		left.remove(u)
		right.remove(w)
		if unseen == 0 {
			m.settled = append(m.settled, w)
		}
	}
	for unseen < lefts && m.Size < int(lefts) && ctx.Err() == nil {
		if len(left.pendant)+len(right.pendant) > 0 {
			left.matchPendants(right, match)
			right.matchPendants(left, func(w, u int32) { match(u, w) })
		} else {
			enough := m.Size + int(lefts)/verticesPerGuess
			for m.Size <= enough && unseen < lefts {
				u := unseen
				unseen++
				if left.tallies[u].degree <= 0 {
					continue
				}
				if w := right.scarcest(m.ofLeft.Of(u)); w != model.None {
					match(u, w)
				}
			}
		}
		left.tell(right)
		right.tell(left)
	}
}
