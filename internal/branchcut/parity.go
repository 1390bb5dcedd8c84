package branchcut

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// Sums of rows with a positive margin (zerohalf.go) are found by Gaussian elimination modulo 2.
// Clearing a column from a sum gains min(x, 1 − x) of margin, and loses the slack of the pivot.

// eliminate clears one column after another, the most fractional first, with
// the shortest tight sum that holds it, and notes the violated sums on the way.
func eliminate(ctx context.Context, system []parity, distance []float64, rng *rand.Rand) []combination {
	var found []combination
	var lists arena
	holders := make([][]int32, len(distance))
	inspect := func(p *parity) {
		margin := 1 - p.slack
		for _, j := range p.columns {
			margin -= distance[j]
		}
		if p.odd && margin > leastMargin {
			found = append(found, combination{p.members, margin})
		}
	}
	for i := range system {
		inspect(&system[i])
		for _, j := range system[i].columns {
			holders[j] = append(holders[j], int32(i))
		}
	}
	for _, j := range eliminationOrder(holders, distance, rng) {
		if ctx.Err() != nil {
			break
		}
		slices.Sort(holders[j])
		holding := slices.DeleteFunc(slices.Compact(holders[j]), func(i int32) bool {
			_, holds := slices.BinarySearch(system[i].columns, j)
			return !holds
		})
		if len(holding) == 0 {
			continue
		}
		rng.Shuffle(len(holding), func(a, b int) { holding[a], holding[b] = holding[b], holding[a] })
		at := slices.MinFunc(holding, func(a, b int32) int {
			return cmp.Compare(system[a].burden(), system[b].burden())
		})
		pivot := system[at]
		system[at] = parity{}
		for _, i := range holding {
			p := &system[i]
			if i == at {
				continue
			}
			if !p.add(&pivot, &lists) {
				*p = parity{}
				continue
			}
			inspect(p)
			for _, other := range pivot.columns {
				if other != j {
					holders[other] = append(holders[other], i)
				}
			}
		}
	}
	return found
}

// add adds another sum, modulo 2. It stops and returns false if the result is of no use.
func (p *parity) add(other *parity, lists *arena) bool {
	p.slack += other.slack
	if p.slack > 1-leastMargin {
		return false
	}
	p.members = lists.xor(p.members, other.members)
	if len(p.members) > mostMembers {
		return false
	}
	p.columns = lists.xor(p.columns, other.columns)
	p.odd = p.odd != other.odd
	return true
}

// burden is what a pivot adds to the sums that it is used in.
func (p *parity) burden() float64 { return 1000*p.slack + float64(len(p.members)+len(p.columns)) }

func eliminationOrder(holders [][]int32, distance []float64, rng *rand.Rand) (order []int32) {
	keys := make([]float64, len(distance))
	for j := range holders {
		if len(holders[j]) > 0 {
			order = append(order, int32(j))
			keys[j] = distance[j] + orderNoise*rng.Float64()
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(keys[b], keys[a]) })
	return order
}

// arena is spare memory from which many short lists are cut.
type arena []int32

// xor returns the sorted numbers that are in exactly one of two sorted lists.
func (spare *arena) xor(a, b []int32) []int32 {
	const block = 2048
	if len(*spare) < len(a)+len(b) {
		*spare = make([]int32, max(block, len(a)+len(b)))
	}
	merged := (*spare)[:0]
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			merged = append(merged, a[0])
			a = a[1:]
		case a[0] > b[0]:
			merged = append(merged, b[0])
			b = b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	merged = append(merged, a...)
	merged = append(merged, b...)
	*spare = (*spare)[len(merged):]
	return slices.Clip(merged)
}
