package reduce

import (
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// FromSetCover reduces the choice of the fewest sets that hold all of the items 0
// to items-1 to a unit-cost instance. A solution is a sorted list of positions
// in sets. There must be an item, and each must be in some set.
//
// In D each set is a cycle that leads to its items, and all items lead to one
// sink. Unlike in the paper, a set of one item has a cycle of two matched edges, as a
// single one would be critical. The size is linear in the input.
func FromSetCover(items int, sets [][]int32) (*Image[[]int], error) {
	return reduceCover(items, sets, false)
}

// FromSetCoverDegree3 is [FromSetCover] with at most three edges at each vertex.
//
// The arcs into an item of three or more sets are gathered by a directed cycle.
// The paper gathers them by a path, whose first matched edge only the first set can protect.
func FromSetCoverDegree3(items int, sets [][]int32) (*Image[[]int], error) {
	return reduceCover(items, sets, true)
}

func reduceCover(items int, sets [][]int32, lowDegree bool) (*Image[[]int], error) {
	holders, err := holdersOf(items, sets)
	if err != nil {
		return nil, err
	}
	g := newGadget()
	// An arc into v protects no item that the set standIn[v] does not.
	var standIn []int32
	assignNew := func(set int32) {
		for len(standIn) < len(g.Left) {
			standIn = append(standIn, set)
		}
	}
	nextExit := make([]int32, len(sets))
	for s, set := range sets {
		nextExit[s] = g.cycle("set", s, max(len(set), 2))
		assignNew(int32(s))
	}
	end := model.None
	for i, holding := range holders {
		item := g.vertex("item", i)
		entry := item
		stride := int32(0)
		if lowDegree && len(holding) > 2 {
			entry = g.cycle("ring", i, len(holding))
			stride = 1
			g.arc(entry, item)
		}
		assignNew(holding[0])
		for _, s := range holding {
			g.arc(nextExit[s], entry)
			nextExit[s]++
			entry += stride
		}
		// A path does for the sink: each of its matched edges lies behind an item.
		if i == 0 || lowDegree {
			previous := end
			end = g.vertex("end", i)
			if i > 0 {
				g.arc(previous, end)
			}
			assignNew(model.None)
		}
		g.arc(item, end)
	}
	return newImage(g, func(added []model.Edge) []int {
		var chosen []int
		for _, e := range added {
			if set := standIn[e.Left]; set != model.None {
				chosen = append(chosen, int(set))
			}
		}
		slices.Sort(chosen)
		return slices.Compact(chosen)
	})
}

// holdersOf lists the sets that hold each item.
func holdersOf(items int, sets [][]int32) ([][]int32, error) {
	if items < 1 || items > model.MaxVertices {
		return nil, fmt.Errorf("%w: there are %d items; use from 1 to %d",
			model.ErrInvalid, items, model.MaxVertices)
	}
	holders := make([][]int32, items)
	for s, set := range sets {
		for _, item := range set {
			if item < 0 || int(item) >= items {
				return nil, fmt.Errorf("%w: set %d holds %d, which is outside the %d items",
					model.ErrInvalid, s, item, items)
			}
			if holding := holders[item]; len(holding) == 0 || holding[len(holding)-1] != int32(s) {
				holders[item] = append(holding, int32(s))
			}
		}
	}
	if item := slices.IndexFunc(holders, func(holding []int32) bool { return holding == nil }); item >= 0 {
		return nil, fmt.Errorf("%w: item %d is in no set, so there is no cover", model.ErrInvalid, item)
	}
	return holders, nil
}
