package konig

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// Which cuts have too little to spare?
//
// Absences. Let left vertices fail, each with capacity 1 and none safe, and let the whole demand be
// wanted. Any r absences are survived exactly if each set X that has demand has b(X) + r neighbours,
// that is, if r more units can flow from the source to each right vertex. The mirror image holds too.
//
// Other losses. A cut that r losses make too small holds a losable link that carries flow, and lies
// between its ends. If a loss takes one unit at most, the cut has less than r to spare. For r = 1 each
// such cut is a violated row. For r > 1 it need not be, because its d may be 0 or less; and a heavier
// loss harms cuts that have more to spare. Only trying out the losses settles these cases.

const (
	// fewCuts is the number of violated rows below which the losses are tried out.
	fewCuts = 20
	// fractionalPasses limits that search at a fractional point, in passes over the network.
	fractionalPasses = 300
)

func (s *separation) findSmallSurplus(ctx context.Context, isShort bool) {
	losable := s.linkResidualNetwork()
	served := s.servedPairs()
	isLight := s.scenario.HeaviestLoss(s.Fail) <= 1
	wanted := mincut.Connectivity{Pairs: served, Units: s.losses, TwoThreads: s.twoThreads}
	isExact := isLight && !s.hasSafeVertices
	if served == nil {
		wanted.Pairs = s.loadedPairs()
		isExact = isLight && s.losses == 1
	}
	// Only the plain case is ever contracted. It is exact, so Useful and tryLosses see no parts.
	c := s.contraction
	wanted.Pairs = c.Pairs(wanted.Pairs)
	if !isExact {
		wanted.Useful = func(side mincut.Side) bool { return len(s.rowsOnce(side).cuts) > 0 }
	}
	if !s.support.whole {
		wanted.Effort = mincut.FractionalEffort(s.losses * len(s.links))
	}
	sides, scanned := mincut.Separate(ctx, c.Parts(), c.Links(s.residualLinks), wanted)
	s.work += 6 * scanned
	for i, side := range sides {
		sides[i] = c.ExpandSmaller(side)
	}
	s.addRows(sides)
	if isExact || isShort || s.losses > 1 && len(s.cuts) >= fewCuts {
		return
	}
	s.tryLosses(ctx, mincut.NewNetwork(s.Vertices(), s.residualLinks), losable, served)
}

// linkResidualNetwork works out what the flow leaves of the network, and returns its losable links.
func (s *separation) linkResidualNetwork() (losable []int32) {
	links := make([]mincut.Link, 0, len(s.links))
	losable = make([]int32, 0, len(s.links))
	for i, link := range s.links {
		link.Forward -= s.carried[i]
		link.Backward = s.carried[i]
		switch {
		case s.isLosable(link):
			losable = append(losable, int32(len(links)))
		case s.isFull(s.scenario, link.Tail) || s.isFull(s.scenario, link.Head):
			continue
		case s.losses > 1 && (s.IsHub(link.Tail) || s.IsHub(link.Head)):
			// A set without the source, or with the sink, is no cut, however little leaves it.
			link.Backward = mincut.Unbounded
		}
		links = append(links, link)
	}
	s.residualLinks = links
	return losable
}

// isLosable says whether a link can be lost. One at a hub stands for the vertex at its other end.
func (o *oracle) isLosable(link mincut.Link) bool {
	if o.IsHub(link.Tail) || o.IsHub(link.Head) {
		return o.CanBeLost(min(link.Tail, link.Head))
	}
	return o.Losable.HasEdge(o.Edge(link.Tail, link.Head))
}

// loadedPairs returns the ends of each losable link that carries flow.
func (s *separation) loadedPairs() []model.Pair {
	pairs := make([]model.Pair, 0, len(s.links)/2)
	for i, link := range s.links {
		if s.carried[i] > mincut.Trickle && s.isLosable(link) {
			pairs = append(pairs, model.Pair{Source: link.Tail, Target: link.Head})
		}
	}
	return pairs
}

// servedPairs joins each vertex that must be served to the hub of the side that fails. It returns
// nil unless vertices fail and the whole other side must be served.
func (s *separation) servedPairs() (pairs []model.Pair) {
	if s.plain || s.Fail == model.FailEdge {
		return nil
	}
	for _, side := range s.singletons(s.scenario) {
		pair := model.Pair{Source: side.Set[0], Target: s.Sink()}
		if side.Entering {
			pair = model.Pair{Source: s.Source(), Target: side.Set[0]}
		}
		pairs = append(pairs, pair)
	}
	return pairs
}

// tryLosses is exact at a point of zeros and ones.
func (s *separation) tryLosses(
	ctx context.Context,
	net *mincut.Network,
	losable []int32,
	served []model.Pair,
) {
	wanted := mincut.Interdiction{
		Losable: losable, Losses: s.losses, Heaviest: int64(s.scenario.HeaviestLoss(s.Fail)) * mincut.One,
	}
	if !s.support.whole {
		wanted.Budget = fractionalPasses * len(s.links)
	}
	// A cut that has this much to spare survives any losses.
	ample := int64(s.losses) * wanted.Heaviest
	switch {
	case served == nil:
		throughout := []model.Pair{{Source: s.Source(), Target: s.Sink()}}
		if len(s.lacking(ctx, net, throughout, ample)) == 0 {
			return
		}
	case wanted.Heaviest == mincut.One:
		wanted.Suspects = s.suppliersOf(s.lacking(ctx, net, served, ample))
	}
	breaches, scanned := net.Interdict(ctx, wanted)
	s.work += 6 * scanned
	for _, breach := range breaches {
		s.addRows([]mincut.Side{breach.Side})
	}
}

// lacking returns the terminal pairs between whose ends an amount cannot flow.
func (s *separation) lacking(
	ctx context.Context, net *mincut.Network, pairs []model.Pair, amount int64,
) (lacking []model.Pair) {
	joined, scanned := net.Joined(ctx, pairs, amount)
	s.work += 6 * scanned
	for i, pair := range pairs {
		if !joined[i] {
			lacking = append(lacking, pair)
		}
	}
	return lacking
}

// suppliersOf returns a function that lists the losable vertices, as their links, which serve some
// vertices at the moment. Losses that leave a set of those vertices short take one of them.
func (s *separation) suppliersOf(served []model.Pair) func(carries func(int32) bool) []int32 {
	isServed := make([]bool, s.Vertices())
	for _, pair := range served {
		isServed[min(pair.Source, pair.Target)] = true
	}
	own := graph.Filled(s.Vertices(), model.None)
	var edges []int32
	for i, link := range s.residualLinks {
		switch {
		case s.isLosable(link):
			own[min(link.Tail, link.Head)] = int32(i)
		case isServed[link.Tail] || isServed[link.Head]:
			edges = append(edges, int32(i))
		}
	}
	return func(carries func(int32) bool) (suspects []int32) {
		for _, i := range edges {
			// Only the end on the side that fails has a link of its own.
			supplier := max(own[s.residualLinks[i].Tail], own[s.residualLinks[i].Head])
			if supplier != model.None && carries(i) {
				suspects = append(suspects, supplier)
			}
		}
		slices.Sort(suspects)
		return slices.Compact(suspects)
	}
}
