package steiner

import (
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/model"
)

// oracle tells the branch and cut which sets of arcs join all terminal pairs. Separate
// finds violated cuts x(δ⁺(S)) ≥ 1, and Improve finds 0-1 points that violate none.
type oracle struct {
	*Forest
	*demands
	// direct cuts stand for some terminal pairs of a tree, and indirect lists the others.
	direct   []directCut
	indirect []model.Pair
	// scales has the narrow windows and the wide ones, if the forest is long and thin.
	scales [][]window
	// search is nil unless the forest is a tree, and trees are the last that it has annealed.
	search  *localSearch
	trees   [][]int32
	options branchcut.Options
	rng     *rand.Rand
}

func newOracle(f *Forest, options branchcut.Options, rng *rand.Rand) *oracle {
	return &oracle{Forest: f, demands: newDemands(f), indirect: f.Pairs, options: options, rng: rng}
}

// specialise returns the oracle with what else it can do for its kind of forest. A tree has a t.
func (o *oracle) specialise(l *lists, t *tree) branchcut.Oracle {
	switch {
	case t == nil && o.windows == nil:
		return zonedOracle{o}
	case t == nil:
		return o
	}
	o.search = newLocalSearch(o.Forest, t, o.rng)
	o.direct, o.indirect = directCuts(o.Forest, l, t)
	return treeOracle{o}
}

// Heuristic returns an oracle whose Improve serves a forest that is not contracted.
// It also accepts nil for the incumbent.
func Heuristic(f *Forest, options branchcut.Options, rng *rand.Rand) branchcut.Oracle {
	return newOracle(f.withoutJoinedPairs(), options, rng)
}

// shuffledPairs returns the terminal pairs in random order (inside-out Fisher–Yates).
func (o *oracle) shuffledPairs() []int32 {
	order := make([]int32, len(o.Pairs))
	for i := range order {
		j := o.rng.IntN(i + 1)
		order[i] = order[j]
		order[j] = int32(i)
	}
	return order
}
