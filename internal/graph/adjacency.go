// Package graph holds the flat arrays and the searches that the algorithms share.
package graph

import "github.com/rmaopt/rmaopt/model"

// Adjacency holds a list of int32 for each vertex: its neighbours, or the
// numbers of its arcs. The list of v is Items[Start[v]:Start[v+1]].
type Adjacency struct {
	Start []int32
	Items []int32
}

// Build returns the lists of n vertices. It calls each twice, and each must
// make the same calls of add both times. A list keeps the order of those calls.
func Build(n int, each func(add func(vertex, item int32))) Adjacency {
	// A counting sort. After the sums, next[v+1] is where the list of v starts. Filling
	// moves it to where that list ends, which is where the list of v+1 starts.
	next := make([]int32, n+2)
	each(func(vertex, _ int32) { next[vertex+2]++ })
	for v := 2; v < len(next); v++ {
		next[v] += next[v-1]
	}
	items := make([]int32, next[n+1])
	each(func(vertex, item int32) {
		items[next[vertex+1]] = item
		next[vertex+1]++
	})
	return Adjacency{Start: next[:n+1], Items: items}
}

// Buckets lists, for each of n keys, the positions in keys that hold it.
// Negative keys are left out.
func Buckets(n int, keys []int32) Adjacency {
	return Build(n, func(add func(vertex, item int32)) {
		for position, key := range keys {
			if key >= 0 {
				add(key, int32(position))
			}
		}
	})
}

// Len returns the number of vertices.
func (a Adjacency) Len() int { return max(len(a.Start)-1, 0) }

// Of returns the list of v.
func (a Adjacency) Of(v int32) []int32 { return a.Items[a.Start[v]:a.Start[v+1]] }

// OfAll returns the items of the vertices in a new list, one vertex after another.
func (a Adjacency) OfAll(vertices []int32) (items []int32) {
	for _, v := range vertices {
		items = append(items, a.Of(v)...)
	}
	return items
}

// Degree returns the length of the list of v.
func (a Adjacency) Degree(v int32) int { return int(a.Start[v+1] - a.Start[v]) }

// Transpose lists, for each of n items, the vertices whose lists hold it.
func (a Adjacency) Transpose(n int) Adjacency {
	return Build(n, func(add func(vertex, item int32)) {
		for v := range int32(a.Len()) {
			for _, item := range a.Of(v) {
				add(item, v)
			}
		}
	})
}

// Reach marks the vertices that a path leads to from any of the roots, in linear time.
func (a Adjacency) Reach(roots ...int32) []bool {
	reached := make([]bool, a.Len())
	var stack []int32
	visit := func(vertices []int32) {
		for _, v := range vertices {
			if !reached[v] {
				reached[v] = true
				stack = append(stack, v)
			}
		}
	}
	visit(roots)
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		visit(a.Of(v))
	}
	return reached
}

// Filled returns n copies of value.
func Filled[T any](n int, value T) []T {
	filled := make([]T, n)
	for i := range filled {
		filled[i] = value
	}
	return filled
}

// Sequence returns the numbers from from up to, but without, to.
func Sequence(from, to int) []int32 {
	numbers := make([]int32, to-from)
	for i := range numbers {
		numbers[i] = int32(from + i)
	}
	return numbers
}

// FromArcs lists the heads of the arcs that leave each of n vertices.
func FromArcs(n int, arcs []model.Arc) Adjacency {
	return Build(n, func(add func(vertex, item int32)) {
		for _, arc := range arcs {
			add(arc.Tail, arc.Head)
		}
	})
}
