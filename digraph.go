package rmaopt

import (
	"context"
	"errors"

	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// Cover solves Source Cover by the method Auto, Heuristic, Greedy, Chordal,
// BalancedLP, Treewidth or CoverMILP. Limits and errors are as for [Solve].
func Cover(ctx context.Context, p *model.CoverProblem, options Options) (*model.DigraphResult, error) {
	r, err := begin(ctx, options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	dag, targets, err := cover.Unpack(p)
	if err != nil {
		return nil, err
	}
	switch r.Method {
	case Cuts, Flow, Summed, FewLeaves, EswaranTarjan:
		return nil, notApplicable("%s does not solve Source Cover; choose %s",
			r.Method, orList(Auto, Greedy, Chordal, BalancedLP, Treewidth, CoverMILP))
	}
	answer, err := cover.Solve(r.search, dag, targets, r.coverOptions())
	if err != nil {
		return nil, r.explain(cover.Named(err, p.Names))
	}
	found := attempt[int32]{bound: int64(answer.Bound), scale: price.Of(1), method: answer.Method}
	outcome, err := conclude(r, found, graph.Filled(len(answer.Sources), 1.0), r.search.Err())
	if err != nil {
		return nil, err
	}
	if err := verify.Cover(p, answer.Sources); err != nil {
		return nil, unverified(answer.Method, err)
	}
	again := func(o Options) (model.Outcome, error) { return digraphOutcome(Cover(r.search, p, o)) }
	if err := r.confirm(&outcome, again); err != nil {
		return nil, err
	}
	return &model.DigraphResult{Outcome: outcome, Sources: answer.Sources}, nil
}

// Connect returns the fewest arcs that make a digraph strongly connected, by
// the algorithm of Eswaran and Tarjan. It takes linear time.
func Connect(ctx context.Context, g *model.Digraph) (*model.DigraphResult, error) {
	if err := errors.Join(g.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	lists, err := combinatorial.NewGraph(len(g.Names), g.Arcs)
	if err != nil {
		return nil, err
	}
	arcs, err := combinatorial.EswaranTarjan(lists)
	if err != nil {
		return nil, err
	}
	if err := verify.Connected(g, arcs); err != nil {
		return nil, unverified(string(EswaranTarjan), err)
	}
	count := float64(len(arcs))
	outcome := model.Outcome{
		Status: model.Optimal, Cost: count, LowerBound: count, Method: string(EswaranTarjan),
	}
	return &model.DigraphResult{Outcome: outcome, Arcs: arcs}, nil
}
