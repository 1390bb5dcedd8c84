// Package claims reads what a stored result says of itself: its status, its cost and bounds, and the
// problem that it answers. JSON and the workbook share it, so that they are held to the same rules.
package claims

import (
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// Field is a value in a file.
type Field struct {
	Text string
	// Errorf blames its place.
	Errorf func(format string, args ...any) error
}

// Fields holds the values that a file states, by their keys in JSON.
type Fields map[string]Field

// Keys returns those that [Read] heeds.
func Keys() []string {
	return []string{
		"status", "cost", "lower_bound", "k", "fail", "losses", "budget", "weak_points", "weak_points_bound",
	}
}

// Read puts the claims in solution, and notes there if they are for other tables than those
// of the instance. Totals is nil if the file states none.
func Read(fields, totals Fields, in *model.Instance, solution *reading.Solution) error {
	for _, key := range Keys() {
		field, stated := fields[key]
		if !stated {
			continue
		}
		if err := field.store(key, solution); err != nil {
			return err
		}
	}
	compareTotals(totals, in, solution)
	return nil
}

func (f Field) store(key string, solution *reading.Solution) (err error) {
	switch key {
	case "status":
		solution.Status, err = f.status()
	case "cost":
		solution.Cost, err = f.sum()
	case "lower_bound":
		solution.LowerBound, err = f.sum()
	case "k":
		solution.K, err = f.whole(key)
	case "fail":
		solution.Fail, err = f.failure()
	case "losses":
		solution.Losses, err = f.losses()
	case "budget":
		solution.Budget, err = f.budget()
	case "weak_points":
		solution.WeakPoints, err = f.whole(key)
	case "weak_points_bound":
		solution.WeakPointsBound, err = f.whole(key)
	}
	return err
}

func (f Field) status() (model.Status, error) {
	status := model.Status(f.Text)
	switch status {
	case "", model.Optimal, model.Feasible, model.Infeasible:
		return status, nil
	}
	return "", f.Errorf("the status is %s; it must be optimal, feasible or infeasible", input.Quote(f.Text))
}

// sum reads a sum of prices, which may be above the limit for one.
func (f Field) sum() (*float64, error) {
	const beyondAnySum = model.MaxPrice * model.MaxEdges
	x, err := strconv.ParseFloat(f.Text, 64)
	if err != nil || !(x >= -beyondAnySum && x <= beyondAnySum) {
		return nil, f.Errorf("%s is not a sum of prices", input.Quote(f.Text))
	}
	return &x, nil
}

func (f Field) whole(key string) (*int, error) {
	n, err := strconv.Atoi(f.Text)
	if err != nil || n < 0 {
		return nil, f.Errorf("%s is %s; it must be a whole number from 0 up", key, input.Quote(f.Text))
	}
	return &n, nil
}

func (f Field) failure() (*model.Failure, error) {
	fail := new(model.Failure)
	if err := fail.UnmarshalText([]byte(f.Text)); err != nil {
		return nil, f.Errorf("fail is %s; it must be edge, left or right", input.Quote(f.Text))
	}
	return fail, nil
}

func (f Field) losses() (*model.Losses, error) {
	n, err := strconv.Atoi(f.Text)
	if err != nil || n < 0 || n > model.MaxLosses {
		return nil, f.Errorf("losses is %s; it must be a whole number from 0 to %d",
			input.Quote(f.Text), model.MaxLosses)
	}
	return new(model.UpTo(n)), nil
}

func (f Field) budget() (model.Budget, error) {
	// ParseFloat takes the word inf too.
	most, err := strconv.ParseFloat(f.Text, 64)
	if err != nil || !(most >= 0) {
		return model.Budget{}, f.Errorf(`the budget is %s; it must be a number from 0 up, or "inf"`,
			input.Quote(f.Text))
	}
	return model.Within(most), nil
}
