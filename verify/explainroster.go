package verify

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// rosterExplainer fills an explanation, scenario by scenario.
type rosterExplainer struct {
	*network
	r int
	// addedArcs are those of the added edges.
	addedArcs []int32
	// weak are the losses that a plan for a budget does not survive, in order.
	weak      []model.Loss
	stepsLeft int
	omitted   int
}

// explainRoster is Explain for a case that is not plain.
func explainRoster(
	ctx context.Context, in *model.Instance, req model.Requirement, added []model.Edge, steps int,
) (*model.Explanation, error) {
	d, goals, err := diagnoseRoster(ctx, in, req, added)
	if err != nil {
		return nil, err
	}
	if isAnswer := d.Robust || req.Budget.Given && isStaffed(d); !isAnswer {
		return nil, errNoRepair
	}
	x := &rosterExplainer{network: newNetwork(newMeter(ctx), in, req.Fail, added), r: req.Losses.Count()}
	x.weak = d.Critical
	for i := range added {
		x.addedArcs = append(x.addedArcs, x.edgeArc(len(in.Edges)+i))
	}
	e := &model.Explanation{}
	for scenario, k := range goals {
		// Each scenario gets an equal share of the steps that are left.
		share := steps / (len(goals) - scenario)
		x.stepsLeft = share
		roster, err := x.roster(scenario, k)
		if err != nil {
			return nil, err
		}
		steps -= share - x.stepsLeft
		e.Rosters = append(e.Rosters, roster)
	}
	e.Omitted = x.omitted
	return e, nil
}

// roster returns an assignment that uses the existing edges as far as they go, and its repairs.
func (x *rosterExplainer) roster(scenario, k int) (roster model.Roster, err error) {
	x.meter.allow(unlimited)
	x.enter(scenario, k)
	if err := x.fillWithout(x.addedArcs, k); err != nil {
		return roster, err
	}
	sets, err := x.formerlyHarmful()
	if err != nil {
		return roster, err
	}
	if err := x.fill(k); err != nil {
		return roster, err
	}
	for i := range x.edges {
		if arc := x.edgeArc(i); x.flow(arc) > 0 {
			roster.Assignment = append(roster.Assignment, x.share(arc, x.flow(arc)))
		}
	}
	sortShares(roster.Assignment)
	for _, arc := range x.addedArcs {
		if x.r > 0 && x.flow(arc) > 0 && x.cause[arc] != none {
			sets = append(sets, []int32{x.cause[arc]})
		}
	}
	x.meter.allow(maxRepairWork / x.in.ScenarioCount())
	for _, set := range x.inOrder(sets) {
		if _, isWeak := slices.BinarySearchFunc(x.weak, x.loss(set[0]), compareLosses); !isWeak {
			roster.Repairs = x.appendRepair(roster.Repairs, set)
		}
	}
	return roster, nil
}

// formerlyHarmful returns sets of losses that would shrink the present flow without the added edges:
// all single ones, and those that break the tightest cut of a served vertex or of an edge in use.
func (x *rosterExplainer) formerlyHarmful() (sets [][]int32, err error) {
	if x.r == 0 {
		return nil, nil
	}
	before := x.fork()
	before.k = x.largest
	for _, arc := range x.addedArcs {
		before.set(arc, 0, 0)
	}
	if err := before.fillUp(); err != nil {
		return nil, err
	}
	critical, err := before.criticalArcs()
	if err != nil {
		return nil, err
	}
	for _, arc := range critical {
		sets = append(sets, []int32{arc})
	}
	if x.r == 1 {
		return sets, nil
	}
	search := newLossSearch(before)
	enough := x.meter.work + maxRepairWork/x.in.ScenarioCount()
	for _, subject := range slices.Concat(scattered(search.openNodes()), search.openEdges()) {
		if x.meter.work > enough {
			break
		}
		if set := search.probe(subject, x.r); set != nil {
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// inOrder sorts the sets by size and then by their losses, and drops repeats.
func (n *network) inOrder(sets [][]int32) [][]int32 {
	compareArcs := func(a, b int32) int { return compareLosses(n.loss(a), n.loss(b)) }
	for _, set := range sets {
		slices.SortFunc(set, compareArcs)
	}
	slices.SortFunc(sets, func(a, b []int32) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return slices.CompareFunc(a, b, compareArcs)
	})
	return slices.CompactFunc(sets, slices.Equal)
}

// appendRepair adds the repair after some losses, or counts it as omitted.
func (x *rosterExplainer) appendRepair(repairs []model.Reassignment, set []int32) []model.Reassignment {
	if x.stepsLeft < len(set) || x.meter.err() != nil {
		x.omitted++
		return repairs
	}
	before := len(x.journal)
	defer x.undo(before)
	// No repair may lean on an arc that is about to go.
	for _, arc := range set {
		x.set(arc, 0, x.flow(arc))
	}
	for _, arc := range set {
		// None of these losses is a weak point, so each is survived.
		x.lose(arc)
	}
	repair := model.Reassignment{Losses: x.losses(set)}
	for _, change := range x.changesSince(before) {
		switch {
		case change.arc <= x.returnArc || slices.Contains(set, x.cause[change.arc]):
		case change.amount > 0:
			repair.On = append(repair.On, x.share(change.arc, change.amount))
		default:
			repair.Off = append(repair.Off, x.share(change.arc, -change.amount))
		}
	}
	steps := len(set) + len(repair.On) + len(repair.Off)
	if steps > x.stepsLeft {
		x.omitted++
		return repairs
	}
	x.stepsLeft -= steps
	sortShares(repair.On)
	sortShares(repair.Off)
	return append(repairs, repair)
}

func (n *network) share(arc, amount int32) model.Share {
	return model.Share{Edge: n.edge(arc), Amount: int(amount)}
}

func sortShares(shares []model.Share) {
	slices.SortFunc(shares, func(a, b model.Share) int {
		return compareLosses(model.Loss(a.Edge), model.Loss(b.Edge))
	})
}
