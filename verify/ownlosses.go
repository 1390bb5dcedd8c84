package verify

// shortSearch looks for losses after which some largest assignment leaves one served node short.
//
// The nodes that are known to survive so many losses are anchored: they can make up for whatever is
// taken from them. The others that are joined to the node, through suppliers and each other, are its
// rivals. The losses must take some of the flow to a rival, so the search tries each such loss in turn.
type shortSearch struct {
	*ownSearch
	node       int32
	isAnchored func(node int32) bool
}

// canBeShort says whether r losses can leave a node short that survives fewer. It leaves the flow as it was.
func (s *ownSearch) canBeShort(node int32, r int) (bool, error) {
	search := shortSearch{s, node, func(other int32) bool { return s.found[other].least >= r }}
	return search.harms(r)
}

func (s shortSearch) harms(r int) (bool, error) {
	if err := s.meter.err(); err != nil {
		return false, err
	}
	if r == 0 || s.slackAt(s.node, s.mostTaken(r), s.isAnchored) == s.mostTaken(r) {
		return false, nil
	}
	before := len(s.journal)
	defer s.undo(before)
	defer s.forget(len(s.marks))
	for _, supplier := range s.suppliersOfRivals() {
		if s.leavesShort(supplier) {
			return true, nil
		}
		if found, err := s.harms(r - 1); found || err != nil {
			return found, err
		}
		s.undo(before)
		s.note(&s.tried[supplier])
	}
	return false, nil
}

// suppliersOfRivals returns the losable nodes, not yet tried, that have flow to a rival.
// The nearest come first.
func (s shortSearch) suppliersOfRivals() (suppliers []int32) {
	// The marks are for this walk alone.
	defer s.forget(len(s.marks))
	seen := s.cleared
	s.note(&seen[s.node])
	queue := []int32{s.node}
	for i := 0; i < len(queue); i++ {
		halves := s.edgeHalves(queue[i])
		s.meter.work += 2 * len(halves)
		for _, half := range halves {
			next := s.head[half]
			if s.capacity(half/2) == 0 || s.isAnchored(next) {
				continue
			}
			if !seen[next] {
				s.note(&seen[next])
				queue = append(queue, next)
			}
			if s.cause[next] == next && s.flow(half/2) > 0 && !s.tried[next] {
				s.note(&s.tried[next])
				suppliers = append(suppliers, next)
			}
		}
	}
	return suppliers
}

// leavesShort loses a supplier, makes the flow a largest one again,
// and says whether the node can now be short.
func (s shortSearch) leavesShort(supplier int32) bool {
	var gaps []flowChange
	for _, half := range s.edgeHalves(supplier) {
		arc := half / 2
		if s.flow(arc) > 0 && !s.isAnchored(s.head[half]) {
			gaps = append(gaps, flowChange{arc, s.flow(arc)})
		}
		s.set(arc, 0, 0)
	}
	s.meter.work += 2 * len(s.edgeHalves(supplier))
	s.anchored = s.isAnchored
	defer func() { s.anchored = nil }()
	for _, gap := range gaps {
		_, served := s.ends(gap.arc)
		sent := s.send([]int32{s.source}, []int32{served, s.sink}, int(gap.amount))
		if sent < int(gap.amount) && s.reached(s.exhausted, s.node) {
			return true
		}
	}
	return false
}
