package combinatorial

import (
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/unitcost"
	"github.com/rmaopt/rmaopt/model"
)

// Condense returns the acyclic digraph of g's strong components, and the
// component of each vertex. Each of its arcs leads to a lower number, and none
// is there twice. It takes linear time.
func Condense(g Graph) (condensation Graph, component []int32, err error) {
	lists, err := checkedDigraph(g)
	if err != nil {
		return Graph{}, nil, err
	}
	component, count := lists.StrongComponents()
	return Graph(lists.Contract(component, count)), component, nil
}

// EswaranTarjan returns the fewest arcs that make g strongly connected: none if
// it is so already or is empty, and otherwise as many as its condensation has
// sources or sinks, whichever is more. An isolated component counts as both.
// Each arc has the cost 1.
//
// It is the algorithm of Eswaran and Tarjan (1976) with Raghavan's correction
// (2005), and takes linear time.
func EswaranTarjan(g Graph) ([]model.Arc, error) {
	condensation, component, err := Condense(g)
	dag := graph.Adjacency(condensation)
	if err != nil || dag.Len() < 2 {
		return nil, err
	}
	member := make([]int32, dag.Len())
	for v, c := range component {
		member[c] = int32(v)
	}
	arcs := unitcost.Connect(dag, graph.Filled(dag.Len(), true), cover.Sources(dag), cover.Sinks(dag))
	for i, arc := range arcs {
		arcs[i] = model.Arc{Tail: member[arc.Tail], Head: member[arc.Head], Cost: 1}
	}
	return arcs, nil
}
