package branchcut

import "errors"

// The LP holds only the rows and columns that have mattered lately. The age of a row counts the
// LPs since it last had a positive dual, and that of a column the LPs since its reduced cost was
// last near 0. Old ones leave, if the row has slack or the column is at 0. The basis needs
// neither, so the next solve still starts warm. Separation and pricing can bring them back.

const (
	// rootAgeLimit and treeAgeLimit are the ages above which a row or column may leave.
	rootAgeLimit = 3
	treeAgeLimit = 23
	// nearlyEntering is the reduced cost, in percent of the cost, up to which a column stays young.
	nearlyEntering = 15
	// dropShare holds deletions back until one in so many can go.
	dropShare = 20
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
		hasSlack := r.activity > float64(r.rhs)+minViolation
		if r.age > ageLimit && hasSlack && !r.isLimit {
			drop[i] = true
			count++
		}
	}
	if count <= len(drop)/dropShare {
		return nil
	}
	return s.lp.dropRows(drop)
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
