package formulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// SourceCover returns a model of the problem, with a binary for each source
// that reaches a target. It is the set cover model, unless that has millions of
// coefficients; then it follows the arcs, and has linear size. Its answer is
// the chosen sources, in rising order.
//
// A cycle is an error that wraps [model.ErrInvalid], and a model above
// [MaxCoefficients] one that wraps [model.ErrNotApplicable].
func SourceCover(ctx context.Context, p *model.CoverProblem) (*Model[int32], error) {
	dag, targets, err := cover.Unpack(p)
	if err != nil {
		return nil, err
	}
	if _, err := cover.TopologicalOrder(dag); err != nil {
		return nil, cover.Named(err, p.Names)
	}
	// Contracting nothing drops the parallel arcs.
	simple := dag.Contract(graph.NewPartition(dag.Len()), dag.Len())
	r, err := newReach(ctx, simple, targets)
	if err != nil {
		return nil, err
	}
	built, err := newProgram("source cover model", r.grow(dimensions{}))
	if err != nil {
		return nil, err
	}
	names := slices.Clone(p.Names)
	name := func(v int32) string { return fmt.Sprintf("%+q", names[v]) }
	r.addTo(&built, 1, "chooses the source", name)
	return &Model[int32]{program: built.complete(), answer: takenItems(r.sources)}, nil
}

// maxFlatCoefficients limits the set cover form. It is generous, because the
// form that follows the arcs has a far weaker relaxation.
const maxFlatCoefficients = 2_000_000

// reach is the part of a model which says that the chosen sources of an
// acyclic digraph without parallel arcs reach every target.
//
// The binary x[v] says that a source is chosen, or that an inner vertex is reached:
//
//	Σ x[u] over the feeders u of v ≥ x[v]   for each inner vertex v
//	Σ x[u] over the feeders u of t ≥ 1      for each target t
//
// A target that is a source is its own feeder. In the form that follows the arcs, the
// feeders of a vertex are its predecessors. In the set cover form there is no inner
// vertex, and the feeders of a target are the sources that reach it.
type reach struct {
	// targets are those that no other target reaches. The rest come with them.
	targets []int32
	// sources and inner are the vertices that have a binary.
	sources, inner []int32
	// feeders lists, for a target or an inner vertex, the vertices of which it needs one.
	feeders graph.Adjacency
	// column is the binary of each source and inner vertex.
	column []int32
}

// newReach keeps the vertices that lead to a target, and takes the set cover form if
// that is small enough.
func newReach(ctx context.Context, dag graph.Adjacency, targets []int32) (*reach, error) {
	isTarget := make([]bool, dag.Len())
	var successors []int32
	for _, t := range targets {
		if !isTarget[t] {
			isTarget[t] = true
			successors = append(successors, dag.Of(t)...)
		}
	}
	r := &reach{feeders: dag.Transpose(dag.Len()), column: make([]int32, dag.Len())}
	for v, belowTarget := range dag.Reach(successors...) {
		if isTarget[v] && !belowTarget {
			r.targets = append(r.targets, int32(v))
		}
	}
	for v, useful := range r.feeders.Reach(r.targets...) {
		switch {
		case !useful:
			// It reaches no target, and needs no column.
		case r.feeders.Degree(int32(v)) == 0:
			r.sources = append(r.sources, int32(v))
		case !isTarget[v]:
			r.inner = append(r.inner, int32(v))
		}
	}
	matrix, err := cover.Flatten(ctx, dag, r.targets)
	if err != nil && !errors.Is(err, model.ErrNotApplicable) {
		return nil, err
	}
	if err == nil && len(matrix.Rows.Items) <= max(maxFlatCoefficients, len(dag.Items)) {
		r.flatten(matrix)
	}
	return r, nil
}

// flatten feeds each target straight from its sources, which makes the relaxation tighter.
func (r *reach) flatten(matrix *cover.Matrix) {
	r.inner = nil
	r.feeders = graph.Build(r.feeders.Len(), func(add func(vertex, item int32)) {
		for i, t := range matrix.Targets {
			for _, j := range matrix.Rows.Of(int32(i)) {
				add(t, matrix.Sources[j])
			}
		}
	})
}

// grow adds this part to the size of the rest.
func (r *reach) grow(size dimensions) dimensions {
	size.columns += float64(len(r.sources) + len(r.inner))
	for _, v := range slices.Concat(r.inner, r.targets) {
		size.rows++
		size.coefficients += float64(r.feeders.Degree(v) + 1)
	}
	return size
}

// addTo writes the columns and rows. Choice and name are words for the legend.
//
// The inner vertices are binary too. Were they continuous, a value that a solver
// takes for 0 could double at each place where paths split and join.
func (r *reach) addTo(p *program, sourceCost float64, choice string, name func(v int32) string) {
	for _, v := range r.sources {
		r.column[v] = p.binary(sourceCost, func() string { return choice + " " + name(v) })
	}
	for _, v := range r.inner {
		r.column[v] = p.binary(0, func() string { return "passes through " + name(v) })
	}
	for _, v := range r.inner {
		p.terms(1, r.column, r.feeders.Of(v))
		p.term(-1, r.column[v])
		p.atLeast(0)
	}
	for _, t := range r.targets {
		if r.feeders.Degree(t) == 0 {
			p.term(1, r.column[t])
		}
		p.terms(1, r.column, r.feeders.Of(t))
		p.atLeast(1)
	}
}

// chosen returns the sources whose binary is 1.
func (r *reach) chosen(taken []bool) []int32 {
	return slices.DeleteFunc(slices.Clone(r.sources), func(v int32) bool { return !taken[r.column[v]] })
}
