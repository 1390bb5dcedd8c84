package generate

import (
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/model"
)

// shuffled hides the planted matching and the order of the edges.
func (r roster) shuffled(rng *rand.Rand) *model.Instance {
	left, right := rng.Perm(len(r.Left)), rng.Perm(len(r.Right))
	for i, e := range r.Edges {
		r.Edges[i] = model.Edge{Left: int32(left[e.Left]), Right: int32(right[e.Right])}
	}
	rng.Shuffle(len(r.Edges), func(i, j int) { r.Edges[i], r.Edges[j] = r.Edges[j], r.Edges[i] })
	return r.Instance
}

// ladder has a triangular band for its matrix: worker i knows the tasks i to i+2.
func ladder(rng *rand.Rand, n int) *model.Instance {
	const band = 3
	r := newRoster(n, band, 0)
	for worker := range n {
		for task := worker; task < min(n, worker+band); task++ {
			r.edge(worker, task)
		}
	}
	return r.shuffled(rng)
}

// scatter is a perfect matching and 2n random edges, less the repeats.
func scatter(rng *rand.Rand, n int) *model.Instance {
	extra := make([]int32, n)
	for range 2 * n {
		extra[rng.IntN(n)]++
	}
	r := newRoster(n, 3, 0)
	var tasks []int
	for worker, count := range extra {
		tasks = append(tasks[:0], worker)
		tasks = distinct(appendRandom(rng, tasks, int(count), n))
		for _, task := range tasks {
			r.edge(worker, task)
		}
	}
	return r.shuffled(rng)
}

// hub has n times n paths from a source to a target, which no solver should list.
func hub(rng *rand.Rand, n int) *model.Instance {
	r := newRoster(3*n+2, 3, 0)
	for v := range r.Left {
		r.edge(v, v)
	}
	// The hub is the cycle of 0 and 1, and the sources are the next n such cycles.
	firstTarget := 2*n + 2
	for v := range firstTarget {
		r.edge(v^1, v) // v^1 is the other vertex of v's cycle
	}
	for i := range n {
		r.edge(0, 2*i+2)
		r.edge(firstTarget+i, 0)
	}
	return r.shuffled(rng)
}
