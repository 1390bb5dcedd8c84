package jsonfile

import (
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// ReadSolution lists the pairs of a result or of a bare array. It puts the file's claims in
// solution, and notes there if they are for other tables than those of the instance.
func ReadSolution(r *reading.State, in *model.Instance, solution *reading.Solution) error {
	document, err := parse(r)
	if err != nil {
		return err
	}
	fields := map[string]input.Value{"added": document}
	if !document.IsArray() {
		keys := []string{"added", "cost", "lower_bound", "status", "k", "fail", "losses", "totals"}
		fields, err = readObject(document, false, keys...)
		if err != nil {
			return err
		}
	}
	added := fields["added"]
	status := fields["status"]
	k := fields["k"]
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
	if !k.IsNull() {
		n, err := strconv.Atoi(k.Text())
		solution.K = &n
		if err != nil || n < 0 {
			return k.Errorf("k is %s; it must be a whole number from 0 up", input.Quote(k.Text()))
		}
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
		func() error { return compareTotals(fields["totals"], in, solution) },
		func() error { return readTotal(fields["cost"], &solution.Cost) },
		func() error { return readTotal(fields["lower_bound"], &solution.LowerBound) },
		func() error { return newPairReader(r).read(added, false) },
		r.Flush,
	)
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
