package rmaopt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// steinerRun is a run on a Steiner problem.
type steinerRun struct {
	*run
	p *model.SteinerProblem
}

// Steiner solves Directed Steiner Tree or Forest by the method Auto, Cuts, Flow
// or Heuristic, or a tree in an acyclic digraph by Treewidth. Limits and errors
// are as for [Solve].
func Steiner(ctx context.Context, p *model.SteinerProblem, options Options) (*model.DigraphResult, error) {
	r, err := begin(ctx, options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := steinerRun{r, p}
	methods := map[Method]scaledMethod[model.Arc]{
		Auto: s.byCuts, Cuts: s.byCuts, Heuristic: s.byCuts,
		Flow: orElse(r, s.byFlow, s.byHeuristic), Treewidth: orElse(r, s.byTreewidth, s.byHeuristic),
	}
	if methods[r.Method] == nil {
		return nil, notApplicable("%s does not solve Steiner problems; choose %s",
			r.Method, orList(Auto, Cuts, Flow, Heuristic, Treewidth))
	}
	unreachable, err := steiner.Unreachable(r.grace, p)
	if err != nil {
		return nil, r.explain(err)
	}
	if unreachable != nil {
		return s.infeasible(unreachable)
	}
	all := slices.Clone(p.VertexCosts)
	for _, arc := range p.Arcs {
		all = append(all, arc.Cost)
	}
	found, err := withFinestScale(r, slices.Values(all), len(all), s.prices, methods[r.Method])
	if err != nil {
		return nil, r.explain(err)
	}
	outcome, err := conclude(r, found, s.prices(found.chosen), r.search.Err())
	if err != nil {
		return nil, err
	}
	if cost, err := verify.Steiner(p, found.chosen); err != nil || cost != outcome.Cost {
		return nil, unverified(found.method, errors.Join(err, fmt.Errorf("it costs %v", cost)))
	}
	again := func(o Options) (model.Outcome, error) { return digraphOutcome(Steiner(r.search, p, o)) }
	if err := r.confirm(&outcome, again); err != nil {
		return nil, err
	}
	return &model.DigraphResult{Outcome: outcome, Arcs: found.chosen}, nil
}

func (s steinerRun) infeasible(pair *model.Pair) (*model.DigraphResult, error) {
	alone := &model.SteinerProblem{Digraph: s.p.Digraph, Pairs: []model.Pair{*pair}}
	if _, err := verify.Steiner(alone, s.p.Arcs); !errors.Is(err, verify.ErrRejected) {
		return nil, unverified(string(s.Method), "it found no path, but there is one")
	}
	outcome := model.Outcome{Status: model.Infeasible, Method: string(s.Method)}
	return &model.DigraphResult{Outcome: outcome, Unreachable: pair}, nil
}

// prices lists what an answer pays for its arcs and their vertices.
func (s steinerRun) prices(arcs []model.Arc) (paid []float64) {
	used := make([]bool, len(s.p.Names))
	for _, arc := range arcs {
		paid = append(paid, arc.Cost)
		used[arc.Tail] = true
		used[arc.Head] = true
	}
	for _, pair := range s.p.Pairs {
		used[pair.Source] = true
		used[pair.Target] = true
	}
	for v, cost := range s.p.VertexCosts {
		if used[v] {
			paid = append(paid, cost)
		}
	}
	return paid
}

func (s steinerRun) byCuts(scale price.Scale, _ []model.Arc) (attempt[model.Arc], error) {
	options := steiner.Options{Options: s.searchOptions(scale), Grace: s.grace, AllowDP: s.Method == Auto}
	result, err := steiner.Solve(s.search, steiner.FromProblem(s.p, scale.Units), options)
	found := attempt[model.Arc]{bound: result.Bound, scale: scale, method: s.searchName(result.ByDP)}
	slices.Sort(result.Chosen)
	for _, arc := range result.Chosen {
		if int(arc) < len(s.p.Arcs) {
			found.chosen = append(found.chosen, s.p.Arcs[arc])
		}
	}
	return found, err
}

func (s steinerRun) byFlow(scale price.Scale, _ []model.Arc) (attempt[model.Arc], error) {
	m, err := formulate.Steiner(s.search, s.p)
	if err != nil {
		return attempt[model.Arc]{}, err
	}
	return byMILP(s.run, m, scale, s.prices, s.byHeuristic)
}

func (s steinerRun) byHeuristic(scale price.Scale, _ []model.Arc) (attempt[model.Arc], error) {
	return steinerRun{s.quick(), s.p}.byCuts(scale, nil)
}

func (s steinerRun) byTreewidth(scale price.Scale, _ []model.Arc) (attempt[model.Arc], error) {
	found := attempt[model.Arc]{scale: scale, method: string(Treewidth)}
	if len(s.p.Pairs) == 0 {
		return found, nil
	}
	tree := combinatorial.TreeProblem{Vertices: len(s.p.Names), Root: s.p.Pairs[0].Source}
	for _, pair := range s.p.Pairs {
		if pair.Source != tree.Root {
			return found, notApplicable("treewidth needs all pairs to start at one root; choose auto")
		}
		tree.Terminals = append(tree.Terminals, pair.Target)
	}
	for _, arc := range s.p.Arcs {
		priced := combinatorial.PricedArc{Tail: arc.Tail, Head: arc.Head, Cost: scale.Units(arc.Cost)}
		tree.Arcs = append(tree.Arcs, priced)
	}
	for _, cost := range s.p.VertexCosts {
		tree.VertexCosts = append(tree.VertexCosts, scale.Units(cost))
	}
	arcs, cost, err := combinatorial.TreewidthSteinerTree(s.search, tree, s.Decomposition)
	if _, cyclic := errors.AsType[*model.CycleError](err); cyclic {
		return found, notApplicable("treewidth needs an acyclic digraph (%s); choose auto",
			strings.TrimPrefix(cover.Named(err, s.p.Names).Error(), model.ErrInvalid.Error()+": "))
	}
	for _, arc := range arcs {
		found.chosen = append(found.chosen, s.p.Arcs[arc])
	}
	found.bound = cost
	return found, err
}
