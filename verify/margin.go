package verify

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/rmaopt/rmaopt/model"
)

// The limits of the search for a margin.
const (
	// marginWork is the steps for the margin, and again for the own margins. A step takes a few nanoseconds.
	marginWork = 1 << 26
	// plainMarginWork is for a plain case, whose check is so quick that more would be felt.
	plainMarginWork = 1 << 23
	// largestPlainSearch limits the vertices and edges of a plain case that is searched at all.
	largestPlainSearch = 1 << 18
)

// unlimited is the number of losses that are survived if no set of them does harm.
const unlimited = math.MaxInt

// lossRange bounds the number of losses that are always survived.
type lossRange struct {
	least, most int
}

// and is the range for two conditions that must both hold.
func (r lossRange) and(other lossRange) lossRange {
	return lossRange{min(r.least, other.least), min(r.most, other.most)}
}

// worthTrying returns the most losses with which another condition could still change the range.
func (r lossRange) worthTrying() int {
	if r.least < r.most {
		return r.least + 1
	}
	return r.most
}

func (r lossRange) tolerance() model.Tolerance {
	if r.least == unlimited {
		return model.Tolerance{Unlimited: true}
	}
	return model.Tolerance{Survived: r.least, AtLeast: r.least < r.most}
}

// Margin says how many losses of the kind req.Fail the instance always survives as it
// stands. That may be more or fewer than req.Losses.
//
// Checked is nil, or what [Check] has returned for the same instance and requirement. It is
// taken on trust, and saves doing that work again.
//
// The answer is exact up to req.Losses. It is exact for any number if vertices fail that
// have counts of 1 and are not safe, and k is the whole count of the other side. Otherwise
// the search ends after a fixed amount of work, about a second's, and sets AtLeast. A plain
// case with more than 262,144 vertices and edges gets only what its check shows, and no Own.
func Margin(
	ctx context.Context, in *model.Instance, req model.Requirement, checked *model.Diagnosis,
) (*model.Margin, error) {
	if checked != nil && in != nil && isTooLargeToSearch(in, req) {
		return marginOf(checked), nil
	}
	if err := validate(in, req); err != nil {
		return nil, err
	}
	if checked == nil {
		d, _, _, err := judge(ctx, in, req, Claim{})
		if err != nil {
			return nil, err
		}
		checked = d
	}
	margin := marginOf(checked)
	if isTooLargeToSearch(in, req) || !checked.Robust && req.Fail == model.FailEdge {
		return margin, nil
	}
	s := &marginSearch{network: newNetwork(newMeter(ctx), in, req.Fail, nil), budget: marginWork}
	if in.IsPlain(req) {
		s.budget = plainMarginWork
	}
	goals, err := scenarioGoals(s.meter, in, req)
	if err != nil {
		return nil, err
	}
	if err := s.complete(margin, goals); err != nil {
		return nil, err
	}
	return margin, nil
}

func isTooLargeToSearch(in *model.Instance, req model.Requirement) bool {
	size := len(in.Left) + len(in.Right) + len(in.Edges)
	return size > largestPlainSearch && in.IsPlain(req)
}

// marginOf returns what a diagnosis shows, whose obstacle has as few losses as any.
func marginOf(d *model.Diagnosis) *model.Margin {
	if d.Obstacle != nil {
		survived := len(d.Obstacle.Losses) - 1
		return &model.Margin{
			Tolerance: model.Tolerance{Survived: survived}, Obstacle: cloneObstacle(*d.Obstacle),
		}
	}
	return &model.Margin{Tolerance: model.Tolerance{Survived: d.Losses.Count(), AtLeast: true}}
}

func cloneObstacle(o model.Obstacle) *model.Obstacle {
	if o.Loss != nil {
		o.Loss = new(*o.Loss)
	}
	o.Losses = slices.Clone(o.Losses)
	o.Needy = slices.Clone(o.Needy)
	o.Able = slices.Clone(o.Able)
	return &o
}

// marginSearch goes through the scenarios, and gives each an equal share of the budget.
type marginSearch struct {
	*network
	budget int
}

// complete adds to a margin what its diagnosis does not show.
func (s *marginSearch) complete(margin *model.Margin, goals []int) error {
	survived, open := margin.Survived, margin.AtLeast
	overall := lossRange{unlimited, unlimited}
	var own []lossRange
	if s.hasOwnMargins(goals) {
		own = slices.Repeat([]lossRange{overall}, sizes(s.in)[s.served()])
	}
	for scenario := 0; scenario < len(goals) && (open || own != nil); scenario++ {
		s.meter.allow(unlimited)
		if err := s.staff(scenario, goals[scenario]); err != nil {
			return err
		}
		if !open {
			if _, err := s.narrowOwn(own, survived); err != nil {
				return err
			}
			continue
		}
		found, obstacle, err := s.allMargins(own, survived, overall)
		if err != nil {
			return err
		}
		if found.most < overall.most {
			margin.Obstacle = obstacle
		}
		overall = overall.and(found)
	}
	if open {
		margin.Tolerance = overall.tolerance()
	}
	if margin.AtLeast {
		margin.Obstacle = nil
	}
	for _, r := range own {
		margin.Own = append(margin.Own, r.tolerance())
	}
	return nil
}

// startShare gives the searches that follow a scenario's share of the budget, unless they are quick anyway.
func (s *marginSearch) startShare() {
	if s.isHallCase() {
		s.meter.allow(unlimited)
	} else {
		s.meter.allow(s.budget / s.in.ScenarioCount())
	}
}

// isHallCase says that Hall's condition with a surplus decides the scenario.
func (n *network) isHallCase() bool {
	isOdd := func(node int32) bool { return n.capacity(node) > 1 || n.cause[node] == none }
	return n.fail != model.FailEdge && n.k == n.total[n.served()] &&
		!slices.ContainsFunc(n.nodes(n.supplying), isOdd)
}

// allMargins is scenarioMargin and narrowOwn together. The margin of a scenario is the least of its own
// margins, so where those are exact, one search gives both.
func (s *marginSearch) allMargins(
	own []lossRange, survived int, others lossRange,
) (lossRange, *model.Obstacle, error) {
	if own == nil || !s.isHallCase() {
		found, obstacle, err := s.scenarioMargin(survived, others)
		if err == nil {
			_, err = s.narrowOwn(own, found.least)
		}
		return found, obstacle, err
	}
	search, err := s.narrowOwn(own, survived)
	if err != nil {
		return lossRange{}, nil, err
	}
	found, tightest := lossRange{unlimited, unlimited}, none
	for _, node := range s.nodes(s.served()) {
		if search.found[node].most < found.most {
			tightest = node
		}
		found = found.and(search.found[node])
	}
	if found.most >= others.most {
		return found, nil, nil
	}
	obstacle, err := s.shortage(search.probe(tightest, found.most+1))
	return found, obstacle, err
}

// scenarioMargin bounds the margin of a scenario that survives so many losses, as far as that
// can change the range of the others. It has an obstacle for the upper bound, if there is one.
func (s *marginSearch) scenarioMargin(survived int, others lossRange) (lossRange, *model.Obstacle, error) {
	s.startShare()
	found, set, err := s.bracket(survived, others.worthTrying())
	if set == nil || err != nil {
		return found, nil, err
	}
	s.meter.allow(unlimited)
	obstacle, err := s.shortage(set)
	return found, obstacle, err
}

// bracket bounds the losses that a flow survives, given that it survives so many. It tries no more
// than the limit, and stops when the work runs out. The set has one loss more than the upper bound.
func (n *network) bracket(survived, limit int) (found lossRange, set []int32, err error) {
	losable := n.losable()
	found = lossRange{survived, unlimited}
	bare, err := n.without(losable)
	if err != nil {
		return found, nil, unlessOutOfWork(err)
	}
	if bare.largest >= n.k {
		return lossRange{unlimited, unlimited}, nil, nil
	}
	limit = min(limit, len(losable))
	found.least = max(survived, newLossSearch(n).covered(n.largest-n.k))
	// Where many losses are no harder than few, it is quicker to come down from the limit.
	atOnce := n.isHallCase()
	for found.least < limit && set == nil {
		r := found.least + 1
		if atOnce {
			r = limit
		}
		set, err = n.smallestHarmfulSet(found.least, r)
		if err != nil {
			return found, nil, unlessOutOfWork(err)
		}
		found.least = r
	}
	if set != nil {
		found = lossRange{len(set) - 1, len(set) - 1}
	}
	return found, set, nil
}

// covered returns how many losses cannot take more than a slack, which is not negative.
func (s *lossSearch) covered(slack int) int {
	tooMany := sort.SearchInts(s.heaviest, slack+1)
	if tooMany == len(s.heaviest) {
		return unlimited
	}
	return tooMany - 1
}
