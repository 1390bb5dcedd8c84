package konig

import (
	"cmp"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// Where some weak points may remain, each loss has a variable z that is 1 if it is one. A row names
// one loss at most, and no further one. With a loss it reads
//
//	w·x + min(δ, ⌈H/t⌉)·z ≥ δ,
//
// where H is the most that the loss can take from the cut: the plan reaches k with no loss, so
// d − H is left after it in any case. For an edge H is a. For a vertex it is its count, or the pair
// capacity for each needy vertex if that is less.
//
// The name of a lost vertex v is (v, v), and that of a lost edge is its right and then its left end.

// threatTo returns the name of the loss that takes an edge away.
func (o *oracle) threatTo(tail, head int32) [2]int32 {
	switch o.Fail {
	case model.FailLeft:
		return [2]int32{tail, tail}
	case model.FailRight:
		return [2]int32{head, head}
	default:
		return [2]int32{head, tail}
	}
}

// nameOf returns the name of the loss of a target.
func (s *rowSearch) nameOf(lost target) [2]int32 {
	t := lost.terms[0]
	if t.needy == model.None {
		return [2]int32{t.supplier, t.supplier}
	}
	return s.threatTo(ends(t.supplier, t.needy))
}

// linkName returns the name of the loss of a link.
func (o *oracle) linkName(link mincut.Link) [2]int32 {
	if o.Fail != model.FailEdge {
		v := min(link.Tail, link.Head)
		return [2]int32{v, v}
	}
	return [2]int32{link.Head, link.Tail}
}

func (o *oracle) lossNamed(name [2]int32) model.Loss {
	switch o.Fail {
	case model.FailLeft:
		return model.Loss{Left: name[0], Right: model.None}
	case model.FailRight:
		return model.Loss{Left: model.None, Right: name[0] - int32(o.Lefts)}
	default:
		return model.Loss(o.Edge(name[1], name[0]))
	}
}

// isOffer tells the arcs that can be bought from those that stand for a variable z.
func (o *oracle) isOffer(arcs *branchcut.Arcs, arc int32) bool {
	return arcs.Tail[arc] < arcs.Head[arc]
}

// waiverWeight returns the coefficient of z.
func (s *rowSearch) waiverWeight(c candidate) int32 {
	t := c.lost[0].terms[0]
	most := int64(t.carries)
	if s.Fail != model.FailEdge {
		most = min(int64(s.scenario.Count[t.supplier]), int64(s.scenario.PairCapacity)*int64(len(s.needy)))
	}
	return min(c.portions(), ceilDiv(int32(most), c.divisor))
}

// tryEachLoss keeps the row with no loss if that is violated, and else that of each single loss.
func (s *rowSearch) tryEachLoss() {
	s.tryLosses(nil)
	s.keepBest()
	if len(s.kept) > 0 {
		return
	}
	for _, lost := range s.targets() {
		s.tryLosses([]target{lost})
		s.keepBest()
	}
	s.tryWatched()
}

// findWeakPoints looks at each loss by itself. All of its flow but z·H must find another way.
func (s *separation) findWeakPoints(ctx context.Context) {
	losable := s.linkResidualNetwork()
	net := mincut.NewNetwork(s.Vertices(), s.residualLinks)
	excused := func(i int32) int64 {
		link := s.residualLinks[i]
		most := s.scenario.Count[min(link.Tail, link.Head)]
		if s.Fail == model.FailEdge {
			most = s.scenario.Carries(link.Tail, link.Head)
		}
		return mincut.Capacity(float64(most) * s.support.waived[s.linkName(link)])
	}
	breaches, scanned := net.Interdict(
		ctx,
		mincut.Interdiction{Losable: losable, Losses: 1, Excused: excused},
	)
	s.work += 6 * scanned
	if !s.support.whole && s.scenario.Largest < s.scenario.K {
		s.findUnwatched(ctx, net)
		s.findTight(-leastViolation)
	}
	crossings := map[uint64]crossing{}
	for _, breach := range breaches {
		key := breach.Fingerprint()
		if _, known := crossings[key]; !known {
			crossings[key] = s.crossingOf(s.orient(breach.Side))
			s.cuts = append(s.cuts, s.rowsOf(crossings[key], (*rowSearch).tryWatched)...)
		}
		name := s.linkName(s.residualLinks[breach.Link])
		s.cuts = append(s.cuts, s.rowsOf(crossings[key], func(r *rowSearch) { r.tryLossNamed(name) })...)
	}
}

func (s *rowSearch) tryLossNamed(name [2]int32) {
	for _, lost := range s.targets() {
		if s.nameOf(lost) == name {
			s.tryLosses([]target{lost})
			s.keepBest()
		}
	}
}

// mostWaived returns so many of the losses that a point leaves weakest, as weak in full.
func mostWaived(point branchcut.Point, count int) []branchcut.Waived {
	waived := slices.Clone(point.Waived)
	slices.SortStableFunc(waived, func(a, b branchcut.Waived) int { return cmp.Compare(b.Value, a.Value) })
	waived = waived[:min(count, len(waived))]
	for i := range waived {
		waived[i].Value = 1
	}
	return waived
}

// weakPointsOf lists the weak points of a plan that reaches k, but for those that a side's count forces.
func (o *oracle) weakPointsOf(ctx context.Context, arcs branchcut.Arcs, plan []int32) []branchcut.Waived {
	point := branchcut.Point{Arcs: arcs}
	for _, arc := range plan {
		point.Append(arc, 1, 1)
	}
	cuts, _ := o.Separate(ctx, point)
	var weak []branchcut.Waived
	for _, cut := range cuts {
		for _, waiver := range cut.Waivers {
			weak = append(weak, branchcut.Waived{Name: waiver.Name, Value: 1})
		}
	}
	return weak
}

// newWaivingOracle is for one loss at a time, whose weak points are wanted by name.
func newWaivingOracle(n *residual.Network, scenarios []*residual.Scenario) *oracle {
	return newOracle(n, Goal{Scenarios: scenarios, Losses: 1, WeakPoints: 1}, branchcut.Options{})
}

// WeakPoints returns those of a plan that reaches k, in order. The offers together must survive each loss.
func WeakPoints(n *residual.Network, scenarios []*residual.Scenario, plan []model.Edge) []model.Loss {
	arcs := n.ArcsFor(plan)
	o := newWaivingOracle(n, scenarios)
	return o.lossesOf(o.weakPointsOf(context.Background(), n.Offers, arcs))
}

// Unavoidable returns the weak points that remain if everything is bought, in order. Every plan has
// them. The error is model.ErrInfeasible if no plan reaches k, or that of the context.
func Unavoidable(
	ctx context.Context,
	n *residual.Network,
	scenarios []*residual.Scenario,
) ([]model.Loss, error) {
	o := newWaivingOracle(n, scenarios)
	c := o.newOpenCovering()
	c.waivesUnmet = true
	for _, s := range scenarios {
		if min(s.Capacity.Total, s.Demand.Total) < s.K {
			return nil, model.ErrInfeasible
		}
		for v, count := range s.Count {
			if o.CanBeLost(int32(v)) && int(count) > o.spareCount(s) {
				c.waived = append(c.waived, branchcut.Waived{Name: [2]int32{int32(v), int32(v)}, Value: 1})
			}
		}
	}
	err := c.build(ctx)
	return o.lossesOf(c.waived), err
}

func (o *oracle) lossesOf(waived []branchcut.Waived) (losses []model.Loss) {
	for _, z := range waived {
		losses = append(losses, o.lossNamed(z.Name))
	}
	slices.SortFunc(losses, CompareLosses)
	return slices.Compact(losses)
}

// CompareLosses orders losses by left and then by right vertex.
func CompareLosses(a, b model.Loss) int {
	return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
}
