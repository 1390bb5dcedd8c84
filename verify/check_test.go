package verify

import (
	"errors"
	"go/build"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

var failures = []model.Failure{model.FailEdge, model.FailLeft, model.FailRight}

// eachCase visits every combination of shape, pricing, safe marks, k and failure.
func eachCase(rng *rand.Rand, largestSide int, visit func(in *model.Instance, k int, fail model.Failure)) {
	for lefts := range largestSide + 1 {
		for rights := range largestSide + 1 {
			for kind := range 12 {
				in := brute.Random(rng, brute.Shape{
					Left: lefts, Right: rights, Pricing: brute.Pricing(kind % 3),
					Matched: kind&1 == 0, Safe: kind >= 6,
				})
				for k := range min(lefts, rights) + 1 {
					for _, fail := range failures {
						visit(in, k, fail)
					}
				}
			}
		}
	}
}

func exactly(k int, fail model.Failure) model.Requirement {
	return model.Requirement{K: model.Exactly(k), Fail: fail}
}

func someOffers(rng *rand.Rand, in *model.Instance, share float64) (added []model.Edge, cost float64) {
	for _, offer := range brute.Offers(in) {
		if rng.Float64() < share {
			added = append(added, offer.Edge)
			cost += offer.Cost
		}
	}
	return added, cost
}

func without(edges []model.Edge, loss model.Loss) []model.Edge {
	return slices.DeleteFunc(slices.Clone(edges), func(e model.Edge) bool {
		return (loss.Left == none || e.Left == loss.Left) && (loss.Right == none || e.Right == loss.Right)
	})
}

func possibleLosses(in *model.Instance, edges []model.Edge, fail model.Failure) (losses []model.Loss) {
	if fail == model.FailEdge {
		for _, e := range edges {
			if !slices.Contains(in.SafeEdges, e) {
				losses = append(losses, model.Loss(e))
			}
		}
		return losses
	}
	for v, safe := range safeVertices(in, failingSide(fail)) {
		if !safe {
			losses = append(losses, model.Loss(failingSide(fail).edge(int32(v), none)))
		}
	}
	return losses
}

// requireHall checks that the obstacle accounts for exactly what is missing.
func requireHall(
	t *testing.T, in *model.Instance, edges []model.Edge, k int, fail model.Failure, o *model.Obstacle,
) {
	t.Helper()
	s := right
	if o.NeedyLeft {
		s = left
	}
	losses := possibleLosses(in, edges, fail)
	vertices := sizes(in)[s]
	noSpare := fail != model.FailEdge && sizes(in)[failingSide(fail)] == k && len(losses) > 0
	if o.Loss != nil {
		edges = without(edges, *o.Loss)
		if s.other().end(model.Edge(*o.Loss)) == none {
			vertices--
		}
	}
	escapes := slices.ContainsFunc(edges, func(e model.Edge) bool {
		return slices.Contains(o.Needy, s.end(e)) && !slices.Contains(o.Able, s.other().end(e))
	})
	if escapes || o.NoSpare != noSpare ||
		o.Loss != nil && !slices.Contains(losses, *o.Loss) || o.Missing < 1 ||
		o.Missing != k-brute.Largest(in, edges) || vertices-len(o.Needy)+len(o.Able) != k-o.Missing {
		t.Fatalf("false obstacle %+v, loss %v, for k=%d, %v, %+v", o, o.Loss, k, fail, in)
	}
}

func requireDiagnosis(
	t *testing.T, in *model.Instance, added []model.Edge, k int, fail model.Failure, d *model.Diagnosis,
) {
	t.Helper()
	edges := slices.Concat(in.Edges, added)
	largest := brute.Largest(in, edges)
	critical := slices.DeleteFunc(possibleLosses(in, edges, fail), func(loss model.Loss) bool {
		return largest < k || brute.Largest(in, without(edges, loss)) >= k
	})
	slices.SortStableFunc(critical, func(a, b model.Loss) int { return int(a.Left - b.Left) })
	if d.Robust != brute.Robust(in, k, fail, added) || d.K != k || d.Fail != fail || d.Largest != largest ||
		!slices.Equal(d.Critical, critical) || d.Robust != (d.Obstacle == nil) {
		t.Fatalf("got %+v, want critical %v for k=%d, %v, %+v with %v", d, critical, k, fail, in, added)
	}
	if !d.Robust {
		requireHall(t, in, edges, k, fail, d.Obstacle)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	eachCase(rng, 7, func(in *model.Instance, k int, fail model.Failure) {
		req := exactly(k, fail)
		if k == brute.Largest(in, in.Edges) && rng.IntN(2) == 0 {
			req.K = model.Largest()
		}
		requireDiagnosis(t, in, nil, k, fail, must(Check(in, req)))

		added, cost := someOffers(rng, in, rng.Float64()/2)
		claim := Claim{Added: added}
		for range rng.IntN(2) * 12 {
			claim.Hint = append(claim.Hint, left.edge(rng.Int32N(9)-1, rng.Int32N(9)-1))
		}
		verdict := must(Solution(t.Context(), in, req, claim))
		requireDiagnosis(t, in, added, k, fail, &verdict.Diagnosis)
		if verdict.Cost != cost || verdict.Optimal != (verdict.Robust && cost == 0) {
			t.Fatalf("got %+v for a cost of %v", verdict, cost)
		}

		everything, _ := someOffers(rng, in, 1)
		obstacle := must(Feasible(in, req))
		if (obstacle == nil) != brute.Robust(in, k, fail, everything) {
			t.Fatalf("got obstacle %+v for k=%d, %v, %+v", obstacle, k, fail, in)
		}
		if obstacle != nil {
			requireHall(t, in, slices.Concat(in.Edges, everything), k, fail, obstacle)
		}
	})
}

func TestEachMatchingSearchFindsTheLargest(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		in := &model.Instance{Left: make([]string, 1+rng.IntN(60)), Right: make([]string, 1+rng.IntN(60))}
		for range rng.IntN(150) {
			in.Edges = append(in.Edges,
				left.edge(int32(rng.IntN(len(in.Left))), int32(rng.IntN(len(in.Right)))))
		}
		for _, phase := range []func(*matching){(*matching).growForests, (*matching).hopcroftKarpPhase} {
			m := emptyMatching(newBigraph(in, nil))
			for before := -1; m.size > before; phase(m) {
				before = m.size
			}
			again := emptyMatching(m.graph)
			again.adopt(m.edges())
			if want := brute.Largest(in, in.Edges); m.size != want || again.size != want {
				t.Fatalf("matched %d, %d of them validly, want %d in %v", m.size, again.size, want, in.Edges)
			}
		}
	}
}

// square returns n vertices a side with the edges given as left, right, left, right and so on.
func square(n int, ends ...int32) *model.Instance {
	return &model.Instance{Left: brute.Names("u", n), Right: brute.Names("w", n), Edges: pairs(ends...)}
}

func pairs(ends ...int32) (edges []model.Edge) {
	for pair := range slices.Chunk(ends, 2) {
		edges = append(edges, left.edge(pair[0], pair[1]))
	}
	return edges
}

func offer(u, w int32, cost float64) model.Offer {
	return model.Offer{Edge: left.edge(u, w), Cost: cost}
}

func TestObstacleIsSmall(t *testing.T) {
	in, _ := ladder(1000)
	if o := must(Check(in, model.Requirement{})).Obstacle; len(o.Needy) != 1 {
		t.Errorf("%d vertices are needy, though one at either end would do", len(o.Needy))
	}
}

func TestCostIsTheDecimalSum(t *testing.T) {
	for _, c := range [][3]float64{
		{0.1, 0.2, 0.3}, {1e15, 0.125, 1000000000000000.125}, {5e-324, 0, 5e-324}, {1.1, 2.2, 3.3},
	} {
		in := square(2, 0, 0, 1, 1)
		in.Offers = []model.Offer{offer(0, 1, c[0]), offer(1, 0, c[1])}
		got := must(Solution(t.Context(), in, model.Requirement{}, Claim{Added: pairs(0, 1, 1, 0)})).Cost
		if got != c[2] {
			t.Errorf("%v + %v = %v", c[0], c[1], got)
		}
	}
}

func TestBadAdditionsAreRejected(t *testing.T) {
	in := square(2, 0, 0, 1, 1)
	in.Offers = []model.Offer{offer(0, 1, 1)}
	for want, added := range map[string][]model.Edge{
		"added twice": pairs(0, 1, 0, 1), "exists": pairs(1, 1),
		"not on offer": pairs(1, 0), "outside": pairs(0, 2),
	} {
		_, err := Solution(t.Context(), in, model.Requirement{}, Claim{Added: added})
		requireRejected(t, err, want)
	}
}

func requireRejected(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, ErrRejected) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a rejection with %q", err, want)
	}
}

func TestBadProblemsAreInvalid(t *testing.T) {
	priceless := square(2)
	priceless.Offers = []model.Offer{offer(0, 0, math.NaN())}
	for in, req := range map[*model.Instance]model.Requirement{
		nil: {}, priceless: {}, square(2, 0, 2): {}, square(2): {K: model.Exactly(3)}, square(2): {Fail: 7},
	} {
		_, checkErr := Check(in, req)
		_, feasibleErr := Feasible(in, req)
		_, solutionErr := Solution(t.Context(), in, req, Claim{})
		for _, err := range []error{checkErr, feasibleErr, solutionErr} {
			if !errors.Is(err, model.ErrInvalid) {
				t.Errorf("got %v for %+v, %+v", err, in, req)
			}
		}
	}
}

func TestImportsOnlyTheModel(t *testing.T) {
	for _, dir := range []string{".", "../model"} {
		for _, path := range must(build.ImportDir(dir, 0)).Imports {
			if strings.HasPrefix(path, "github.com/rmaopt/") && path != "github.com/rmaopt/rmaopt/model" {
				t.Errorf("%s imports %s", dir, path)
			}
		}
	}
}
