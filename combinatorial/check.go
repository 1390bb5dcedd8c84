package combinatorial

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// checkedLists returns the lists of g, if they are well formed and hold only numbers below limit.
func checkedLists(g Graph, limit int) (graph.Adjacency, error) {
	if len(g.Start) == 0 {
		g.Start = []int32{0}
	}
	if g.Start[0] != 0 || int(g.Start[len(g.Start)-1]) != len(g.Items) || !slices.IsSorted(g.Start) {
		return graph.Adjacency{}, fmt.Errorf(
			"%w: a graph's Start must rise from 0 to the length of its Items, %d",
			model.ErrInvalid, len(g.Items))
	}
	return graph.Adjacency(g), checkRange("the head of an arc", limit, g.Items...)
}

// checkedDigraph is checkedLists for a digraph.
func checkedDigraph(g Graph) (graph.Adjacency, error) {
	return checkedLists(g, graph.Adjacency(g).Len())
}

func checkRange(role string, n int, vertices ...int32) error {
	for _, v := range vertices {
		if v < 0 || int(v) >= n {
			return fmt.Errorf("%w: %s is %d, outside the %d vertices", model.ErrInvalid, role, v, n)
		}
	}
	return nil
}
