package model

import (
	"cmp"
	"math"
	"slices"
)

// Builder makes an [Instance] from names. Its zero value is empty and ready.
//
// A vertex exists from the first time that it is named, and vertices keep that
// order. The two sides have separate names. Saying the same thing twice is
// harmless; a conflict or a bad value is reported by [Builder.Build].
// One goroutine uses a Builder at a time, and it must not be copied once used.
type Builder struct {
	left, right side

	edges  []Edge
	offers []Offer
	// prices holds each listed pair, with the price existing for an edge and +Inf if it is forbidden.
	prices    map[Edge]float64
	safeEdges []Edge
	forbidden []Edge

	pairCapacity int32
	maxNew       map[int32]int32
	scenarios    []*ScenarioBuilder

	defaultCost *float64
	err         error
}

// existing stands in the place of a price for an edge that need not be bought.
const existing = -1.0

// side numbers the names of one side.
type side struct {
	names    []string
	position map[string]int32
	safe     []bool
	// counts are the capacities or the demands that were set.
	counts map[int32]int32
}

// AddLeft adds left vertices, which need have no edge.
func (b *Builder) AddLeft(names ...string) {
	for _, name := range names {
		b.vertex(&b.left, name)
	}
}

// AddRight adds right vertices, which need have no edge.
func (b *Builder) AddRight(names ...string) {
	for _, name := range names {
		b.vertex(&b.right, name)
	}
}

// AddEdge adds an edge that exists.
func (b *Builder) AddEdge(left, right string) {
	e := b.pair(left, right)
	isNew := b.list(e, existing)
	if isNew {
		b.edges = append(b.edges, e)
	}
}

// AddOffer adds an edge that can be bought, at a price from 0 to [MaxPrice].
// Once there is an offer, a pair that is not listed cannot be bought, unless
// [Builder.SetDefaultCost] gives it a price.
func (b *Builder) AddOffer(left, right string, cost float64) {
	e := b.pair(left, right)
	if !validPrice(cost) {
		b.fail("the pair (%q, %q) costs %v; use a number from 0 to %g", left, right, cost, MaxPrice)
		return
	}
	isNew := b.list(e, cost)
	if isNew {
		b.offers = append(b.offers, Offer{e, cost})
	}
}

// Forbid says that a pair cannot be bought, even if unlisted pairs can.
func (b *Builder) Forbid(left, right string) {
	e := b.pair(left, right)
	isNew := b.list(e, math.Inf(1))
	if isNew {
		b.forbidden = append(b.forbidden, e)
	}
}

// SetDefaultCost sets the price of the pairs that are not listed. With +Inf
// they cannot be bought. See [Instance.DefaultCost].
func (b *Builder) SetDefaultCost(cost float64) { b.defaultCost = &cost }

// MarkSafeEdge says that an edge or offer cannot fail. It may be added before or after.
func (b *Builder) MarkSafeEdge(left, right string) {
	b.safeEdges = append(b.safeEdges, b.pair(left, right))
}

// MarkSafeLeft says that a left vertex cannot be lost, and adds it if it is new.
func (b *Builder) MarkSafeLeft(name string) {
	v := b.vertex(&b.left, name)
	b.left.safe[v] = true
}

// MarkSafeRight says that a right vertex cannot be lost, and adds it if it is new.
func (b *Builder) MarkSafeRight(name string) {
	v := b.vertex(&b.right, name)
	b.right.safe[v] = true
}

// Build returns the instance, or the first fault in what was added, which
// wraps [ErrInvalid]. The instance shares nothing with the builder, so one may
// add more and build again.
func (b *Builder) Build() (*Instance, error) {
	if b.err != nil {
		return nil, b.err
	}
	in := &Instance{
		Left:      slices.Clone(b.left.names),
		Right:     slices.Clone(b.right.names),
		Edges:     slices.Clone(b.edges),
		Offers:    slices.Clone(b.offers),
		SafeEdges: sortedPairs(slices.Clone(b.safeEdges)),
		SafeLeft:  b.left.safeVertices(),
		SafeRight: b.right.safeVertices(),
		Forbidden: slices.Clone(b.forbidden),
	}
	b.buildRoster(in)
	if b.defaultCost != nil {
		in.DefaultCost = new(*b.defaultCost)
	}
	return validated(in)
}

// vertex returns the position of a name on a side, and adds the name if it is new.
func (b *Builder) vertex(s *side, name string) int32 {
	if v, known := s.position[name]; known {
		return v
	}
	if name == "" || len(name) > MaxNameBytes {
		b.fail("the name %.40q has %d bytes; use from 1 to %d", name, len(name), MaxNameBytes)
	}
	if s.position == nil {
		s.position = make(map[string]int32)
	}
	v := int32(len(s.names))
	s.position[name] = v
	s.names = append(s.names, name)
	s.safe = append(s.safe, false)
	return v
}

func (b *Builder) pair(left, right string) Edge {
	return Edge{b.vertex(&b.left, left), b.vertex(&b.right, right)}
}

// list records the price of a pair, and reports whether the pair is new.
func (b *Builder) list(e Edge, price float64) bool {
	before, listed := b.prices[e]
	left, right := b.left.names[e.Left], b.right.names[e.Right]
	switch {
	case !listed:
		if b.prices == nil {
			b.prices = make(map[Edge]float64)
		}
		b.prices[e] = price
	case before == price:
		// Saying the same thing twice is harmless.
	case math.IsInf(max(before, price), 1):
		b.fail("the pair (%q, %q) is forbidden, but is an edge or an offer too; keep one", left, right)
	case min(before, price) == existing:
		b.fail("the pair (%q, %q) is both an edge and an offer; keep one", left, right)
	default:
		b.fail("the pair (%q, %q) is offered at %v and at %v; keep one", left, right, before, price)
	}
	return !listed
}

// fail keeps the first fault, for Build to return.
func (b *Builder) fail(format string, args ...any) {
	if b.err == nil {
		b.err = invalidf(format, args...)
	}
}

func (s *side) safeVertices() (vertices []int32) {
	for v, safe := range s.safe {
		if safe {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

func comparePairs(a, b Edge) int {
	return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
}

// sortedPairs sorts the pairs in place and drops repeats.
func sortedPairs(pairs []Edge) []Edge {
	slices.SortFunc(pairs, comparePairs)
	return slices.Compact(pairs)
}

func validated(in *Instance) (*Instance, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	return in, nil
}
