package mincut

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestCheapFlowIsTheCheapest(t *testing.T) {
	const vertices = 4
	rng := rand.New(rand.NewPCG(4, 4))
	paying := 0
	for range 300 {
		links := wholeLinks(rng, vertices, 14, 1)
		costs := make([]float64, len(links))
		for i := range costs {
			costs[i] = float64(rng.IntN(6))
		}
		f := NewNetwork(vertices, links).NewCheapFlow(0, costs)
		f.Send(t.Context(), 2, One, endless)
		f.Send(t.Context(), 3, 2*One, endless)
		balance, cost := tally(links, costs, func(link int) bool { return f.Returnable(link) > 0 })

		least, possible := math.Inf(1), false
		for set := range 1 << len(links) {
			other, otherCost := tally(links, costs, func(link int) bool { return set>>link&1 == 1 })
			possible = possible || other == [vertices]int{-3, 0, 1, 2}
			if other == balance {
				least = min(least, otherCost)
			}
		}
		if cost != least || possible != (balance[0] == -3) {
			t.Fatalf(
				"the flow brings %v for %v, and the least is %v: %v at %v",
				balance,
				cost,
				least,
				links,
				costs,
			)
		}
		if cost > 0 {
			paying++
		}
	}
	if paying < 100 {
		t.Errorf("only %d flows cost something", paying)
	}
}

// tally returns what one unit on each used link brings to each vertex, and what that costs.
func tally(links []Link, costs []float64, used func(link int) bool) (balance [4]int, cost float64) {
	for i, link := range links {
		if used(i) {
			balance[link.Tail]--
			balance[link.Head]++
			cost += costs[i]
		}
	}
	return balance, cost
}
