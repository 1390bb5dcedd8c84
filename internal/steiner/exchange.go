package steiner

import "slices"

// These moves cut subtrees off, and join each again by a shortest path.

const (
	// mostTurned limits the places at which a subtree may be entered.
	mostTurned = 60
	// mostScanned limits the links that the search for one path looks at.
	mostScanned = 3000
)

// exchange reports whether the total is at most most afterwards, as the other moves do.
func (l *localSearch) exchange(v int32, most int64) bool {
	old := l.parent[v]
	l.cutOff(v)
	return l.join(v, old, most)
}

func (l *localSearch) eliminate(fork int32, most int64) bool {
	var tops []int32
	for _, link := range l.lists[l.down].Of(fork) {
		if l.parent[l.lower[link]] == link {
			tops = append(tops, l.keyVertexBelow(l.lower[link]))
		}
	}
	l.work += 3 * workOf(l.lists[l.down].Degree(fork))
	for _, top := range tops {
		l.cutOff(top)
	}
	l.rng.Shuffle(len(tops), func(a, b int) { tops[a], tops[b] = tops[b], tops[a] })
	for _, top := range tops {
		if !l.join(top, noLink, most) {
			return false
		}
	}
	return true
}

func (l *localSearch) keyVertexBelow(v int32) int32 {
	for !l.isKey(v) {
		links := l.lists[l.down].Of(v)
		toChild := slices.IndexFunc(links, func(link int32) bool { return l.parent[l.lower[link]] == link })
		v = l.lower[links[toChild]]
	}
	return v
}

// join hangs a subtree that is cut off from any other part of the tree, by the cheapest path that
// does not use the barred link. It searches upward from the subtree.
func (l *localSearch) join(top, barred int32, most int64) bool {
	limit := float64(most - l.total)
	s := &l.searches[l.up]
	l.enter(s, top, limit)
	l.known.Clear()
	for scanned := 0; s.queue.Len() > 0 && scanned < mostScanned; {
		distance, v := s.queue.Pop()
		if distance > s.distance[v] {
			continue
		}
		if l.has(v) && !l.entries.Has(v) {
			if l.isBelow(v, top) {
				continue
			}
			l.attach(s, v)
			return l.total <= most
		}
		links := l.lists[l.up].Of(v)
		scanned += len(links) + 1
		l.work += 8 * workOf(len(links)+5)
		for _, link := range links {
			through := distance + float64(l.costOf(link))
			if through <= limit && link != barred && !l.entries.Has(l.upper[link]) {
				s.offer(l.upper[link], link, through)
			}
		}
	}
	return false
}

// enter starts a search from the vertices near the top of a subtree, each at what turning round
// the path to it adds to the cost.
func (l *localSearch) enter(s *search, top int32, limit float64) {
	s.restart(top)
	l.stack = append(l.stack[:0], top)
	l.entries.Reset(l.stack)
	for at := 0; at < len(l.stack) && len(l.stack) < mostTurned; at++ {
		links := l.lists[l.down].Of(l.stack[at])
		l.work += 3 * workOf(len(links)+5)
		for _, link := range links {
			child := l.lower[link]
			if l.parent[child] != link || l.reverse[link] == noLink {
				continue
			}
			added := s.distance[l.stack[at]] + float64(max(l.costOf(l.reverse[link])-l.costOf(link), 0))
			if added <= limit {
				l.entries.Add(child)
				l.stack = append(l.stack, child)
				s.offer(child, noLink, added)
			}
		}
	}
}

// isBelow reports whether a vertex of the tree is in the subtree. It remembers the vertices on its way.
func (l *localSearch) isBelow(v, top int32) bool {
	l.stack = l.stack[:0]
	for !l.known.Has(v) && l.parent[v] != noLink {
		l.stack = append(l.stack, v)
		v = l.above(v)
	}
	below := v == top || l.known.Has(v) && l.inSubtree[v]
	for _, w := range l.stack {
		l.known.Add(w)
		l.inSubtree[w] = below
	}
	l.work += 8 * workOf(len(l.stack))
	return below
}

// attach adds the path that the search has found from a vertex of the tree down to the subtree.
func (l *localSearch) attach(s *search, v int32) {
	link := s.via[v]
	for !l.entries.Has(l.lower[link]) {
		l.setParent(l.lower[link], link)
		link = s.via[l.lower[link]]
	}
	l.hang(link)
}
