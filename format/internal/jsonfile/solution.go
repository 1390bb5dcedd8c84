package jsonfile

import (
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// ReadSolution lists the pairs of a result or of a bare array. It puts the file's claims in
// solution, and notes there if they are for other tables than those of the instance.
// Of a trade-off it reads the point of that number.
func ReadSolution(r *reading.State, in *model.Instance, point int, solution *reading.Solution) error {
	document, err := parse(r)
	if err != nil {
		return err
	}
	document, err = choosePoint(document, point)
	if err != nil {
		return err
	}
	fields := map[string]input.Value{"added": document}
	if !document.IsArray() {
		keys := []string{"added", "cost", "lower_bound", "status", "k", "fail", "losses", "totals",
			"budget", "weak_points", "weak_points_bound"}
		fields, err = readObject(document, false, keys...)
		if err != nil {
			return err
		}
	}
	added := fields["added"]
	status := fields["status"]
	fail := fields["fail"]
	solution.Status = model.Status(status.Text())
	switch solution.Status {
	case "", model.Optimal, model.Feasible, model.Infeasible:
	default:
		return status.Errorf("the status is %s; it must be optimal, feasible or infeasible",
			input.Quote(status.Text()))
	}
	if added.Raw == "" && solution.Status != model.Infeasible {
		return document.Errorf(`this is no solution: it lacks "added"`)
	}
	if !fail.IsNull() {
		solution.Fail = new(model.Failure)
		if err := solution.Fail.UnmarshalText([]byte(fail.Text())); err != nil {
			return fail.Errorf("fail is %s; it must be edge, left or right", input.Quote(fail.Text()))
		}
	}
	if losses := fields["losses"]; !losses.IsNull() {
		n, err := strconv.Atoi(losses.Text())
		if err != nil || n < 0 || n > model.MaxLosses {
			return losses.Errorf("losses is %s; it must be a whole number from 0 to %d",
				input.Quote(losses.Raw), model.MaxLosses)
		}
		solution.Losses = new(model.UpTo(n))
	}
	return reading.FirstError(
		func() error { return readWhole(fields, "k", &solution.K) },
		func() error { return readWhole(fields, "weak_points", &solution.WeakPoints) },
		func() error { return readWhole(fields, "weak_points_bound", &solution.WeakPointsBound) },
		func() error { return readBudget(fields["budget"], &solution.Budget) },
		func() error { return compareTotals(fields["totals"], in, solution) },
		func() error { return readTotal(fields["cost"], &solution.Cost) },
		func() error { return readTotal(fields["lower_bound"], &solution.LowerBound) },
		func() error { return newPairReader(r).read(added, false) },
		r.Flush,
	)
}

// choosePoint returns a point of a trade-off, by its number from 1. Any other document is
// returned as it is, if no point is asked for.
func choosePoint(document input.Value, number int) (input.Value, error) {
	var points []input.Value
	if document.IsObject() {
		fields, err := readObject(document, false, "points", "added")
		if err != nil {
			return document, err
		}
		if fields["points"].IsArray() && fields["added"].Raw == "" {
			points = slices.Collect(fields["points"].Items())
		}
	}
	switch {
	case points == nil && number == 0:
		return document, nil
	case points == nil:
		return document, document.Errorf("--point is for the result of a trade-off, and this is none")
	case number < 1 || number > len(points):
		return document, document.Errorf("this is a trade-off; choose a plan with --point, from 1 to %d",
			len(points))
	}
	return points[number-1], nil
}

func readWhole(fields map[string]input.Value, key string, whole **int) error {
	value := fields[key]
	if value.IsNull() {
		return nil
	}
	n, err := strconv.Atoi(value.Text())
	if err != nil || n < 0 {
		return value.Errorf("%s is %s; it must be a whole number from 0 up", key, input.Quote(value.Text()))
	}
	*whole = &n
	return nil
}

func readBudget(value input.Value, budget *model.Budget) error {
	if value.IsNull() {
		return nil
	}
	// ParseFloat takes the word inf too.
	most, err := strconv.ParseFloat(value.Text(), 64)
	if err != nil || !(most >= 0) {
		return value.Errorf(`the budget is %s; it must be a number from 0 up, or "inf"`,
			input.Quote(value.Raw))
	}
	*budget = model.Within(most)
	return nil
}

// readTotal reads a sum of prices, which may be above the limit for one.
func readTotal(value input.Value, total **float64) error {
	const beyondAnySum = model.MaxPrice * model.MaxEdges
	if value.IsNull() {
		return nil
	}
	x, err := strconv.ParseFloat(value.Text(), 64)
	*total = &x
	if err != nil || !(x >= -beyondAnySum && x <= beyondAnySum) {
		return value.Errorf("%s is not a sum of prices", input.Quote(value.Raw))
	}
	return nil
}
