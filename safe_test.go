package rmaopt_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// An offer costs 1 if it leads into the row's set, and else nothing. With the multiplier 1 the row
// then proves its right-hand side, which is valid exactly if the optimum is no lower.
func TestTightRowsWithSafeWorkersAgainstBruteForce(t *testing.T) {
	const workers, tasks = 5, 3
	req := model.Requirement{Fail: model.FailLeft}
	met := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 23))
		in := &model.Instance{Left: brute.Names("w", workers), Right: brute.Names("t", tasks)}
		in.SafeLeft = []int32{0, 1, 2}[:1+rng.IntN(3)]
		set := []int32{0, 1, 2}[:1+rng.IntN(tasks)]
		for pair := range int32(workers * tasks) {
			e := model.Edge{Left: pair / tasks, Right: pair % tasks}
			switch {
			case rng.IntN(5) == 0:
				in.Edges = append(in.Edges, e)
			case int(e.Right) < len(set):
				in.Offers = append(in.Offers, model.Offer{Edge: e, Cost: 1})
			default:
				in.Offers = append(in.Offers, model.Offer{Edge: e})
			}
		}
		certificate := &model.Certificate{K: tasks, Fail: req.Fail, Unit: "1", Proofs: []model.Proof{{
			Bound: 99,
			Rows:  []model.ProofRow{{Entering: set, Tight: true}},
			Nodes: []model.ProofNode{{Steps: []model.Multipliers{{Rows: []int32{0}, Values: []int64{1}}}}},
		}}}
		for _, name := range in.Right {
			certificate.Groups = append(certificate.Groups, model.Group{Right: []string{name}})
		}
		_, optimum := brute.Augment(in, tasks, req.Fail)
		verdict, err := verify.Solution(t.Context(), in, req, verify.Claim{Certificate: certificate})
		if err != nil || math.IsInf(optimum, 1) || verdict.ProvedLowerBound > optimum {
			t.Fatalf("seed %d: %+v, %v, and the optimum is %v", seed, verdict, err, optimum)
		}
		if optimum > 0 && verdict.ProvedLowerBound == optimum {
			met++
		}
	}
	if met < 100 {
		t.Errorf("the row met the optimum only %d times", met)
	}
}

// Without the tight row the bound of each stays 2 or 3 short, through a vast tree of equal nodes.
func TestFewSafeWorkersAreProvedAtTheRoot(t *testing.T) {
	needHiGHS(t)
	bare := &model.Instance{
		Left:     brute.Names("w", 15),
		Right:    brute.Names("t", 11),
		SafeLeft: []int32{1, 3, 7},
	}
	busy := &model.Instance{Left: brute.Names("w", 17), Right: brute.Names("t", 15), SafeLeft: []int32{2, 6}}
	for _, e := range [][2]int32{
		{2, 2}, {5, 5}, {6, 1}, {6, 14}, {7, 7}, {10, 7}, {11, 10}, {11, 11}, {12, 12}, {13, 13}, {15, 2},
	} {
		busy.Edges = append(busy.Edges, model.Edge{Left: e[0], Right: e[1]})
	}
	for _, in := range []*model.Instance{bare, busy} {
		result := solved(
			t,
			in,
			rmaopt.Options{Requirement: model.Requirement{Fail: model.FailLeft}, Certificate: true},
		)
		if proved := provedBound(t, in, result); result.Cost != 19 || proved != 19 {
			t.Errorf("the cost is %v, and the certificate proves %v", result.Cost, proved)
		}
		if nodes := len(result.Certificate.Proofs[0].Nodes); nodes > 1 {
			t.Errorf("the tree has %d nodes", nodes)
		}
	}
}
