package treewidth

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

type kind uint8

// The kinds of node in a nice tree decomposition.
const (
	// leaf has an empty bag.
	leaf kind = iota
	// introduce adds a vertex to its child's bag, and forget takes one out.
	introduce
	forget
	// introduceArc has its child's bag and stands for one arc within it.
	introduceArc
	// join has two children with its own bag.
	join
)

// step is a node of a nice tree decomposition. In a list of them the children
// come before their parent, so the list is a program for a stack of tables.
type step struct {
	kind kind
	// size is that of the node's own bag.
	size uint8
	// at is the position of the vertex, or of the arc's head, in the sorted bag
	// that holds it. tailAt is that of the arc's tail.
	at, tailAt uint8
	// item is the vertex, or the arc as a position in the successor lists.
	item int32
}

// niceBuilder turns a rooted decomposition into a nice one whose root bag is empty.
type niceBuilder struct {
	successors graph.Adjacency
	// entering lists the arcs into each vertex.
	entering  graph.Adjacency
	tail      []int32
	forgotten []bool

	bag   []int32
	steps []step
}

func tails(successors graph.Adjacency) []int32 {
	tail := make([]int32, len(successors.Items))
	for v := range int32(successors.Len()) {
		for arc := successors.Start[v]; arc < successors.Start[v+1]; arc++ {
			tail[arc] = v
		}
	}
	return tail
}

// makeNice introduces each arc once, just before the first of its ends is forgotten.
func makeNice(tree *rooted, successors graph.Adjacency, tail []int32) []step {
	n := successors.Len()
	b := &niceBuilder{
		successors: successors,
		entering:   graph.Buckets(n, successors.Items),
		tail:       tail,
		forgotten:  make([]bool, n),
	}
	children := heaviestFirst(tree)
	type frame struct{ node, done int32 }
	path := []frame{{node: 0}}
	for len(path) > 0 {
		top := path[len(path)-1]
		if int(top.done) < children.Degree(top.node) {
			path = append(path, frame{node: children.Of(top.node)[top.done]})
			continue
		}
		if top.done == 0 {
			b.bag = b.bag[:0]
			b.emit(step{kind: leaf})
			b.moveTo(tree.bags.Of(top.node))
		}
		path = path[:len(path)-1]
		if len(path) > 0 {
			parent := &path[len(path)-1]
			b.moveTo(tree.bags.Of(parent.node))
			parent.done++
			if parent.done > 1 {
				b.emit(step{kind: join})
			}
		}
	}
	b.moveTo(nil)
	return b.steps
}

// heaviestFirst lists the children of each node with the largest subtree in
// front. Then at most log n tables wait for a join at any time.
func heaviestFirst(tree *rooted) graph.Adjacency {
	children := graph.Buckets(len(tree.parent), tree.parent)
	weight := graph.Filled(len(tree.parent), int32(1))
	for _, node := range slices.Backward(tree.order) {
		list := children.Of(node)
		for i, child := range list {
			if weight[child] > weight[list[0]] {
				list[0], list[i] = list[i], list[0]
			}
		}
		if parent := tree.parent[node]; parent != model.None {
			weight[parent] += weight[node]
		}
	}
	return children
}

func (b *niceBuilder) emit(s step) {
	s.size = uint8(len(b.bag))
	b.steps = append(b.steps, s)
}

// moveTo forgets and then introduces vertices until the bag is the given one.
func (b *niceBuilder) moveTo(bag []int32) {
	for at := len(b.bag) - 1; at >= 0; at-- {
		if v := b.bag[at]; !slices.Contains(bag, v) {
			b.emitArcsOf(v)
			b.forgotten[v] = true
			b.bag = slices.Delete(b.bag, at, at+1)
			b.emit(step{kind: forget, at: uint8(at), item: v})
		}
	}
	for at, v := range bag {
		if at == len(b.bag) || b.bag[at] != v {
			b.bag = slices.Insert(b.bag, at, v)
			b.emit(step{kind: introduce, at: uint8(at), item: v})
		}
	}
}

func (b *niceBuilder) emitArcsOf(v int32) {
	for arc := b.successors.Start[v]; arc < b.successors.Start[v+1]; arc++ {
		b.emitArc(arc)
	}
	for _, arc := range b.entering.Of(v) {
		b.emitArc(arc)
	}
}

func (b *niceBuilder) emitArc(arc int32) {
	tail, head := b.tail[arc], b.successors.Items[arc]
	if b.forgotten[tail] || b.forgotten[head] {
		return
	}
	b.emit(step{
		kind:   introduceArc,
		at:     uint8(slices.Index(b.bag, head)),
		tailAt: uint8(slices.Index(b.bag, tail)),
		item:   arc,
	})
}
