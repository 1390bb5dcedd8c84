package rmaopt_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// A real certificate is tight, so a change that the checker wrongly takes for a stronger row
// lifts the bound above the optimum.
func TestNoChangeToARosterCertificateProvesTooMuch(t *testing.T) {
	needHiGHS(t)
	var rejected, weaker, intact int
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 12))
		in, req := brute.RandomRoster(rng, 12)
		_, optimum := brute.Solve(in, req)
		if optimum == 0 || math.IsInf(optimum, 1) {
			continue
		}
		result := solved(t, in, rmaopt.Options{Requirement: req, Certificate: true})
		claim := verify.Claim{Added: edgesOf(result), Certificate: result.Certificate}
		verdict, err := verify.Solution(t.Context(), in, req, claim)
		if err != nil || !verdict.Optimal {
			t.Fatalf("seed %d: got %+v, %v for the certificate as it was written", seed, verdict, err)
		}
		for range 100 {
			claim.Certificate = tampered(t, rng, result.Certificate)
			verdict, err := verify.Solution(t.Context(), in, req, claim)
			switch {
			case errors.Is(err, verify.ErrRejected):
				rejected++
			case err != nil || verdict.ProvedLowerBound > optimum:
				t.Fatalf("seed %d: got %+v, %v, and the optimum is %v\n%+v\n%+v",
					seed, verdict, err, optimum, in, claim.Certificate)
			case verdict.ProvedLowerBound < optimum:
				weaker++
			default:
				intact++
			}
		}
	}
	t.Logf("%d were rejected, %d proved less and %d the optimum", rejected, weaker, intact)
	if min(rejected, weaker, intact) < 1000 {
		t.Error("the changes are too alike to test anything")
	}
}

func encoded(t *testing.T, c *model.Certificate) []byte {
	t.Helper()
	text, err := json.Marshal(c)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func copied(t *testing.T, original *model.Certificate) *model.Certificate {
	t.Helper()
	c := new(model.Certificate)
	if err := json.Unmarshal(encoded(t, original), c); err != nil {
		t.Fatal(err)
	}
	return c
}

// tampered returns a copy with one or two changes, whose proofs may claim more than is true.
func tampered(t *testing.T, rng *rand.Rand, original *model.Certificate) *model.Certificate {
	t.Helper()
	c := copied(t, original)
	for i := range c.Proofs {
		c.Proofs[i].Bound += 1 + rng.Int64N(2)*c.Proofs[i].Bound
	}
	for range 1 + rng.IntN(2) {
		proof := &c.Proofs[rng.IntN(len(c.Proofs))]
		if len(proof.Rows) > 0 {
			changeOneThing(rng, c, proof)
		}
	}
	return c
}

func changeOneThing(rng *rand.Rand, c *model.Certificate, proof *model.Proof) {
	row := &proof.Rows[rng.IntN(len(proof.Rows))]
	group := func() int32 { return rng.Int32N(int32(len(c.Groups))) }
	// A row that gains a listed loss gives up a further one half of the time, and so stays within the limit.
	makeRoom := func() { row.Further = max(0, row.Further-rng.Int32N(2)) }
	pair := func() model.Variable {
		v := model.Variable{group(), group()}
		if len(c.Groups[v[0]].Left) == 0 {
			slices.Reverse(v[:])
		}
		return v
	}
	nudge := 2*rng.Int32N(2) - 1
	changes := []func(){
		func() { c.K += int(nudge) },
		func() { c.Losses = model.UpTo(c.Losses.Count() + int(nudge)) },
		func() { row.Leaving, row.Entering = row.Entering, row.Leaving },
		func() { row.Leaving = toggled(row.Leaving, group()) },
		func() { row.Entering = toggled(row.Entering, group()) },
		func() { row.Scenario += int(nudge) },
		func() { row.Further += nudge },
		func() { row.Divisor = max(row.Divisor, 1) + nudge },
		func() { row.Divisor = rng.Int32N(2000) },
		func() { row.Scale = max(row.Scale, 1) + nudge },
		func() { row.Scale = math.MaxInt32 >> rng.IntN(31) },
		func() { row.Assumed = toggled(row.Assumed, pair()) },
		func() { row.Assumed = nil },
		func() { row.LostPairs = append(row.LostPairs, row.LostPairs...) },
		func() { row.LostVertices = append(row.LostVertices, row.LostVertices...) },
		func() {
			makeRoom()
			row.LostPairs = toggled(row.LostPairs, pair())
		},
		func() {
			makeRoom()
			row.LostVertices = toggled(row.LostVertices, group())
		},
		func() {
			for _, node := range proof.Nodes {
				for _, step := range node.Steps {
					for i := range step.Values {
						step.Values[i] += rng.Int64N(1 + step.Values[i]/4)
					}
				}
			}
		},
	}
	changes[rng.IntN(len(changes))]()
}

// toggled removes an item from the list, or adds it if it is not there.
func toggled[T comparable](list []T, item T) []T {
	if i := slices.Index(list, item); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return append(list, item)
}

// The checker may drop a step whose bound is negative, so the search must not fix offers by one.
func TestCertificateWithADefaultPriceAndLargeCountsIsWhole(t *testing.T) {
	needHiGHS(t)
	in := &model.Instance{
		Left: []string{"u0", "u1", "u2", "u3"}, Right: []string{"w0", "w1", "w2", "w3"},
		Capacity: []int32{0, 1814, 459, 380}, Demand: []int32{688, 2509, 3717, 1383},
		PairCapacity: model.MaxCount, DefaultCost: new(4.0),
	}
	for _, e := range [][2]int32{{0, 0}, {0, 3}, {3, 1}, {3, 2}} {
		in.Edges = append(in.Edges, model.Edge{Left: e[0], Right: e[1]})
	}
	for _, o := range [][3]int32{
		{0, 1, 19}, {0, 2, 12}, {1, 0, 8}, {1, 1, 10}, {1, 2, 5},
		{1, 3, 4}, {2, 0, 15}, {2, 1, 11}, {3, 0, 15}, {3, 3, 3},
	} {
		edge := model.Edge{Left: o[0], Right: o[1]}
		in.Offers = append(in.Offers, model.Offer{Edge: edge, Cost: float64(o[2])})
	}
	req := model.Requirement{K: model.Exactly(1434), Fail: model.FailRight, Losses: model.UpTo(2)}
	options := rmaopt.Options{Requirement: req, Method: rmaopt.Flow, Certificate: true}
	result, err := rmaopt.Solve(t.Context(), in, options)
	if err != nil || result.Cost != 26 || result.CertifiedBound != 26 {
		t.Errorf("got %+v, %v, want a certificate for 26", result, err)
	}
}
