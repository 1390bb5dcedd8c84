package branchcut

import "slices"

// Dives, regions and zones are searches of their own, which start from copies of the main search's
// rows. The arcs that such a search includes from its start are given: the LP has no columns for
// them, and they count toward the right-hand sides instead.

// restricted returns a search for solutions that agree with the settings. It has copies of the rows.
func (s *search) restricted(incumbent []int32, settings []setting, rows []*row) *search {
	problem := Problem{
		Vertices: s.Vertices, Arcs: s.Arcs.Snapshot(), Oracle: s.Oracle,
		Incumbent: incumbent, Cutoff: s.Cutoff, NestsCuts: s.NestsCuts, tolerance: s.tolerance,
	}
	part := newSearch(problem, Options{Backend: s.Backend, Nested: true})
	copy(part.isWaiver, s.isWaiver)
	part.settle(settings)
	for _, r := range rows {
		copied := part.copyRow(r)
		if copied == nil {
			continue
		}
		part.pending = append(part.pending, copied)
		if r.isLimit {
			part.limitRows = append(part.limitRows, copied)
		}
		if r == s.waiverLimit {
			part.waiverLimit = copied
		}
	}
	return part
}

// settle gives a search that has not begun the settings that it never goes back on.
func (s *search) settle(settings []setting) {
	s.setting = settings
	s.forgetExcluded()
	for _, arc := range s.live {
		if settings[arc] == included {
			s.lp.give(arc, s.Arcs.Cost[arc])
			s.values[arc] = 1
		}
	}
	s.work += Work(50 * len(settings))
}

// copyRow returns a row of another search over the arcs of this one, or nil if the given ones meet it.
func (s *search) copyRow(r *row) *row {
	s.work += Work(len(r.arcs))
	if !r.isLimit && s.lp.givenPart(r) >= r.rhs {
		return nil
	}
	copied := &row{rhs: r.rhs, isLimit: r.isLimit, original: r}
	copied.arcs = slices.Clone(r.arcs)
	copied.weights = slices.Clone(r.weights)
	copied.keep(func(arc int32) bool { return s.setting[arc] != excluded })
	return copied
}
