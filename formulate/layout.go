package formulate

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rmaopt/rmaopt/model"
)

// layout is a choice of blocks that holds a scenario to surviving r losses.
type layout int

const (
	// perLoss has a simple block for each set of r losses. It is always exact.
	perLoss layout = iota

	// summed has a summed block for each set of r−1 losses. It is exact if nothing
	// losable carries more than 1.
	summed

	// surplus has a simple block for each vertex of the side that does not fail, in which that
	// vertex has r more places. It is exact if all places must be filled, and each vertex of the
	// failing side is losable and fills one. By Hall's theorem, the blocks and robustness then say
	// the same: each set X that has places has at least places(X) + r neighbours.
	surplus
)

// blocks yields the blocks of a layout. Each is the whole network with some changes, which
// are undone before the next.
func (a *assignments) blocks(l layout, whole *block) iter.Seq[*block] {
	losses := a.req.Losses.Count()
	switch l {
	case surplus:
		return a.withSurplus(whole, losses)
	case summed:
		return a.afterLosses(whole, losses-1)
	default:
		return a.afterLosses(whole, a.mustSurvive())
	}
}

// servedSide returns the side that does not fail, if vertices do.
func (a *assignments) servedSide() side {
	if a.req.Fail == model.FailRight {
		return a.sides()[0]
	}
	return a.sides()[1]
}

func (a *assignments) withSurplus(b *block, extra int) iter.Seq[*block] {
	return func(yield func(*block) bool) {
		served := a.servedSide()
		b.k += extra
		for v := served.from; v < served.to; v++ {
			if b.count[v] == 0 {
				continue
			}
			b.count[v] += int32(extra)
			more := yield(b)
			b.count[v] -= int32(extra)
			if !more {
				break
			}
		}
		b.k -= extra
	}
}

// afterLosses takes only the largest sets, since fewer losses do no more harm.
func (a *assignments) afterLosses(whole *block, losses int) iter.Seq[*block] {
	return func(yield func(*block) bool) {
		things := a.losableThings(whole)
		b := *whole
		b.count = slices.Clone(whole.count)
		b.carries = slices.Clone(whole.carries)
		for set := range subsets(len(things), min(losses, len(things))) {
			for _, i := range set {
				a.lose(&b, things[i])
			}
			more := yield(&b)
			if !more {
				return
			}
			copy(b.count, whole.count)
			for _, pair := range b.pairs {
				b.carries[pair] = whole.carries[pair]
			}
		}
	}
}

// losableThings lists the pairs if edges fail, and else the vertices, whose loss may matter.
func (a *assignments) losableThings(b *block) (things []int32) {
	for _, pair := range b.pairs {
		if a.losable.HasEdge(a.pairs[pair]) {
			things = append(things, pair)
		}
	}
	for v, count := range b.count {
		if count > 0 && a.canBeLost(int32(v)) {
			things = append(things, int32(v))
		}
	}
	return things
}

func (a *assignments) lose(b *block, thing int32) {
	if a.req.Fail == model.FailEdge {
		b.carries[thing] = 0
		return
	}
	b.count[thing] = 0
	for _, pair := range b.pairsAt.Of(thing) {
		b.carries[pair] = 0
	}
}

// subsets yields each set of size numbers below n, in a slice that it uses again.
func subsets(n, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		set := make([]int, size)
		sets := combin.NewCombinationGenerator(n, size)
		for sets.Next() {
			more := yield(sets.Combination(set))
			if !more {
				return
			}
		}
	}
}
