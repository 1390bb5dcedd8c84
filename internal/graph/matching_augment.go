package graph

import (
	"context"
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// far is the distance of a right vertex from which no exposed one can be reached.
const far = math.MaxInt32 - 1

// augment makes the matching a largest one. Each round measures the distances
// and then works for linear time: by pushes in the first rounds, later by
// shortest augmenting paths. Both keep, for each matched edge (u, w) and each
// other neighbour w′ of u,
//
//	distance[w] ≤ distance[w′] + 1,
//
// unless w is settled or the phase has used it up. An exposed right vertex has the distance 0.
func (m *matcher) augment(ctx context.Context, pushRounds int) {
	var exposed []int32
	for u, w := range m.RightOf {
		if w == model.None && m.ofLeft.Degree(int32(u)) > 0 {
			exposed = append(exposed, int32(u))
		}
	}
	for round := 0; len(exposed) > 0 && m.Size < len(m.LeftOf); round++ {
		m.measure(ctx)
		if ctx.Err() != nil {
			return
		}
		if round < pushRounds {
			exposed = m.push(ctx, exposed)
		} else {
			exposed = m.followShortestPaths(exposed)
		}
	}
}

// measure sets the exact distances by a breadth-first search from the exposed right
// vertices. If the context ends, they are of no use.
func (m *matcher) measure(ctx context.Context) {
	if m.distance == nil {
		m.distance = make([]int32, len(m.LeftOf))
		m.queue = make([]int32, 0, len(m.LeftOf))
	}
	queue := m.queue[:0]
	for w, u := range m.LeftOf {
		m.distance[w] = far
		if u == model.None {
			m.distance[w] = 0
			queue = append(queue, int32(w))
		}
	}
	for _, w := range m.settled {
		m.distance[w] = far + 1 // The search enters only what is exactly far.
	}
	var partners []int32
	var level int32
	var at, levelEnd int
	for at < len(queue) && ctx.Err() == nil {
		if at == levelEnd {
			level++
			levelEnd = len(queue)
		}
		batch := queue[at:min(at+batchSize, levelEnd)]
		at += len(batch)
		prefetch(m.ofRight, batch)
		partners = partners[:0]
		for _, w := range batch {
			for _, u := range m.ofRight.Of(w) {
				partners = append(partners, m.RightOf[u])
			}
		}
		for _, w := range partners {
			if w != model.None && m.distance[w] == far {
				m.distance[w] = level
				queue = append(queue, w)
			}
		}
	}
}

// nearest returns the neighbour of u with the least distance, that distance,
// and the least distance among the other neighbours.
func (m *matcher) nearest(u int32) (best, least, second int32) {
	best = model.None
	least, second = far, far
	for _, w := range m.ofLeft.Of(u) {
		if d := m.distance[w]; d < least {
			second = least
			least = d
			best = w
		} else {
			second = min(second, d)
		}
	}
	return best, least, second
}

// push lets each exposed left vertex in turn take its nearest neighbour, whose
// partner joins the queue. It returns the queue when the distances are stale.
func (m *matcher) push(ctx context.Context, exposed []int32) []int32 {
	work := (len(m.ofLeft.Items) + len(m.LeftOf)) / 2
	for pushes := 1; len(exposed) > 0 && work >= 0; pushes++ {
		if pushes%pollEvery == 0 && ctx.Err() != nil {
			break
		}
		u := exposed[0]
		exposed = exposed[1:]
		work -= m.ofLeft.Degree(u)
		w, least, second := m.nearest(u)
		if least == far {
			continue
		}
		if evicted := m.LeftOf[w]; evicted == model.None {
			m.Size++
		} else {
			m.RightOf[evicted] = model.None
			exposed = append(exposed, evicted)
		}
		m.match(u, w)
		m.distance[w] = min(second+1, far)
	}
	return exposed
}

// followShortestPaths is one phase of Hopcroft and Karp. It returns the left
// vertices that are still exposed and may yet be matched.
func (m *matcher) followShortestPaths(exposed []int32) []int32 {
	shortest := int32(far)
	reaching := exposed[:0]
	for _, u := range exposed {
		if _, least, _ := m.nearest(u); least < far {
			shortest = min(shortest, least)
			reaching = append(reaching, u)
		}
	}
	exposed = reaching[:0]
	for _, u := range reaching {
		augmented := m.descend(u, shortest)
		if !augmented {
			exposed = append(exposed, u)
		}
	}
	return exposed
}

// descend augments along a path from root whose distances fall from the given
// one to 0, if there is one. It uses up each right vertex that it visits.
func (m *matcher) descend(root, distance int32) bool {
	type frame struct{ left, next int32 }
	path := []frame{{root, m.ofLeft.Start[root]}}
	for len(path) > 0 {
		top := &path[len(path)-1]
		if top.next == m.ofLeft.Start[top.left+1] {
			path = path[:len(path)-1]
			continue
		}
		w := m.ofLeft.Items[top.next]
		top.next++
		if m.distance[w] != distance-int32(len(path)-1) {
			continue
		}
		m.distance[w] = far
		if u := m.LeftOf[w]; u != model.None {
			path = append(path, frame{u, m.ofLeft.Start[u]})
			continue
		}
		for _, step := range path {
			m.match(step.left, m.ofLeft.Items[step.next-1])
		}
		m.Size++
		return true
	}
	return false
}
