package mincut

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Contraction merges sets of vertices. Each cut between its parts is a cut of the whole network, with
// the same capacity.
type Contraction struct {
	// partOf is nil if each vertex is a part by itself.
	partOf  []int32
	parts   int
	members graph.Adjacency
}

// Contract takes the part of each vertex, and their number.
func Contract(partOf []int32, parts int) *Contraction {
	return &Contraction{partOf: partOf, parts: parts, members: graph.Buckets(parts, partOf)}
}

// Uncontracted merges none of so many vertices.
func Uncontracted(vertices int) *Contraction { return &Contraction{parts: vertices} }

// Parts returns their number.
func (c *Contraction) Parts() int { return c.parts }

// PartOf returns the part of a vertex.
func (c *Contraction) PartOf(v int32) int32 {
	if c.partOf == nil {
		return v
	}
	return c.partOf[v]
}

// IsMerged says whether the part of a vertex has others too.
func (c *Contraction) IsMerged(v int32) bool {
	return c.partOf != nil && c.members.Degree(c.partOf[v]) > 1
}

// Links returns the links between the parts. They keep their order, and those within one are left out.
func (c *Contraction) Links(links []Link) []Link {
	if c.partOf == nil {
		return links
	}
	across := make([]Link, 0, len(links))
	for _, link := range links {
		link.Tail, link.Head = c.partOf[link.Tail], c.partOf[link.Head]
		if link.Tail != link.Head {
			across = append(across, link)
		}
	}
	return across
}

// Pairs returns the terminal pairs between the parts.
func (c *Contraction) Pairs(pairs []model.Pair) []model.Pair {
	if c.partOf == nil {
		return pairs
	}
	return PairsAcross(pairs, c.partOf)
}

// PairsAcross maps terminal pairs to components. It sorts them, and drops repeats and those
// within one component.
func PairsAcross(pairs []model.Pair, component []int32) (across []model.Pair) {
	for _, pair := range pairs {
		source, target := component[pair.Source], component[pair.Target]
		if source != target {
			across = append(across, model.Pair{Source: source, Target: target})
		}
	}
	slices.SortFunc(across, func(a, b model.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	return slices.Compact(across)
}

// Expand turns a side of parts into one of vertices.
func (c *Contraction) Expand(side Side) Side {
	if c.partOf == nil {
		return side
	}
	return Side{Set: c.members.OfAll(side.Set), Entering: side.Entering}
}

// ExpandSmaller is Expand for the smaller side of the same cut: the arcs that leave a set are those
// that enter the rest.
func (c *Contraction) ExpandSmaller(side Side) Side {
	if c.partOf == nil {
		return side
	}
	size := 0
	for _, part := range side.Set {
		size += c.members.Degree(part)
	}
	if 2*size > len(c.partOf) {
		inside := graph.NewMarks(c.parts)
		inside.Reset(side.Set)
		side.Set = slices.DeleteFunc(graph.Sequence(0, c.parts), inside.Has)
		side.Entering = !side.Entering
	}
	return c.Expand(side)
}

// Splits says whether a set has some vertices of a part but not all.
func (c *Contraction) Splits(set []int32) bool {
	if c.partOf == nil {
		return false
	}
	var parts []int32
	for _, v := range set {
		parts = append(parts, c.partOf[v])
	}
	slices.Sort(parts)
	whole := 0
	for _, part := range slices.Compact(parts) {
		whole += c.members.Degree(part)
	}
	return whole > len(set)
}
