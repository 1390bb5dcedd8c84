package verify

import "math"

// The directions of a search. A search that leaves a node by half h needs room on half h ^ direction.
const (
	forward  int32 = 0
	backward int32 = 1
)

// frontier is one of the two breadth-first searches that look for a path from its two ends.
type frontier struct {
	direction int32
	// seen is the number of the search that last reached each node, by the half via.
	seen []int
	via  []int32
	// queue[next:] is still to be scanned. The source and the sink have so many arcs
	// that they wait in hubs until nothing else is left.
	queue, hubs []int32
	next, work  int
}

// pathSearch is the state of the local searches in a network.
type pathSearch struct {
	frontiers [2]frontier
	searches  int
	// anchored, if it is not nil, tells of more nodes at which a path may start.
	anchored func(node int32) bool
	// exhausted is the frontier that has shown that there is no path. Its queue is one side of a cut.
	exhausted *frontier
	path      []int32
}

func newPathSearch(nodes int) *pathSearch {
	p := &pathSearch{}
	for d := range p.frontiers {
		p.frontiers[d] = frontier{direction: int32(d), seen: make([]int, nodes), via: make([]int32, nodes)}
	}
	return p
}

// lose closes an arc and sends its flow by other ways. If that fails, the caller must undo it.
func (n *network) lose(arc int32) (survived bool) {
	amount := int(n.flow(arc))
	n.set(arc, 0, 0)
	tail, head := n.ends(arc)
	return n.send([]int32{tail}, []int32{head}, amount) == amount
}

// survives tries the loss of an arc, and leaves the flow as it was.
func (n *network) survives(arc int32) bool {
	defer n.undo(len(n.journal))
	return n.lose(arc)
}

// slack returns by how much the cuts that have the starts on the source's side and the ends on the
// sink's exceed the flow, or k if that is less. It looks no further than the limit. If the slack is
// below that, the exhausted frontier has a cut that attains it.
func (n *network) slack(starts, ends []int32, limit int) int {
	defer n.undo(len(n.journal))
	return n.send(append(starts, n.source), append(ends, n.sink), limit)
}

// slackAt is slack for the cuts that have a served node on the sink's side, and the anchored nodes on
// the source's. If those are the nodes known to be in no cut of interest, nothing is missed, and the
// searches stay local however far away the spare vertices are. The exhausted frontier is the sink's side.
func (n *network) slackAt(node int32, limit int, anchored func(node int32) bool) int {
	n.anchored = anchored
	defer func() { n.anchored = nil }()
	return n.slack(nil, []int32{node}, limit)
}

// send moves up to the limit from the starts to the ends, and returns how much it has moved.
func (n *network) send(starts, ends []int32, limit int) (sent int) {
	for sent < limit {
		meeting := n.meet(starts, ends)
		if meeting == none {
			break
		}
		path := n.pathThrough(meeting)
		amount := n.bottleneck(path, limit-sent)
		for _, half := range path {
			change := amount
			if half&1 == backward {
				change = -amount
			}
			arc := half / 2
			n.set(arc, n.room[2*arc]-change, n.flow(arc)+change)
		}
		sent += int(amount)
	}
	return sent
}

// meet returns a node on a path from a start to an end, or none. The frontier that has
// done less goes on, so a failure costs about as much as the smaller side of its cut.
func (n *network) meet(starts, ends []int32) int32 {
	n.searches++
	n.meter.work += 16
	seeds := [2][]int32{starts, ends}
	for d := range n.frontiers {
		f := &n.frontiers[d]
		f.queue, f.hubs = f.queue[:0], f.hubs[:0]
		f.next, f.work = 0, 0
		for _, node := range seeds[d] {
			n.mark(f, node, none)
		}
	}
	for d := range n.frontiers {
		for _, node := range seeds[d] {
			if meeting := n.cross(&n.frontiers[d], n.out.of(node)[0]); meeting != none {
				return meeting
			}
		}
	}
	for {
		f := &n.frontiers[backward]
		// The forward search does not start at the anchors, so it would prove nothing by failing.
		if ahead := &n.frontiers[forward]; n.anchored == nil && n.workAfterScan(ahead) < n.workAfterScan(f) {
			f = ahead
		}
		if f.next == len(f.queue) {
			if len(f.hubs) == 0 {
				n.exhausted = f
				return none
			}
			f.queue = append(f.queue, f.hubs[len(f.hubs)-1])
			f.hubs = f.hubs[:len(f.hubs)-1]
		}
		if meeting := n.scan(f); meeting != none {
			return meeting
		}
	}
}

// workAfterScan is what a frontier will have done after its next node. It is least if there is none.
func (n *network) workAfterScan(f *frontier) int {
	switch {
	case f.next < len(f.queue):
		return f.work + len(n.out.of(f.queue[f.next]))
	case len(f.hubs) > 0:
		return f.work + len(n.out.of(f.hubs[len(f.hubs)-1]))
	default:
		return math.MinInt
	}
}

// scan leaves the next node of the queue by each of its halves, until the frontiers meet.
func (n *network) scan(f *frontier) (meeting int32) {
	halves := n.out.of(f.queue[f.next])
	f.next++
	f.work += len(halves)
	for i, half := range halves {
		if n.room[half^f.direction] == 0 {
			continue
		}
		if meeting := n.cross(f, half); meeting != none {
			n.meter.work += i
			return meeting
		}
	}
	n.meter.work += len(halves)
	return none
}

// cross follows a half if it can, and then the own arc of each node that it comes to,
// so that a vertex with room to spare ends a search as soon as it is seen.
func (n *network) cross(f *frontier, half int32) (meeting int32) {
	for n.room[half^f.direction] > 0 && !n.reached(f, n.head[half]) {
		node := n.head[half]
		n.mark(f, node, half)
		if n.reached(&n.frontiers[1-f.direction], node) || n.anchored != nil && n.anchored(node) {
			return node
		}
		half = n.out.of(node)[0]
	}
	return none
}

func (n *network) reached(f *frontier, node int32) bool { return f.seen[node] == n.searches }

func (n *network) mark(f *frontier, node, via int32) {
	f.seen[node] = n.searches
	f.via[node] = via
	n.meter.work += 2
	switch {
	case node < n.source:
		f.queue = append(f.queue, node)
	case node == n.sink && f.direction == backward && n.whole:
		// No arc into the sink has room.
	default:
		f.hubs = append(f.hubs, node)
	}
}

// pathThrough returns, in no order, the halves by which the frontiers have come to a node.
func (n *network) pathThrough(meeting int32) []int32 {
	n.path = n.path[:0]
	for d := range n.frontiers {
		f := &n.frontiers[d]
		for at := meeting; n.reached(f, at) && f.via[at] != none; at = n.head[f.via[at]^1] {
			n.path = append(n.path, f.via[at]^f.direction)
		}
	}
	return n.path
}
