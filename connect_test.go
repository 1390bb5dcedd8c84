package rmaopt_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
)

// closureOf has a bit for each vertex that a vertex reaches.
func closureOf(n int, arcs []model.Arc) []uint {
	reach := make([]uint, n)
	for v := range reach {
		reach[v] = 1 << v
	}
	for range n {
		for _, arc := range arcs {
			reach[arc.Tail] |= reach[arc.Head]
		}
	}
	return reach
}

func cheapestConnection(g *model.Digraph, offers []model.Arc) float64 {
	n := len(g.Names)
	best := math.Inf(1)
	for subset := range 1 << len(offers) {
		arcs, cost := slices.Clone(g.Arcs), 0.0
		for i, offer := range offers {
			if subset>>i&1 == 1 {
				arcs = append(arcs, offer)
				cost += offer.Cost
			}
		}
		if !slices.ContainsFunc(closureOf(n, arcs), func(set uint) bool { return set != 1<<n-1 }) {
			best = min(best, cost)
		}
	}
	return best
}

func TestConnectCheapestAgainstBruteForce(t *testing.T) {
	needHiGHS(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		n := rng.IntN(7)
		draw := func(most int) (arcs []model.Arc) {
			for i := rng.IntN(most + 1); i < 2*most && n > 0; i++ {
				cost := float64(rng.IntN(12)) / 2
				tail, head := rng.Int32N(int32(n)), rng.Int32N(int32(n))
				arcs = append(arcs, model.Arc{Tail: tail, Head: head, Cost: cost})
			}
			return arcs
		}
		g := &model.Digraph{Names: strings.Split("abcdef"[:n], ""), Arcs: draw(3)}
		offers := draw(5)
		method := []rmaopt.Method{rmaopt.Auto, rmaopt.Cuts, rmaopt.Flow}[round%3]
		result, err := rmaopt.ConnectCheapest(t.Context(), g, offers, rmaopt.Options{Method: method})
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		want := cheapestConnection(g, offers)
		right := result.Status == model.Optimal && result.Cost == want
		if pair := result.Unreachable; pair != nil {
			reach := closureOf(n, slices.Concat(g.Arcs, offers))
			right = result.Status == model.Infeasible && reach[pair.Source]>>pair.Target&1 == 0
		}
		if !right {
			t.Fatalf("round %d: got %+v, want a cost of %v", round, result, want)
		}
	}
}
