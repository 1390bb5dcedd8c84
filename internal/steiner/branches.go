package steiner

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// branches is a solution of a tree: a link into each of its vertices but the root. A vertex that
// is no terminal stays only while it has a child. A key vertex is the root, a terminal or a fork,
// and a key path leads from one to the next. Changes are journalled, so that a move can be undone.
type branches struct {
	*linkGraph
	root int32
	// down leads away from the root. Upper and lower are the ends of each link in that sense.
	down, up     int
	upper, lower []int32
	// reverse gives each link the cheapest one that leads the other way, or noLink.
	reverse    []int32
	terminals  []int32
	isTerminal []bool

	parent   []int32
	children []int32
	total    int64
	journal  []reparenting
}

// reparenting has the link that a vertex had before.
type reparenting struct{ vertex, link int32 }

func newBranches(f *Forest, t *tree) *branches {
	n := f.vertices()
	g := newLinkGraph(f.Free, &f.Arcs, graph.Sequence(0, f.Arcs.Len()))
	b := &branches{
		linkGraph: g, root: t.root, down: 1 - t.direction, up: t.direction,
		upper: g.ends[t.direction], lower: g.ends[1-t.direction],
		reverse:   graph.Filled(len(g.weight), int32(noLink)),
		terminals: t.terminals, isTerminal: make([]bool, n),
		parent: graph.Filled(n, int32(noLink)), children: make([]int32, n),
	}
	b.isTerminal[t.root] = true
	for _, terminal := range t.terminals {
		b.isTerminal[terminal] = true
	}
	linked := graph.NewMarks(n)
	linkFrom := make([]int32, n)
	for v := range int32(n) {
		linked.Clear()
		for _, link := range g.lists[b.up].Of(v) {
			w := b.upper[link]
			if linked.Add(w) || b.costOf(link) < b.costOf(linkFrom[w]) {
				linkFrom[w] = link
			}
		}
		for _, link := range g.lists[b.down].Of(v) {
			if linked.Has(b.lower[link]) {
				b.reverse[link] = linkFrom[b.lower[link]]
			}
		}
	}
	return b
}

// costOf is 0 for a free link and for noLink.
func (b *branches) costOf(link int32) int64 {
	if link == noLink || !b.isPriced(link) {
		return 0
	}
	return b.cost[link]
}

// has counts the top of a subtree that is cut off as well.
func (b *branches) has(v int32) bool {
	return b.parent[v] != noLink || b.children[v] > 0 || b.isTerminal[v]
}

func (b *branches) isKey(v int32) bool { return b.isTerminal[v] || b.children[v] > 1 }

// above returns the parent of a vertex that has one.
func (b *branches) above(v int32) int32 { return b.upper[b.parent[v]] }

func (b *branches) setParent(v, link int32) {
	b.journal = append(b.journal, reparenting{v, b.parent[v]})
	b.assign(v, link)
}

func (b *branches) assign(v, link int32) {
	if b.parent[v] != noLink {
		b.children[b.above(v)]--
	}
	b.total += b.costOf(link) - b.costOf(b.parent[v])
	b.parent[v] = link
	if link != noLink {
		b.children[b.upper[link]]++
	}
	b.work += 20
}

// undo takes back the changes until the journal has the given length.
func (b *branches) undo(length int) {
	for _, change := range slices.Backward(b.journal[length:]) {
		b.assign(change.vertex, change.link)
	}
	b.journal = b.journal[:length]
}

// prune removes a vertex that serves no terminal, and then its parent in the same way.
func (b *branches) prune(v int32) {
	for b.children[v] == 0 && !b.isTerminal[v] && b.parent[v] != noLink {
		above := b.above(v)
		b.setParent(v, noLink)
		v = above
	}
}

// cutOff removes the key path above a vertex.
func (b *branches) cutOff(v int32) {
	above := b.above(v)
	b.setParent(v, noLink)
	b.prune(above)
}

// hang gives the lower end of a link that link. The path from there up to the top of its subtree,
// which is cut off, is turned round.
func (b *branches) hang(link int32) {
	for link != noLink {
		v := b.lower[link]
		old := b.parent[v]
		b.setParent(v, link)
		if old == noLink {
			b.prune(v)
			return
		}
		link = b.reverse[old]
	}
}

// grow is the shortest-path heuristic at the links' weights: it joins the nearest terminal to the
// tree until none is left. One run of Dijkstra's algorithm serves for all, because the vertices that
// join go back into its queue. It reports false if a terminal has no path or the context ends.
func (b *branches) grow(ctx context.Context) bool {
	for v := range b.parent {
		b.assign(int32(v), noLink)
	}
	s := &b.searches[b.down]
	s.restart(b.root)
	for s.queue.Len() > 0 {
		distance, v := s.queue.Pop()
		if distance > s.distance[v] {
			continue
		}
		if b.isTerminal[v] && b.isLoose(v) {
			if ctx.Err() != nil {
				return false
			}
			for w := v; b.isLoose(w); w = b.above(w) {
				b.assign(w, s.via[w])
				s.distance[w] = 0
				s.queue.Push(0, w)
			}
			continue
		}
		b.work += 15 * workOf(b.lists[b.down].Degree(v)+4)
		for _, link := range b.lists[b.down].Of(v) {
			s.offer(b.lower[link], link, distance+b.weight[link])
		}
	}
	return !slices.ContainsFunc(b.terminals, b.isLoose)
}

// isLoose says that a vertex is not the root, and has no link into it.
func (b *branches) isLoose(v int32) bool { return v != b.root && b.parent[v] == noLink }

// respan replaces the tree by the cheapest arborescence on the vertices that are kept, and prunes it.
// The root must reach them all through each other.
func (b *branches) respan(kept func(v int32) bool) {
	for link := range b.weight {
		b.weight[link] = float64(b.costOf(int32(link)))
	}
	usable := func(link int32) bool { return kept(b.upper[link]) && kept(b.lower[link]) }
	for v, link := range b.lightestArborescence(b.down, []int32{b.root}, usable) {
		b.assign(int32(v), link)
	}
	for v := range b.parent {
		b.prune(int32(v))
	}
	b.journal = b.journal[:0]
}

// load takes the tree that a solution holds.
func (b *branches) load(ctx context.Context, solution []int32) bool {
	for link := range b.weight {
		b.weight[link] = 0
		if b.isPriced(int32(link)) {
			b.weight[link] = unlimited
		}
	}
	for _, arc := range solution {
		b.weight[arc] = 1
	}
	return b.grow(ctx)
}

func (b *branches) solution() []int32 {
	arcs := []int32{}
	for _, link := range b.parent {
		if link != noLink && b.isPriced(link) {
			arcs = append(arcs, link)
		}
	}
	return arcs
}
