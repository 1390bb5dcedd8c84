package branchcut

import (
	"errors"
	"slices"
)

// The LP holds only the rows and columns that have mattered lately. The age of a row counts the
// LPs since it last had a positive dual, and that of a column the LPs since its reduced cost was
// last near 0. Old ones leave, if the row can be spared or the column is at 0. The optimum needs
// neither, so the next solve still starts near it. Pricing can bring a column back.
// A row goes to the pool, and returns if it is violated: separation may never find it again.

const (
	// rootAgeLimit and treeAgeLimit are the ages above which a row or column may leave.
	rootAgeLimit = 3
	treeAgeLimit = 23
	// tightAgeLimit must be passed as well by a row without slack.
	tightAgeLimit = 5
	// nearlyEntering is the reduced cost, in percent of the cost, up to which a column stays young.
	nearlyEntering = 15
	// dropShare holds deletions back until one in so many can go.
	dropShare = 20
	// recallViolation is what a row of the pool must be violated by to return.
	recallViolation = 0.05
)

// updateLP drops old rows, and at the root old columns, and adds the entering columns.
func (s *search) updateLP(duals []float64, e *evaluation, entering []int32) error {
	// While the objective stands still the limit grows, so that nothing can come and go for ever.
	extra := s.flatRounds / 5
	var rowsErr, columnsErr error
	switch {
	case s.current == s.root:
		rowsErr = s.ageRows(duals, rootAgeLimit+extra)
		columnsErr = s.ageColumns(e, rootAgeLimit+extra)
	case s.current.purchases == 0:
		// The rows for one choice of waivers are of little use for the next.
		rowsErr = s.ageRows(duals, rootAgeLimit+extra)
	default:
		rowsErr = s.ageRows(duals, treeAgeLimit+extra)
	}
	enteringErr := s.lp.addColumns(entering, s.Arcs.Cost)
	return errors.Join(rowsErr, columnsErr, enteringErr)
}

func (s *search) ageRows(duals []float64, ageLimit int) error {
	drop := make([]bool, len(s.lp.rows))
	count := 0
	for i, r := range s.lp.rows {
		r.age++
		if duals[i] > 0 {
			r.age = 0
		}
		if r.age > ageLimit && s.canSpare(r) {
			drop[i] = true
			count++
		}
	}
	if count <= len(drop)/dropShare {
		return nil
	}
	for i, r := range s.lp.rows {
		if drop[i] {
			s.addToPool(r)
		}
	}
	return s.lp.dropRows(drop)
}

// canSpare says that a row has slack. Where LPs are slow, a tight one may leave too after a while,
// unless it could clear a fractional column from a zero-half cut.
func (s *search) canSpare(r *row) bool {
	switch {
	case r.isLimit:
		return false
	case r.activity > float64(r.rhs)+minViolation:
		return true
	}
	isBelowOne := func(arc int32) bool { return s.values[arc] < 1 }
	return s.sweeps.haveBegun && r.age > tightAgeLimit && !slices.ContainsFunc(r.oddSupport, isBelowOne)
}

func (s *search) addToPool(r *row) {
	// Such a row would miss the arcs that are listed later.
	if s.Unlisted == nil {
		s.pool = append(s.pool, r)
	}
}

// recallRows makes the violated rows of the pool pending. The pool keeps as many as the LP has.
func (s *search) recallRows(seen map[uint64]bool) {
	excess := max(len(s.pool)-len(s.lp.rows), 0)
	newest := s.pool[excess:]
	s.pool = make([]*row, 0, len(newest))
	for _, r := range newest {
		s.work += Work(len(r.arcs))
		if r.dot(s.values) < float64(r.rhs)-recallViolation {
			r.age = 0
			s.admit(r, seen)
		} else {
			s.pool = append(s.pool, r)
		}
	}
}

func (s *search) ageColumns(e *evaluation, ageLimit int) error {
	drop := make([]bool, len(s.lp.columns))
	count := 0
	for j, arc := range s.lp.columns {
		if s.isWaiver[arc] {
			continue
		}
		s.lp.ages[j]++
		cost := s.Arcs.Cost[arc] << e.shift
		if e.reduced[arc] <= cost/100*nearlyEntering {
			s.lp.ages[j] = 0
		}
		isOld := s.setting[arc] == free && s.lp.ages[j] > ageLimit
		if (isOld || s.setting[arc] == excluded) && s.values[arc] == 0 {
			drop[j] = true
			count++
		}
	}
	if count <= len(drop)/dropShare {
		return nil
	}
	return s.lp.dropColumns(drop)
}
