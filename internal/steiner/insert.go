package steiner

// A link between two vertices of the tree closes a cycle, and can displace any key path on it.

// longestCycle limits the search for such a cycle.
const longestCycle = 200

// insert hangs a vertex from the tree by its cheapest link, and tries each of its other links.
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
