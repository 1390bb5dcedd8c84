package verify

import "slices"

// repairUse says that the repair after the loss of one arc changes the flow on another by an amount.
type repairUse struct {
	lost, amount int32
}

// findTwo returns a harmful set of up to two arcs, or nil.
//
// A repair is a circulation. If those of two losses can be added up within the capacities, and
// the first leaves the second arc alone, both losses are survived together. So only the few
// pairs whose repairs clash need a search of their own.
func (s *lossSearch) findTwo(suspects []int32) ([]int32, error) {
	uses := map[int32][]repairUse{}
	before := len(s.journal)
	for _, arc := range suspects {
		if err := s.meter.err(); err != nil {
			return nil, err
		}
		survived := s.lose(arc)
		changes := s.changesSince(before)
		s.undo(before)
		if !survived {
			return []int32{arc}, nil
		}
		for _, change := range changes {
			uses[change.arc] = append(uses[change.arc], repairUse{arc, change.amount})
		}
	}
	return s.branch(suspects, func(before int) ([]int32, error) {
		for _, arc := range s.clashes(s.changesSince(before), uses) {
			if err := s.meter.err(); err != nil {
				return nil, err
			}
			if !s.survives(arc) {
				return []int32{arc}, nil
			}
		}
		return nil, nil
	})
}

// clashes returns the arcs whose loss may do harm after the changes of a first repair:
// those that it has touched, and those whose own repair no longer fits.
func (s *lossSearch) clashes(changes []flowChange, uses map[int32][]repairUse) (arcs []int32) {
	consider := func(arc int32) {
		if arc != none && s.flow(arc) > 0 && !s.tried[arc] && !s.cleared[arc] {
			arcs = append(arcs, arc)
		}
	}
	for _, change := range changes {
		consider(s.cause[change.arc])
		room, flow := s.room[2*change.arc], s.flow(change.arc)
		for _, use := range uses[change.arc] {
			if use.amount > room || -use.amount > flow {
				consider(use.lost)
			}
		}
		s.meter.work += 8 + len(uses[change.arc])
	}
	slices.Sort(arcs)
	return slices.Compact(arcs)
}
