package cover

import (
	"context"
	"iter"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// shrink contracts chains and takes forced sources. It returns those, by the
// caller's numbers, and what is left to cover. It goes on only while a round
// removes an eighth of the network, so that the whole takes linear time.
func (net *network) shrink(ctx context.Context) (forced []int32, rest *network) {
	before := 2 * net.size()
	for 8*net.size() < 7*before && ctx.Err() == nil {
		before = net.size()
		var taken []int32
		taken, net = net.mergeUpward()
		forced = append(forced, taken...)
		if ctx.Err() == nil {
			net = net.mergeDownward()
		}
	}
	return forced, net
}

// mergeUpward merges each vertex that has one way in into its predecessor.
// A target that ends up in a source forces that source.
func (net *network) mergeUpward() (forced []int32, rest *network) {
	n := net.successors.Len()
	into := funnels(net.predecessors, graph.Sequence(0, n))
	targets := lookUp(into, net.targets)
	isTarget := Flags(n, targets)
	forced = slices.DeleteFunc(slices.Clone(net.sources), func(s int32) bool { return !isTarget[s] })
	covered := net.successors.Reach(forced...)
	targets = slices.DeleteFunc(targets, func(t int32) bool { return covered[t] })
	return net.original(forced), net.derive(net.successors.Contract(into, n), net.sources, targets)
}

// mergeDownward merges each inner vertex that has one way out into its
// successor. A source with one way out is dropped if another arc leads there.
func (net *network) mergeDownward() *network {
	n := net.successors.Len()
	order := graph.Sequence(0, n)
	slices.Reverse(order)
	into := funnels(net.successors, order)
	for _, s := range net.sources {
		into[s] = s
	}
	merged := net.successors.Contract(into, n)
	entering := make([]int32, n)
	for _, head := range merged.Items {
		entering[head]++
	}
	var sources []int32
	for _, s := range net.sources {
		if heads := merged.Of(s); len(heads) == 1 && entering[heads[0]] > 1 {
			entering[heads[0]]--
		} else {
			sources = append(sources, s)
		}
	}
	return net.derive(merged, sources, net.targets)
}

// dropDominated removes dominated sources and targets, which keeps the optimum:
//
//	a source s, if targets(s) ⊆ targets(s′) for another source s′;
//	a target t, if sources(t) ⊇ sources(t′) for another target t′.
//
// It reports whether it got to the end within its budget.
func (net *network) dropDominated(ctx context.Context) (rest *network, complete bool) {
	m, err := net.flatten(ctx, net.cheapSteps())
	if err != nil {
		return net, false
	}
	rows, columns := newLines(m.Rows), newLines(m.Columns)
	rows.crossing = columns
	columns.crossing = rows
	budget := net.cheapSteps() + stepsPerElement*len(m.Rows.Items)
	for len(rows.queue)+len(columns.queue) > 0 && rows.steps+columns.steps < budget && ctx.Err() == nil {
		if len(rows.queue) > 0 {
			for superset := range rows.supersets(rows.next()) {
				rows.drop(superset)
			}
			continue
		}
		column := columns.next()
		for range columns.supersets(column) {
			columns.drop(column)
			break
		}
	}
	if ctx.Err() != nil {
		return net, false
	}
	rest = net.derive(net.successors, lookUp(m.Sources, columns.live()), lookUp(m.Targets, rows.live()))
	return rest, len(rows.queue)+len(columns.queue) == 0
}

// lines are the rows or the columns of a matrix from which both are dropped.
type lines struct {
	ones     graph.Adjacency
	crossing *lines
	// degree counts the ones in crossing lines that are left.
	degree          []int32
	dropped, queued []bool
	// queue holds the lines that may have become a subset of another.
	queue, scratch []int32
	steps          int
}

func newLines(ones graph.Adjacency) *lines {
	n := ones.Len()
	l := &lines{
		ones:    ones,
		degree:  make([]int32, n),
		dropped: make([]bool, n),
		queued:  graph.Filled(n, true),
		queue:   graph.Sequence(0, n),
	}
	for line := range int32(n) {
		l.degree[line] = int32(ones.Degree(line))
	}
	return l
}

func (l *lines) live() []int32 {
	return where(len(l.dropped), func(line int32) bool { return !l.dropped[line] })
}

func (l *lines) next() int32 {
	line := l.queue[0]
	l.queue = l.queue[1:]
	l.queued[line] = false
	return line
}

func (l *lines) drop(line int32) {
	l.dropped[line] = true
	for _, other := range l.ones.Of(line) {
		l.crossing.degree[other]--
		if !l.crossing.queued[other] {
			l.crossing.queued[other] = true
			l.crossing.queue = append(l.crossing.queue, other)
		}
	}
}

// supersets yields the other lines that have a one wherever this line has.
// It yields none for a line that is dropped or empty.
func (l *lines) supersets(line int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if l.dropped[line] || l.degree[line] == 0 {
			return
		}
		l.scratch = append(l.scratch[:0], l.ones.Of(line)...)
		l.scratch = slices.DeleteFunc(l.scratch, func(x int32) bool { return l.crossing.dropped[x] })
		// Each superset has a one in the sparsest crossing line too.
		rarest := slices.MinFunc(l.scratch, func(a, b int32) int {
			return int(l.crossing.degree[a] - l.crossing.degree[b])
		})
		l.steps += l.ones.Degree(line) + l.crossing.ones.Degree(rarest)
		for _, other := range l.crossing.ones.Of(rarest) {
			if other == line || l.dropped[other] || l.degree[other] < l.degree[line] {
				continue
			}
			if l.holds(other, l.scratch) && !yield(other) {
				return
			}
		}
	}
}

// holds reports whether the line has a one at each of the wanted places, which are sorted.
func (l *lines) holds(line int32, wanted []int32) bool {
	ones := l.ones.Of(line)
	for _, x := range wanted {
		l.steps++
		at, found := slices.BinarySearch(ones, x)
		if !found {
			return false
		}
		ones = ones[at+1:]
	}
	return true
}
