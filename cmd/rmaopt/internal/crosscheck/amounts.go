package crosscheck

import (
	"fmt"
	"math"
	"strconv"

	"github.com/rmaopt/rmaopt/model"
)

// Amount writes a price as a plain decimal.
func Amount(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// SameSum says whether two sums of so many prices differ by no more than adding
// in floating point explains, as 0.30000000000000004 does from 0.3.
func SameSum(a, b float64, terms int) bool {
	// Whole numbers below 2^53 add exactly. Otherwise each term may be off by 2^-52 of the sum.
	if a == math.Trunc(a) && b == math.Trunc(b) && max(a, b) < 1<<53 {
		return a == b
	}
	return math.Abs(a-b) <= float64(terms+1)*0x1p-52*min(a, b)
}

// SizeOf describes an instance in a few words.
func SizeOf(in *model.Instance) string {
	size := fmt.Sprintf("%d by %d vertices, edges: %d, offers: %d",
		len(in.Left), len(in.Right), len(in.Edges), len(in.Offers))
	if len(in.Scenarios) > 0 {
		size += fmt.Sprintf(", scenarios: %d", len(in.Scenarios))
	}
	return size
}

// EdgesOf drops the prices of offers.
func EdgesOf(offers []model.Offer) []model.Edge {
	edges := make([]model.Edge, len(offers))
	for i, offer := range offers {
		edges[i] = offer.Edge
	}
	return edges
}
