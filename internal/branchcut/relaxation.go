package branchcut

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/solver"
)

// The LP relaxation, over some of the rows and some of the arcs, is
//
//	minimise c·x  subject to  Ax ≥ b,  0 ≤ x ≤ 1,
//
// with x[a] = 0 for an excluded arc and x[a] = 1 for an included one. This file keeps the back
// end's copy in step with ours: rows and columns have the same order on both sides.

const (
	// An arc that is not a column is absent, or given (restricted.go).
	absent = -1
	given  = -2
	// largestLPCost keeps the LP's costs where a solver's tolerances make sense.
	largestLPCost  = 1 << 22
	largestPenalty = 1 << 28
)

var errWrongLP = errors.New("the back end returned a wrong solution of an LP")

// relaxation is the LP: some of the rows over some of the arcs.
type relaxation struct {
	program solver.LP
	rows    []*row
	columns []int32
	// columnOf gives each arc its column, or absent, or given.
	columnOf []int32
	// givenArcs lists the latter, and givenCost is their total.
	givenArcs []int32
	givenCost int64
	// applied is the setting that the program has for each column.
	applied []setting
	// ages has the age of each column, and averages its [Point.Averages].
	ages     []int
	averages []float64
	// entries is the number of coefficients at the last count.
	entries int
	// costUnit is the cost that the program sees as 1.
	costUnit float64
	// hidden is the number of columns that the program has before ours: 1 for the excess over the
	// limits, if there are any.
	hidden int32
	// penalty is the cost of that column, and paid what the last solution pays for it.
	penalty, paid float64
	// discount is the largest share by which a cost is lowered (ties.go).
	discount float64
}

func (l *relaxation) has(arc int32) bool { return l.columnOf[arc] >= 0 }

func (l *relaxation) give(arc int32, cost int64) {
	l.columnOf[arc] = given
	l.givenArcs = append(l.givenArcs, arc)
	l.givenCost += cost
}

// givenPart is what the given arcs add to the left-hand side of a row.
func (l *relaxation) givenPart(r *row) (sum int32) {
	if len(l.givenArcs) == 0 {
		return 0
	}
	for i, arc := range r.arcs {
		if l.columnOf[arc] == given {
			sum += r.weight(i)
		}
	}
	return sum
}

// objective returns the value of a solution in the arcs' costs.
func (l *relaxation) objective(solution solver.Solution) float64 {
	return solution.Bound*l.costUnit + float64(l.givenCost)
}

// open makes the program. A positive penalty is the cost of breaking the limits by 1.
func (l *relaxation) open(backend solver.Backend, maxCost int64, penalty float64) (err error) {
	l.costUnit = 1
	for float64(maxCost) > largestLPCost*l.costUnit {
		l.costUnit *= 2
	}
	l.program, err = backend.NewLP()
	if err != nil || penalty == 0 {
		return err
	}
	l.hidden = 1
	l.penalty = min(penalty, largestPenalty*l.costUnit)
	excess := solver.Column{Cost: l.penalty / l.costUnit, Upper: math.Inf(1)}
	return l.program.AddColumns([]solver.Column{excess}, nil)
}

// addColumns skips the arcs that are columns already, or given.
func (l *relaxation) addColumns(arcs []int32, costs []int64) error {
	first := int32(len(l.columns))
	var columns []solver.Column
	for _, arc := range arcs {
		if l.columnOf[arc] == absent {
			l.columnOf[arc] = int32(len(l.columns))
			l.columns = append(l.columns, arc)
			l.applied = append(l.applied, free)
			l.ages = append(l.ages, 0)
			l.averages = append(l.averages, 0)
			columns = append(columns, solver.Column{Cost: l.cost(arc, costs[arc], 0), Upper: 1})
		}
	}
	if len(columns) == 0 {
		return nil
	}
	entries := make([]solver.Vector, len(columns))
	for i, r := range l.rows {
		for j, arc := range r.arcs {
			if at := l.columnOf[arc] - first; at >= 0 {
				entries[at].Indices = append(entries[at].Indices, int32(i))
				entries[at].Values = append(entries[at].Values, float64(r.weight(j)))
			}
		}
	}
	return l.program.AddColumns(columns, entries)
}

func (l *relaxation) addRows(rows []*row) error {
	if len(rows) == 0 {
		return nil
	}
	added := make([]solver.Row, len(rows))
	var all solver.Vector
	for i, r := range rows {
		first := len(all.Indices)
		for j, arc := range r.arcs {
			if l.has(arc) {
				all.Indices = append(all.Indices, l.hidden+l.columnOf[arc])
				all.Values = append(all.Values, float64(r.weight(j)))
			}
		}
		if r.isLimit {
			all.Indices = append(all.Indices, 0)
			all.Values = append(all.Values, 1)
		}
		entries := solver.Vector{Indices: all.Indices[first:], Values: all.Values[first:]}
		r.entries = len(entries.Indices)
		added[i] = solver.Row{Vector: entries, Lower: float64(r.rhs - l.givenPart(r)), Upper: math.Inf(1)}
	}
	l.rows = append(l.rows, rows...)
	return l.program.AddRows(added)
}

func (l *relaxation) dropRows(drop []bool) error {
	l.rows = without(l.rows, drop)
	return l.program.DeleteRows(drop)
}

func (l *relaxation) dropColumns(drop []bool) error {
	for _, arc := range l.columns {
		l.columnOf[arc] = absent
	}
	l.columns = without(l.columns, drop)
	l.applied = without(l.applied, drop)
	l.ages = without(l.ages, drop)
	l.averages = without(l.averages, drop)
	for j, arc := range l.columns {
		l.columnOf[arc] = int32(j)
	}
	return l.program.DeleteColumns(append(make([]bool, l.hidden), drop...))
}

func without[T any](items []T, drop []bool) []T {
	kept := make([]T, 0, len(items))
	for i, item := range items {
		if !drop[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// applySettings brings the bounds of the columns in line with the settings.
func (l *relaxation) applySettings(settings []setting) error {
	var changed []int32
	var lower, upper []float64
	for j, arc := range l.columns {
		if settings[arc] == l.applied[j] {
			continue
		}
		l.applied[j] = settings[arc]
		low, high := settings[arc].bounds()
		changed = append(changed, l.hidden+int32(j))
		lower = append(lower, low)
		upper = append(upper, high)
	}
	if len(changed) == 0 {
		return nil
	}
	return l.program.SetBounds(changed, lower, upper)
}

func (s setting) bounds() (lower, upper float64) {
	switch s {
	case excluded:
		return 0, 0
	case included:
		return 1, 1
	default:
		return 0, 1
	}
}

// solve solves the LP with these settings. The duals are in the arcs' costs.
func (l *relaxation) solve(ctx context.Context, settings []setting) (solver.Solution, error) {
	if err := l.applySettings(settings); err != nil {
		return solver.Solution{}, err
	}
	solution, err := l.program.Solve(ctx)
	if err != nil {
		return solution, fmt.Errorf("solving an LP: %w", err)
	}
	for i := range solution.Duals {
		solution.Duals[i] *= l.costUnit
	}
	l.paid = 0
	if l.hidden > 0 && len(solution.Values) > 0 {
		l.paid = l.penalty * snap(solution.Values[0])
		solution.Values = solution.Values[1:]
	}
	if solution.Status == solver.Infeasible || ended(ctx) {
		return solution, nil
	}
	complete := len(solution.Values) == len(l.columns) && len(solution.Duals) == len(l.rows)
	hasNaN := slices.ContainsFunc(solution.Values, math.IsNaN)
	if solution.Status != solver.Optimal || !complete || hasNaN {
		return solution, errWrongLP
	}
	return solution, nil
}

func (l *relaxation) close() {
	if l.program != nil {
		l.program.Close()
	}
}
