package verify

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// BenchmarkRosterCertificate has 20,000 workers, 5,000 tasks, 320,000 offers and 30,000 entering rows
// of up to 300 groups. One step weighs them all.
func BenchmarkRosterCertificate(b *testing.B) {
	const workers, tasks, rows = 20_000, 5000, 30_000
	for _, scenarios := range []int{1, 60} {
		rng := rand.New(rand.NewPCG(1, 2))
		in := largeRoster(rng, workers, tasks, scenarios)
		req := model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(2)}
		root := model.ProofNode{Steps: []model.Multipliers{packing(rows)}}
		proof := model.Proof{Bound: 1 << 40, Nodes: []model.ProofNode{root}}
		for i := range rows {
			w := model.ProofRow{Scenario: i % scenarios, Further: 1}
			w.LostVertices = []int32{rng.Int32N(workers)}
			size := 1 + rng.Int32N(200)
			first := rng.Int32N(tasks - size)
			for task := first; task < first+size; task++ {
				w.Entering = append(w.Entering, workers+task)
				if task%2 == 1 {
					w.Entering = append(w.Entering, task)
				}
			}
			proof.Rows = append(proof.Rows, w)
		}
		goals := goalsByBruteForce(in, req)
		c := &model.Certificate{
			K: scenarios * goals[0], Fail: req.Fail, Losses: req.Losses, Unit: "1",
			Groups: vertexGroups(in), Proofs: []model.Proof{proof},
		}
		b.Run("scenarios="+strconv.Itoa(scenarios), func(b *testing.B) {
			for b.Loop() {
				bound := must(provedBound(newBudget(b.Context()), in, req, goals, nil, c))
				b.ReportMetric(nearest(bound.amount()), "bound")
			}
		})
	}
}

// largeRoster gives each worker one task and 16 offers. Each scenario has absences and lost pairs.
func largeRoster(rng *rand.Rand, workers, tasks int32, scenarios int) *model.Instance {
	in := &model.Instance{
		Left: brute.Names("u", int(workers)), Right: brute.Names("w", int(tasks)),
		Demand: filled(int(tasks), 6),
	}
	for u := range workers {
		in.Edges = append(in.Edges, left.edge(u, u%tasks))
		w := u
		for range 16 {
			w += 1 + rng.Int32N(tasks/17)
			in.Offers = append(in.Offers, offer(u, w%tasks, float64(10_000+rng.IntN(1000))))
		}
	}
	for _, name := range brute.Names("s", scenarios) {
		s := model.Scenario{Name: name}
		for range workers / 10 {
			s.AbsentLeft = append(s.AbsentLeft, rng.Int32N(workers))
			s.LostPairs = append(s.LostPairs, pick(rng, in.Offers).Edge)
		}
		in.Scenarios = append(in.Scenarios, s)
	}
	return in
}
