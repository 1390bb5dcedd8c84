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
	// The searches link some sources with a sink each; the other ends are loose. Afterwards
	// each source reaches a linked sink, and each sink is reached by a linked source.
	open := slices.Clone(inside)
	isLoose := cover.Flags(dag.Len(), sinks)
	type link struct{ source, sink int32 }
	var links []link
	var looseSources []int32
	for _, s := range sources {
		t := firstNewSink(dag, open, isLoose, s)
		if t == model.None {
			looseSources = append(looseSources, s)
		} else {
			isLoose[t] = false
			links = append(links, link{source: s, sink: t})
		}
	}
	looseSinks := slices.DeleteFunc(slices.Clone(sinks), func(t int32) bool { return !isLoose[t] })

	// The links form a ring, and each loose end is tied to another or to the ring.
	arcs := make([]model.Arc, 0, max(len(sources), len(sinks)))
	for i, l := range links {
		next := links[(i+1)%len(links)]
		arcs = append(arcs, model.Arc{Tail: l.sink, Head: next.source})
	}
	for i := range max(len(looseSources), len(looseSinks)) {
		onRing := links[i%len(links)]
		arc := model.Arc{Tail: onRing.sink, Head: onRing.source}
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
	stack := []int32{source}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !open[v] {
			continue
		}
		open[v] = false
		if isSink[v] {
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
	belowSource := below(dag, sources)
	aboveTarget := above(dag, targets)
	belowTarget := below(dag, targets)
	aboveSink := above(dag, sinks)
	inside := make([]bool, dag.Len())
	for v := range inside {
		inside[v] = (belowSource[v] && aboveTarget[v]) || (belowTarget[v] && aboveSink[v])
	}
	return Connect(dag, inside, sources, sinks)
}
