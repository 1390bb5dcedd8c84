// Package treewidth holds tree decompositions, and the dynamic program that
// solves Source Cover and Directed Steiner Tree on acyclic digraphs with one.
// A decomposition ignores the direction of the arcs.
package treewidth

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Validate reports the first way in which d is no tree decomposition of g: a tree of bags
// in which the bags that hold a vertex form one subtree, not empty, and some bag holds both
// ends of each arc. The error wraps [model.ErrInvalid], and counts vertices and bags from 0.
func Validate(g graph.Adjacency, d *model.TreeDecomposition) error {
	tree, err := hang(d, g.Len())
	if err != nil {
		return err
	}
	// top is the bag nearest to the root that holds a vertex.
	top := graph.Filled(g.Len(), model.None)
	for _, node := range tree.order {
		for _, v := range tree.bags.Of(node) {
			if parent := tree.parent[node]; parent != model.None && tree.holds(parent, v) {
				continue
			}
			if top[v] != model.None {
				return invalidf("vertex %d is in the bags %d and %d, but not in all between them",
					v, top[v], node)
			}
			top[v] = node
		}
	}
	if v := slices.Index(top, model.None); v >= 0 {
		return invalidf("vertex %d is in no bag", v)
	}
	for v := range int32(g.Len()) {
		for _, w := range g.Of(v) {
			if !tree.holds(top[v], w) && !tree.holds(top[w], v) {
				return invalidf("no bag holds both %d and %d, which are adjacent", v, w)
			}
		}
	}
	return nil
}

// Rename returns d with into[v] in place of each v, or nothing if that is
// negative. If d is valid and each set of merged vertices is connected, the
// result is valid for the graph that is left.
func Rename(d *model.TreeDecomposition, into []int32) *model.TreeDecomposition {
	renamed := &model.TreeDecomposition{Bags: make([][]int32, len(d.Bags)), Links: d.Links}
	for i, bag := range d.Bags {
		for _, v := range bag {
			if into[v] >= 0 {
				renamed.Bags[i] = append(renamed.Bags[i], into[v])
			}
		}
	}
	return renamed
}

// rooted is a decomposition that hangs from its first bag.
type rooted struct {
	// bags are sorted and have no vertex twice.
	bags   graph.Adjacency
	parent []int32
	// order lists each node after its parent.
	order []int32
}

func (t *rooted) holds(node, v int32) bool {
	_, found := slices.BinarySearch(t.bags.Of(node), v)
	return found
}

// hang checks that d is a tree whose bags hold vertices below n, and roots it.
func hang(d *model.TreeDecomposition, n int) (*rooted, error) {
	if d == nil {
		return nil, invalidf("it is nil")
	}
	count := len(d.Bags)
	if want := max(count-1, 0); len(d.Links) != want {
		return nil, invalidf("it has %d links, and a tree of %d bags has %d", len(d.Links), count, want)
	}
	t := &rooted{
		bags:   graph.Adjacency{Start: make([]int32, 1, count+1)},
		parent: graph.Filled(count, model.None),
	}
	var sorted []int32
	for i, bag := range d.Bags {
		sorted = append(sorted[:0], bag...)
		slices.Sort(sorted)
		if at := slices.IndexFunc(bag, func(v int32) bool { return v < 0 || int(v) >= n }); at >= 0 {
			return nil, invalidf("bag %d holds %d, which is outside the %d vertices", i, bag[at], n)
		}
		t.bags.Items = append(t.bags.Items, slices.Compact(sorted)...)
		t.bags.Start = append(t.bags.Start, int32(len(t.bags.Items)))
	}
	joined := graph.NewPartition(count)
	for _, link := range d.Links {
		if min(link[0], link[1]) < 0 || int(max(link[0], link[1])) >= count {
			return nil, invalidf("the link %v is outside the %d bags", link, count)
		}
		wereApart := joined.Join(link[0], link[1])
		if !wereApart {
			return nil, invalidf("the link %v closes a cycle", link)
		}
	}
	links := graph.Build(count, func(add func(vertex, item int32)) {
		for _, link := range d.Links {
			add(link[0], link[1])
			add(link[1], link[0])
		}
	})
	t.order = make([]int32, min(count, 1), count)
	for at := 0; at < len(t.order); at++ {
		node := t.order[at]
		for _, child := range links.Of(node) {
			if child != t.parent[node] {
				t.parent[child] = node
				t.order = append(t.order, child)
			}
		}
	}
	return t, nil
}

func invalidf(format string, args ...any) error {
	return fmt.Errorf("%w: the tree decomposition is wrong (counting from 0): %s",
		model.ErrInvalid, fmt.Sprintf(format, args...))
}
