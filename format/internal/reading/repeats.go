package reading

import (
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/model"
)

// settleRepeats drops all but one listing of each pair: one that says it
// exists, or else the cheapest. It is safe if an equal listing says so.
func (r *State) settleRepeats() error {
	if isGroupedWithoutRepeats(r.Pairs, r.Right.Len()) {
		return nil
	}
	suspect := suspectsOfRepeats(r.Pairs)
	if err := r.Ctx.Err(); err != nil || suspect == nil {
		return err
	}
	kept := map[model.Edge]int{}
	var losers []int
	for i, e := range r.Pairs {
		if i%input.CheckEvery == 0 && r.Ctx.Err() != nil {
			return r.Ctx.Err()
		}
		if !suspect.has(e) {
			continue
		}
		earlier, found := kept[e]
		if !found {
			kept[e] = i
			continue
		}
		r.needCosts()
		winner := earlier
		loser := i
		if rank(r.Costs[i]) < rank(r.Costs[earlier]) {
			winner = i
			loser = earlier
		}
		kept[e] = winner
		losers = append(losers, loser)
		r.warnRepeat(earlier, i, r.Costs[winner])
	}
	for n, i := range r.Safe {
		if winner, found := kept[r.Pairs[i]]; found && r.Cost(winner) == r.Cost(i) {
			r.Safe[n] = winner
		}
	}
	for _, i := range losers {
		r.Costs[i] = Dropped
	}
	return nil
}

// rank orders the listings of a pair: an edge that exists, then offers by price, then Forbidden.
func rank(cost float64) float64 {
	if cost == Forbidden {
		return math.Inf(1)
	}
	return cost
}

func (r *State) warnRepeat(earlier, later int, cost float64) {
	// A price list may well cover the edges that exist.
	if r.PriceList != nil && earlier < r.PriceListStart && later >= r.PriceListStart && cost == Exists {
		return
	}
	if !r.warnings.admit("repeat") {
		return
	}
	outcome := "it counts once"
	if r.Costs[earlier] != r.Costs[later] {
		outcome = "it was read as an edge that exists"
		if cost != Exists {
			outcome = "it was read at the lower price, " + amount.Format(cost)
		}
	}
	file, line := r.placeOf(earlier)
	place := fmt.Sprint("line ", line)
	if laterFile, _ := r.placeOf(later); laterFile != file {
		place += " of " + file
	}
	warning := r.ErrorAtPair(later, "%s is also on %s; %s",
		r.Describe(r.Pairs[later]), place, outcome)
	r.warnings.lines = append(r.warnings.lines, warning.Error())
}

// isGroupedWithoutRepeats settles the usual file, which lists one left vertex after another.
func isGroupedWithoutRepeats(pairs []model.Edge, rights int) bool {
	// lastLeft[w] is 1 more than the last left vertex that was listed with w, or 0.
	lastLeft := make([]int32, rights)
	current := int32(0)
	for _, e := range pairs {
		if e.Left < current || lastLeft[e.Right] == e.Left+1 {
			return false
		}
		current = e.Left
		lastLeft[e.Right] = e.Left + 1
	}
	return true
}

// pairFilter is a Bloom filter: a set of pairs that may also claim a few that it does not hold.
type pairFilter []uint64

func newPairFilter(pairs int) pairFilter {
	filter := make(pairFilter, pairs/6+1)
	clear(filter) // a fresh page that is read before it is written faults twice
	return filter
}

// bits returns a word of the filter and the four bits in it that stand for a pair.
func (f pairFilter) bits(e model.Edge) (*uint64, uint64) {
	h := (uint64(e.Left)<<32 | uint64(e.Right)) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	word := (h >> 32) * uint64(len(f)) >> 32 // the top half of the hash, scaled to the length
	mask := uint64(1<<(h>>8&63) | 1<<(h>>14&63) | 1<<(h>>20&63) | 1<<(h>>26&63))
	return &f[word], mask
}

func (f pairFilter) has(e model.Edge) bool {
	word, mask := f.bits(e)
	return *word&mask == mask
}

// suspectsOfRepeats holds every pair that is listed twice, and about one in a
// hundred of the others. It spares them all a place in a map.
func suspectsOfRepeats(pairs []model.Edge) pairFilter {
	seen := newPairFilter(len(pairs))
	var again []model.Edge
	for _, e := range pairs {
		word, mask := seen.bits(e)
		if *word&mask == mask {
			again = append(again, e)
		}
		*word |= mask
	}
	if again == nil {
		return nil
	}
	suspect := newPairFilter(min(len(pairs), 16*len(again)))
	for _, e := range again {
		word, mask := suspect.bits(e)
		*word |= mask
	}
	return suspect
}
