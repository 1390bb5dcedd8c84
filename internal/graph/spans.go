package graph

import (
	"cmp"
	"slices"
)

// Span is the vertices from Span[0] up to, but not including, Span[1].
type Span = [2]int32

// InSpans reports whether one of a few spans holds a vertex.
func InSpans(spans []Span, v int32) bool {
	for _, span := range spans {
		if span[0] <= v && v < span[1] {
			return true
		}
	}
	return false
}

// blockSize is the number of consecutive vertices whose arcs an [Exits] keeps together.
const blockSize = 64

// Exits finds the arcs that leave a span without looking at each of its vertices. If most arcs join
// vertices with close numbers, only those near the span's two ends are visited.
type Exits struct {
	nearEnd, farEnd []int32
	// blocks has the arcs whose near end is in each block, in the order of their far ends.
	blocks Adjacency
}

// NewExits indexes the arcs that lists has for each near end.
func NewExits(lists Adjacency, nearEnd, farEnd []int32) *Exits {
	e := &Exits{nearEnd: nearEnd, farEnd: farEnd, blocks: Adjacency{Items: slices.Clone(lists.Items)}}
	for v := 0; v < lists.Len(); v += blockSize {
		e.blocks.Start = append(e.blocks.Start, lists.Start[v])
	}
	e.blocks.Start = append(e.blocks.Start, int32(len(lists.Items)))
	byFarEnd := func(a, b int32) int { return cmp.Compare(farEnd[a], farEnd[b]) }
	for block := range int32(e.blocks.Len()) {
		slices.SortStableFunc(e.blocks.Of(block), byFarEnd)
	}
	return e
}

// Append appends the arcs with their near end in the span and their far end outside it.
func (e *Exits) Append(found []int32, span Span) []int32 {
	keep := func(arc int32) {
		if span[0] <= e.nearEnd[arc] && e.nearEnd[arc] < span[1] {
			found = append(found, arc)
		}
	}
	for block := span[0] / blockSize; block*blockSize < span[1]; block++ {
		arcs := e.blocks.Of(block)
		for i := 0; i < len(arcs) && e.farEnd[arcs[i]] < span[0]; i++ {
			keep(arcs[i])
		}
		for i := len(arcs) - 1; i >= 0 && e.farEnd[arcs[i]] >= span[1]; i-- {
			keep(arcs[i])
		}
	}
	return found
}
