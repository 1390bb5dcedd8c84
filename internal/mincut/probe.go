package mincut

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// To probe a terminal pair is to send up to a given amount between its ends, along augmenting paths that
// are searched from both. If a search runs out of vertices first, those that it has seen are a
// side of a minimum cut. The work thus follows the smaller side, and not the size of the network.

// cut is a side with the slots that cross it, whose sum is its capacity.
type cut struct {
	Side
	slots    []int32
	capacity int64
	// pairs are the terminal pairs that a cut with no set yet was found for.
	pairs []model.Pair
}

type probeResult struct {
	cuts    []cut
	decided bool
}

// prober tests one terminal pair after another.
type prober struct {
	*Network
	// room is the residual capacity under the flow that has been sent. The trail lists the
	// changes to it, so that the latest can be undone.
	room  []int64
	trail []change
	path  []int32
	ends  [2]frontier
	work  int
}

// change has the room that a slot and its twin had before.
type change struct {
	slot       int32
	room, back int64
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
	// imbalance is how much more work the larger side of a cut may take than finding the
	// smaller one did.
	imbalance = 2
)

func newProber(n *Network) *prober {
	p := &prober{Network: n, room: slices.Clone(n.residual)}
	for i := range p.ends {
		p.ends[i] = frontier{
			backward: i == 1,
			seen:     graph.NewMarks(n.Vertices()),
			via:      make([]int32, n.Vertices()),
		}
	}
	return p
}

func (f *frontier) restart(root int32) {
	f.queue = append(f.queue[:0], root)
	f.done = 0
	f.work = 0
	f.seen.Reset(f.queue)
	f.via[root] = nowhere
}

func (f *frontier) exhausted() bool { return f.done == len(f.queue) }

// probe returns the cuts below an amount between the ends of a pair. It gives up after so much work.
func (p *prober) probe(pair model.Pair, amount int64, workLimit int) probeResult {
	defer p.undo(len(p.trail))
	missing := p.route(pair, amount, workLimit)
	if missing == 0 {
		return probeResult{decided: true}
	}
	if !p.ends[0].exhausted() && !p.ends[1].exhausted() {
		return probeResult{}
	}
	return probeResult{cuts: p.blockingCuts(), decided: true}
}

// route sends up to an amount between the ends of a pair, and returns what it could not send.
func (p *prober) route(pair model.Pair, amount int64, workLimit int) (missing int64) {
	workLimit += p.work
	for amount > 0 {
		meeting := p.meet(pair.Source, pair.Target, workLimit)
		if meeting == nowhere {
			break
		}
		amount -= p.augment(meeting, amount)
	}
	return amount
}

// blockingCuts returns what stopped the last route: the smaller side of a minimum cut, and the
// other one if it is not much larger.
func (p *prober) blockingCuts() (cuts []cut) {
	limit := imbalance * (p.ends[0].work + p.ends[1].work)
	for i := range p.ends {
		f := &p.ends[i]
		for !f.exhausted() && f.work < limit {
			p.grow(f, &p.ends[1-i])
		}
		if f.exhausted() {
			cuts = append(cuts, p.cutAround(f))
		}
	}
	return cuts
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
				c.slots = append(c.slots, slot)
				c.capacity += p.residual[slot]
			}
		}
	}
	return c
}

// findSet gives a cut its set: all that one end of a terminal pair reaches without the cut's
// slots. The set stays nil if that includes the other end, for each of its pairs.
func (p *prober) findSet(c *cut) {
	defer p.undo(len(p.trail))
	for _, slot := range c.slots {
		p.remember(slot)
		p.room[slot] = 0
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
			return
		}
	}
}

// meet returns a vertex on a path with room, or nowhere.
func (p *prober) meet(source, target int32, workLimit int) int32 {
	from, to := &p.ends[0], &p.ends[1]
	from.restart(source)
	to.restart(target)
	for !from.exhausted() && !to.exhausted() && p.work < workLimit {
		f, other := from, to
		if p.workAfterNext(to) < p.workAfterNext(from) {
			f, other = to, from
		}
		meeting := p.grow(f, other)
		if meeting != nowhere {
			return meeting
		}
	}
	return nowhere
}

// workAfterNext is about the work of a search once it has scanned one more vertex.
func (p *prober) workAfterNext(f *frontier) int { return f.work + p.heads.Degree(f.queue[f.done]) }

// grow scans one vertex, and stops at the first neighbour that the other search has seen.
func (p *prober) grow(f, other *frontier) (meeting int32) {
	v := f.queue[f.done]
	f.done++
	first, end := p.heads.Start[v], p.heads.Start[v+1]
	f.work += int(end-first) + 1
	p.work += int(end-first) + 1
	for i, w := range p.heads.Items[first:end] {
		slot := first + int32(i)
		if f.backward {
			slot = p.twin[slot]
		}
		if p.room[slot] <= 0 || !f.seen.Add(w) {
			continue
		}
		f.via[w] = slot
		f.queue = append(f.queue, w)
		if other.seen.Has(w) {
			return w
		}
	}
	return nowhere
}

// augment sends up to amount along the path through the meeting vertex, and returns what it sent.
func (p *prober) augment(meeting int32, amount int64) int64 {
	p.path = p.path[:0]
	for slot := p.ends[0].via[meeting]; slot != nowhere; slot = p.ends[0].via[p.tail(slot)] {
		p.path = append(p.path, slot)
	}
	for slot := p.ends[1].via[meeting]; slot != nowhere; slot = p.ends[1].via[p.heads.Items[slot]] {
		p.path = append(p.path, slot)
	}
	for _, slot := range p.path {
		amount = min(amount, p.room[slot])
	}
	for _, slot := range p.path {
		p.remember(slot)
		p.send(p.room, slot, amount)
	}
	return amount
}

// remember comes before each change to the room of a slot or its twin.
func (p *prober) remember(slot int32) {
	p.trail = append(p.trail, change{slot: slot, room: p.room[slot], back: p.room[p.twin[slot]]})
}

// undo takes back the changes until the trail has the given length.
func (p *prober) undo(length int) {
	for _, c := range slices.Backward(p.trail[length:]) {
		p.room[c.slot] = c.room
		p.room[p.twin[c.slot]] = c.back
	}
	p.trail = p.trail[:length]
}
