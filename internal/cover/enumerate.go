package cover

import (
	"context"
	"math/bits"

	"github.com/rmaopt/rmaopt/model"
)

const (
	// wordSources is the number of sources that fit in one machine word.
	wordSources = 64
	// enumerationSteps limits the rows that a search looks at, to a few seconds.
	enumerationSteps = 1 << 30
)

// enumeration is branch and bound on bit sets. With so few sources it visits a
// thousand nodes in the time of one LP, which wins where the LP's bound is weak.
// A row is the set of the sources that reach a target. A node is closed when
//
//	sources taken + open rows that share no source ≥ size of the incumbent.
type enumeration struct {
	ctx context.Context
	// incumbent is the smallest cover so far, and size counts its sources.
	incumbent uint64
	size      int
	// rows holds the lists of all open nodes, one after the other.
	rows  []uint64
	steps int
}

// solveByEnumeration returns model.ErrNotApplicable unless it finishes.
func (p *part) solveByEnumeration(ctx context.Context) error {
	if len(p.sources) > wordSources {
		return model.ErrNotApplicable
	}
	above := make([]uint64, p.successors.Len())
	for i, s := range p.sources {
		above[s] = 1 << i
	}
	for v := range int32(len(above)) {
		for _, w := range p.successors.Of(v) {
			above[w] |= above[v]
		}
	}
	e := &enumeration{ctx: ctx, size: len(p.cover)}
	for _, s := range p.cover {
		e.incumbent |= above[s]
	}
	for _, t := range p.targets {
		e.rows = append(e.rows, above[t])
	}
	finished := e.search(0, 0, 0)
	if !finished {
		return model.ErrNotApplicable
	}
	chosen := where(len(p.sources), func(i int32) bool { return e.incumbent>>i&1 == 1 })
	return p.adopt(Enumeration, lookUp(p.sources, chosen), e.size)
}

// search covers the rows from the given position on, with the sources that are
// in and without those that are out. It reports false if it gives up.
func (e *enumeration) search(from int, in, out uint64) bool {
	end := len(e.rows)
	defer func() { e.rows = e.rows[:end] }()
	e.steps += end - from
	if e.steps > enumerationSteps || e.ctx.Err() != nil {
		return false
	}
	for _, row := range e.rows[from:end] {
		allowed := row &^ out
		if allowed&(allowed-1) == 0 { // The row's last source is forced.
			in |= allowed
		}
	}
	for _, row := range e.rows[from:end] {
		if row&in == 0 {
			e.rows = append(e.rows, row&^out)
		}
	}
	open := e.rows[end:]
	size := bits.OnesCount64(in)
	if size+disjointRows(open) >= e.size {
		return true
	}
	if len(open) == 0 {
		e.incumbent = in
		e.size = size
		return true
	}
	// No open row is down to one source, so leaving one out keeps each coverable.
	source := busiestSource(open)
	return e.search(end, in|source, out) && e.search(end, in, out|source)
}

// disjointRows packs rows that share no source, first those with two sources.
func disjointRows(rows []uint64) (count int) {
	var used uint64
	for _, most := range [...]int{2, wordSources} {
		for _, row := range rows {
			if row&used == 0 && bits.OnesCount64(row) <= most {
				used |= row
				count++
			}
		}
	}
	return count
}

// busiestSource counts a short row for more than a long one.
func busiestSource(rows []uint64) uint64 {
	var load [wordSources]int
	for _, row := range rows {
		weight := 1 + 256>>bits.OnesCount64(row)
		for ; row != 0; row &= row - 1 {
			load[bits.TrailingZeros64(row)%wordSources] += weight
		}
	}
	busiest := 0
	for i := range load {
		if load[i] > load[busiest] {
			busiest = i
		}
	}
	return 1 << busiest
}
