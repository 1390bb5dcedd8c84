package steiner

import "github.com/rmaopt/rmaopt/internal/graph"

// arborescence is Edmonds' algorithm in Tarjan's form. Each vertex takes its lightest entering
// link. A cycle of such links becomes a new node, and a link into it weighs only what it adds
// beyond the link of the cycle that it would displace.
type arborescence struct {
	// upper and lower are the ends of each link, seen from the roots.
	upper, lower []int32
	heaps        linkHeaps

	// The nodes are the vertices and then the cycles. These have an entry for each.
	entering []int32 // the heap of the links into it
	taken    []int32 // the link that it has taken
	cycle    []int32 // the cycle that it is part of
	top      []int32 // a shortcut to the outermost such cycle
	walk     []int32 // the walk that came to it first
}

// lightestArborescence returns the link into each vertex of a lightest forest that grows from the
// roots in the direction, or noLink. It uses only the usable links, whose upper ends the roots must
// reach by such links. It takes O(m log m) for m links.
func (g *linkGraph) lightestArborescence(direction int, roots []int32, usable func(link int32) bool) []int32 {
	n := g.lists[direction].Len()
	a := &arborescence{upper: g.ends[1-direction], lower: g.ends[direction], heaps: newLinkHeaps(g.weight)}
	isRoot := graph.NewMarks(n)
	isRoot.Reset(roots)
	for v := range int32(n) {
		heap := int32(noLink)
		for _, link := range g.lists[1-direction].Of(v) {
			if !isRoot.Has(v) && usable(link) {
				heap = a.heaps.merge(heap, link)
			}
		}
		a.addNode(heap)
	}
	for v := range int32(n) {
		a.walkFrom(v)
	}
	g.work += 100 * workOf(len(g.weight))
	return a.expand(n)
}

func (a *arborescence) addNode(heap int32) (node int32) {
	node = int32(len(a.entering))
	a.entering = append(a.entering, heap)
	a.taken = append(a.taken, noLink)
	a.cycle = append(a.cycle, noLink)
	a.top = append(a.top, node)
	a.walk = append(a.walk, noLink)
	return node
}

func (a *arborescence) outermost(node int32) int32 {
	for a.top[node] != node {
		a.top[node] = a.top[a.top[node]]
		node = a.top[node]
	}
	return node
}

// walkFrom follows the lightest links upward, until it comes to a root or to an earlier walk.
func (a *arborescence) walkFrom(start int32) {
	for node := start; a.walk[node] == noLink; {
		a.walk[node] = start
		link := a.takeLightest(node)
		if link == noLink {
			return
		}
		node = a.outermost(a.upper[link])
		if a.walk[node] == start {
			node = a.contract(node)
		}
	}
}

func (a *arborescence) takeLightest(node int32) (link int32) {
	for a.entering[node] != noLink {
		link = a.entering[node]
		weight := a.heaps.weight[link]
		a.entering[node] = a.heaps.pop(link)
		if a.outermost(a.upper[link]) != node {
			a.heaps.lower(a.entering[node], weight)
			a.taken[node] = link
			return link
		}
	}
	return noLink
}

// contract makes one node of the cycle through a member.
func (a *arborescence) contract(member int32) (cycle int32) {
	cycle = a.addNode(noLink)
	for member != cycle {
		a.cycle[member] = cycle
		a.top[member] = cycle
		a.entering[cycle] = a.heaps.merge(a.entering[cycle], a.entering[member])
		member = a.outermost(a.upper[a.taken[member]])
	}
	return cycle
}

// expand opens the cycles from the outside in. The link of a node displaces those of the nodes
// within it that hold its lower end.
func (a *arborescence) expand(vertices int) (via []int32) {
	via = graph.Filled(vertices, int32(noLink))
	displaced := make([]bool, len(a.taken))
	for node := int32(len(a.taken) - 1); node >= 0; node-- {
		link := a.taken[node]
		if displaced[node] || link == noLink {
			continue
		}
		via[a.lower[link]] = link
		for inner := a.lower[link]; inner != node; inner = a.cycle[inner] {
			displaced[inner] = true
		}
	}
	return via
}

// linkHeaps are leftist heaps of links. A heap is named by its lightest link.
type linkHeaps struct {
	// The weight of a link is true once its ancestors have handed down what they owe.
	weight, owed []float64
	children     [][2]int32
	rank         []int8
}

func newLinkHeaps(weight []float64) linkHeaps {
	n := len(weight)
	return linkHeaps{
		weight: append([]float64(nil), weight...), owed: make([]float64, n),
		children: graph.Filled(n, [2]int32{noLink, noLink}), rank: make([]int8, n),
	}
}

// lower takes an amount off the weight of each link in a heap.
func (h *linkHeaps) lower(heap int32, amount float64) {
	if heap != noLink {
		h.weight[heap] -= amount
		h.owed[heap] += amount
	}
}

func (h *linkHeaps) handDown(link int32) {
	h.lower(h.children[link][0], h.owed[link])
	h.lower(h.children[link][1], h.owed[link])
	h.owed[link] = 0
}

func (h *linkHeaps) rankOf(heap int32) int8 {
	if heap == noLink {
		return -1
	}
	return h.rank[heap]
}

// merge recurses along the right spines, which have O(log m) links.
func (h *linkHeaps) merge(a, b int32) int32 {
	if a == noLink || b == noLink {
		return max(a, b)
	}
	if h.weight[b] < h.weight[a] {
		a, b = b, a
	}
	h.handDown(a)
	left, right := h.children[a][0], h.merge(h.children[a][1], b)
	if h.rankOf(left) < h.rankOf(right) {
		left, right = right, left
	}
	h.children[a] = [2]int32{left, right}
	h.rank[a] = h.rankOf(right) + 1
	return a
}

func (h *linkHeaps) pop(heap int32) int32 {
	h.handDown(heap)
	return h.merge(h.children[heap][0], h.children[heap][1])
}
