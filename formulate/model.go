package formulate

import (
	"context"
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

var errNoModel = fmt.Errorf("%w: the model does not come from a function of this package",
	model.ErrInvalid)

// tolerance is how far a value may be from a whole number, a bound or a row.
// It is ten times the loosest default of the common solvers.
const tolerance = 1e-4

// Model is a MILP whose solutions stand for lists of T: edges to buy, arcs or
// sources. Its methods may be called from several goroutines at once.
type Model[T any] struct {
	program

	// answer turns the integer columns that are not 0 into the list.
	answer func(ctx context.Context, taken []bool) ([]T, error)
}

// Problem returns the MILP, which the caller must not change. It has at least
// one integer column and one row, and no row is empty.
func (m *Model[T]) Problem() *solver.Problem { return &m.problem }

// Decode turns a value for each column into an answer that costs at most their
// objective, and so exactly that if they are optimal. Values that are too few,
// too many, fractional in an integer column, or that break a bound or a row
// are an error that wraps [model.ErrInvalid].
func (m *Model[T]) Decode(ctx context.Context, values []float64) ([]T, error) {
	if m == nil || m.answer == nil {
		return nil, errNoModel
	}
	if err := m.checkValues(values); err != nil {
		return nil, fmt.Errorf("%w: %w", model.ErrInvalid, err)
	}
	taken := make([]bool, len(values))
	for j, column := range m.problem.Columns {
		taken[j] = column.Integer && values[j] > 0.5
	}
	return m.answer(ctx, taken)
}

// takenItems is the answer of a model whose first columns stand for the items.
func takenItems[T any](items []T) func(context.Context, []bool) ([]T, error) {
	return func(_ context.Context, taken []bool) (chosen []T, _ error) {
		for j, item := range items {
			if taken[j] {
				chosen = append(chosen, item)
			}
		}
		return chosen, nil
	}
}

// checkValues reports the first bound, integrality or row that the values break.
func (p *program) checkValues(values []float64) error {
	if len(values) != len(p.problem.Columns) {
		return fmt.Errorf("there are %d values for %d columns", len(values), len(p.problem.Columns))
	}
	for j, value := range values {
		if err := p.checkValue(int32(j), value); err != nil {
			return err
		}
	}
	for i, row := range p.problem.Rows {
		sum := 0.0
		scale := 1.0 // the tolerance is relative to the largest term
		for e, j := range row.Indices {
			sum += row.Values[e] * values[j]
			scale = max(scale, math.Abs(row.Values[e]*values[j]))
		}
		if !within(sum, row.Lower, row.Upper, tolerance*scale) {
			return fmt.Errorf("the values break the row %s", appendRowName(nil, i))
		}
	}
	return nil
}

func (p *program) checkValue(j int32, value float64) error {
	column := p.problem.Columns[j]
	switch {
	case !within(value, column.Lower, column.Upper, tolerance):
		return fmt.Errorf("%s is %v, outside its bounds %v and %v",
			p.appendColumnName(nil, j), value, column.Lower, column.Upper)
	case column.Integer && math.Abs(value-math.Round(value)) > tolerance:
		return fmt.Errorf("%s is %v, not a whole number; solve the MILP, not its relaxation",
			p.appendColumnName(nil, j), value)
	default:
		return nil
	}
}

// within is false for NaN.
func within(value, lower, upper, slack float64) bool {
	return value >= lower-slack && value <= upper+slack
}
