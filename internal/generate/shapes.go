package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// These families have what random prices in a square lack: ties, twins, length and far-apart parts.

const (
	teamSize = 5
	siteSize = 200
	// A worker on a ladder can be given the jobs from ranksBelow under their own to ranksAbove over it.
	ranksBelow = 10
	ranksAbove = 14
)

func flat(rng *rand.Rand, n int) *model.Instance {
	in := staff(rng, n)
	for i := range in.Offers {
		in.Offers[i].Cost = 1
	}
	return in
}

func courses(rng *rand.Rand, n int) *model.Instance { return withFees(rng, staff(rng, n)) }

// withFees gives all offers of a job one price.
func withFees(rng *rand.Rand, in *model.Instance) *model.Instance {
	levels := []float64{100, 150, 200, 300, 500, 800}
	fee := make([]float64, len(in.Right))
	for job := range fee {
		fee[job] = levels[rng.IntN(len(levels))]
	}
	for i, offer := range in.Offers {
		in.Offers[i].Cost = fee[offer.Right]
	}
	return in
}

// twins has n workers, of whom a fifth are spare. A team has the jobs of its members in common.
func twins(rng *rand.Rand, n int) *model.Instance {
	const jobsOfATeam = teamSize - 1
	count := (n + teamSize - 1) / teamSize
	areas := staff(rng, count)
	r := newRoster(count*teamSize, jobsOfATeam, neighbours*jobsOfATeam)
	r.Right = r.Right[:count*jobsOfATeam]
	knows := make([]int, len(r.Right))
	for job := range knows {
		knows[job] = rng.IntN(2)
	}
	for _, offer := range areas.Offers {
		job := int(offer.Right)*jobsOfATeam + rng.IntN(jobsOfATeam)
		for member := range teamSize {
			r.offer(int(offer.Left)*teamSize+member, job, 1)
		}
	}
	for worker := range r.Left {
		for job := worker / teamSize * jobsOfATeam; job < (worker/teamSize+1)*jobsOfATeam; job++ {
			if knows[job] == 1 {
				r.edge(worker, job)
			} else {
				r.offer(worker, job, 1)
			}
		}
	}
	return withFees(rng, r.Instance)
}

// sites is a ring of copies of staff.
func sites(rng *rand.Rand, n int) *model.Instance {
	const transfers, transferPrice = 3, 120
	r := newRoster(n, 2, neighbours)
	for first := 0; first < n; first += siteSize {
		size := min(siteSize, n-first)
		site := staff(rng, size)
		for _, e := range site.Edges {
			r.edge(first+int(e.Left), first+int(e.Right))
		}
		for _, offer := range site.Offers {
			r.offer(first+int(offer.Left), first+int(offer.Right), int(offer.Cost))
		}
		next := (first + size) % n
		if next == first {
			break
		}
		for _, worker := range rng.Perm(size)[:min(transfers, size)] {
			r.offer(first+worker, next+rng.IntN(min(siteSize, n-next)), transferPrice)
		}
	}
	return r.Instance
}

// careers has so many ladders. Each but the first begins above a random job of an earlier one.
func careers(ladders int) func(*rand.Rand, int) *model.Instance {
	return func(rng *rand.Rand, n int) *model.Instance {
		r := newRoster(n, 3, ranksBelow+ranksAbove)
		length := (n + ladders - 1) / ladders
		// under has the job just below each, or -1.
		under := make([]int, n)
		price := func(ranks int) int { return 50 + ranks*(700+rng.IntN(601))/100 }
		for worker := range n {
			under[worker] = worker - 1
			if worker > 0 && worker%length == 0 {
				under[worker] = rng.IntN(worker)
			}
			r.edge(worker, worker)
			known := []int{1 + rng.IntN(ranksBelow), 1 + rng.IntN(ranksBelow)}
			lower := under[worker]
			for ranks := 1; ranks <= ranksAbove && lower >= 0; ranks++ {
				r.offer(lower, worker, price(ranks))
				if slices.Contains(known, ranks) {
					r.edge(worker, lower)
				} else if ranks <= ranksBelow {
					r.offer(worker, lower, price(ranks))
				}
				lower = under[lower]
			}
		}
		return r.Instance
	}
}
