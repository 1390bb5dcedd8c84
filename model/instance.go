// Package model holds the data that the rest of rmaopt passes around:
// instances, requirements, results and certificates.
package model

// Edge joins a left vertex to a right vertex. Both are positions in the
// name lists of an [Instance].
type Edge struct {
	Left, Right int32
}

// Offer is an edge that can be bought.
//
// A price stands for the shortest decimal that reads back as the same float64,
// so 0.1 and 0.2 add up to exactly 0.3.
type Offer struct {
	Edge
	Cost float64
}

// Instance is a bipartite graph and the prices of the edges that it lacks.
// No function in rmaopt changes an instance that it is given.
type Instance struct {
	// Left and Right name the vertices. A name occurs once on its side.
	Left, Right []string

	// LeftLabel and RightLabel say what a vertex of each side is, such as
	// "worker" and "task". They may be empty.
	LeftLabel, RightLabel string

	// Edges exist and Offers can be bought. A pair occurs once in the two together.
	Edges  []Edge
	Offers []Offer

	// DefaultCost is the price of each pair that is neither an edge nor an
	// offer, or +Inf if such pairs cannot be bought. If it is nil, they cost 1
	// in an instance without offers and cannot be bought in any other.
	DefaultCost *float64

	// SafeEdges are the edges and offers that cannot fail.
	SafeEdges []Edge

	// SafeLeft and SafeRight are the vertices that cannot be lost.
	SafeLeft, SafeRight []int32

	// Forbidden are pairs that cannot be bought, although unlisted pairs can.
	// None of them is an edge or an offer.
	Forbidden []Edge

	// Capacity says how many places each left vertex can fill at once, and Demand
	// how many each right vertex has. Nil stands for 1 each, but a Demand that is
	// given must be met in full; see [Instance.Goal].
	Capacity, Demand []int32

	// PairCapacity is how many of those places one edge may fill. 0 stands for 1,
	// and [MaxCount] sets no limit.
	PairCapacity int32

	// Scenarios, if there are any, must all be staffed by the same edges.
	Scenarios []Scenario

	// MaxNew is nil, or says for each left vertex how many edges may be bought at it.
	MaxNew []int32
}

// UnlistedCost returns the price of a pair that is neither an edge nor an
// offer, and whether such a pair can be bought at all.
func (in *Instance) UnlistedCost() (cost float64, buyable bool) {
	switch {
	case in.DefaultCost == nil && len(in.Offers) == 0:
		return 1, true
	case in.DefaultCost == nil || *in.DefaultCost > MaxPrice:
		return 0, false
	default:
		return *in.DefaultCost, true
	}
}
