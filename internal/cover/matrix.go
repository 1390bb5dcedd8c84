package cover

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// MaxFlatteningSteps limits the arcs that are followed to build a [Matrix],
// beyond one pass over the digraph. The matrix has at most an entry for each.
const MaxFlatteningSteps = 20_000_000

// Matrix is the flattened problem: it has a row for each target, a column for
// each source, and a 1 where the source reaches the target.
type Matrix struct {
	Targets, Sources []int32
	// Rows lists the columns of each row's ones, and Columns the rows of each
	// column's, both in rising order.
	Rows, Columns graph.Adjacency
}

// Flatten returns the matrix of all sources and the given targets. Beyond
// [MaxFlatteningSteps] its error wraps [model.ErrNotApplicable].
func Flatten(ctx context.Context, dag graph.Adjacency, targets []int32) (*Matrix, error) {
	order, err := checkProblem(dag, targets)
	if err != nil {
		return nil, err
	}
	return flatten(ctx, dag.Transpose(dag.Len()), order, targets, MaxFlatteningSteps)
}

func (net *network) flatten(ctx context.Context, budget int) (*Matrix, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return flatten(ctx, net.predecessors, graph.Sequence(0, net.successors.Len()), net.targets, budget)
}

// flatten searches backward from each target. The order is a topological one.
func flatten(
	ctx context.Context, predecessors graph.Adjacency, order, targets []int32, budget int,
) (*Matrix, error) {
	n := predecessors.Len()
	m := &Matrix{Targets: targets, Sources: Sinks(predecessors)}
	column := positions(n, m.Sources)
	// Without this, each search would walk the length of each chain.
	head := funnels(predecessors, order)
	search := newSweep(predecessors.Contract(head, n))
	rows := graph.Adjacency{Start: make([]int32, 1, len(targets)+1)}
	for _, t := range targets {
		ancestors := search.from(head[t])
		for _, v := range ancestors {
			if column[v] != model.None {
				rows.Items = append(rows.Items, column[v])
			}
		}
		rows.Start = append(rows.Start, int32(len(rows.Items)))
		search.undo(ancestors)
		if search.steps > budget+n+len(predecessors.Items) {
			return nil, fmt.Errorf("%w: listing the sources of each of %d targets takes more than %d steps; "+
				"auto, greedy, treewidth and cover-milp do without that list",
				model.ErrNotApplicable, len(targets), budget)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	m.Columns = rows.Transpose(len(m.Sources))
	m.Rows = m.Columns.Transpose(len(targets))
	return m, nil
}

// funnels maps each vertex whose neighbours all map to one vertex to that
// vertex, and any other to itself. The order lists each after its neighbours.
func funnels(neighbours graph.Adjacency, order []int32) []int32 {
	into := make([]int32, neighbours.Len())
	for _, v := range order {
		into[v] = v
		for i, w := range neighbours.Of(v) {
			if i > 0 && into[w] != into[v] {
				into[v] = v
				break
			}
			into[v] = into[w]
		}
	}
	return into
}
