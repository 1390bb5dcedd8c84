package model

import (
	"fmt"
	"math"
	"slices"
)

// Validate reports the first index, price or repeated pair that breaks the
// rules of [Instance]. The error wraps [ErrInvalid]. Names are not compared.
func (in *Instance) Validate() error {
	switch {
	case in == nil:
		return invalidf("the instance is nil")
	case max(len(in.Left), len(in.Right)) > MaxVertices:
		return invalidf("a side has more than %d vertices", MaxVertices)
	case len(in.Edges)+len(in.Offers)+len(in.Forbidden) > MaxEdges:
		return invalidf("there are more than %d edges and offers", MaxEdges)
	case in.DefaultCost != nil && !math.IsInf(*in.DefaultCost, 1) && !validPrice(*in.DefaultCost):
		return invalidf("the default cost is %v; use a number from 0 to %g", *in.DefaultCost, MaxPrice)
	}
	if err := in.validateIndices(); err != nil {
		return err
	}
	for _, offer := range in.Offers {
		if !validPrice(offer.Cost) {
			return invalidf("%s costs %v; use a number from 0 to %g",
				in.describe(offer.Edge), offer.Cost, MaxPrice)
		}
	}
	if err := in.validatePairs(); err != nil {
		return err
	}
	return in.validateRoster()
}

func (in *Instance) validateIndices() error {
	for _, pairs := range [][]Edge{in.Edges, in.SafeEdges, in.Forbidden} {
		if err := in.validateEnds(pairs...); err != nil {
			return err
		}
	}
	for _, offer := range in.Offers {
		if err := in.validateEnds(offer.Edge); err != nil {
			return err
		}
	}
	if err := validateVertices("safe left vertex", in.SafeLeft, len(in.Left)); err != nil {
		return err
	}
	return validateVertices("safe right vertex", in.SafeRight, len(in.Right))
}

func (in *Instance) validateEnds(pairs ...Edge) error {
	for _, e := range pairs {
		if !inRange(e.Left, len(in.Left)) || !inRange(e.Right, len(in.Right)) {
			return invalidf("the pair (%d, %d) is outside the %d left and %d right vertices",
				e.Left, e.Right, len(in.Left), len(in.Right))
		}
	}
	return nil
}

// validatePairs buckets the pairs by left vertex, because a hash set of
// millions of pairs would take longer than solving.
func (in *Instance) validatePairs() error {
	// A counting sort: start[u] first marks the end of u's bucket, and moves down as the
	// bucket fills. Afterwards u's right vertices are rights[start[u]:start[u+1]].
	start := make([]int32, len(in.Left)+1)
	in.eachListed(func(e Edge) { start[e.Left]++ })
	for u := range in.Left {
		start[u+1] += start[u]
	}
	rights := make([]int32, start[len(in.Left)])
	in.eachListed(func(e Edge) {
		start[e.Left]--
		rights[start[e.Left]] = e.Right
	})
	for u := range in.Left {
		bucket := rights[start[u]:start[u+1]]
		slices.Sort(bucket)
		for i := 1; i < len(bucket); i++ {
			if bucket[i] == bucket[i-1] {
				return invalidf("%s is listed twice; keep one", in.describe(Edge{int32(u), bucket[i]}))
			}
		}
	}
	for _, e := range in.SafeEdges {
		if _, listed := slices.BinarySearch(rights[start[e.Left]:start[e.Left+1]], e.Right); !listed {
			return invalidf("%s is marked safe, but is neither an edge nor an offer", in.describe(e))
		}
	}
	for _, e := range in.Forbidden {
		if _, listed := slices.BinarySearch(rights[start[e.Left]:start[e.Left+1]], e.Right); listed {
			return invalidf("%s is forbidden, but is an edge or an offer too; keep one", in.describe(e))
		}
	}
	return nil
}

// eachListed visits the edges and then the offers.
func (in *Instance) eachListed(visit func(Edge)) {
	for _, e := range in.Edges {
		visit(e)
	}
	for _, offer := range in.Offers {
		visit(offer.Edge)
	}
}

func (in *Instance) describe(e Edge) string {
	return fmt.Sprintf("the pair (%q, %q)", in.Left[e.Left], in.Right[e.Right])
}

func validateVertices(role string, vertices []int32, count int) error {
	for _, v := range vertices {
		if !inRange(v, count) {
			return invalidf("%s %d is outside the %d vertices", role, v, count)
		}
	}
	return nil
}

// validPrice is false for NaN too.
func validPrice(price float64) bool { return price >= 0 && price <= MaxPrice }

func inRange(v int32, count int) bool { return v >= 0 && int(v) < count }

func invalidf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}
