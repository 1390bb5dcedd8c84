package treewidth

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// hubDegree is the degree above which the common neighbours of two vertices
	// are not told of a new edge between them, which would be quadratic.
	hubDegree = 256
	// unranked is the score of a vertex that has too many neighbours, or is gone.
	unranked = -1
)

// MinFill returns a decomposition by the min-fill rule: it eliminates, again
// and again, the vertex whose neighbours lack the fewest edges among them. Only
// vertices with at most maxWidth neighbours are ranked, so at a fixed width it
// takes O(n log n) time. If none is left, the error wraps [model.ErrNotApplicable].
func MinFill(ctx context.Context, g graph.Adjacency, maxWidth int) (*model.TreeDecomposition, error) {
	n := g.Len()
	e := newElimination(g, maxWidth)
	d := &model.TreeDecomposition{Bags: make([][]int32, 0, n)}
	bagOf := make([]int32, n)
	for v := range int32(n) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e.rank(v)
	}
	for len(d.Bags) < n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if e.ranking.Len() == 0 {
			return nil, fmt.Errorf("%w: min-fill finds no tree decomposition of width %d or less: "+
				"%d vertices are left, each with more neighbours than that",
				model.ErrNotApplicable, maxWidth, n-len(d.Bags))
		}
		score, v := e.ranking.Pop()
		if score != e.score[v] {
			continue // The entry is out of date.
		}
		bagOf[v] = int32(len(d.Bags))
		neighbours := e.eliminate(v)
		d.Bags = append(d.Bags, append(neighbours, v))
	}
	// A bag hangs from that of its first neighbour to go, or else from the last bag.
	for i := range int32(n - 1) {
		parent := int32(n - 1)
		for _, w := range d.Bags[i][:len(d.Bags[i])-1] {
			parent = min(parent, bagOf[w])
		}
		d.Links = append(d.Links, [2]int32{i, parent})
	}
	return d, nil
}

// elimination is the undirected graph that is left, with the fill edges so far.
type elimination struct {
	maxWidth int
	edges    edgeSet
	// lists may still hold neighbours that are gone; degree does not count those.
	lists   [][]int32
	degree  []int32
	gone    []bool
	score   []int64
	ranking graph.Heap[int64]
}

func newElimination(g graph.Adjacency, maxWidth int) *elimination {
	n := g.Len()
	e := &elimination{
		maxWidth: maxWidth,
		edges:    newEdgeSet(len(g.Items)),
		lists:    make([][]int32, n),
		degree:   make([]int32, n),
		gone:     make([]bool, n),
		score:    graph.Filled(n, int64(unranked)),
	}
	for v := range int32(n) {
		for _, w := range g.Of(v) {
			e.connect(v, w)
		}
	}
	return e
}

// connect adds an edge and reports whether it is new.
func (e *elimination) connect(a, b int32) bool {
	if a == b || !e.edges.add(a, b) {
		return false
	}
	e.lists[a] = append(e.lists[a], b)
	e.lists[b] = append(e.lists[b], a)
	e.degree[a]++
	e.degree[b]++
	return true
}

func (e *elimination) neighbours(v int32) []int32 {
	e.lists[v] = slices.DeleteFunc(e.lists[v], func(w int32) bool { return e.gone[w] })
	return e.lists[v]
}

// rank scores v by its fill, and then by its degree: score = fill · (maxWidth + 1) + degree.
func (e *elimination) rank(v int32) {
	if int(e.degree[v]) > e.maxWidth {
		e.score[v] = unranked
		return
	}
	around := e.neighbours(v)
	fill := int64(0)
	for i, a := range around {
		for _, b := range around[:i] {
			if !e.edges.has(a, b) {
				fill++
			}
		}
	}
	if score := fill*int64(e.maxWidth+1) + int64(len(around)); score != e.score[v] {
		e.score[v] = score
		e.ranking.Push(score, v)
	}
}

// eliminate removes v, joins its neighbours to each other and returns them.
func (e *elimination) eliminate(v int32) []int32 {
	around := e.neighbours(v)
	e.gone[v] = true
	e.score[v] = unranked
	changed := slices.Clone(around)
	for i, a := range around {
		e.degree[a]--
		for _, b := range around[:i] {
			isNew := e.connect(a, b)
			if isNew {
				changed = e.appendCommon(changed, a, b)
			}
		}
	}
	slices.Sort(changed)
	for _, w := range slices.Compact(changed) {
		e.rank(w)
	}
	return around
}

// appendCommon appends the common neighbours of a and b, whose fill the edge ab has lowered.
func (e *elimination) appendCommon(list []int32, a, b int32) []int32 {
	if e.degree[a] > e.degree[b] {
		a, b = b, a
	}
	if e.degree[a] > hubDegree {
		return list
	}
	for _, w := range e.neighbours(a) {
		if e.edges.has(w, b) {
			list = append(list, w)
		}
	}
	return list
}

// edgeSet is a hash set with open addressing. Its slots are at most half full, and 0 is an empty one.
type edgeSet struct {
	slots []uint64
	count int
}

func newEdgeSet(edges int) edgeSet {
	return edgeSet{slots: make([]uint64, 4<<bits.Len(uint(edges/2)))}
}

func edgeKey(a, b int32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) + 1 }

func (s *edgeSet) slot(key uint64) *uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	at, _ := bits.Mul64(key*goldenRatio, uint64(len(s.slots)))
	for s.slots[at] != 0 && s.slots[at] != key {
		at = (at + 1) & uint64(len(s.slots)-1)
	}
	return &s.slots[at]
}

func (s *edgeSet) has(a, b int32) bool { return *s.slot(edgeKey(a, b)) != 0 }

func (s *edgeSet) add(a, b int32) bool {
	slot := s.slot(edgeKey(a, b))
	if *slot != 0 {
		return false
	}
	*slot = edgeKey(a, b)
	s.count++
	if 2*s.count > len(s.slots) {
		old := s.slots
		s.slots = make([]uint64, 2*len(old))
		for _, key := range old {
			if key != 0 {
				*s.slot(key) = key
			}
		}
	}
	return true
}
