package weighted

import "sync"

// totals adds up the costs and bounds of the parts, to report on the whole instance.
type totals struct {
	sync.Mutex
	report func(cost, bound int64)
	parts  []standing
	// missing counts the parts that have no solution yet.
	missing     int
	cost, bound int64
}

// standing is the last that a part has reported.
type standing struct {
	cost, bound int64
	known       bool
}

func newTotals(parts int, report func(cost, bound int64)) *totals {
	return &totals{report: report, parts: make([]standing, parts), missing: parts}
}

// update reports once every part has a solution.
func (t *totals) update(part int, cost, bound int64) {
	t.Lock()
	defer t.Unlock()
	old := t.parts[part]
	if !old.known {
		t.missing--
	}
	t.parts[part] = standing{cost: cost, bound: bound, known: true}
	t.cost += cost - old.cost
	t.bound += bound - old.bound
	if t.missing == 0 && t.report != nil {
		t.report(t.cost, t.bound)
	}
}
