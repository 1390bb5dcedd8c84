package rmaopt

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/internal/unitcost"
	"github.com/rmaopt/rmaopt/model"
)

// byCovers solves an instance in which every missing edge has the same price.
func (a *augmentation) byCovers() (attempt[model.Edge], error) {
	options := a.coverOptions()
	answer, err := unitcost.Augment(a.search, a.in, a.neighbours, a.matching, a.k, a.Fail, options)
	found := attempt[model.Edge]{chosen: answer.Added, scale: price.Of(1), method: answer.Method}
	cost, _ := a.in.UnlistedCost()
	if err != nil || cost == 0 {
		return found, err
	}
	found.scale = price.Of(cost)
	found.bound = int64(answer.Bound)
	if a.Certificate && len(answer.Covers) > 0 {
		found.certificate = a.task(found.scale, nil).EmptyCertificate()
		found.partial = true
		err = unitcost.Prove(a.search, a.in, answer, a.Solver, found.certificate)
	}
	return found, err
}

func (r *run) coverOptions() cover.Options {
	options := cover.Options{
		Method: string(r.Method), Backend: r.Solver, Gap: r.Gap,
		Decomposition: r.Decomposition, Exact: r.coverByCuts,
	}
	if r.Method == Heuristic {
		options.Method = cover.Greedy
	}
	return options
}

// coverByCuts solves a Source Cover as a Steiner tree whose root pays 1 for each source.
func (r *run) coverByCuts(
	ctx context.Context, dag graph.Adjacency, targets, start []int32,
) (sources []int32, bound int, err error) {
	root := int32(dag.Len())
	// The root is one more vertex, with no free arc.
	starts := slices.Clip(dag.Start[:root+1])
	starts = append(starts, dag.Start[root])
	forest := &steiner.Forest{Free: graph.Adjacency{Start: starts, Items: dag.Items}}
	arcTo := make([]int32, root)
	for _, source := range cover.Sources(dag) {
		arcTo[source] = forest.Arcs.Add(root, source, 1)
	}
	for _, target := range targets {
		forest.Pairs = append(forest.Pairs, model.Pair{Source: root, Target: target})
	}
	search := branchcut.Options{Backend: r.Solver, Gap: r.Gap, Parallel: r.Threads > 1}
	options := steiner.Options{Options: search}
	for _, source := range start {
		options.Start = append(options.Start, arcTo[source])
	}
	result, err := steiner.Solve(ctx, forest, options)
	for _, arc := range result.Chosen {
		sources = append(sources, result.Arcs.Head[arc])
	}
	return sources, int(result.Bound), err
}
