package cover

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// greedy takes the source that reaches the most uncovered targets until none
// is left, and returns a minimal cover and a lower bound. It never flattens:
// it ranks the sources by an estimate from above, and searches only from the
// one on top. Once the searches have taken budget steps, or the context has
// ended, it trusts the ranking and ends in near-linear time.
//
// While each choice is a true maximum, with gain g and u targets uncovered,
//
//	optimum ≥ u / g   and at the end   optimum ≥ |cover| / H(largest gain),
//
// where H is the harmonic number. A packing gives a third bound.
func (net *network) greedy(ctx context.Context, budget int) (sources []int32, bound int) {
	order := graph.Sequence(0, net.successors.Len())
	estimate := countPaths(net.successors, slices.Backward(order), len(net.targets))
	var ranking graph.Heap[int64] // The keys are negated, to have the largest on top.
	for _, s := range net.sources {
		ranking.Push(-int64(estimate[s]), s)
	}
	search := newSweep(net.successors)
	exact := true
	largestGain := 0
	uncovered := len(net.targets)
	for uncovered > 0 {
		_, s := ranking.Pop()
		reached := search.from(s)
		gain := 0
		for _, v := range reached {
			if net.successors.Degree(v) == 0 {
				gain++
			}
		}
		if gain == 0 {
			continue
		}
		if gain < uncovered && ranking.Len() > 0 {
			if rival, _ := ranking.Min(); int64(gain) < -rival {
				exact = exact && search.steps < budget && ctx.Err() == nil
				if exact {
					search.undo(reached)
					ranking.Push(-int64(gain), s)
					continue
				}
			}
		}
		if exact {
			// No source covers more than gain of the targets that are left.
			bound = max(bound, (uncovered+gain-1)/gain)
		}
		sources = append(sources, s)
		uncovered -= gain
		largestGain = max(largestGain, gain)
	}
	if exact && len(sources) > 0 {
		bound = max(bound, roundUp(float64(len(sources))/harmonic(largestGain)))
	}
	sources, _ = net.minimal(sources)
	if bound < len(sources) {
		bound = max(bound, len(net.packing()))
	}
	return sources, bound
}

func harmonic(n int) float64 {
	sum := 0.0
	for i := n; i > 0; i-- {
		sum += 1 / float64(i)
	}
	return sum
}

// roundUp turns a bound with rounding errors into a whole one.
func roundUp(bound float64) int { return int(math.Ceil(bound - 1e-6 - 1e-9*bound)) }

// countPaths counts, up to limit, the paths from each vertex to the ends of the
// digraph. The order must list each vertex after its successors.
func countPaths(dag graph.Adjacency, order iter.Seq2[int, int32], limit int) []int32 {
	paths := make([]int32, dag.Len())
	for _, v := range order {
		sum := 0
		for _, w := range dag.Of(v) {
			sum += int(paths[w])
		}
		paths[v] = int32(max(min(sum, limit), 1))
	}
	return paths
}

// packing returns targets of which no source reaches two, so that each needs
// its own. It prefers those with few sources.
func (net *network) packing() []int32 {
	order := graph.Sequence(0, net.successors.Len())
	estimate := countPaths(net.predecessors, slices.All(order), len(net.sources))
	targets := slices.Clone(net.targets)
	slices.SortFunc(targets, func(a, b int32) int {
		return cmp.Or(cmp.Compare(estimate[a], estimate[b]), cmp.Compare(a, b))
	})
	up, down := newSweep(net.predecessors), newSweep(net.successors)
	var packed []int32
	for _, t := range targets {
		if !down.seen[t] {
			packed = append(packed, t)
			down.from(up.from(t)...)
		}
	}
	return packed
}

// minimal drops sources from a list of distinct ones, the last first, while the
// rest cover all targets. It reports false if they did not to begin with.
//
// It takes linear time. What a source alone reaches is either dropped with it
// or stays within its reach, and so is visited for no other source.
func (net *network) minimal(sources []int32) (needed []int32, covers bool) {
	reached := net.successors.Reach(sources...)
	if slices.ContainsFunc(net.targets, func(t int32) bool { return !reached[t] }) {
		return nil, false
	}
	// feeders counts the arcs into each vertex from those that are reached.
	feeders := make([]int32, len(reached))
	for v := range int32(len(reached)) {
		if reached[v] {
			for _, w := range net.successors.Of(v) {
				feeders[w]++
			}
		}
	}
	var lost []int32
	for _, s := range slices.Backward(sources) {
		lost = append(lost[:0], s)
		done := 0
		for ; done < len(lost) && net.successors.Degree(lost[done]) > 0; done++ {
			for _, w := range net.successors.Of(lost[done]) {
				feeders[w]--
				if feeders[w] == 0 {
					lost = append(lost, w)
				}
			}
		}
		if done == len(lost) {
			continue // No target is lost.
		}
		needed = append(needed, s)
		for _, v := range lost[:done] {
			for _, w := range net.successors.Of(v) {
				feeders[w]++
			}
		}
	}
	return needed, true
}

// sweep is a series of searches, none of which enters what an earlier one saw.
type sweep struct {
	dag   graph.Adjacency
	seen  []bool
	queue []int32
	steps int
}

func newSweep(dag graph.Adjacency) *sweep { return &sweep{dag: dag, seen: make([]bool, dag.Len())} }

// from returns the newly seen vertices. The list is good until the next call.
func (s *sweep) from(roots ...int32) []int32 {
	s.queue = s.queue[:0]
	s.visit(roots)
	for at := 0; at < len(s.queue); at++ {
		s.visit(s.dag.Of(s.queue[at]))
	}
	return s.queue
}

func (s *sweep) visit(vertices []int32) {
	s.steps += len(vertices)
	for _, v := range vertices {
		if !s.seen[v] {
			s.seen[v] = true
			s.queue = append(s.queue, v)
		}
	}
}

func (s *sweep) undo(vertices []int32) {
	for _, v := range vertices {
		s.seen[v] = false
	}
}
