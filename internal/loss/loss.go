// Package loss tells the solvers what can be lost.
//
// One loss takes an edge, a left vertex or a right vertex, as the kind of failure says. A thing
// of that kind is losable unless the instance marks it safe. Nothing of another kind is losable.
//
// Package verify and the brute force work this out for themselves, so that they share no fault
// with the solvers.
package loss

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Set is the set of losable things of an instance. It may be read from many goroutines.
type Set struct {
	in   *model.Instance
	fail model.Failure

	// safePairs has the sorted right ends of the safe pairs at each left vertex. It is empty
	// unless edges fail and some pair is safe.
	safePairs graph.Adjacency
	// safeVertex marks the safe vertices of the side that fails. It is nil if there are none.
	safeVertex      []bool
	losableVertices int
}

// Of returns what a failure can take from a valid instance. Without safe marks it takes
// constant time and space.
func Of(in *model.Instance, fail model.Failure) *Set {
	s := &Set{in: in, fail: fail}
	switch fail {
	case model.FailLeft:
		s.markVertices(len(in.Left), in.SafeLeft)
	case model.FailRight:
		s.markVertices(len(in.Right), in.SafeRight)
	default:
		s.markPairs()
	}
	return s
}

func (s *Set) markVertices(count int, safe []int32) {
	s.losableVertices = count
	if len(safe) == 0 {
		return
	}
	s.safeVertex = make([]bool, count)
	for _, v := range safe {
		if !s.safeVertex[v] {
			s.safeVertex[v] = true
			s.losableVertices--
		}
	}
}

func (s *Set) markPairs() {
	if len(s.in.SafeEdges) == 0 {
		return
	}
	s.safePairs = graph.Neighbours(len(s.in.Left), s.in.SafeEdges)
	for u := range int32(len(s.in.Left)) {
		slices.Sort(s.safePairs.Of(u))
	}
}

// HasEdge reports whether an edge on this pair, existing or bought, can itself be lost.
func (s *Set) HasEdge(pair model.Edge) bool {
	return s.fail == model.FailEdge && !s.isSafePair(pair)
}

// HasLeft reports whether a left vertex can be lost.
func (s *Set) HasLeft(u int32) bool { return s.fail == model.FailLeft && !s.isSafeVertex(u) }

// HasRight reports whether a right vertex can be lost.
func (s *Set) HasRight(w int32) bool { return s.fail == model.FailRight && !s.isSafeVertex(w) }

// Threatens reports whether one loss can take an edge on this pair away: the loss of the edge
// itself, or of one of its ends.
func (s *Set) Threatens(pair model.Edge) bool {
	return s.HasEdge(pair) || s.HasLeft(pair.Left) || s.HasRight(pair.Right)
}

// Vertices returns the number of losable vertices. They are all on one side.
func (s *Set) Vertices() int { return s.losableVertices }

// SafeOffers returns the number of offers that are marked safe. It is 0 unless edges fail.
func (s *Set) SafeOffers() int {
	if len(s.safePairs.Items) == 0 {
		return 0
	}
	count := 0
	for _, offer := range s.in.Offers {
		if s.isSafePair(offer.Edge) {
			count++
		}
	}
	return count
}

func (s *Set) isSafeVertex(v int32) bool { return s.safeVertex != nil && s.safeVertex[v] }

func (s *Set) isSafePair(pair model.Edge) bool {
	if len(s.safePairs.Items) == 0 {
		return false
	}
	_, found := slices.BinarySearch(s.safePairs.Of(pair.Left), pair.Right)
	return found
}

// Without returns a copy of a valid instance in which some losable things are marked safe. A pair
// that is not listed becomes an offer at the default price, since only a listed one can be safe.
func Without(in *model.Instance, losses []model.Loss) *model.Instance {
	marked := *in
	marked.SafeLeft = slices.Clip(in.SafeLeft)
	marked.SafeRight = slices.Clip(in.SafeRight)
	marked.SafeEdges = slices.Clip(in.SafeEdges)
	unlisted := map[model.Edge]bool{}
	for _, lost := range losses {
		switch {
		case lost.Right == model.None:
			marked.SafeLeft = append(marked.SafeLeft, lost.Left)
		case lost.Left == model.None:
			marked.SafeRight = append(marked.SafeRight, lost.Right)
		default:
			marked.SafeEdges = append(marked.SafeEdges, model.Edge(lost))
			unlisted[model.Edge(lost)] = true
		}
	}
	cost, buyable := in.UnlistedCost()
	if !buyable {
		return &marked
	}
	for _, e := range in.Edges {
		delete(unlisted, e)
	}
	for _, offer := range in.Offers {
		delete(unlisted, offer.Edge)
	}
	marked.DefaultCost = &cost
	marked.Offers = slices.Clip(in.Offers)
	for _, lost := range losses {
		if unlisted[model.Edge(lost)] {
			marked.Offers = append(marked.Offers, model.Offer{Edge: model.Edge(lost), Cost: cost})
		}
	}
	return &marked
}
