package mincut

import "context"

// Saturate sends up to limit from source to target by Dinic's algorithm, and
// returns the amount. The flow stays in the network.
func (n *Network) Saturate(ctx context.Context, source, target int32, limit int64) (sent int64) {
	level := make([]int32, n.heads.Len())
	for sent < limit && ctx.Err() == nil && n.layer(source, target, level) {
		sent += n.block(source, target, level, limit-sent)
	}
	return sent
}

// layer numbers the vertices by distance and reports whether the target is in reach.
func (n *Network) layer(source, target int32, level []int32) bool {
	clear(level)
	level[source] = 1
	for queue := []int32{source}; len(queue) > 0 && level[target] == 0; queue = queue[1:] {
		v := queue[0]
		for slot := n.heads.Start[v]; slot < n.heads.Start[v+1]; slot++ {
			if w := n.heads.Items[slot]; n.residual[slot] > 0 && level[w] == 0 {
				level[w], queue = level[v]+1, append(queue, w)
			}
		}
	}
	return level[target] != 0
}

// block saturates all shortest paths.
func (n *Network) block(source, target int32, level []int32, limit int64) (sent int64) {
	next := append([]int32(nil), n.heads.Start...)
	var path []int32
	for v := source; sent < limit; {
		switch slot := next[v]; {
		case v == target:
			amount := int32(min(limit-sent, One))
			for _, slot := range path {
				amount = min(amount, n.residual[slot])
			}
			for _, slot := range path {
				n.send(n.residual, slot, amount)
			}
			sent, path, v = sent+int64(amount), path[:0], source
		case slot == n.heads.Start[v+1] && v == source:
			return sent
		case slot == n.heads.Start[v+1]:
			path, v = path[:len(path)-1], n.tail(path[len(path)-1])
			next[v]++
		case n.residual[slot] > 0 && level[n.heads.Items[slot]] == level[v]+1:
			path, v = append(path, slot), n.heads.Items[slot]
		default:
			next[v]++
		}
	}
	return sent
}
