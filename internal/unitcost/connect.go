package unitcost

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Connect returns max(len(sources), len(sinks)) arcs that make the part of an
// acyclic digraph that is marked inside strongly connected. The lists are the
// sources and sinks of that part, which has at least two vertices; an isolated
// vertex is in both. Each arc leads from a sink to a source.
//
// It is the algorithm of Eswaran and Tarjan (1976) with Raghavan's correction
// (2005), and takes linear time.
func Connect(dag graph.Adjacency, inside []bool, sources, sinks []int32) []model.Arc {
	// After the searches, each source reaches a paired sink and each sink is reached by a paired source.
	open := slices.Clone(inside)
	isLoose := cover.Flags(dag.Len(), sinks)
	var pairs []model.Pair
	var looseSources []int32
	for _, s := range sources {
		if t := firstNewSink(dag, open, isLoose, s); t == model.None {
			looseSources = append(looseSources, s)
		} else {
			isLoose[t] = false
			pairs = append(pairs, model.Pair{Source: s, Target: t})
		}
	}
	looseSinks := slices.DeleteFunc(slices.Clone(sinks), func(t int32) bool { return !isLoose[t] })

	// The pairs form a ring, and each loose end is tied to another or to the ring.
	arcs := make([]model.Arc, 0, max(len(sources), len(sinks)))
	for i, pair := range pairs {
		arcs = append(arcs, model.Arc{Tail: pair.Target, Head: pairs[(i+1)%len(pairs)].Source})
	}
	for i := range max(len(looseSources), len(looseSinks)) {
		arc := model.Arc{Tail: pairs[i%len(pairs)].Target, Head: pairs[i%len(pairs)].Source}
		if i < len(looseSinks) {
			arc.Tail = looseSinks[i]
		}
		if i < len(looseSources) {
			arc.Head = looseSources[i]
		}
		arcs = append(arcs, arc)
	}
	return arcs
}

// firstNewSink searches depth first through open vertices, closing each, and
// stops at the first sink. Going on, as first published, can hide a sink from
// all later searches.
func firstNewSink(dag graph.Adjacency, open, isSink []bool, source int32) int32 {
	for stack := []int32{source}; len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !open[v] {
			continue
		}
		if open[v] = false; isSink[v] {
			return v
		}
		stack = append(stack, dag.Of(v)...)
	}
	return model.None
}

// ConnectCovers returns the arcs that make one strong component of the paths
// which lead from the sources to a target, or from a target to the sinks. Each
// arc of the digraph leads to a lower number.
func ConnectCovers(dag graph.Adjacency, targets, sources, sinks []int32) []model.Arc {
	inside, aboveTarget := below(dag, sources), above(dag, targets)
	belowTarget, aboveSink := below(dag, targets), above(dag, sinks)
	for v, belowSource := range inside {
		inside[v] = belowSource && aboveTarget[v] || belowTarget[v] && aboveSink[v]
	}
	return Connect(dag, inside, sources, sinks)
}
