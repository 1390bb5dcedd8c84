package mincut

import (
	"context"
	"slices"
)

// Dinic's algorithm numbers the vertices by their distance from the source, and saturates the paths
// whose level rises by 1 at each step. Each such phase makes the distance to the target longer.

// Saturate sends up to limit from source to target by Dinic's algorithm, and
// returns the amount. The flow stays in the network.
func (n *Network) Saturate(ctx context.Context, source, target int32, limit int64) (sent int64) {
	level := make([]int32, n.heads.Len())
	for sent < limit && ctx.Err() == nil {
		n.layer(source, target, level)
		if level[target] == 0 {
			break
		}
		sent += n.block(source, target, level, limit-sent)
	}
	return sent
}

// layer gives each vertex 1 plus its distance, as far as the target. The rest get 0.
func (n *Network) layer(source, target int32, level []int32) {
	clear(level)
	level[source] = 1
	queue := []int32{source}
	for len(queue) > 0 && level[target] == 0 {
		v := queue[0]
		queue = queue[1:]
		for slot := n.heads.Start[v]; slot < n.heads.Start[v+1]; slot++ {
			w := n.heads.Items[slot]
			if n.residual[slot] > 0 && level[w] == 0 {
				level[w] = level[v] + 1
				queue = append(queue, w)
			}
		}
	}
}

// block saturates all shortest paths.
func (n *Network) block(source, target int32, level []int32, limit int64) (sent int64) {
	// next has the first slot of each vertex that may still lead to the target.
	next := slices.Clone(n.heads.Start)
	var path []int32
	v := source
	for sent < limit {
		slot := next[v]
		switch {
		case v == target:
			amount := limit - sent
			for _, slot := range path {
				amount = min(amount, n.residual[slot])
			}
			for _, slot := range path {
				n.send(n.residual, slot, amount)
			}
			sent += amount
			path = path[:0]
			v = source
		case slot == n.heads.Start[v+1] && v == source:
			return sent
		case slot == n.heads.Start[v+1]:
			// A dead end: step back.
			v = n.tail(path[len(path)-1])
			path = path[:len(path)-1]
			next[v]++
		case n.residual[slot] > 0 && level[n.heads.Items[slot]] == level[v]+1:
			path = append(path, slot)
			v = n.heads.Items[slot]
		default:
			next[v]++
		}
	}
	return sent
}
