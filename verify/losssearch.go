package verify

import "slices"

// lossSearch looks for a harmful set: losses after which a network, whose flow reaches k, has a
// short cut, one with a capacity below k.
//
// Such a set takes some of the present flow across that cut. So the search loses each suspect part
// of the flow in turn, repairs the flow, and goes on with one loss fewer.
type lossSearch struct {
	*network
	// heaviest[r] bounds what r losses can take from a flow.
	heaviest []int
	// cleared marks the edges that cross no short cut, and the served vertices that are on the sink's
	// side of none. tried marks the arcs that are in no harmful set. Both hold for the rest of a branch.
	cleared, tried []bool
	marks          []*bool
}

// harmfulSet returns up to r arcs whose loss is not survived, or nil. The flow must reach k.
func (n *network) harmfulSet(r int) ([]int32, error) {
	switch {
	case r <= 0 || n.k == 0:
		return nil, nil
	case r == 1:
		critical, err := n.criticalArcs()
		return critical[:min(len(critical), 1)], err
	default:
		return newLossSearch(n).find(r)
	}
}

// smallestHarmfulSet is harmfulSet for a network that is known to survive so many losses.
// With an error it returns the smallest set that it has found.
func (n *network) smallestHarmfulSet(survived, r int) (smallest []int32, err error) {
	for r > survived {
		set, err := n.harmfulSet(r)
		if set == nil || err != nil {
			return smallest, err
		}
		smallest = set
		r = len(set) - 1
	}
	return smallest, nil
}

func newLossSearch(n *network) *lossSearch {
	// cleared is read for the source and the sink too.
	s := &lossSearch{network: n, cleared: make([]bool, n.arcs()+1), tried: make([]bool, n.arcs())}
	carried := make([]int, n.arcs())
	for i := range n.edges {
		if arc := n.edgeArc(i); n.cause[arc] != none {
			carried[n.cause[arc]] += int(n.capacity(arc))
		}
	}
	var weights []int
	for _, arc := range n.losable() {
		weights = append(weights, min(carried[arc], int(n.capacity(arc))))
	}
	slices.Sort(weights)
	s.heaviest = make([]int, 1, len(weights)+1)
	for i := range weights {
		s.heaviest = append(s.heaviest, s.heaviest[i]+weights[len(weights)-1-i])
	}
	n.meter.work += len(n.head)
	return s
}

// mostTaken bounds what r losses can take from a flow.
func (s *lossSearch) mostTaken(r int) int { return s.heaviest[min(r, len(s.heaviest)-1)] }

// note sets a mark for the rest of the branch.
func (s *lossSearch) note(mark *bool) {
	*mark = true
	s.marks = append(s.marks, mark)
}

// forget clears all but the first so many marks.
func (s *lossSearch) forget(kept int) {
	for _, mark := range s.marks[kept:] {
		*mark = false
	}
	s.marks = s.marks[:kept]
}

// find returns a harmful set of up to r ≥ 2 arcs, or nil. It leaves the flow as it was.
func (s *lossSearch) find(r int) ([]int32, error) {
	defer s.forget(len(s.marks))
	if set, err := s.screen(r); set != nil || err != nil {
		return set, err
	}
	suspects := s.suspects()
	if r == 2 {
		return s.findTwo(suspects)
	}
	return s.branch(suspects, func(int) ([]int32, error) { return s.find(r - 1) })
}

// branch loses each suspect in turn, and lets rest look for the other losses. Rest is told
// the length of the journal before the loss.
func (s *lossSearch) branch(suspects []int32, rest func(before int) ([]int32, error)) ([]int32, error) {
	before := len(s.journal)
	defer s.undo(before)
	for _, arc := range suspects {
		if err := s.meter.err(); err != nil {
			return nil, err
		}
		if !s.lose(arc) {
			return []int32{arc}, nil
		}
		others, err := rest(before)
		if err != nil {
			return nil, err
		}
		if others != nil {
			return append(others, arc), nil
		}
		s.undo(before)
		s.note(&s.tried[arc])
	}
	return nil, nil
}
