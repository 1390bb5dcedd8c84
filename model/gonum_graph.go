package model

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
)

// FromGraph returns the instance of a bipartite gonum graph, directed or not,
// in which isLeft tells the sides apart. The direction and the weight of an
// edge are ignored. Each side is in the order of its nodes' IDs, and a vertex
// is named by its ID in decimal.
//
// If offers is nil, every missing edge costs 1. Otherwise only the edges of
// offers can be bought, at their weights, and not those that weigh +Inf or
// that g has already. A node that only offers has is a vertex too.
//
// An error wraps [ErrInvalid]. An edge within one side is one, and so are two
// opposite arcs of offers with different weights.
func FromGraph(g graph.Graph, offers graph.Weighted, isLeft func(graph.Node) bool) (*Instance, error) {
	if g == nil || isLeft == nil {
		return nil, invalidf("the graph or the function that tells its sides apart is nil")
	}
	nodes := sortedNodes(g.Nodes())
	if offers != nil {
		nodes = append(nodes, sortedNodes(offers.Nodes())...)
		slices.SortStableFunc(nodes, compareIDs)
	}
	in := &Instance{}
	vertices := make(vertexTable, len(nodes))
	for _, node := range nodes {
		if _, known := vertices[node.ID()]; known {
			continue
		}
		left := isLeft(node)
		names := &in.Right
		if left {
			names = &in.Left
		}
		vertices[node.ID()] = nodeVertex{int32(len(*names)), left}
		*names = append(*names, strconv.FormatInt(node.ID(), 10))
	}
	err := vertices.eachEdge(g, func(e Edge, _, _ int64) error {
		in.Edges = append(in.Edges, e)
		return nil
	})
	if err != nil {
		return nil, err
	}
	in.Edges = sortedPairs(in.Edges)
	if offers == nil {
		return validated(in)
	}
	err = vertices.eachEdge(offers, func(e Edge, from, to int64) error {
		weight, _ := offers.Weight(from, to)
		return in.offer(e, weight)
	})
	if err != nil {
		return nil, err
	}
	in.closeOffers()
	// An undirected edge was seen from both ends.
	in.Offers = slices.Compact(in.Offers)
	return validated(in)
}

// vertexTable gives the vertex for the ID of a node.
type vertexTable map[int64]nodeVertex

type nodeVertex struct {
	position int32
	left     bool
}

// eachEdge visits an undirected edge from both ends. It sorts, so that the
// first error does not depend on the order of gonum's maps.
func (t vertexTable) eachEdge(g graph.Graph, visit func(e Edge, from, to int64) error) error {
	for _, from := range sortedNodes(g.Nodes()) {
		for _, to := range sortedNodes(g.From(from.ID())) {
			u, w := t[from.ID()], t[to.ID()]
			if u.left == w.left {
				return invalidf("an edge joins the nodes %d and %d, which are on the same side",
					from.ID(), to.ID())
			}
			if w.left {
				u, w = w, u
			}
			if err := visit(Edge{u.position, w.position}, from.ID(), to.ID()); err != nil {
				return err
			}
		}
	}
	return nil
}

// sortedNodes returns a copy, because a [graph.NodeSlicer] may hand out the graph's own slice.
func sortedNodes(nodes graph.Nodes) []graph.Node {
	sorted := slices.Clone(graph.NodesOf(nodes))
	slices.SortFunc(sorted, compareIDs)
	return sorted
}

func compareIDs(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) }
