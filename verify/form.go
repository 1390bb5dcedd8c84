package verify

import (
	"fmt"

	"github.com/rmaopt/rmaopt/model"
)

// form checks what the rest of the checker takes for granted in a proof: every number refers to
// something that exists, all groups lie in one piece, a row sums only earlier rows, and y ≥ 0.
type form struct {
	layout *layout
	piece  *piece
	// named are the variables that the proof mentions, some of them more than once.
	named []model.Edge
	// inZone says that the tree at hand is that of a zone.
	inZone bool
}

// checkForm returns the piece of a well-formed proof, or nil if it has no group,
// and the variables that it names.
func (l *layout) checkForm(proof *model.Proof) (*piece, []model.Edge, error) {
	if proof.Bound < 0 {
		return nil, nil, rejectf("the claim is negative")
	}
	f := form{layout: l}
	for i := range proof.Rows {
		if err := f.row(&proof.Rows[i], proof.Rows[:i]); err != nil {
			return nil, nil, fmt.Errorf("row %d: %w", i, err)
		}
	}
	if err := f.tree(proof.Nodes, len(proof.Rows)); err != nil {
		return nil, nil, err
	}
	return f.piece, f.named, nil
}

func (f *form) tree(nodes []model.ProofNode, rows int) error {
	// awaited counts the subtrees that have been announced and have not begun.
	awaited := 1
	for i, node := range nodes {
		if awaited == 0 {
			return rejectf("node %d comes after the end of the tree", i)
		}
		awaited--
		if err := f.node(node, rows); err != nil {
			return fmt.Errorf("node %d: %w", i, err)
		}
		if node.Branch != nil {
			awaited += 2
		}
	}
	return nil
}

func (f *form) row(row *model.ProofRow, earlier []model.ProofRow) error {
	capsWithoutSum := len(row.Capped) > 0 && len(row.Sum) == 0
	if kindsOf(row) != 1 || capsWithoutSum {
		return rejectf("a row has one of leaving, entering, sum, max_new and weak_points, " +
			"and only a sum has capped variables")
	}
	if isLimitRow(row) {
		if err := f.limitRow(row); err != nil {
			return err
		}
	}
	for _, v := range row.Capped {
		if err := f.variable(v); err != nil {
			return err
		}
	}
	if err := checkRowNumbers(row.Sum, len(earlier)); err != nil {
		return err
	}
	for _, i := range row.Sum {
		if isLimitRow(&earlier[i]) {
			return rejectf("row %d is a limit, which cannot be in a sum", i)
		}
	}
	if hasRosterField(row) {
		if err := f.rosterFields(row); err != nil {
			return err
		}
	}
	if err := f.spans(row); err != nil {
		return err
	}
	if err := f.groups(row.Leaving); err != nil {
		return err
	}
	return f.groups(row.Entering)
}

func kindsOf(row *model.ProofRow) (kinds int) {
	isKind := [...]bool{
		len(row.Leaving) > 0, len(row.Entering) > 0, len(row.Sum) > 0, row.MaxNew != nil, row.WeakPoints,
	}
	for _, is := range isKind {
		if is {
			kinds++
		}
	}
	return kinds
}

func (f *form) node(node model.ProofNode, rows int) error {
	for _, step := range node.Steps {
		if step.Shift < 0 || step.Shift > maxShift || len(step.Rows) != len(step.Values) {
			return rejectf("a step needs a shift from 0 to %d and one value for each row", maxShift)
		}
		if err := checkRowNumbers(step.Rows, rows); err != nil {
			return err
		}
		for _, value := range step.Values {
			if value < 0 {
				return rejectf("a multiplier is negative")
			}
		}
		for i := range step.Zones {
			if err := f.zone(&step.Zones[i], rows); err != nil {
				return fmt.Errorf("zone %d: %w", i, err)
			}
		}
	}
	if node.Branch == nil {
		return nil
	}
	return f.variable(*node.Branch)
}

func (f *form) variable(v model.Variable) error {
	if err := f.groups(v[:]); err != nil {
		return err
	}
	pair := f.layout.pair(v)
	f.named = append(f.named, pair)
	switch {
	case f.piece.isLoss(pair):
		return f.losable(v)
	case v[0] == v[1]:
		return rejectf("a variable joins group %d to itself", v[0])
	default:
		return nil
	}
}

func (f *form) groups(groups []int32) error {
	for _, g := range groups {
		switch {
		case !inRange(g, len(f.layout.pieceOf)):
			return rejectf("there is no group %d", g)
		case f.piece == nil:
			f.piece = f.layout.pieceOf[g]
		case f.piece != f.layout.pieceOf[g]:
			return rejectf("group %d is in another piece than the rest of the proof", g)
		}
	}
	return nil
}

func checkRowNumbers(rows []int32, count int) error {
	for _, i := range rows {
		if !inRange(i, count) {
			return rejectf("row %d is not among the %d that come before", i, count)
		}
	}
	return nil
}
