package steiner

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// The local search for trees has a move at each vertex:
//
//	not in the tree   insert it, and let each of its links displace the dearest key path on its cycle
//	a key vertex      exchange the key path above it for the shortest way to join its subtree
//	a fork            or eliminate it with all its key paths, and join the subtrees below in that way
//
// A subtree may be entered anywhere, if the links up to its top can be turned round. Moves that
// cost a little are taken at first, as in simulated annealing.

const (
	// mostTurned limits the places at which a subtree may be entered, and longestCycle the
	// search for a cycle.
	mostTurned   = 60
	longestCycle = 200
	// mostScanned limits the links that the search for one path looks at.
	mostScanned = 3000
	// The first temperature is a random share, between these two, of the mean cost of a key path.
	coolestStart = 0.1
	hottestStart = 0.4
)

type localSearch struct {
	*branches
	rng *rand.Rand
	// entries are the vertices at which a subtree may be entered.
	entries graph.Marks
	// inSubtree holds for the vertices that are known, and says whether each is in the subtree.
	known     graph.Marks
	inSubtree []bool
	ancestors [2]graph.Marks
	stack     []int32
}

func newLocalSearch(f *Forest, t *tree, rng *rand.Rand) *localSearch {
	n := f.vertices()
	return &localSearch{
		branches: newBranches(f, t), rng: rng,
		entries: graph.NewMarks(n), known: graph.NewMarks(n), inSubtree: make([]bool, n),
		ancestors: [2]graph.Marks{graph.NewMarks(n), graph.NewMarks(n)},
	}
}

// build grows a tree at some prices within the grace period, and then improves it at the costs.
func (l *localSearch) build(ctx, grace context.Context, price func(arc int32) float64) (found bool) {
	clear(l.weight)
	for _, arc := range l.arcOf {
		l.weight[arc] = price(arc)
	}
	if !l.grow(grace) {
		return false
	}
	l.respan(l.has)
	l.descend(ctx, 10*l.work)
	return true
}

// descend takes the moves that cost nothing, until a pass gains nothing or the work is done.
func (l *localSearch) descend(ctx context.Context, budget branchcut.Work) {
	limit := l.work + budget
	for gains := true; gains; {
		before := l.total
		l.pass(ctx, limit, func() float64 { return 0 })
		gains = l.total < before
	}
}

// anneal cools down within the budget, and returns the cheapest solution on its way.
func (l *localSearch) anneal(ctx context.Context, budget branchcut.Work) (best []int32) {
	limit := l.work + budget
	best, least := l.solution(), l.total
	keyPaths := 1
	for v := range int32(len(l.parent)) {
		if l.parent[v] != noLink && l.isKey(v) && l.keyPathCost(v) > 0 {
			keyPaths++
		}
	}
	share := coolestStart + (hottestStart-coolestStart)*l.rng.Float64()
	first := share * float64(l.total) / float64(keyPaths)
	temperature := func() float64 { return first * float64(limit-l.work) / float64(budget) }
	for l.work < limit && ctx.Err() == nil {
		l.pass(ctx, limit, temperature)
		if l.total < least {
			best, least = l.solution(), l.total
		}
	}
	l.descend(ctx, budget/10)
	if l.total < least {
		best = l.solution()
	}
	return best
}

// pass tries a move at each vertex, from a random one on.
func (l *localSearch) pass(ctx context.Context, limit branchcut.Work, temperature func() float64) {
	n := len(l.parent)
	first := l.rng.IntN(n)
	for i := 0; i < n && l.work < limit; i++ {
		if i%256 == 0 && ctx.Err() != nil {
			return
		}
		v := int32((first + i) % n)
		l.work += 20
		if v == l.root || l.has(v) && !l.isKey(v) {
			continue
		}
		most := l.total + int64(temperature()*l.rng.ExpFloat64())
		switch {
		case !l.has(v):
			l.keepIf(l.insert(v, most))
		case l.isTerminal[v]:
			l.keepIf(l.exchange(v, most))
		default:
			l.keepIf(l.exchange(v, most))
			if l.isKey(v) {
				l.keepIf(l.eliminate(v, most))
			}
		}
	}
}

func (l *localSearch) keepIf(succeeded bool) {
	if !succeeded {
		l.undo(0)
	}
	l.journal = l.journal[:0]
}

func (l *localSearch) keyPathCost(v int32) (cost int64) {
	for {
		cost += l.costOf(l.parent[v])
		v = l.above(v)
		if l.isKey(v) {
			return cost
		}
	}
}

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

func (l *localSearch) insert(v int32, most int64) bool {
	cheapest := int32(noLink)
	for _, link := range l.lists[l.up].Of(v) {
		if l.has(l.upper[link]) && (cheapest == noLink || l.costOf(link) < l.costOf(cheapest)) {
			cheapest = link
		}
	}
	l.work += 4 * workOf(l.lists[l.up].Degree(v))
	if cheapest == noLink {
		return false
	}
	l.setParent(v, cheapest)
	l.isTerminal[v] = true
	for _, link := range l.lists[l.down].Of(v) {
		w := l.lower[link]
		if l.has(w) && l.parent[w] != link && l.above(v) != w {
			l.swapIn(link)
		}
	}
	l.isTerminal[v] = false
	l.prune(v)
	return l.has(v) && l.total <= most
}

// swapIn adds a link between two vertices of the tree, or its reverse, if the cycle that it closes
// has a key path that is worth more.
func (l *localSearch) swapIn(link int32) {
	fork := l.commonAncestor(l.upper[link], l.lower[link])
	if fork == noLink {
		return
	}
	bestLink, bestTop, bestGain := int32(noLink), int32(noLink), int64(0)
	for _, link := range [2]int32{link, l.reverse[link]} {
		if link == noLink {
			continue
		}
		top, saving := l.dearestKeyPath(l.lower[link], fork)
		if gain := saving - l.costOf(link); gain > bestGain {
			bestLink, bestTop, bestGain = link, top, gain
		}
	}
	if bestLink == noLink {
		return
	}
	// The link's upper end must outlast the pruning of the old path.
	l.children[l.upper[bestLink]]++
	l.cutOff(bestTop)
	l.children[l.upper[bestLink]]--
	l.hang(bestLink)
}

// commonAncestor walks up from both vertices in turn. It returns noLink if that takes too long.
func (l *localSearch) commonAncestor(v, w int32) int32 {
	at := [2]int32{v, w}
	l.ancestors[0].Clear()
	l.ancestors[1].Clear()
	for step := range longestCycle {
		side := step % 2
		l.work += 10
		if l.ancestors[1-side].Has(at[side]) {
			return at[side]
		}
		l.ancestors[side].Add(at[side])
		if at[side] != l.root {
			at[side] = l.above(at[side])
		}
	}
	return noLink
}

// dearestKeyPath returns the lower end of the key path between a vertex and its ancestor whose
// removal saves most, less the cost of turning round what lies below it. Both count as key vertices.
func (l *localSearch) dearestKeyPath(v, ancestor int32) (top int32, saving int64) {
	start, length := v, int64(0)
	turning, turningToStart := int64(0), int64(0)
	canTurn := true
	for v != ancestor {
		link := l.parent[v]
		length += l.costOf(link)
		canTurn = canTurn && l.reverse[link] != noLink
		turning += l.costOf(l.reverse[link]) - l.costOf(link)
		v = l.above(v)
		if v != ancestor && !l.isKey(v) {
			continue
		}
		if length-turningToStart > saving {
			top, saving = start, length-turningToStart
		}
		if !canTurn {
			break
		}
		start, length, turningToStart = v, 0, turning
	}
	return top, saving
}
