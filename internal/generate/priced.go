package generate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// offersEach is the number of random offers at a vertex of the sparse families.
const offersEach = 10

// drawTasks appends tasks for a worker, perhaps with repeats.
type drawTasks func(tasks []int, worker int) []int

// randomPrices gives each worker their own task, the known ones, and offers for others.
func randomPrices(rng *rand.Rand, n, mostOffers int, known, offered drawTasks) *model.Instance {
	r := newRoster(n, 3, mostOffers)
	var have, open []int
	for worker := range n {
		have = append(have[:0], worker)
		have = distinct(known(have, worker))
		open = distinct(offered(open[:0], worker))
		for _, task := range have {
			r.edge(worker, task)
		}
		for _, task := range open {
			if !slices.Contains(have, task) {
				r.offer(worker, task, 1+rng.IntN(1000))
			}
		}
	}
	return r.Instance
}

// distinct sorts in place and drops repeats.
func distinct(tasks []int) []int {
	slices.Sort(tasks)
	return slices.Compact(tasks)
}

// appendRandom appends count numbers from [0, below), perhaps with repeats.
func appendRandom(rng *rand.Rand, tasks []int, count, below int) []int {
	for range count {
		tasks = append(tasks, rng.IntN(below))
	}
	return tasks
}

// aboutOne draws up to two tasks.
func aboutOne(rng *rand.Rand, n int) drawTasks {
	return func(tasks []int, _ int) []int {
		count := rng.IntN(2) + rng.IntN(2)
		return appendRandom(rng, tasks, count, n)
	}
}

// aboutTen always includes the next worker's task, so that a solution exists.
func aboutTen(rng *rand.Rand, n int) drawTasks {
	return func(tasks []int, worker int) []int {
		return appendRandom(rng, append(tasks, (worker+1)%n), offersEach, n)
	}
}

func dense(rng *rand.Rand, n int) *model.Instance {
	return randomPrices(rng, n, n, aboutOne(rng, n), func(tasks []int, _ int) []int {
		for task := range n {
			tasks = append(tasks, task)
		}
		return tasks
	})
}

func sparse(rng *rand.Rand, n int) *model.Instance {
	return randomPrices(rng, n, offersEach+1, aboutOne(rng, n), aboutTen(rng, n))
}

func triangular(rng *rand.Rand, n int) *model.Instance {
	earlier := func(tasks []int, worker int) []int { return appendRandom(rng, tasks, 2, worker+1) }
	return randomPrices(rng, n, offersEach+1, earlier, aboutTen(rng, n))
}

// arms returns a family whose digraph, with a vertex for each matched edge, is count
// directed paths that end in vertex 0. Every other arc is on offer.
func arms(count int) func(*rand.Rand, int) *model.Instance {
	return func(rng *rand.Rand, n int) *model.Instance {
		r := newRoster(n, 2, n)
		for tail := range n {
			for head := range n {
				if head == tail || head == max(0, tail-count) {
					r.edge(head, tail)
					continue
				}
				// The price is about 10·jump^1.5, where jump is 1 plus the distance along an arm.
				jump := float64(count+max(tail-head, head-tail)) / float64(count)
				noise := float64(5000 + rng.IntN(10_001))
				r.offer(head, tail, int(jump*math.Sqrt(jump)*noise/1000))
			}
		}
		return r.Instance
	}
}

// random keeps to what a plain edge list can say: no default price and nothing safe.
func random(rng *rand.Rand, n int) *model.Instance {
	size := func() int { return 1 + max(rng.IntN(n), rng.IntN(n)) }
	shape := brute.Shape{Left: size(), Right: size(), Pricing: brute.Listed, Matched: rng.IntN(4) > 0}
	if rng.IntN(2) == 0 {
		shape.Right = shape.Left
	}
	if rng.IntN(3) == 0 {
		shape.Pricing = brute.UnitCosts
	}
	in := brute.Random(rng, shape)
	in.DefaultCost = nil
	return in
}
