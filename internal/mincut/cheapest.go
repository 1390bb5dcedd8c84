package mincut

import (
	"context"
	"math"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// The cheapest flow is found by successive shortest paths. Each vertex has a potential π ≥ 0, the
// price of getting one more unit there, and each slot with room keeps
//
//	cost + π(tail) − π(head) ≥ 0.
//
// So Dijkstra's algorithm applies. It runs backward from where flow is wanted and stops at the
// source, so its work follows the distance to the nearest spare capacity. The sets {v : π(v) ≥ θ}
// are the cuts that prove the flow cheapest.

// CheapFlow sends flow from a source at the least cost. The flow stays in the network.
type CheapFlow struct {
	*Network
	source int32
	// cost is that of a unit in each slot.
	cost []float64

	// Potential is π.
	Potential []float64
	// Work counts the arcs scanned.
	Work int

	seen     graph.Marks
	distance []float64
	via      []int32
	settled  []int32
	queue    graph.Heap[float64]
}

// NewCheapFlow is for a network with no flow yet, and a cost of at least 0 for each link.
func (n *Network) NewCheapFlow(source int32, costs []float64) *CheapFlow {
	f := &CheapFlow{
		Network: n, source: source, cost: make([]float64, len(n.twin)),
		Potential: make([]float64, n.Vertices()), seen: graph.NewMarks(n.Vertices()),
		distance: make([]float64, n.Vertices()), via: make([]int32, n.Vertices()),
	}
	for link, slot := range n.slotOf {
		f.cost[slot] = costs[link]
		f.cost[n.twin[slot]] = -costs[link]
	}
	return f
}

// Send brings an amount to a vertex, or as much as it can before Work passes the limit.
func (f *CheapFlow) Send(ctx context.Context, target int32, amount int64, workLimit int) {
	for amount > 0 && f.Work < workLimit && ctx.Err() == nil {
		length := f.searchBack(target)
		if math.IsInf(length, 1) {
			return
		}
		for _, v := range f.settled {
			f.Potential[v] += length - f.distance[v]
		}
		step := amount
		for v := f.source; v != target; v = f.heads.Items[f.via[v]] {
			step = min(step, f.residual[f.via[v]])
		}
		for v := f.source; v != target; v = f.heads.Items[f.via[v]] {
			f.send(f.residual, f.via[v], step)
		}
		amount -= step
	}
}

// searchBack returns the reduced length of a shortest path from the source to the target, or +Inf.
// It leaves in via the first slot of the path from each vertex.
func (f *CheapFlow) searchBack(target int32) float64 {
	f.seen.Reset([]int32{target})
	f.distance[target] = 0
	f.distance[f.source] = math.Inf(1)
	f.settled = f.settled[:0]
	f.queue.Clear()
	f.queue.Push(0, target)
	for f.queue.Len() > 0 {
		distance, v := f.queue.Pop()
		if distance >= f.distance[f.source] {
			break
		}
		if distance == f.distance[v] {
			f.settled = append(f.settled, v)
			f.scanBack(v)
		}
	}
	return f.distance[f.source]
}

func (f *CheapFlow) scanBack(v int32) {
	f.Work += f.heads.Degree(v) + 1
	for at := f.heads.Start[v]; at < f.heads.Start[v+1]; at++ {
		tail, slot := f.heads.Items[at], f.twin[at]
		if f.residual[slot] <= 0 {
			continue
		}
		// Rounding may leave a reduced cost just below 0.
		distance := f.distance[v] + max(0, f.cost[slot]+f.Potential[tail]-f.Potential[v])
		if isNew := f.seen.Add(tail); isNew || distance < f.distance[tail] {
			f.distance[tail] = distance
			f.via[tail] = slot
			f.queue.Push(distance, tail)
		}
	}
}
