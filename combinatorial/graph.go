// Package combinatorial holds the algorithms of "How to Secure Matchings
// Against Edge Failures" that need no LP, on numbered vertices and whole-number
// costs. Package rmaopt runs them on named instances and verifies the answers.
package combinatorial

import (
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Graph is a digraph on the vertices 0 to len(Start)-2. The arcs that leave v
// lead to Items[Start[v]:Start[v+1]], as in a compressed sparse row matrix. The
// zero value has no vertices.
type Graph struct {
	Start []int32
	Items []int32
}

// NewGraph returns the graph of the arcs on n vertices. A tail that is none of
// them is an error that wraps [model.ErrInvalid]. The heads are checked by the
// function that takes the graph, as for [MaximumMatching] they are on another side.
func NewGraph(n int, arcs []model.Arc) (Graph, error) {
	if n < 0 || n > maxVertices || len(arcs) > maxArcs {
		return Graph{}, fmt.Errorf(
			"%w: there are %d vertices and %d arcs; use 0 to %d vertices and at most %d arcs",
			model.ErrInvalid, n, len(arcs), maxVertices, maxArcs)
	}
	for _, arc := range arcs {
		if err := checkRange("the tail of an arc", n, arc.Tail); err != nil {
			return Graph{}, err
		}
	}
	return Graph(graph.FromArcs(n, arcs)), nil
}

// The digraph of an instance may have a further vertex and two arcs for each safe matched edge.
const (
	maxVertices = 2 * model.MaxVertices
	maxArcs     = model.MaxEdges + 2*model.MaxVertices
)

// PricedArc is an arc that can be bought.
type PricedArc struct {
	Tail, Head int32
	Cost       int64
}
