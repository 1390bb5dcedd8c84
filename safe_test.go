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
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 23))
		in := &model.Instance{Left: brute.Names("w", workers), Right: brute.Names("t", tasks)}
		in.SafeLeft = []int32{0, 1, 2, 3}[:1+rng.IntN(4)]
		set := []int32{0, 1, 2}[:1+rng.IntN(tasks)]
		for pair := range int32(workers * tasks) {
			e := model.Edge{Left: pair / tasks, Right: pair % tasks}
			switch {
			case rng.IntN(5) <= int(seed%2):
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

// fewNodes allows for the branching that begins before the rows for a whole side are sought.
const fewNodes = 15

// Without the tight row the bound of each stays short, through a vast tree of equal nodes.
func TestFewSafeWorkersAreProvedInFewNodes(t *testing.T) {
	needHiGHS(t)
	for _, c := range []struct {
		workers, tasks int
		safe           []int32
		edges          [][2]int32
		optimum        float64
		mostNodes      int
	}{
		{15, 11, []int32{1, 3, 7}, nil, 19, 1},
		{14, 10, []int32{2, 3, 4, 7}, [][2]int32{{0, 1}, {2, 6}, {4, 6}, {5, 6}, {5, 7}, {9, 1}}, 12, 1},
		{17, 15, []int32{2, 6}, [][2]int32{
			{2, 2}, {5, 5}, {6, 1}, {6, 14}, {7, 7}, {10, 7}, {11, 10}, {11, 11}, {12, 12}, {13, 13}, {15, 2},
		}, 19, 1},
		{19, 15, []int32{0, 9, 16, 17}, nil, 26, 1},
		// Two safe workers share a task, and only one of them can keep it.
		{13, 9, []int32{0, 2, 3}, [][2]int32{{0, 6}, {2, 6}, {10, 0}, {11, 8}, {12, 7}}, 11, fewNodes},
		{14, 12, []int32{9, 10, 12, 13}, [][2]int32{
			{2, 7}, {2, 10}, {3, 8}, {4, 5}, {8, 3}, {10, 11}, {11, 5}, {12, 3}, {12, 4}, {13, 4},
		}, 12, 1},
	} {
		in := &model.Instance{Left: brute.Names("w", c.workers), Right: brute.Names("t", c.tasks)}
		in.SafeLeft = c.safe
		for _, e := range c.edges {
			in.Edges = append(in.Edges, model.Edge{Left: e[0], Right: e[1]})
		}
		req := model.Requirement{Fail: model.FailLeft}
		result := solved(t, in, rmaopt.Options{Requirement: req, Certificate: true})
		if proved := provedBound(t, in, result); result.Cost != c.optimum || proved != c.optimum {
			t.Errorf("the cost is %v, and the certificate proves %v", result.Cost, proved)
		}
		if nodes := len(result.Certificate.Proofs[0].Nodes); nodes > c.mostNodes {
			t.Errorf("the tree has %d nodes", nodes)
		}
	}
}

// König's rows ask for only k edges here, which thinly spread offers meet.
func TestAPartialMatchingIsProvedInFewNodes(t *testing.T) {
	needHiGHS(t)
	const k = 18
	for _, fail := range []model.Failure{model.FailLeft, model.FailRight} {
		for _, safe := range [][]int32{nil, {2, 7}} {
			in := &model.Instance{Left: brute.Names("w", 21), Right: brute.Names("t", 21)}
			in.SafeLeft = safe
			in.SafeRight = safe
			for pair := range int32(21 * 21) {
				offer := model.Offer{Edge: model.Edge{Left: pair / 21, Right: pair % 21}, Cost: 1}
				in.Offers = append(in.Offers, offer)
			}
			req := model.Requirement{K: model.Exactly(k), Fail: fail}
			result := solved(t, in, rmaopt.Options{Requirement: req, Certificate: true})
			if proved := provedBound(t, in, result); result.Cost != k+1 || proved != k+1 {
				t.Errorf("the cost is %v, and the certificate proves %v", result.Cost, proved)
			}
			if nodes := len(result.Certificate.Proofs[0].Nodes); nodes > fewNodes {
				t.Errorf("the tree has %d nodes", nodes)
			}
		}
	}
}
