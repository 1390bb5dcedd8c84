package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// The local search for trees has a move at each vertex:
//
//	not in the tree   insert it, and let each of its links displace the dearest key path on its cycle
//	a key vertex      exchange the key path above it for the shortest way to join its subtree
//	a fork            or eliminate it with all its key paths, and join the subtrees below in that way
//
// A subtree may be entered anywhere, if the links up to its top can be turned round. Moves that
// cost a little are taken at first, as in simulated annealing.

const (
	// The first temperature is a random share, between these two, of the mean cost of a key path.
	coolestStart = 0.1
	hottestStart = 0.4
)

type localSearch struct {
	*branches
	rng *rand.Rand
	// entries are the vertices at which a subtree may be entered.
	entries graph.Marks
	// inSubtree holds for the vertices that are known, and says whether each is in the subtree.
	known     graph.Marks
	inSubtree []bool
	ancestors [2]graph.Marks
	stack     []int32
}

func newLocalSearch(f *Forest, t *tree, rng *rand.Rand) *localSearch {
	n := f.vertices()
	return &localSearch{
		branches: newBranches(f, t), rng: rng,
		entries: graph.NewMarks(n), known: graph.NewMarks(n), inSubtree: make([]bool, n),
		ancestors: [2]graph.Marks{graph.NewMarks(n), graph.NewMarks(n)},
	}
}

// build grows a tree at some prices within the grace period, and then improves it at the costs.
func (l *localSearch) build(ctx, grace context.Context, price func(arc int32) float64) (found bool) {
	clear(l.weight)
	for _, arc := range l.arcOf {
		l.weight[arc] = price(arc)
	}
	if !l.grow(grace) {
		return false
	}
	l.respan(l.has)
	l.descend(ctx, 10*l.work)
	return true
}

// descend takes the moves that cost nothing, until a pass gains nothing or the work is done.
func (l *localSearch) descend(ctx context.Context, budget branchcut.Work) {
	limit := l.work + budget
	for gains := true; gains; {
		before := l.total
		l.pass(ctx, limit, func() float64 { return 0 })
		gains = l.total < before
	}
}

// anneal cools down within the budget, and returns the cheapest solution on its way.
func (l *localSearch) anneal(ctx context.Context, budget branchcut.Work) (best []int32) {
	limit := l.work + budget
	best, least := l.solution(), l.total
	keyPaths := 1
	for v := range int32(len(l.parent)) {
		if l.parent[v] != noLink && l.isKey(v) && l.keyPathCost(v) > 0 {
			keyPaths++
		}
	}
	share := coolestStart + (hottestStart-coolestStart)*l.rng.Float64()
	first := share * float64(l.total) / float64(keyPaths)
	temperature := func() float64 { return first * float64(limit-l.work) / float64(budget) }
	for l.work < limit && ctx.Err() == nil {
		l.pass(ctx, limit, temperature)
		if l.total < least {
			best, least = l.solution(), l.total
		}
	}
	l.descend(ctx, budget/10)
	if l.total < least {
		best = l.solution()
	}
	return best
}

// pass tries a move at each vertex, from a random one on.
func (l *localSearch) pass(ctx context.Context, limit branchcut.Work, temperature func() float64) {
	n := len(l.parent)
	first := l.rng.IntN(n)
	for i := 0; i < n && l.work < limit; i++ {
		if i%256 == 0 && ctx.Err() != nil {
			return
		}
		v := int32((first + i) % n)
		l.work += 20
		if v == l.root || l.has(v) && !l.isKey(v) {
			continue
		}
		most := l.total + int64(temperature()*l.rng.ExpFloat64())
		switch {
		case !l.has(v):
			l.keepIf(l.insert(v, most))
		case l.isTerminal[v]:
			l.keepIf(l.exchange(v, most))
		default:
			l.keepIf(l.exchange(v, most))
			if l.isKey(v) {
				l.keepIf(l.eliminate(v, most))
			}
		}
	}
}

func (l *localSearch) keepIf(succeeded bool) {
	if !succeeded {
		l.undo(0)
	}
	l.journal = l.journal[:0]
}

func (l *localSearch) keyPathCost(v int32) (cost int64) {
	for {
		cost += l.costOf(l.parent[v])
		v = l.above(v)
		if l.isKey(v) {
			return cost
		}
	}
}
