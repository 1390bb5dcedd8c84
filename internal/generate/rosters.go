package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// A station has a team of smallestTeam to largestTeam workers.
	smallestTeam, largestTeam = 2, 6
	shiftCount                = 7
	outageCount               = 10
)

// rosterFamilies lists the families that have counts or scenarios.
func rosterFamilies() []Family {
	const nearby = model.MaxEdges / (1 + 2*neighbours)
	return []Family{
		{"stations", "roster: N workers in teams, at stations that need all or all but one of them",
			nearby, sure(stations)},
		{"stations-unit", "roster: stations at unit costs",
			nearby, sure(unitStations)},
		{"shifts", "roster: stations over seven shifts, each with its own head counts and absences",
			nearby, sure(shifts)},
		{"capacities", "roster: staff in which a worker takes up to four jobs, and a job needs up to two",
			nearby, sure(capacities)},
		{"hours", "roster: stations that need hours of work, which a worker may split in any way",
			nearby, sure(hours)},
		{"outages", "roster: staff with ten scenarios, each without a twentieth of the edges",
			nearby, sure(outages)},
	}
}

// IsRoster says whether the named family has counts or scenarios, which only JSON can hold.
func IsRoster(name string) bool {
	return slices.ContainsFunc(rosterFamilies(), func(family Family) bool { return family.Name == name })
}

// between draws a whole number from least to most.
func between(rng *rand.Rand, least, most int32) int32 { return least + rng.Int32N(most-least+1) }

// mutualTraining is [crossTraining] in which even a remote job has a dozen or so candidates: if the
// first worker of one job can learn another, the first worker of that can learn the one.
func mutualTraining(rng *rand.Rand, home []int32, jobCount int) roster {
	r := crossTraining(rng, home, jobCount)
	firstAt := make([]int32, jobCount)
	for worker, job := range slices.Backward(home) {
		firstAt[job] = int32(worker)
	}
	known := graph.Neighbours(len(home), r.Edges)
	learnable := graph.Build(len(home), func(add func(worker, job int32)) {
		for _, offer := range r.Offers {
			add(offer.Left, offer.Right)
		}
	})
	for _, offer := range r.Offers {
		job := home[offer.Left]
		neighbour := firstAt[offer.Right]
		listed := slices.Contains(known.Of(neighbour), job) || slices.Contains(learnable.Of(neighbour), job)
		if offer.Left == firstAt[job] && !listed {
			r.offer(int(neighbour), int(job), int(offer.Cost))
		}
	}
	return r
}

// teams splits n workers into teams, each at a station of its own, which is then its job
// as in staff. It returns each worker's station. The demand of a station is its whole team.
func teams(rng *rand.Rand, n int) (r roster, home []int32) {
	var sizes []int32
	for len(home) < n {
		size := min(between(rng, smallestTeam, largestTeam), int32(n-len(home)))
		home = append(home, slices.Repeat([]int32{int32(len(sizes))}, int(size))...)
		sizes = append(sizes, size)
	}
	r = mutualTraining(rng, home, len(sizes))
	r.Demand = sizes
	return r, home
}

// stations has one worker to spare in every other team.
func stations(rng *rand.Rand, n int) *model.Instance {
	r, _ := teams(rng, n)
	for station := 1; station < len(r.Demand); station += 2 {
		r.Demand[station]--
	}
	return r.Instance
}

func unitStations(rng *rand.Rand, n int) *model.Instance {
	in := stations(rng, n)
	in.Offers = nil
	return in
}

// shifts draws the head counts without regard to who is off, so some teams need help from others.
func shifts(rng *rand.Rand, n int) *model.Instance {
	const (
		offPercent        = 20
		quietest, busiest = 50, 70 // percent of a team
	)
	r, _ := teams(rng, n)
	for _, name := range names("shift", shiftCount) {
		shift := model.Scenario{Name: name}
		percent := between(rng, quietest, busiest)
		for _, team := range r.Demand {
			// Rounding at random keeps the average.
			shift.Demand = append(shift.Demand, (team*percent+rng.Int32N(100))/100)
		}
		for worker := range int32(n) {
			if rng.IntN(100) < offPercent {
				shift.AbsentLeft = append(shift.AbsentLeft, worker)
			}
		}
		r.Scenarios = append(r.Scenarios, shift)
	}
	r.Demand = nil
	return r.Instance
}

// capacities has about a third of all capacity to spare.
func capacities(rng *rand.Rand, n int) *model.Instance {
	in := mutualTraining(rng, graph.Sequence(0, n), n).Instance
	for range n {
		in.Capacity = append(in.Capacity, between(rng, 1, 4))
		in.Demand = append(in.Demand, between(rng, 1, 2))
	}
	return in
}

// hours gives each station from 65% to 105% of the work that its own team can do.
func hours(rng *rand.Rand, n int) *model.Instance {
	const partTime, fullTime = 16, 40
	r, home := teams(rng, n)
	r.PairCapacity = model.MaxCount
	clear(r.Demand)
	for _, station := range home {
		week := between(rng, partTime, fullTime)
		r.Capacity = append(r.Capacity, week)
		r.Demand[station] += week
	}
	for station, teamHours := range r.Demand {
		r.Demand[station] = teamHours * between(rng, 65, 105) / 100
	}
	return r.Instance
}

func outages(rng *rand.Rand, n int) *model.Instance {
	in := mutualTraining(rng, graph.Sequence(0, n), n).Instance
	for _, name := range names("outage", outageCount) {
		outage := model.Scenario{Name: name}
		for _, e := range in.Edges {
			if rng.IntN(oddOneOut) == 0 {
				outage.LostPairs = append(outage.LostPairs, e)
			}
		}
		in.Scenarios = append(in.Scenarios, outage)
	}
	return in
}
