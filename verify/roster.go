package verify

import (
	"cmp"
	"context"

	"github.com/rmaopt/rmaopt/model"
)

// scenarioGoals returns the k of each scenario.
func scenarioGoals(m *meter, in *model.Instance, req model.Requirement) ([]int, error) {
	largest := 0
	if req.K == model.Largest() {
		// A valid requirement sets k for one scenario only.
		n := newNetwork(m, in, req.Fail, nil)
		if err := n.staff(0, 0); err != nil {
			return nil, err
		}
		largest = n.largest
	}
	goals := make([]int, in.ScenarioCount())
	for scenario := range goals {
		k, err := in.Goal(req, scenario, largest)
		if err != nil {
			return nil, err
		}
		goals[scenario] = k
	}
	return goals, nil
}

// diagnoseRoster judges any case with the added edges, and returns the k of each scenario too.
// The obstacle has as few losses as any.
func diagnoseRoster(
	ctx context.Context, in *model.Instance, req model.Requirement, added []model.Edge,
) (*model.Diagnosis, []int, error) {
	n := newNetwork(newMeter(ctx), in, req.Fail, added)
	goals, err := scenarioGoals(n.meter, in, req)
	if err != nil {
		return nil, nil, err
	}
	d := &model.Diagnosis{Fail: req.Fail, Losses: req.Losses}
	isCritical := make([]bool, n.arcs())
	var allCritical []int32
	for scenario, k := range goals {
		if err := n.staff(scenario, k); err != nil {
			return nil, nil, err
		}
		d.K += k
		d.Largest += n.largest
		if len(in.Scenarios) > 0 {
			d.Scenarios = append(d.Scenarios, model.Staffing{K: k, Largest: n.largest})
		}
		var critical []int32
		if n.largest >= k && req.Losses.Count() > 0 {
			critical, err = n.criticalArcs()
			if err != nil {
				return nil, nil, err
			}
		}
		for _, arc := range critical {
			if !isCritical[arc] {
				isCritical[arc] = true
				allCritical = append(allCritical, arc)
			}
		}
		obstacle, err := n.obstacleWithin(lossesToBeat(d.Obstacle, req.Losses.Count()), critical)
		if err != nil {
			return nil, nil, err
		}
		d.Obstacle = cmp.Or(obstacle, d.Obstacle)
	}
	d.Critical = n.losses(allCritical)
	d.Robust = d.Obstacle == nil
	return d, goals, nil
}

// lossesToBeat returns the most losses that an obstacle may have to be better than the known one, if any.
func lossesToBeat(known *model.Obstacle, r int) int {
	if known == nil {
		return r
	}
	return len(known.Losses) - 1
}

// obstacleWithin returns an obstacle with the fewest losses, or nil if that is more than r.
func (n *network) obstacleWithin(r int, critical []int32) (*model.Obstacle, error) {
	switch {
	case r >= 0 && n.largest < n.k:
		return n.shortage(nil)
	case r >= 1 && len(critical) > 0:
		return n.smallestShortage(critical)
	}
	set, err := n.smallestHarmfulSet(1, r)
	if set == nil || err != nil {
		return nil, err
	}
	return n.shortage(set)
}

func compareLosses(a, b model.Loss) int { return cmp.Or(int(a.Left-b.Left), int(a.Right-b.Right)) }
