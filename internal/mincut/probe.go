package mincut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// cut is a side with the slots that cross it, whose sum is its capacity.
type cut struct {
	Side
	slots    []int32
	capacity int32
	// pairs are those that a cut with no set yet was found for.
	pairs []model.Pair
}

type probeResult struct {
	cuts    []cut
	decided bool
}

// prober tests one pair after another. It searches from both ends, so its work
// follows the smaller side of a cut and not the size of the network.
type prober struct {
	*Network
	left    []int32
	touched []int32
	ends    [2]frontier
	work    int
}

// frontier is a breadth-first search from the source, or backward from the target.
type frontier struct {
	backward bool
	seen     graph.Marks
	via      []int32
	queue    []int32
	done     int
	work     int
}

const (
	nowhere = -1
	// imbalance is how much more work the larger side of a cut may take than finding the smaller one did.
	imbalance = 2
)

func newProber(n *Network) *prober {
	p := &prober{Network: n, left: slices.Clone(n.residual)}
	for i := range p.ends {
		p.ends[i] = frontier{backward: i == 1, seen: graph.NewMarks(n.heads.Len()), via: make([]int32, n.heads.Len())}
	}
	return p
}

func (f *frontier) restart(root int32) {
	f.queue, f.done, f.work = append(f.queue[:0], root), 0, 0
	f.seen.Reset(f.queue)
	f.via[root] = nowhere
}

func (f *frontier) exhausted() bool { return f.done == len(f.queue) }

// probe returns the cuts below one unit between the ends of a pair: the smaller
// side, and the other one if it is not much larger. It gives up after so much work.
func (p *prober) probe(pair model.Pair, patience int) probeResult {
	defer p.undo()
	patience += p.work
	need := int32(enough)
	for need > 0 {
		meeting := p.meet(pair.Source, pair.Target, patience)
		if meeting == nowhere {
			break
		}
		need -= p.augment(meeting, need)
	}
	if need <= 0 || !p.ends[0].exhausted() && !p.ends[1].exhausted() {
		return probeResult{decided: need <= 0}
	}
	result, limit := probeResult{decided: true}, imbalance*(p.ends[0].work+p.ends[1].work)
	for i := range p.ends {
		f := &p.ends[i]
		for !f.exhausted() && f.work < limit {
			p.grow(f, &p.ends[1-i])
		}
		if f.exhausted() {
			result.cuts = append(result.cuts, p.cutAround(f))
		}
	}
	return result
}

func (p *prober) cutAround(f *frontier) cut {
	c := cut{Side: Side{Set: slices.Clone(f.queue), Entering: f.backward}}
	for _, v := range f.queue {
		for at := p.heads.Start[v]; at < p.heads.Start[v+1]; at++ {
			slot := at
			if f.backward {
				slot = p.twin[at]
			}
			if p.residual[slot] > 0 && !f.seen.Has(p.heads.Items[at]) {
				c.slots, c.capacity = append(c.slots, slot), c.capacity+p.residual[slot]
			}
		}
	}
	return c
}

// expand gives a cut its set: all that one end of a pair reaches without the
// cut's slots. It reports false if that is the other end for each of its pairs.
func (p *prober) expand(c *cut) bool {
	defer p.undo()
	for _, slot := range c.slots {
		p.left[slot], p.touched = 0, append(p.touched, slot)
	}
	for _, pair := range c.pairs {
		f, other := &p.ends[0], &p.ends[1]
		f.restart(pair.Source)
		other.restart(pair.Target)
		if c.Entering {
			f, other = other, f
		}
		meeting := int32(nowhere)
		for meeting == nowhere && !f.exhausted() {
			meeting = p.grow(f, other)
		}
		if meeting == nowhere {
			c.Set = slices.Clone(f.queue)
			return true
		}
	}
	return false
}

// meet returns a vertex on a path with room, or nowhere.
func (p *prober) meet(source, target int32, patience int) int32 {
	from, to := &p.ends[0], &p.ends[1]
	from.restart(source)
	to.restart(target)
	for !from.exhausted() && !to.exhausted() && p.work < patience {
		f, other := from, to
		if to.work+p.heads.Degree(to.queue[to.done]) < from.work+p.heads.Degree(from.queue[from.done]) {
			f, other = to, from
		}
		if meeting := p.grow(f, other); meeting != nowhere {
			return meeting
		}
	}
	return nowhere
}

// grow scans one vertex, and stops at the first neighbour that the other search has seen.
func (p *prober) grow(f, other *frontier) (meeting int32) {
	v := f.queue[f.done]
	f.done++
	f.work += p.heads.Degree(v) + 1
	p.work += p.heads.Degree(v) + 1
	for at := p.heads.Start[v]; at < p.heads.Start[v+1]; at++ {
		w, slot := p.heads.Items[at], at
		if f.backward {
			slot = p.twin[at]
		}
		if p.left[slot] > 0 && f.seen.Add(w) {
			f.via[w], f.queue = slot, append(f.queue, w)
			if other.seen.Has(w) {
				return w
			}
		}
	}
	return nowhere
}

func (p *prober) augment(meeting, amount int32) int32 {
	first := len(p.touched)
	for slot := p.ends[0].via[meeting]; slot != nowhere; slot = p.ends[0].via[p.tail(slot)] {
		p.touched = append(p.touched, slot)
	}
	for slot := p.ends[1].via[meeting]; slot != nowhere; slot = p.ends[1].via[p.heads.Items[slot]] {
		p.touched = append(p.touched, slot)
	}
	for _, slot := range p.touched[first:] {
		amount = min(amount, p.left[slot])
	}
	for _, slot := range p.touched[first:] {
		p.send(p.left, slot, amount)
	}
	return amount
}

func (p *prober) undo() {
	for _, slot := range p.touched {
		p.left[slot], p.left[p.twin[slot]] = p.residual[slot], p.residual[p.twin[slot]]
	}
	p.touched = p.touched[:0]
}
