package undirected

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// spanning returns a cheapest spanning tree of the vertices in a bit set, or nil if they are apart.
func spanning(g *Graph, edges []int32, vertices uint) (tree []int32, cost int64, connected bool) {
	sets := graph.NewPartition(len(g.IsTerminal))
	for _, e := range edges {
		v, w := g.Edges[e].Ends[0], g.Edges[e].Ends[1]
		if vertices>>v&1 == 1 && vertices>>w&1 == 1 && sets.Join(v, w) {
			tree = append(tree, e)
			cost += g.Edges[e].Cost
		}
	}
	root := int32(slices.Index(g.IsTerminal, true))
	for v, isTerminal := range g.IsTerminal {
		if isTerminal && sets.Find(int32(v)) != sets.Find(root) {
			return nil, 0, false
		}
	}
	return tree, cost, true
}

// cheapestTree tries every set of vertices.
func cheapestTree(g *Graph) (best []int32, optimum int64) {
	edges := g.Remaining()
	slices.SortFunc(edges, func(a, b int32) int { return cmp.Compare(g.Edges[a].Cost, g.Edges[b].Cost) })
	optimum = math.MaxInt64
	for vertices := range uint(1) << len(g.IsTerminal) {
		tree, cost, connected := spanning(g, edges, vertices)
		if connected && cost < optimum {
			best, optimum = tree, cost
		}
	}
	return best, optimum
}

func randomGraph(seed uint64) *Graph {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := 4 + rng.Int32N(7)
	density := 0.1 + 0.5*rng.Float64()
	// The last range leaves no room to break ties.
	least := []int64{1, 1, 10, 1, 1 << 52}[seed%5]
	spread := []int64{1, 3, 4, 50, 2}[seed%5]
	isTerminal := make([]bool, n)
	var edges []Edge
	for v := range n {
		isTerminal[v] = v == 0 || rng.IntN(5) < 2
		parent := rng.Int32N(max(v, 1))
		for w := range v {
			if w == parent || rng.Float64() < density {
				edges = append(edges, Edge{Ends: [2]int32{v, w}, Cost: least + rng.Int64N(spread)})
			}
		}
	}
	return New(isTerminal, edges)
}

func TestReductionsAgainstBruteForce(t *testing.T) {
	const cases = 2500
	untouched, solved := 0, 0
	for seed := range uint64(cases) {
		original, g := randomGraph(seed), randomGraph(seed)
		_, optimum := cheapestTree(original)
		g.Reduce(t.Context())
		tree, cost := cheapestTree(g)
		if g.FixedCost+cost != optimum {
			t.Fatalf("seed %d: %d fixed and %d left, and the optimum is %d", seed, g.FixedCost, cost, optimum)
		}
		_, restored, connected := spanning(original, g.Originals(tree), math.MaxUint)
		if !connected || restored != optimum {
			t.Fatalf("seed %d: the original edges cost %d, and the optimum is %d", seed, restored, optimum)
		}
		switch len(g.Remaining()) {
		case 0:
			solved++
		case len(original.Edges):
			untouched++
		}
	}
	if solved < cases/2 || untouched > cases/10 {
		t.Errorf("%d graphs were solved and %d untouched", solved, untouched)
	}
}
