package rmaopt_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func randomDigraph(rng *rand.Rand, vertices, arcs int, acyclic bool) model.Digraph {
	g := model.Digraph{Names: brute.Names("v", vertices)}
	for range arcs {
		arc := model.Arc{
			Tail: rng.Int32N(int32(vertices)), Head: rng.Int32N(int32(vertices)), Cost: float64(rng.IntN(6)),
		}
		if acyclic {
			arc.Tail, arc.Head = min(arc.Tail, arc.Head), max(arc.Tail, arc.Head)
		}
		if !acyclic || arc.Tail != arc.Head {
			g.Arcs = append(g.Arcs, arc)
		}
	}
	return g
}

func TestSteinerAgainstBruteForce(t *testing.T) {
	needHiGHS(t)
	applied := map[rmaopt.Method]int{}
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 3))
		n := 2 + rng.IntN(5)
		p := &model.SteinerProblem{Digraph: randomDigraph(rng, n, 8+rng.IntN(7), seed%3 == 0)}
		for range rng.IntN(5) {
			pair := model.Pair{Target: rng.Int32N(int32(n))}
			if seed%3 == 2 {
				pair.Source = rng.Int32N(int32(n))
			}
			p.Pairs = append(p.Pairs, pair)
		}
		for v := 0; v < n && seed%4 == 0; v++ {
			p.VertexCosts = append(p.VertexCosts, float64(rng.IntN(4)))
		}
		optimum := brute.Steiner(p)
		for _, method := range rmaopt.Methods() {
			result, err := rmaopt.Steiner(t.Context(), p, rmaopt.Options{Method: method})
			switch {
			case errors.Is(err, model.ErrNotApplicable) && !isGeneral(method):
			case err != nil:
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			case result.Status == model.Infeasible && math.IsInf(optimum, 1):
			case excludes(result.Outcome, optimum) ||
				method != rmaopt.Heuristic && result.Status != model.Optimal:
				t.Fatalf("seed %d, %s: got %+v, and the optimum is %v", seed, method, result.Outcome, optimum)
			default:
				applied[method]++
			}
		}
	}
	if len(applied) != 5 {
		t.Errorf("the methods that applied are %v", applied)
	}
}

// Auto may finish by the dynamic program for few terminals, and Cuts may not.
func TestSteinerMethodsAgreeOnLargerTrees(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := &model.SteinerProblem{Digraph: randomDigraph(rng, 40, 400, false)}
		for i := range p.Arcs {
			p.Arcs[i].Cost += 10
		}
		for terminal := range int32(6) {
			p.Pairs = append(p.Pairs, [2]model.Pair{{Target: terminal + 1}, {Source: terminal + 1}}[seed%2])
		}
		auto, err := rmaopt.Steiner(t.Context(), p, rmaopt.Options{})
		cuts, otherErr := rmaopt.Steiner(t.Context(), p, rmaopt.Options{Method: rmaopt.Cuts})
		if err := errors.Join(err, otherErr); err != nil {
			t.Fatal(err)
		}
		if auto.Status != model.Optimal || cuts.Status != model.Optimal || auto.Cost != cuts.Cost {
			t.Errorf("seed %d: auto %+v, cuts %+v", seed, auto.Outcome, cuts.Outcome)
		}
	}
}

func TestCoverAgainstBruteForce(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := &model.CoverProblem{Digraph: model.Digraph{Names: brute.Names("v", 22)}}
		for target := range int32(14) {
			for _, source := range rng.Perm(8)[:2+rng.IntN(2)] {
				p.Arcs = append(p.Arcs, model.Arc{Tail: int32(source), Head: 8 + target})
			}
		}
		optimum := float64(brute.Cover(p))
		for _, method := range rmaopt.Methods() {
			result, err := rmaopt.Cover(t.Context(), p, rmaopt.Options{Method: method})
			exact := method != rmaopt.Heuristic && method != rmaopt.Greedy
			switch {
			case errors.Is(err, model.ErrNotApplicable) && method != rmaopt.Auto:
			case err != nil:
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			case excludes(result.Outcome, optimum) || exact && result.Status != model.Optimal:
				t.Fatalf("seed %d, %s: got %+v, and the optimum is %v", seed, method, result.Outcome, optimum)
			}
		}
	}
}

func TestDigraphErrorsNameTheVertices(t *testing.T) {
	g := model.Digraph{Names: []string{"a", "b"}, Arcs: []model.Arc{{Tail: 0, Head: 1}, {Tail: 1, Head: 0}}}
	_, err := rmaopt.Cover(t.Context(), &model.CoverProblem{Digraph: g}, rmaopt.Options{})
	if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), `"a", "b"`) {
		t.Errorf("got %v", err)
	}
}

func TestConnectJoinsTheEndsOfAPath(t *testing.T) {
	g := &model.Digraph{
		Names: []string{"a", "b", "c"}, Arcs: []model.Arc{{Tail: 0, Head: 1}, {Tail: 1, Head: 2}},
	}
	result, err := rmaopt.Connect(t.Context(), g)
	if err != nil || len(result.Arcs) != 1 || result.Arcs[0] != (model.Arc{Tail: 2, Head: 0, Cost: 1}) {
		t.Errorf("got %+v, %v", result, err)
	}
}
