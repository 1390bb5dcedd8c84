package branchcut_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/generate"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/weighted"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/verify"
)

func solve(t *testing.T, in *model.Instance, options branchcut.Options) weighted.Answer {
	t.Helper()
	options.Backend = highs.New()
	options.Prove = true
	lp, err := options.Backend.NewLP()
	if err != nil {
		t.Skip(err)
	}
	lp.Close()
	task := weighted.Task{
		Instance: in, K: len(in.Left), Scale: price.Of(1), Threads: 1, Grace: t.Context(),
		Search: options,
	}
	if in.Capacity != nil {
		task.Scenarios, err = residual.Scenarios(t.Context(), in, model.Requirement{})
		if err != nil {
			t.Fatal(err)
		}
	}
	answer, err := weighted.Solve(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func check(t *testing.T, in *model.Instance, a weighted.Answer) (*model.Verdict, error) {
	return verify.Solution(
		t.Context(),
		in,
		model.Requirement{},
		verify.Claim{Added: a.Added, Certificate: a.Certificate},
	)
}

func zonesOf(c *model.Certificate) (zones []*model.Zone) {
	for _, proof := range c.Proofs {
		for _, step := range proof.Nodes[0].Steps {
			for i := range step.Zones {
				zones = append(zones, &step.Zones[i])
			}
		}
	}
	return zones
}

func generated(t *testing.T, family string, size int, seed uint64) *model.Instance {
	in, err := generate.New(family, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// families has one for each oracle.
var families = []string{"staff", "short"}

func TestZonesAndRegionsReachTheOptimumOfTheUsualSearch(t *testing.T) {
	var instances []*model.Instance
	for seed := range uint64(12) {
		instances = append(instances, generated(t, families[seed%2], 250, seed))
	}
	// With equal prices these last until a dive has ended, from when on the zones branch.
	tied := generated(t, "short", 500, 4)
	for i := range tied.Offers {
		tied.Offers[i].Cost = 1
	}
	instances = append(instances, tied, generated(t, "flat", 500, 7))
	// The zones of a roster work on the whole graph.
	roster := generated(t, "short", 250, 1)
	roster.Capacity = graph.Filled(len(roster.Left), int32(1))
	roster.Capacity[0] = 2
	instances = append(instances, roster)
	var optima []int64
	for _, in := range instances {
		optima = append(optima, solve(t, in, branchcut.Options{}).Bound)
	}
	branchcut.DivideAlways(t)
	for i, in := range instances {
		answer := solve(t, in, branchcut.Options{})
		verdict, err := check(t, in, answer)
		if err != nil || verdict.Cost != float64(optima[i]) || verdict.ProvedLowerBound != verdict.Cost {
			t.Fatalf("case %d: %+v, %v, and the optimum is %d", i, verdict, err, optima[i])
		}
		if !reflect.DeepEqual(answer, solve(t, in, branchcut.Options{Parallel: true})) {
			t.Errorf("case %d: two threads give another answer", i)
		}
	}
}

// stopAtZones returns the first answer, within ever more work, whose bound rests on zones.
func stopAtZones(t *testing.T, in *model.Instance) (answer weighted.Answer, found bool) {
	for budget := branchcut.Work(1_000_000); budget < 20_000_000; budget += budget / 2 {
		answer = solve(t, in, branchcut.Options{Budget: budget})
		if len(zonesOf(answer.Certificate)) > 0 {
			return answer, true
		}
	}
	return answer, false
}

// tiny has 14 offers and a perfect matching, of which the first edges must be bought too.
func tiny(rng *rand.Rand, missing int32) *model.Instance {
	const n = 6
	in := &model.Instance{Left: brute.Names("w", n), Right: brute.Names("t", n)}
	for v := range int32(n) {
		own := model.Edge{Left: v, Right: v}
		if v < missing {
			in.Offers = append(in.Offers, model.Offer{Edge: own, Cost: float64(1 + rng.IntN(20))})
		} else {
			in.Edges = append(in.Edges, own)
		}
		for step := range 2 + v%3/2 {
			offer := model.Edge{Left: v, Right: (v + n - 1 + step*2) % n}
			in.Offers = append(in.Offers, model.Offer{Edge: offer, Cost: float64(1 + rng.IntN(20))})
		}
	}
	return in
}

func TestZonesAgainstBruteForce(t *testing.T) {
	branchcut.DivideAlways(t)
	for seed := range uint64(60) {
		in := tiny(rand.New(rand.NewPCG(seed, 1)), int32(seed%2))
		_, optimum := brute.Augment(in, len(in.Left), model.FailEdge)
		verdict, err := check(t, in, solve(t, in, branchcut.Options{}))
		if err != nil || verdict.Cost != optimum || verdict.ProvedLowerBound != optimum {
			t.Fatalf("seed %d: %+v, %v, and the optimum is %v", seed, verdict, err, optimum)
		}
	}
}

// A proof never proves more than its claim, so each mutant has its claims raised.
func TestMutatedZonesProveNoMoreThanTheOptimum(t *testing.T) {
	var instances []*model.Instance
	var optima []float64
	for seed := range uint64(8) {
		in := generated(t, families[seed%2], 250, seed)
		instances = append(instances, in)
		optima = append(optima, float64(solve(t, in, branchcut.Options{}).Bound))
	}
	branchcut.DivideAlways(t)
	mutations := []func(rng *rand.Rand, z, other *model.Zone){
		func(*rand.Rand, *model.Zone, *model.Zone) {},
		func(_ *rand.Rand, z, other *model.Zone) { *z = *other },
		func(_ *rand.Rand, z, other *model.Zone) { z.Nodes = other.Nodes },
		func(_ *rand.Rand, z, _ *model.Zone) { z.Nodes = nil },
		func(_ *rand.Rand, z, _ *model.Zone) { z.Variables, z.Prices = z.Variables[1:], z.Prices[1:] },
		func(rng *rand.Rand, z, _ *model.Zone) {
			z.Prices = slices.Clone(z.Prices)
			for i, price := range z.Prices {
				z.Prices[i] = int64(float64(price) * (0.8 + 0.4*rng.Float64()))
			}
		},
	}
	accepted := 0
	for seed, optimum := range optima {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		in := instances[seed]
		answer, found := stopAtZones(t, in)
		if !found {
			continue
		}
		if verdict, err := check(t, in, answer); err != nil ||
			verdict.ProvedLowerBound != float64(answer.Bound) {
			t.Fatalf("seed %d: %+v, %v, and the bound is %d", seed, verdict, err, answer.Bound)
		}
		zones := slices.DeleteFunc(
			zonesOf(answer.Certificate),
			func(z *model.Zone) bool { return len(z.Prices) == 0 },
		)
		for i := range answer.Certificate.Proofs {
			answer.Certificate.Proofs[i].Bound += 1000
		}
		for _, z := range zones {
			for _, mutate := range mutations {
				original := *z
				mutate(rng, z, zones[rng.IntN(len(zones))])
				z.Bound += rng.Int64N(3) * 1_000_000
				verdict, err := check(t, in, answer)
				*z = original
				if errors.Is(err, verify.ErrRejected) {
					continue
				}
				if err != nil || verdict.ProvedLowerBound > optimum {
					t.Fatalf("seed %d: %+v, %v, and the optimum is %v", seed, verdict, err, optimum)
				}
				accepted++
			}
		}
	}
	if accepted < 50 {
		t.Errorf("only %d mutants were accepted", accepted)
	}
}
