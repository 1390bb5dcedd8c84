package konig

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/internal/parallel"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// The rows are the cuts of a scenario's flow network (package residual), in which an offer has the
// capacity a·x. A point is robust if k units can pass, and still can without any r losable links.
// Given a flow of k units, the capacity of a cut in the residual network is what it has to spare.
// So separation has three stages:
//
//  1. Send k units. If they do not pass, the minimum cuts are short with no loss.
//  2. Look for residual cuts of less than r units (surplus.go). That is exact for absences, and
//     for one loss, if no loss takes more than one unit.
//  3. In the other cases, try out the losses (surplus.go).
//
// If some weak points may remain, each loss is tried by itself in place of 2 and 3 (waivers.go).
// After some rounds, vertex losses also get rows that count over a whole side (tight.go, plainrow.go).

// Separate implements [branchcut.Oracle].
func (o *oracle) Separate(ctx context.Context, point branchcut.Point) ([]branchcut.Cut, branchcut.Work) {
	var cuts []branchcut.Cut
	var work branchcut.Work
	for _, s := range o.separateEach(ctx, point) {
		cuts = append(cuts, s.cuts...)
		work += branchcut.Work(s.work)
	}
	if o.plain {
		cuts = append(cuts, o.losableCuts(point)...)
	}
	return cuts, work
}

// roundsOfVersion1 lets most plain cases end with only the rows that such a certificate can hold.
const roundsOfVersion1 = 12

// violations is what separation has found in one scenario.
type violations struct {
	cuts []branchcut.Cut
	// idle lists the vertices whose count the flow does not use up.
	idle []int32
	work int
}

// separateEach separates in each scenario by itself, so the threads do not change the results.
func (o *oracle) separateEach(ctx context.Context, point branchcut.Point) []violations {
	support := o.newSupport(point)
	found := make([]violations, len(o.scenarios))
	lanes := 1
	if o.options.Parallel && len(o.scenarios) > 1 {
		lanes = 2
	}
	parallel.Each(true, lanes, func(lane int) {
		for i := lane; i < len(found) && ctx.Err() == nil; i += lanes {
			s := separation{
				cutter:      o.newCutter(o.scenarios[i], support),
				contraction: mincut.Uncontracted(o.Vertices()),
				links:       o.Links(o.scenarios[i]),
				twoThreads:  o.options.Parallel && lanes == 1,
			}
			found[i] = s.run(ctx)
		}
	})
	return found
}

// separation is the search for violated rows in one scenario.
type separation struct {
	*cutter
	twoThreads bool
	// contraction merges nothing, except in a zone (within.go).
	contraction *mincut.Contraction
	// links is the network, at first without offers, and carried the flow on each link. None lies
	// within a part of the contraction.
	links   []mincut.Link
	carried []int64
	// residualLinks are those of the residual network.
	residualLinks []mincut.Link
	cuts          []branchcut.Cut
	known         map[uint64]*sideRows
}

func (s *separation) run(ctx context.Context) violations {
	s.known = map[uint64]*sideRows{}
	s.linkPurchases()
	s.work += 300 * len(s.links)
	c := s.contraction
	net := mincut.NewNetwork(c.Parts(), c.Links(s.links))
	wanted := int64(s.scenario.K) * mincut.One
	sent := net.Saturate(ctx, c.PartOf(s.Source()), c.PartOf(s.Sink()), wanted)
	s.carried = make([]int64, len(s.links))
	for i := range s.links {
		s.carried[i] = net.Returnable(i)
	}
	isShort := sent < wanted-mincut.Trickle
	if isShort {
		s.addRows(s.shortages(net.Residual()))
	}
	if !s.plain {
		s.addRows(s.singletons(s.scenario))
	}
	switch {
	case s.waives && !isShort:
		s.findWeakPoints(ctx)
	case !s.waives && s.losses > 0:
		s.findSmallSurplus(ctx, isShort)
		if s.support.round > roundsOfVersion1 && s.Fail != model.FailEdge {
			s.findThinOffers()
		}
	}
	return violations{cuts: s.cuts, idle: s.idleVertices(), work: s.work}
}

// findThinOffers adds the rows against offers that are spread too thinly for any single loss to show.
func (s *separation) findThinOffers() {
	if s.hasSafeVertices {
		s.findTight(-leastViolation)
		// Without the vertices that have just one spare edge, the LP could go through all subsets.
		s.findTight(leastViolation)
	}
	if s.plain {
		s.findFurtherLoss()
	}
}

func (s *separation) addRows(sides []mincut.Side) {
	for _, side := range sides {
		if found := s.rowsOnce(side); !found.added {
			found.added = true
			s.cuts = append(s.cuts, found.cuts...)
		}
	}
}

// sideRows are the rows of one side.
type sideRows struct {
	cuts  []branchcut.Cut
	added bool
}

// rowsOnce remembers the rows of each side, since many terminal pairs lead to the same.
func (s *separation) rowsOnce(side mincut.Side) *sideRows {
	if s.plain {
		return &sideRows{cuts: s.rows(side)}
	}
	key := side.Fingerprint()
	if s.known[key] == nil {
		s.known[key] = &sideRows{cuts: s.rows(side)}
	}
	return s.known[key]
}

func (s *separation) linkPurchases() {
	s.links = slices.Grow(s.links, len(s.support.bought))
	for _, p := range s.support.bought {
		capacity := mincut.Capacity(p.share * float64(s.scenario.Carries(p.tail, p.head)))
		if capacity > 0 && s.contraction.PartOf(p.tail) != s.contraction.PartOf(p.head) {
			s.links = append(s.links, mincut.Link{Tail: p.tail, Head: p.head, Forward: capacity})
		}
	}
}

func (s *separation) idleVertices() (idle []int32) {
	for i, link := range s.links {
		if (s.IsHub(link.Tail) || s.IsHub(link.Head)) && s.carried[i] < link.Forward {
			idle = append(idle, min(link.Tail, link.Head))
		}
	}
	return idle
}

// isFull says whether a hub's side must be served in full. No detour then passes the hub.
func (o *oracle) isFull(scenario *residual.Scenario, hub int32) bool {
	switch hub {
	case o.Source():
		return scenario.K == scenario.Capacity.Total
	case o.Sink():
		return scenario.K == scenario.Demand.Total
	default:
		return false
	}
}

// singletons returns a side for each vertex that must be served in full.
func (o *oracle) singletons(scenario *residual.Scenario) (sides []mincut.Side) {
	fullLeft, fullRight := o.isFull(scenario, o.Source()), o.isFull(scenario, o.Sink())
	if !o.plain && o.losses > 0 {
		// The rows of a side that fails would be written from the other, and hold all of it.
		fullLeft = fullLeft && o.Fail != model.FailLeft
		fullRight = fullRight && o.Fail != model.FailRight
	}
	vertices := graph.Sequence(0, int(o.Source()))
	for v := range o.Source() {
		isLeft := o.IsLeft(v)
		if scenario.Count[v] > 0 && (isLeft && fullLeft || !isLeft && fullRight) {
			sides = append(sides, mincut.Side{Set: slices.Clip(vertices[v : v+1]), Entering: !isLeft})
		}
	}
	return sides
}

// shortages returns the two extreme minimum cuts. Where a whole side must be
// served, each connected part of the cut is short by itself.
func (s *separation) shortages(arcs graph.Adjacency) (sides []mincut.Side) {
	c := s.contraction
	hubs := []int32{s.Source(), s.Sink()}
	isFull := make([]bool, c.Parts())
	for _, hub := range hubs {
		isFull[c.PartOf(hub)] = s.isFull(s.scenario, hub)
	}
	for _, hub := range hubs {
		if hub == s.Sink() {
			arcs = arcs.Transpose(c.Parts())
		}
		reached := arcs.Reach(c.PartOf(hub))
		parts := graph.NewPartition(c.Parts())
		for v := range int32(c.Parts()) {
			for _, w := range arcs.Of(v) {
				if reached[v] && !isFull[v] && !isFull[w] {
					parts.Join(v, w)
				}
			}
		}
		part, count := parts.Number()
		members := graph.Buckets(count, part)
		for p := range int32(count) {
			if set := members.Of(p); reached[set[0]] {
				sides = append(sides, c.ExpandSmaller(mincut.Side{Set: set, Entering: hub == s.Sink()}))
			}
		}
	}
	return sides
}
