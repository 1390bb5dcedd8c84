package verify

import (
	"github.com/rmaopt/rmaopt/model"
)

// rosterFields checks that a row's scenario exists, and that its losses can all happen at once.
func (f *form) rosterFields(row *model.ProofRow) error {
	l := f.layout
	losses := int64(len(row.LostPairs)+len(row.LostVertices)) + int64(row.Further)
	switch {
	case len(row.Leaving)+len(row.Entering) == 0:
		return rejectf("a sum or a limit has no scenario, losses, assumed pairs, divisor or scale")
	case row.Scenario < 0 || row.Scenario >= len(l.goals):
		return rejectf("there is no scenario %d; the last is %d", row.Scenario, len(l.goals)-1)
	case min(row.Further, row.Divisor, row.Scale) < 0:
		return rejectf("the further losses, the divisor or the scale is negative")
	case losses > int64(l.losses.Count()):
		return rejectf("the row counts on %d losses, and the requirement is for %d", losses, l.losses.Count())
	case len(row.LostPairs) > 0 && l.fail != model.FailEdge:
		return rejectf("the row loses a pair, but %v vertices fail", l.fail)
	case len(row.LostVertices) > 0 && l.fail == model.FailEdge:
		return rejectf("the row loses a vertex, but edges fail")
	}
	if err := f.lostVertices(row.LostVertices); err != nil {
		return err
	}
	if err := f.lostPairs(row.LostPairs); err != nil {
		return err
	}
	if err := f.vertexPairs("assumed", row.Assumed); err != nil {
		return err
	}
	return f.weakPointFields(row)
}

func (f *form) lostVertices(groups []int32) error {
	if err := f.groups(groups); err != nil {
		return err
	}
	for _, g := range groups {
		group := f.layout.indexOf[g]
		switch {
		case !f.piece.isOn(failingSide(f.layout.fail), group):
			return rejectf("the lost group %d is not on the side that fails", g)
		case f.piece.members[group].losable == 0:
			return rejectf("the lost group %d is safe", g)
		}
	}
	if g, found := firstRepeat(groups); found {
		return rejectf("the lost group %d is listed twice", g)
	}
	return nil
}

func (f *form) lostPairs(pairs []model.Variable) error {
	if err := f.vertexPairs("lost", pairs); err != nil {
		return err
	}
	l := f.layout
	for _, v := range pairs {
		if l.safe.has(left.edge(l.vertexOf[v[0]][left], l.vertexOf[v[1]][right])) {
			return rejectf("the lost pair %v is safe", v)
		}
	}
	return nil
}

// vertexPairs checks a list of different pairs, each from a left to a right vertex.
func (f *form) vertexPairs(role string, pairs []model.Variable) error {
	for _, v := range pairs {
		if err := f.groups(v[:]); err != nil {
			return err
		}
		pair := f.layout.pair(v)
		if !f.piece.isOn(left, pair.Left) || !f.piece.isOn(right, pair.Right) {
			return rejectf("the %s pair %v does not lead from a left to a right vertex", role, v)
		}
	}
	if v, found := firstRepeat(pairs); found {
		return rejectf("the %s pair %v is listed twice", role, v)
	}
	return nil
}

// firstRepeat returns the first item that has come before.
func firstRepeat[T comparable](items []T) (repeat T, found bool) {
	seen := make(map[T]bool, len(items))
	for _, item := range items {
		if seen[item] {
			return item, true
		}
		seen[item] = true
	}
	return repeat, false
}
