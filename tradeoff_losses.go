package rmaopt

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// tradeoffByLosses solves for each number of losses in turn. Then the time that is left goes to the points
// that ran out of theirs, from the last: a plan for more losses is a start for fewer.
func tradeoffByLosses(r *run, in *model.Instance, announce func(*model.Result)) ([]*model.Result, error) {
	if err := residual.Validate(in, r.Requirement); err != nil {
		return nil, err
	}
	var points []*model.Result
	count := r.Losses.Count() + 1
	for losses := range count {
		point, err := solveInShare(r, count-losses, in, losses, nil)
		if isStop(err) && r.search.Err() == nil {
			// A point with no plan in its share gets all the time, since the later ones are harder.
			point, err = solveInShare(r, 1, in, losses, nil)
		}
		if r.cutShort(err) && losses > 0 {
			break
		}
		if err != nil {
			return nil, err
		}
		announce(point)
		points = append(points, point)
		if point.Status == model.Infeasible || r.search.Err() != nil {
			break
		}
	}
	return points, improveByLosses(r, in, points)
}

func improveByLosses(r *run, in *model.Instance, points []*model.Result) error {
	ranOut := func(point *model.Result) bool { return point.Limit == model.LimitTime }
	for losses, point := range slices.Backward(points) {
		if !ranOut(point) || r.search.Err() != nil {
			continue
		}
		start := point
		for _, later := range points[losses:] {
			if later.Status != model.Infeasible && later.Cost < start.Cost {
				start = later
			}
		}
		open := 0
		for _, earlier := range points[:losses+1] {
			if ranOut(earlier) {
				open++
			}
		}
		again, err := solveInShare(r, open, in, losses, start)
		if err != nil && !isStop(err) {
			return err
		}
		if err == nil && again.Gap() < point.Gap() {
			points[losses] = again
		}
	}
	return nil
}

// solveInShare solves for so many losses, in one of so many equal shares of the time that is left.
func solveInShare(r *run, among int, in *model.Instance, losses int,
	start *model.Result) (*model.Result, error) {
	share, release := r.share(among)
	defer release()
	options := r.Options
	options.TimeLimit = 0
	options.Losses = model.UpTo(losses)
	if start != nil {
		options.Start = []model.Edge{}
		for _, offer := range start.Added {
			options.Start = append(options.Start, offer.Edge)
		}
	}
	return Solve(share.search, in, options)
}
