package formulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/unitcost"
	"github.com/rmaopt/rmaopt/model"
)

// uniformPrice returns the price of the missing edges, if all can be bought at the same one.
func uniformPrice(in *model.Instance) (price float64, uniform bool) {
	price, buyable := in.UnlistedCost()
	if !buyable || len(in.Forbidden) > 0 {
		return price, false
	}
	differs := func(offer model.Offer) bool { return offer.Cost != price }
	return price, !slices.ContainsFunc(in.Offers, differs)
}

// uniformModel counts the edges to buy without listing them. Their number is
// the size of a Source Cover of the condensation if one side has spare
// vertices, and that of the larger of two covers if the matching is perfect.
func uniformModel(ctx context.Context, in *model.Instance, matching graph.Matching,
	fail model.Failure, price float64,
) (*Model[model.Edge], error) {
	neighbours := graph.Neighbours(len(in.Left), in.Edges)
	// Only the covering problem is wanted, and with this gap no search begins.
	start, err := unitcost.Augment(ctx, in, neighbours, matching, matching.Size, fail, cover.Options{Gap: 1})
	err = errors.Join(err, ctx.Err())
	if err != nil {
		return nil, err
	}
	if len(start.Covers) != 1 {
		return settledModel(start.Added, price), nil
	}
	c := &condensedCovers{Cover: start.Covers[0], leftNames: slices.Clone(in.Left), matching: matching}
	return c.model(ctx, price)
}

// settledModel is for the cases in which a rule gives the optimum of 0, 1 or 2 edges.
// Its one column is fixed at that number.
func settledModel(added []model.Edge, price float64) *Model[model.Edge] {
	p := program{title: "closed-form model"}
	count := float64(len(added))
	p.integer(price, count, count, func() string {
		return "counts the edges to buy; there is nothing to choose"
	})
	return &Model[model.Edge]{
		program: p.complete(),
		answer:  func(context.Context, []bool) ([]model.Edge, error) { return slices.Clone(added), nil },
	}
}

// condensedCovers holds the covers of an instance while their model is written.
//
// The integer n counts the edges to buy. Each cover has the rows of [reach], with
// binaries x that cost nothing:
//
//	minimise  price·n
//
//	n ≥ Σ x[v] over the sources v   for each cover
type condensedCovers struct {
	unitcost.Cover
	leftNames []string
	matching  graph.Matching

	// member is one left vertex of each component.
	member []int32
	// reaches holds the cover of DAG and, for a perfect matching, that of reversed.
	reaches  []*reach
	reversed graph.Adjacency
}

func (c *condensedCovers) model(ctx context.Context, price float64) (*Model[model.Edge], error) {
	c.member = make([]int32, c.DAG.Len())
	for u, component := range c.Left {
		if component != model.None {
			c.member[component] = int32(u)
		}
	}
	dags := []graph.Adjacency{c.DAG}
	if len(c.Left) == len(c.Right) {
		c.reversed = c.DAG.Transpose(c.DAG.Len())
		dags = append(dags, c.reversed)
	}
	size := dimensions{columns: 1}
	for _, dag := range dags {
		r, err := newReach(ctx, dag, c.Targets)
		if err != nil {
			return nil, err
		}
		c.reaches = append(c.reaches, r)
		size = r.grow(size)
		size.rows++
		size.coefficients += float64(len(r.sources) + 1)
	}
	p, err := newProgram("covering model", size)
	if err != nil {
		return nil, err
	}
	count := p.integer(price, 0, float64(c.DAG.Len()), func() string { return "counts the edges to buy" })
	for side, r := range c.reaches {
		// The second cover is on the reversed digraph, so it chooses on the other side.
		choice := "ends a new edge at a right vertex in"
		if c.ByLeft == (side == 0) {
			choice = "ends a new edge at a left vertex in"
		}
		r.addTo(&p, 0, choice, func(v int32) string {
			return fmt.Sprintf("the component of the left vertex %+q", c.leftNames[c.member[v]])
		})
		p.term(1, count)
		p.terms(-1, r.column, r.sources)
		p.atLeast(0)
	}
	return &Model[model.Edge]{program: p.complete(), answer: c.edges}, nil
}

// edges returns as many edges as the larger cover has sources.
func (c *condensedCovers) edges(_ context.Context, taken []bool) ([]model.Edge, error) {
	var added []model.Edge
	sources := c.reaches[0].chosen(taken)
	if len(c.reaches) == 1 {
		// One side has unmatched vertices. Each new edge joins the same one to a chosen source.
		spare := int32(max(slices.Index(c.Left, model.None), slices.Index(c.Right, model.None)))
		for _, source := range sources {
			e := model.Edge{Left: spare, Right: c.matching.RightOf[c.member[source]]}
			if c.ByLeft {
				e = model.Edge{Left: c.member[source], Right: spare}
			}
			added = append(added, e)
		}
		return added, nil
	}
	// The matching is perfect, so the new edges lead from the sinks back to the sources.
	forward := c.DAG
	sinks := c.reaches[1].chosen(taken)
	if c.ByLeft {
		forward = c.reversed
		sources, sinks = sinks, sources
	}
	for _, arc := range unitcost.ConnectCovers(forward, c.Targets, sources, sinks) {
		added = append(added, model.Edge{
			Left:  c.member[arc.Tail],
			Right: c.matching.RightOf[c.member[arc.Head]],
		})
	}
	return added, nil
}
