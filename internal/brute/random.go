package brute

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/rmaopt/rmaopt/model"
)

// Pricing is a way to price the missing edges of a random instance.
type Pricing int

// The pricings.
const (
	// UnitCosts lists no offer.
	UnitCosts Pricing = iota
	// Listed offers some pairs at small whole prices, with zeros and ties.
	Listed
	// ListedWithDefault also has a price for the other pairs.
	ListedWithDefault
)

// Shape describes a random instance.
type Shape struct {
	Left, Right int
	Pricing     Pricing
	// Matched plants a matching of the whole smaller side.
	Matched bool
	// Safe marks some edges, offers and vertices as unable to fail.
	Safe bool
}

// Names returns prefix0, prefix1 and so on.
func Names(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

// Random draws an instance of the shape. Up to five a side, [Augment] solves it quickly.
func Random(rng *rand.Rand, shape Shape) *model.Instance {
	in := &model.Instance{Left: Names("u", shape.Left), Right: Names("w", shape.Right)}
	edgeChance := rng.Float64() * 0.4
	offerChance := 0.4 + rng.Float64()*0.6
	highestPrice := []int{1, 3, 20}[rng.IntN(3)]
	lowestPrice := min(rng.IntN(3), 1)
	price := func() float64 { return float64(lowestPrice + rng.IntN(highestPrice+1)) }
	markSafe := func() bool { return shape.Safe && rng.IntN(4) == 0 }
	partner := rng.Perm(max(shape.Left, shape.Right))
	for u := range shape.Left {
		for w := range shape.Right {
			e := model.Edge{Left: int32(u), Right: int32(w)}
			planted := partner[u] == w
			if shape.Left > shape.Right {
				planted = partner[w] == u
			}
			switch {
			case shape.Matched && planted || rng.Float64() < edgeChance:
				in.Edges = append(in.Edges, e)
			case shape.Pricing != UnitCosts && rng.Float64() < offerChance:
				in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: price()})
			default:
				continue
			}
			if markSafe() {
				in.SafeEdges = append(in.SafeEdges, e)
			}
		}
	}
	for v := range int32(len(partner)) {
		if int(v) < shape.Left && markSafe() {
			in.SafeLeft = append(in.SafeLeft, v)
		}
		if int(v) < shape.Right && markSafe() {
			in.SafeRight = append(in.SafeRight, v)
		}
	}
	switch shape.Pricing {
	case Listed:
		in.DefaultCost = new(math.Inf(1))
	case ListedWithDefault:
		in.DefaultCost = new(price())
	}
	return in
}
