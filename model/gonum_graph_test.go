package model_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/rmaopt/rmaopt/model"
)

// packedGraph hands out parts of one array, as a compressed sparse row graph does.
type packedGraph struct {
	graph.Graph
	nodes []graph.Node
	from  map[int64][]graph.Node
}

func (g packedGraph) Nodes() graph.Nodes { return iterator.NewOrderedNodes(g.nodes) }

func (g packedGraph) From(id int64) graph.Nodes { return iterator.NewOrderedNodes(g.from[id]) }

func TestFromGraphLeavesTheNodesOfASlicerAlone(t *testing.T) {
	// The nodes are followed by the neighbours of 0 and those of 1, all out of order.
	var array []graph.Node
	for _, id := range []simple.Node{3, 1, 2, 0, 3, 2, 3} {
		array = append(array, id)
	}
	before := slices.Clone(array)
	g := packedGraph{nodes: array[:4], from: map[int64][]graph.Node{0: array[4:6], 1: array[6:]}}
	offers := simple.NewWeightedUndirectedGraph(0, 0)
	offers.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(1), T: simple.Node(2), W: 5})

	in, err := model.FromGraph(g, offers, func(n graph.Node) bool { return n.ID() < 2 })
	if !slices.Equal(array, before) {
		t.Errorf("the caller's nodes went from %v to %v", before, array)
	}
	if err != nil {
		t.Fatal(err)
	}
	want := []model.Edge{{Left: 0, Right: 0}, {Left: 0, Right: 1}, {Left: 1, Right: 1}}
	if diff := cmp.Diff(want, in.Edges); diff != "" {
		t.Error(diff)
	}
}
