// Package mincut finds small cuts in the support of an LP solution.
//
// A set S that holds the source of a terminal pair but not its target needs x(δ(S)) ≥ q. With x
// as the capacities, some S violates that exactly if less than q units can flow between them.
// separate.go finds such sets. interdiction.go finds those that are too small after some losses.
package mincut

import (
	"math"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// One is the capacity of a whole arc. Whole numbers keep the flows exact.
const One = 1 << 22

// Capacity returns the capacity of an LP value.
func Capacity(value float64) int64 { return int64(math.Round(value * One)) }

// Unbounded is a capacity that no flow fills, so no cut that is found has it.
const Unbounded = 1 << 54

// Link can carry Forward from Tail to Head, and Backward the other way.
type Link struct {
	Tail, Head        int32
	Forward, Backward int64
}

// Network is a residual graph. Each link has a slot at both of its ends.
type Network struct {
	// heads gives the far end of each slot.
	heads graph.Adjacency
	// twin gives the slot at the other end of the same link, and residual the room in each slot.
	twin     []int32
	residual []int64
	// slotOf gives the forward slot of each link.
	slotOf []int32
}

// NewNetwork returns the network of the links, with no flow.
func NewNetwork(vertices int, links []Link) *Network {
	halves := graph.Build(vertices, func(add func(vertex, item int32)) {
		for i, link := range links {
			add(link.Tail, int32(2*i))
			add(link.Head, int32(2*i+1))
		}
	})
	slots := len(halves.Items)
	n := &Network{
		heads:    halves,
		twin:     make([]int32, slots),
		residual: make([]int64, slots),
		slotOf:   make([]int32, len(links)),
	}
	for slot, half := range halves.Items {
		if half%2 == 0 {
			n.slotOf[half/2] = int32(slot)
		}
	}
	for slot, half := range halves.Items {
		link := links[half/2]
		if half%2 == 0 {
			n.heads.Items[slot] = link.Head
			n.residual[slot] = link.Forward
			continue
		}
		forward := n.slotOf[half/2]
		n.heads.Items[slot] = link.Tail
		n.residual[slot] = link.Backward
		n.twin[slot] = forward
		n.twin[forward] = int32(slot)
	}
	return n
}

// Returnable returns what a link can carry backward, which is its flow if it began with none.
func (n *Network) Returnable(link int) int64 { return n.residual[n.twin[n.slotOf[link]]] }

func (n *Network) tail(slot int32) int32 { return n.heads.Items[n.twin[slot]] }

func (n *Network) send(residual []int64, slot int32, amount int64) {
	residual[slot] -= amount
	residual[n.twin[slot]] += amount
}

// Vertices returns the number of vertices.
func (n *Network) Vertices() int { return n.heads.Len() }

// eachArc visits the slots that have room.
func (n *Network) eachArc(visit func(tail, head, slot int32)) {
	for v := range int32(n.Vertices()) {
		for slot := n.heads.Start[v]; slot < n.heads.Start[v+1]; slot++ {
			if n.residual[slot] > 0 {
				visit(v, n.heads.Items[slot], slot)
			}
		}
	}
}

// Residual returns the arcs that have room.
func (n *Network) Residual() graph.Adjacency {
	return graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
		n.eachArc(func(tail, head, _ int32) { add(tail, head) })
	})
}
