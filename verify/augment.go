package verify

import (
	"context"
	"slices"
)

// sided is a vertex of either side.
type sided int32

func (s side) vertex(v int32) sided { return sided(v<<1) | sided(s) }

func (v sided) split() (side, int32) { return side(v & 1), int32(v >> 1) }

// karpSipser fills an empty matching. It matches a vertex with one neighbour
// left whenever there is one, which is never a mistake, and guesses otherwise.
func (m *matching) karpSipser(ctx context.Context) error {
	var degree [2][]int32 // among the unmatched; not positive once matched
	var forced []sided
	for _, s := range bothSides {
		lists := m.graph.from(s)
		degree[s] = make([]int32, lists.len())
		for v := range int32(lists.len()) {
			degree[s][v] = int32(len(lists.of(v)))
			if degree[s][v] == 1 {
				forced = append(forced, s.vertex(v))
			}
		}
	}
	retire := func(s side, v int32) {
		degrees := degree[s.other()]
		for _, x := range m.graph.lists[s].of(v) {
			degrees[x]--
			if degrees[x] == 1 {
				forced = append(forced, s.other().vertex(x))
			}
		}
	}
	guess := int32(0) // the left vertex to match when none is forced
	next := 0         // the first of the forced vertices that is still to do
	for int(guess) < m.graph.size[left] {
		s, v := left, guess
		if next < len(forced) {
			s, v = forced[next].split()
			next++
		} else {
			guess++
		}
		if degree[s][v] <= 0 {
			continue
		}
		partner := none
		degrees := degree[s.other()]
		for _, x := range m.graph.lists[s].of(v) {
			if degrees[x] > 0 && (partner == none || degrees[x] < degrees[partner]) {
				partner = x
			}
		}
		m.join(s, v, partner)
		degree[s][v], degrees[partner] = 0, 0
		retire(s, v)
		retire(s.other(), partner)
		m.size++
		if m.size%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// growForests grows disjoint alternating trees from the exposed vertices of
// both sides, and augments wherever two meet. If none do, the matching is largest.
func (m *matching) growForests() {
	var root, parent [2][]int32
	var queue []sided
	for _, s := range bothSides {
		root[s] = filled(m.graph.size[s], none)
		parent[s] = make([]int32, m.graph.size[s])
		for _, v := range m.exposed(s) {
			root[s][v] = v
			queue = append(queue, s.vertex(v))
		}
	}
	// A tree is spent once an augmentation has matched its root.
	spent := func(s side, v int32) bool { return m.mate[s][root[s][v]] != none }
	// flip matches v to x, and each ancestor of v to the mate that its child gave up.
	flip := func(s side, v, x, freed int32) {
		m.join(s, v, x)
		for freed != none {
			v = parent[s][v]
			x = freed
			freed = m.mate[s][v]
			m.join(s, v, x)
		}
	}
	for next := 0; next < len(queue); next++ {
		s, v := queue[next].split()
		if spent(s, v) {
			continue
		}
		o := s.other()
		for _, x := range m.graph.from(s).of(v) {
			child := m.mate[o][x]
			if root[o][x] == none {
				if root[s][child] == none {
					root[s][child] = root[s][v]
					parent[s][child] = v
					queue = append(queue, s.vertex(child))
				}
			} else if !spent(o, x) {
				flip(s, v, x, m.mate[s][v])
				flip(o, x, v, child)
				m.size++
				break
			}
		}
	}
}

// hopcroftKarpPhase augments along disjoint paths that follow the layers of a breadth-first search.
func (m *matching) hopcroftKarpPhase() {
	lists := m.graph.from(left)
	roots := m.exposed(left)
	layer := make([]int32, lists.len())
	for _, u := range roots {
		layer[u] = 1
	}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		for _, w := range lists.of(queue[0]) {
			if u := m.mate[right][w]; u != none && layer[u] == 0 {
				layer[u] = layer[queue[0]] + 1
				queue = append(queue, u)
			}
		}
	}
	next := slices.Clone(lists.start)
	var path []int32
	for _, root := range roots {
		path = append(path, root)
		for len(path) > 0 {
			u := path[len(path)-1]
			if next[u] == lists.start[u+1] {
				path = path[:len(path)-1]
				continue
			}
			child := m.mate[right][lists.heads[next[u]]]
			next[u]++
			if child == none {
				for _, v := range path {
					m.join(left, v, lists.heads[next[v]-1])
					layer[v] = 0
				}
				m.size++
				path = path[:0]
			} else if layer[child] == layer[u]+1 {
				path = append(path, child)
			}
		}
	}
}
