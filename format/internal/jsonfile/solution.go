package jsonfile

import (
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

func ReadSolution(r *reading.State, solution *reading.Solution) error {
	document, err := parse(r)
	fields := [6]input.Value{document}
	if err == nil && !document.IsArray() {
		err = readFields(document, []string{"added", "cost", "lower_bound", "status", "k", "fail"}, fields[:], false)
	}
	if err != nil {
		return err
	}
	added, status, k, fail := fields[0], fields[3], fields[4], fields[5]
	switch solution.Status = model.Status(status.Text()); solution.Status {
	case "", model.Optimal, model.Feasible, model.Infeasible:
	default:
		return status.Errorf("the status is %s; it must be optimal, feasible or infeasible", input.Quote(status.Text()))
	}
	if added.Raw == "" && solution.Status != model.Infeasible {
		return document.Errorf(`this is no solution: it lacks "added"`)
	}
	if !k.IsNull() {
		n, err := strconv.Atoi(k.Text())
		if solution.K = &n; err != nil || n < 0 {
			return k.Errorf("k is %s; it must be a whole number from 0 up", input.Quote(k.Text()))
		}
	}
	if !fail.IsNull() {
		if solution.Fail = new(model.Failure); solution.Fail.UnmarshalText([]byte(fail.Text())) != nil {
			return fail.Errorf("fail is %s; it must be edge, left or right", input.Quote(fail.Text()))
		}
	}
	return reading.FirstError(
		func() error { return readTotal(fields[1], &solution.Cost) },
		func() error { return readTotal(fields[2], &solution.LowerBound) },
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
	if *total = &x; err != nil || !(x >= -beyondAnySum && x <= beyondAnySum) {
		return value.Errorf("%s is not a sum of prices", input.Quote(value.Raw))
	}
	return nil
}
