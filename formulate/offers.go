package formulate

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// allOffers lists every pair that can be bought, the unlisted ones last.
func allOffers(in *model.Instance) []model.Offer {
	cost, buyable := in.UnlistedCost()
	if !buyable {
		return in.Offers
	}
	offers := slices.Clone(in.Offers)
	listed := slices.Clone(in.Edges)
	for _, offer := range offers {
		listed = append(listed, offer.Edge)
	}
	neighbours := graph.Neighbours(len(in.Left), listed)
	isListed := graph.NewMarks(len(in.Right))
	for u := range int32(len(in.Left)) {
		isListed.Reset(neighbours.Of(u))
		for w := range int32(len(in.Right)) {
			if !isListed.Has(w) {
				offers = append(offers, model.Offer{Edge: model.Edge{Left: u, Right: w}, Cost: cost})
			}
		}
	}
	return offers
}
