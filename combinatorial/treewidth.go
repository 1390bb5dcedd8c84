package combinatorial

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/treewidth"
	"github.com/rmaopt/rmaopt/model"
)

// MinFill returns a tree decomposition of g, whose directions it ignores. It
// eliminates, again and again, the vertex whose neighbours lack the fewest edges
// among them, and looks only at vertices with at most maxWidth neighbours. If
// none is left, the error wraps [model.ErrNotApplicable]. For a fixed maxWidth it
// takes O(n log n) time.
func MinFill(ctx context.Context, g Graph, maxWidth int) (*model.TreeDecomposition, error) {
	lists, err := checkedDigraph(g)
	if err != nil {
		return nil, err
	}
	if maxWidth < 0 {
		return nil, fmt.Errorf("%w: the width is %d; use 0 or more", model.ErrInvalid, maxWidth)
	}
	return treewidth.MinFill(ctx, lists, min(maxWidth, lists.Len()))
}

// TreeProblem is a Directed Steiner Tree problem on an acyclic digraph: find the
// cheapest tree in which the root reaches every terminal. Costs are at least 0
// and add up to at most 2^60.
type TreeProblem struct {
	// Vertices is their number. They count from 0.
	Vertices int
	Arcs     []PricedArc
	// VertexCosts is nil, or has a cost for each vertex. It is paid for each
	// vertex of the tree, the root and the terminals too.
	VertexCosts []int64

	Root      int32
	Terminals []int32
}

// UnreachableError says that a [TreeProblem] has no solution. It wraps [model.ErrInfeasible].
type UnreachableError struct {
	// Terminal has no path from the root.
	Terminal int32
}

// Unwrap returns [model.ErrInfeasible].
func (e *UnreachableError) Unwrap() error { return model.ErrInfeasible }

// Error names the terminal.
func (e *UnreachableError) Error() string {
	return fmt.Sprintf("no path leads from the root to terminal %d", e.Terminal)
}

// TreewidthSteinerTree returns the arcs of a cheapest tree, as rising positions
// in p.Arcs, and its cost. The decomposition is of the problem's digraph, or nil
// for min-fill. Only vertices on a path from the root to a terminal count toward
// the width.
//
// It makes the decomposition nice and runs a dynamic program in which a vertex
// is unused, waits for an arc, or has one. At width w a node takes at most
// 4^(w+1) steps, and the number of nodes is linear in the digraph. Above width 14,
// 1 GB of tables or 2·10^10 steps it refuses before it starts, with an error that
// wraps [model.ErrNotApplicable]. A cycle is a [*model.CycleError], and a terminal out
// of reach an [*UnreachableError].
func TreewidthSteinerTree(
	ctx context.Context, p TreeProblem, d *model.TreeDecomposition,
) (arcs []int, cost int64, err error) {
	if err := p.validate(); err != nil {
		return nil, 0, err
	}
	whole := graph.Build(p.Vertices, func(add func(vertex, item int32)) {
		for _, arc := range p.Arcs {
			add(arc.Tail, arc.Head)
		}
	})
	if _, err := cover.TopologicalOrder(whole); err != nil {
		return nil, 0, err
	}
	if d != nil {
		if err := treewidth.Validate(whole, d); err != nil {
			return nil, 0, err
		}
	}
	local, count, err := p.numberUseful(whole)
	if err != nil {
		return nil, 0, err
	}
	if d != nil {
		d = treewidth.Rename(d, local)
	}
	problem, positions := p.restrict(local, count)
	forest, err := treewidth.Solve(ctx, problem, d, treewidth.Widest())
	if err != nil {
		return nil, 0, err
	}
	for _, arc := range forest.Arcs {
		arcs = append(arcs, int(positions[arc]))
	}
	slices.Sort(arcs)
	return arcs, forest.Cost, nil
}

func (p *TreeProblem) validate() error {
	switch {
	case p.Vertices > model.MaxVertices || len(p.Arcs) > model.MaxEdges:
		return fmt.Errorf("%w: there are more than %d vertices or %d arcs",
			model.ErrInvalid, model.MaxVertices, model.MaxEdges)
	case p.VertexCosts != nil && len(p.VertexCosts) != p.Vertices:
		return fmt.Errorf("%w: there are %d vertex costs for %d vertices",
			model.ErrInvalid, len(p.VertexCosts), p.Vertices)
	}
	required := append([]int32{p.Root}, p.Terminals...)
	if err := checkRange("the root or a terminal", p.Vertices, required...); err != nil {
		return err
	}
	costs := slices.Clone(p.VertexCosts)
	for _, arc := range p.Arcs {
		if err := checkRange("the end of an arc", p.Vertices, arc.Tail, arc.Head); err != nil {
			return err
		}
		costs = append(costs, arc.Cost)
	}
	room := int64(treewidth.MaxCost)
	for _, cost := range costs {
		if cost < 0 || cost > room {
			return fmt.Errorf("%w: a cost is %d; costs must be at least 0 and add up to at most 2^60",
				model.ErrInvalid, cost)
		}
		room -= cost
	}
	return nil
}

// numberUseful numbers the root and the vertices on its paths to the terminals.
// The others get model.None.
func (p *TreeProblem) numberUseful(whole graph.Adjacency) (local []int32, count int, err error) {
	below := whole.Reach(p.Root)
	above := whole.Transpose(p.Vertices).Reach(p.Terminals...)
	for _, t := range p.Terminals {
		if !below[t] {
			return nil, 0, &UnreachableError{Terminal: t}
		}
	}
	above[p.Root] = true
	local = graph.Filled(p.Vertices, model.None)
	for v := range local {
		if below[v] && above[v] {
			local[v] = int32(count)
			count++
		}
	}
	return local, count, nil
}

// restrict returns the problem on the numbered vertices, and the position in p.Arcs of each of its arcs.
func (p *TreeProblem) restrict(local []int32, count int) (*treewidth.Problem, []int32) {
	leaving := graph.Build(count, func(add func(vertex, item int32)) {
		for position, arc := range p.Arcs {
			if local[arc.Tail] != model.None && local[arc.Head] != model.None {
				add(local[arc.Tail], int32(position))
			}
		}
	})
	root := local[p.Root]
	problem := &treewidth.Problem{
		Successors: graph.Adjacency{Start: leaving.Start}, Roots: []int32{root}, Terminals: []int32{root},
	}
	for _, position := range leaving.Items {
		problem.Successors.Items = append(problem.Successors.Items, local[p.Arcs[position].Head])
		problem.ArcCosts = append(problem.ArcCosts, p.Arcs[position].Cost)
	}
	for v, cost := range p.VertexCosts {
		if local[v] != model.None {
			problem.VertexCosts = append(problem.VertexCosts, cost)
		}
	}
	for _, t := range p.Terminals {
		problem.Terminals = append(problem.Terminals, local[t])
	}
	return problem, leaving.Items
}
