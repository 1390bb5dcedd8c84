package verify

import (
	"math"
	"slices"
)

// fillUp makes the flow a largest one, and puts what it has beyond k on the return arc.
func (n *network) fillUp() error {
	if err := n.fill(math.MaxInt); err != nil {
		return err
	}
	surplus := int32(max(0, n.largest-n.k))
	n.room[2*n.returnArc], n.room[2*n.returnArc+1] = math.MaxInt32-surplus, surplus
	return nil
}

// fillWithout is fill with some arcs, which have no flow, closed for the while.
func (n *network) fillWithout(arcs []int32, size int) error {
	defer n.undo(len(n.journal))
	for _, arc := range arcs {
		n.set(arc, 0, 0)
	}
	return n.fill(size)
}

// fill raises the flow to the given size, or as far as it goes, by Dinic's algorithm.
// It closes the return arc, and keeps no journal.
func (n *network) fill(size int) error {
	n.room[2*n.returnArc], n.room[2*n.returnArc+1] = 0, 0
	n.largest = 0
	for _, half := range n.out.of(n.source) {
		n.largest += int(n.flow(half / 2))
	}
	for n.largest < size {
		if err := n.meter.err(); err != nil {
			return err
		}
		gain := n.blockingFlow(n.levels(), size-n.largest)
		if gain == 0 {
			break
		}
		n.largest += gain
	}
	n.whole = n.largest == n.k && n.k == n.total[n.served()]
	return nil
}

// levels numbers the layers of a breadth-first search from the source, from 1. The sink has none.
func (n *network) levels() []int32 {
	level := make([]int32, n.out.len())
	level[n.source] = 1
	queue := append(make([]int32, 0, len(level)), n.source)
	for i := 0; i < len(queue); i++ {
		halves := n.out.of(queue[i])
		n.meter.work += 2 * len(halves)
		for _, half := range halves {
			if next := n.head[half]; n.room[half] > 0 && level[next] == 0 && next != n.sink {
				level[next] = level[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	return level
}

// blockingFlow sends up to the limit along paths that climb the levels, and end at the sink from any of them.
func (n *network) blockingFlow(level []int32, limit int) (sent int) {
	next := slices.Clone(n.out.start)
	var path []int32
	for at := n.source; sent < limit; {
		switch {
		case at == n.sink:
			amount := n.bottleneck(path, limit-sent)
			for _, half := range path {
				n.room[half] -= amount
				n.room[half^1] += amount
			}
			sent += int(amount)
			path = path[:0]
			at = n.source
		case next[at] < n.out.start[at+1]:
			half := n.out.heads[next[at]]
			if to := n.head[half]; n.room[half] > 0 && (to == n.sink || level[to] == level[at]+1) {
				path = append(path, half)
				at = to
			} else {
				next[at]++
			}
		case at == n.source:
			return sent
		default:
			at = n.head[path[len(path)-1]^1]
			path = path[:len(path)-1]
			next[at]++
		}
	}
	return sent
}

// bottleneck returns how much of the limit a path, which is not empty, can carry.
func (n *network) bottleneck(path []int32, limit int) int32 {
	for _, half := range path {
		limit = min(limit, int(n.room[half]))
	}
	return int32(limit)
}
