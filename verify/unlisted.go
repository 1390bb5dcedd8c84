package verify

import (
	"cmp"
	"iter"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// smallestBatch is the least number of unlisted pairs that are weighed together.
const smallestBatch = 1 << 14

// unlistedPairs accounts for the variables that are not held explicitly.
// They all cost the same and are never fixed, so each adds min(0, cost − (yA)[g, h]) to a bound.
//
// With the ceilings of a [table], (yA)[g, h] ≤ α(g) + β(h). Only the candidates, which have
// α(g) + β(h) > cost, can add anything, and only they are weighed.
type unlistedPairs struct {
	piece *piece
	cost  int64

	explicit *variables
	// explicitSet is built on first use.
	explicitSet *pairSet
	// batchTable weighs a batch of candidates.
	batchTable *table
}

// charge adds the negative reduced costs to the total. It gives up, and the
// step counts for nothing, once the total is negative with pairs still to weigh.
func (u *unlistedPairs) charge(
	total *wide, weighed *table, step model.Multipliers,
) (complete bool, err error) {
	cost := scaled(u.cost, step.Shift)
	// A batch costs a pass over the groups and the rows, however small it is.
	batchSize := max(smallestBatch, int(u.piece.groups)+len(step.Rows))
	batch := newVariables(0)
	flush := func() error {
		u.batchTable.use(batch)
		batch = newVariables(0)
		if err := u.batchTable.weigh(step); err != nil {
			return err
		}
		for _, load := range u.batchTable.load {
			total.add(min(0, reduced(cost, load)))
		}
		return nil
	}
	candidates, ranked := u.candidates(weighed, cost)
	if err := u.piece.budget.spend(ranked); err != nil {
		return false, err
	}
	for pair := range candidates {
		if err := u.piece.budget.spend(1); err != nil {
			return false, err
		}
		if !u.isImplicit(pair) {
			continue
		}
		if total.negative() {
			return false, nil
		}
		batch.add(pair, variable{})
		if len(batch.list) == batchSize {
			if err := flush(); err != nil {
				return false, err
			}
		}
	}
	if len(batch.list) > 0 {
		err = flush()
	}
	return err == nil, err
}

// candidates yields the pairs of groups with α(g) + β(h) > cost, in descending order of α and then
// of β. It also returns the number of groups that it ranked.
func (u *unlistedPairs) candidates(weighed *table, cost int64) (iter.Seq[model.Edge], int) {
	p := u.piece
	ceiling := func(s side, group int32) int64 {
		if group >= p.groups {
			return 0
		}
		return weighed.load[weighed.ceilingColumn(s, group)]
	}
	var highest [2]int64
	for _, s := range bothSides {
		for group := range p.groups {
			if p.isOn(s, group) {
				highest[s] = max(highest[s], ceiling(s, group))
			}
		}
	}
	var ranked [2][]int32
	for _, s := range bothSides {
		// A group is in a candidate only if its ceiling is above this. One with no name has ceiling 0.
		enough := cost - highest[s.other()]
		groups := p.groups
		if enough < 0 {
			groups = int32(len(p.members))
		}
		for group := range groups {
			if p.isOn(s, group) && ceiling(s, group) > enough {
				ranked[s] = append(ranked[s], group)
			}
		}
		slices.SortFunc(ranked[s], func(a, b int32) int {
			return cmp.Or(cmp.Compare(ceiling(s, b), ceiling(s, a)), cmp.Compare(a, b))
		})
	}
	return func(yield func(model.Edge) bool) {
		for _, tail := range ranked[left] {
			for _, head := range ranked[right] {
				// The tail is ranked, so the difference is below the highest β and does not overflow.
				if ceiling(right, head) <= cost-ceiling(left, tail) {
					break
				}
				if !yield(left.edge(tail, head)) {
					return
				}
			}
		}
	}, len(ranked[left]) + len(ranked[right])
}

// isImplicit says whether two groups have a variable that can be bought and is not held explicitly.
func (u *unlistedPairs) isImplicit(pair model.Edge) bool {
	if u.explicitSet == nil {
		pairs := make([]model.Edge, len(u.explicit.list))
		for j := range pairs {
			pairs[j] = u.explicit.pair(j)
		}
		u.explicitSet = new(newPairSet(len(u.piece.members), pairs))
	}
	return pair.Left != pair.Right && !u.explicitSet.has(pair) && u.piece.hasUnlisted(pair, 0)
}
