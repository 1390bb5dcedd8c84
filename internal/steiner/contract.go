package steiner

import (
	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// Contraction is a forest in which each strong component of the arcs that cost
// nothing is one vertex, and only the cheapest of parallel arcs is left. The optimum
// stays the same, because a path crosses such a component at no cost.
type Contraction struct {
	Forest
	// VertexOf gives each original vertex its new one.
	VertexOf []int32
	// Origin gives each arc its original, or model.None for an unlisted one.
	Origin []int32

	// layers is nil unless the forest is long and thin. The vertices are then in their order.
	layers []layer

	original *Forest
	// zeroCost lists the original priced arcs of cost 0. They have become free arcs.
	zeroCost []int32
	// tails and heads list the ends of original unlisted arcs in each vertex.
	tails, heads graph.Adjacency
}

// Contract returns the contraction of f, without the terminal pairs that lie within one
// vertex. But for sorting the terminal pairs and testing unlisted arcs, it takes linear time.
func Contract(f *Forest) *Contraction {
	c := &Contraction{original: f}
	for arc, cost := range f.Arcs.Cost {
		if cost == 0 {
			c.zeroCost = append(c.zeroCost, int32(arc))
		}
	}
	costless := f.Free
	if len(c.zeroCost) > 0 {
		costless = f.with(&f.Arcs, c.zeroCost)
	}
	vertexOf, count := costless.StrongComponents()
	c.VertexOf = vertexOf
	c.numberAlongLayers(count)
	c.Free = costless.Contract(vertexOf, count)
	c.Pairs = mincut.PairsAcross(f.Pairs, vertexOf)
	c.mergeArcs()
	if f.Unlisted != nil {
		c.mergeUnlisted()
	}
	return c
}

// numberAlongLayers gives the new vertices other numbers if the forest is long and thin.
func (c *Contraction) numberAlongLayers(count int) {
	f := c.original
	if f.Unlisted != nil || f.isDense() || count < leastDepth*strideVertices {
		return
	}
	neighbours := graph.Build(count, func(add func(vertex, item int32)) {
		link := func(v, w int32) {
			add(c.VertexOf[v], c.VertexOf[w])
			add(c.VertexOf[w], c.VertexOf[v])
		}
		for v := range int32(f.vertices()) {
			for _, w := range f.Free.Of(v) {
				link(v, w)
			}
		}
		for arc, tail := range f.Arcs.Tail {
			link(tail, f.Arcs.Head[arc])
		}
	})
	number, layers := layOut(neighbours)
	if layers == nil {
		return
	}
	c.layers = layers
	for v, old := range c.VertexOf {
		c.VertexOf[v] = number[old]
	}
}

// mergeArcs keeps the cheapest priced arc between two new vertices, unless a free arc joins them.
func (c *Contraction) mergeArcs() {
	old := &c.original.Arcs
	byTail := graph.Build(c.vertices(), func(add func(vertex, item int32)) {
		for arc, tail := range old.Tail {
			if c.VertexOf[tail] != c.VertexOf[old.Head[arc]] {
				add(c.VertexOf[tail], int32(arc))
			}
		}
	})
	reachedFreely := graph.NewMarks(c.vertices())
	reached := graph.NewMarks(c.vertices())
	arcTo := make([]int32, c.vertices())
	for tail := range int32(c.vertices()) {
		reachedFreely.Reset(c.Free.Of(tail))
		reached.Clear()
		for _, arc := range byTail.Of(tail) {
			head := c.VertexOf[old.Head[arc]]
			if reachedFreely.Has(head) {
				continue
			}
			if reached.Add(head) {
				arcTo[head] = c.Arcs.Add(tail, head, old.Cost[arc])
				c.Origin = append(c.Origin, arc)
			} else if kept := arcTo[head]; old.Cost[arc] < c.Arcs.Cost[kept] {
				c.Arcs.Cost[kept] = old.Cost[arc]
				c.Origin[kept] = arc
			}
		}
	}
}

// mergeUnlisted carries the unlisted arcs over. One of them replaces a dearer parallel arc.
func (c *Contraction) mergeUnlisted() {
	members := func(vertices []int32) (lists graph.Adjacency, occupied []int32) {
		lists = graph.Build(c.vertices(), func(add func(vertex, item int32)) {
			for _, v := range vertices {
				add(c.VertexOf[v], v)
			}
		})
		for v := range int32(c.vertices()) {
			if lists.Degree(v) > 0 {
				occupied = append(occupied, v)
			}
		}
		return lists, occupied
	}
	old := c.original.Unlisted
	c.Unlisted = &branchcut.Unlisted{Cost: old.Cost, Exists: func(tail, head int32) bool {
		return c.unlistedBetween(tail, head) != nil
	}}
	c.tails, c.Unlisted.Tails = members(old.Tails)
	c.heads, c.Unlisted.Heads = members(old.Heads)
	for arc, cost := range c.Arcs.Cost {
		if cost > old.Cost && c.Unlisted.Exists(c.Arcs.Tail[arc], c.Arcs.Head[arc]) {
			c.Arcs.Cost[arc] = old.Cost
			c.Origin[arc] = model.None
		}
	}
}

// unlistedBetween returns an original unlisted arc between two new vertices, or nil.
func (c *Contraction) unlistedBetween(tail, head int32) *model.Pair {
	for _, from := range c.tails.Of(tail) {
		for _, to := range c.heads.Of(head) {
			if c.original.Unlisted.Exists(from, to) {
				return &model.Pair{Source: from, Target: to}
			}
		}
	}
	return nil
}

// forward maps a solution of the original forest to one of the contraction that costs no more.
func (c *Contraction) forward(originals []int32) []int32 {
	leaving := graph.Buckets(c.vertices(), c.Arcs.Tail)
	old := &c.original.Arcs
	wanted := graph.Build(c.vertices(), func(add func(vertex, item int32)) {
		for _, arc := range originals {
			add(c.VertexOf[old.Tail[arc]], c.VertexOf[old.Head[arc]])
		}
	})
	arcs := []int32{}
	heads := graph.NewMarks(c.vertices())
	for tail := range int32(c.vertices()) {
		if wanted.Degree(tail) == 0 {
			continue
		}
		heads.Reset(wanted.Of(tail))
		for _, arc := range leaving.Of(tail) {
			if heads.Has(c.Arcs.Head[arc]) {
				arcs = append(arcs, arc)
			}
		}
	}
	return arcs
}

// back returns the originals of the chosen arcs. Those that were unlisted are
// appended to the original arcs.
func (c *Contraction) back(arcs branchcut.Arcs, chosen []int32) (branchcut.Arcs, []int32) {
	originals := c.original.Arcs.Snapshot()
	var mapped []int32
	for _, arc := range chosen {
		if int(arc) < len(c.Origin) && c.Origin[arc] != model.None {
			mapped = append(mapped, c.Origin[arc])
			continue
		}
		ends := c.unlistedBetween(arcs.Tail[arc], arcs.Head[arc])
		mapped = append(mapped, originals.Add(ends.Source, ends.Target, arcs.Cost[arc]))
	}
	return originals, mapped
}
