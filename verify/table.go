package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// term is a positive coefficient in a row, or the opposite of one in a limit row.
type term struct {
	column, coefficient int32
}

// table works out the matrix A of the rows for a list of variables, and the load yA for
// multipliers y. It keeps the coefficients of each row for reuse, within the budget's limit.
//
// The columns are the variables. If the table has ceilings, two more follow for each group: α for
// its left side and β for its right. Every row has a[g, h] ≤ α(g) + β(h) for each unlisted pair
// (g, h). A sum row keeps that true, since ⌈(α + β) / 2⌉ ≤ ⌈α / 2⌉ + ⌈β / 2⌉.
type table struct {
	piece    *piece
	rows     []row
	ceilings bool

	*variables
	// byEnd lists the variables by their end on each side, and is built on first use.
	byEnd [2]adjacency
	// bySpan does so for the rows with spans.
	bySpan [2]*spanIndex
	// named has the column of each variable that the proof mentions.
	named map[model.Edge]int32

	// terms is nil for a row that is not worked out. known lists the others.
	terms     [][]term
	known     []int32
	termCount int

	// totals is zero between calls of sumTerms.
	totals []int64
	// scratch has the terms of the row that is being worked out, and pending the rows that wait.
	scratch []term
	pending []int32

	// load is yA, by column.
	load []int64
}

func newTable(p *piece, rows []row, ceilings bool) *table {
	return &table{piece: p, rows: rows, ceilings: ceilings, terms: make([][]term, len(rows))}
}

// use makes the table one of these variables.
func (t *table) use(vs *variables) {
	t.forget()
	t.variables = vs
	t.byEnd = [2]adjacency{}
	t.bySpan = [2]*spanIndex{}
	t.named = map[model.Edge]int32{}
	t.totals = nil
	for j, v := range vs.list {
		if v.named {
			t.named[vs.pair(j)] = int32(j)
		}
	}
	columns := len(vs.list)
	if t.ceilings {
		columns += 2 * int(t.piece.groups)
	}
	t.load = make([]int64, columns)
}

func (t *table) ceilingColumn(s side, group int32) int32 {
	return int32(len(t.list)) + 2*group + int32(s)
}

func (t *table) forget() {
	for _, i := range t.known {
		t.terms[i] = nil
	}
	t.known = t.known[:0]
	t.termCount = 0
}

// weigh sets the load to the sum of the rows times their multipliers.
func (t *table) weigh(step model.Multipliers) error {
	load := t.load
	clear(load)
	for i, number := range step.Rows {
		weight := step.Values[i]
		if weight == 0 || t.rows[number].limit != noLimit {
			continue
		}
		terms, err := t.row(number)
		if err != nil {
			return err
		}
		// signs turns negative on an overflow, which spares the loop a branch. A product overflows if
		// its coefficient is above largest, and a sum of two numbers below 2^63 if it is negative.
		largest := math.MaxInt64 / weight
		signs := int64(0)
		for _, x := range terms {
			load[x.column] += weight * int64(x.coefficient)
			signs |= load[x.column] | (largest - int64(x.coefficient))
		}
		if signs < 0 {
			return overflow()
		}
		if err := t.piece.budget.spend(1 + len(terms)); err != nil {
			return err
		}
	}
	// These come last, since the test for an overflow above needs loads that are not negative.
	if err := t.weighLimits(step); err != nil {
		return err
	}
	return t.piece.budget.spend(1 + len(load))
}

// row returns the terms of a row, after working out those of the rows that it sums.
func (t *table) row(number int32) ([]term, error) {
	if terms := t.terms[number]; terms != nil {
		return terms, nil
	}
	limit := t.piece.budget.maxTerms
	if t.termCount > limit/4 {
		t.forget()
	}
	t.pending = append(t.pending[:0], number)
	for len(t.pending) > 0 {
		top := len(t.pending) - 1
		i := t.pending[top]
		if t.terms[i] != nil {
			t.pending = t.pending[:top]
			continue
		}
		for _, part := range t.rows[i].sum {
			if t.terms[part] == nil {
				t.pending = append(t.pending, part)
			}
		}
		if len(t.pending) > top+1 {
			continue // Its parts come first.
		}
		t.scratch = t.scratch[:0]
		if err := t.workOut(&t.rows[i]); err != nil {
			return nil, err
		}
		t.termCount += len(t.scratch)
		if t.termCount > limit {
			return nil, rejectf("row %d rests on more than %d coefficients", number, limit)
		}
		t.terms[i] = append([]term{}, t.scratch...)
		t.known = append(t.known, i)
	}
	return t.terms[number], nil
}

// workOut appends the terms of a row to the scratch. Those of the rows that it sums are known.
func (t *table) workOut(r *row) error {
	switch {
	case r.limit != noLimit:
		return t.limitTerms(r)
	case len(r.sum) > 0:
		return t.sumTerms(r)
	default:
		return t.cutTerms(r)
	}
}

func (t *table) columnsByEnd(s side) *adjacency {
	if t.byEnd[s].start == nil {
		t.byEnd[s] = positionsByKey(t.ends[s], t.piece.groups)
	}
	return &t.byEnd[s]
}

// cutTerms appends the terms of a cut row to the scratch.
func (t *table) cutTerms(r *row) error {
	p := t.piece
	lists := t.columnsByEnd(r.side)
	otherEnds := t.ends[r.side.other()]
	p.mark(r.groups, true)
	defer p.mark(r.groups, false)
	addCrossing := func(j int32) {
		if r.safeCoefficient != r.coefficient && t.list[j].safe {
			t.scratch = append(t.scratch, term{j, r.safeCoefficient})
		} else {
			t.scratch = append(t.scratch, term{j, r.coefficient})
		}
	}
	work := 1 + len(r.groups)
	if len(r.spans) > 0 {
		if t.bySpan[r.side] == nil {
			t.bySpan[r.side] = newSpanIndex(t.ends[r.side], otherEnds, len(p.members))
		}
		work += t.bySpan[r.side].crossing(p, r, addCrossing)
	}
	if r.roster != nil {
		t.lossTerms(r.roster)
		work += len(r.roster.losses)
	}
	for _, group := range r.groups {
		work += len(lists.of(group))
		if r.roster != nil {
			if err := t.rosterTerms(r, group, lists.of(group)); err != nil {
				return err
			}
			continue
		}
		for _, j := range lists.of(group) {
			if !p.holds(r, otherEnds[j]) {
				addCrossing(j)
			}
		}
		if t.ceilings {
			t.scratch = append(t.scratch, term{t.ceilingColumn(r.side, group), r.coefficient})
		}
	}
	return p.budget.spend(work)
}

// sumTerms appends the terms of a sum row, ⌈(Σ_i a_ij − [j is capped]) / 2⌉, to the scratch.
func (t *table) sumTerms(r *row) error {
	if t.totals == nil {
		t.totals = make([]int64, len(t.load))
	}
	for _, part := range r.sum {
		for _, x := range t.terms[part] {
			if t.totals[x.column] == 0 {
				t.scratch = append(t.scratch, x)
			}
			t.totals[x.column] += int64(x.coefficient)
			if t.totals[x.column] > 2*math.MaxInt32 {
				return overflow()
			}
		}
		if err := t.piece.budget.spend(1 + len(t.terms[part])); err != nil {
			return err
		}
	}
	for _, pair := range r.capped {
		// A table of unlisted pairs holds no named variable.
		if j, held := t.named[pair]; held {
			t.totals[j]--
			if t.totals[j] < 0 {
				return rejectf("a capped variable is in none of the rows that are summed")
			}
		}
	}
	for i, x := range t.scratch {
		t.scratch[i].coefficient = int32(halfRoundedUp(t.totals[x.column]))
		t.totals[x.column] = 0
	}
	t.scratch = slices.DeleteFunc(t.scratch, func(x term) bool { return x.coefficient == 0 })
	return t.piece.budget.spend(len(r.capped))
}
