package cover

import (
	"errors"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// TopologicalOrder lists the vertices so that all arcs lead forward, or returns a
// [*model.CycleError]. It is Kahn's algorithm, and takes linear time.
func TopologicalOrder(dag graph.Adjacency) ([]int32, error) {
	waiting := make([]int32, dag.Len())
	for _, head := range dag.Items {
		waiting[head]++
	}
	order := make([]int32, 0, dag.Len())
	for v, arcs := range waiting {
		if arcs == 0 {
			order = append(order, int32(v))
		}
	}
	for at := 0; at < len(order); at++ {
		for _, w := range dag.Of(order[at]) {
			waiting[w]--
			if waiting[w] == 0 {
				order = append(order, w)
			}
		}
	}
	if len(order) < dag.Len() {
		return nil, &model.CycleError{Cycle: cycleAmong(dag, waiting)}
	}
	return order, nil
}

// cycleAmong walks backwards through the vertices that still wait for a predecessor.
func cycleAmong(dag graph.Adjacency, waiting []int32) []int32 {
	before := make([]int32, dag.Len())
	var v int32
	for tail := range int32(dag.Len()) {
		if waiting[tail] > 0 {
			v = tail
			for _, head := range dag.Of(tail) {
				before[head] = tail
			}
		}
	}
	// After as many steps as there are vertices, the walk is on a cycle.
	for range before {
		v = before[v]
	}
	cycle := []int32{v}
	for w := before[v]; w != v; w = before[w] {
		cycle = append(cycle, w)
	}
	slices.Reverse(cycle)
	return cycle
}

// Sources lists the vertices that no arc enters.
func Sources(dag graph.Adjacency) []int32 {
	entered := Flags(dag.Len(), dag.Items)
	return where(dag.Len(), func(v int32) bool { return !entered[v] })
}

// Sinks lists the vertices that no arc leaves.
func Sinks(dag graph.Adjacency) []int32 {
	return where(dag.Len(), func(v int32) bool { return dag.Degree(v) == 0 })
}

// Unpack checks a problem and returns its digraph and its targets.
// It does not look for cycles.
func Unpack(p *model.CoverProblem) (dag graph.Adjacency, targets []int32, err error) {
	if err := p.Validate(); err != nil {
		return graph.Adjacency{}, nil, err
	}
	dag = graph.FromArcs(len(p.Names), p.Arcs)
	if p.Targets == nil {
		return dag, Sinks(dag), nil
	}
	return dag, slices.Clone(p.Targets), nil
}

// Named makes an error that carries vertices speak of them by name, and returns it.
func Named(err error, names []string) error {
	if cycle, ok := errors.AsType[*model.CycleError](err); ok {
		cycle.Names = names
	}
	if unbalanced, ok := errors.AsType[*model.UnbalancedError](err); ok {
		unbalanced.Names = names
	}
	return err
}
