package reduce

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func robustImage(in *model.Instance, added []model.Edge) bool {
	return brute.Robust(in, len(in.Left), model.FailEdge, added)
}

// imageOptimum tries sets of growing size if all pairs cost the same, as there are then
// too many offers for brute.Augment.
func imageOptimum(in *model.Instance) (added []model.Offer, cost float64) {
	price, buyable := in.UnlistedCost()
	if !buyable || len(in.Offers) > 0 || len(in.Left) < 5 {
		return brute.Augment(in, len(in.Left), model.FailEdge)
	}
	var search func(open []model.Offer, left int) bool
	search = func(open []model.Offer, left int) bool {
		if left == 0 {
			return firstCritical(in, edgesOfOffers(added)) == model.None
		}
		for i, offer := range open {
			added = append(added, offer)
			found := search(open[i+1:], left-1)
			if found {
				return true
			}
			added = added[:len(added)-1]
		}
		return false
	}
	for size := 0; ; size++ {
		found := search(brute.Offers(in), size)
		if found {
			return added, cost
		}
		cost += price
	}
}

func edgesOfOffers(offers []model.Offer) []model.Edge {
	var edges []model.Edge
	for _, offer := range offers {
		edges = append(edges, offer.Edge)
	}
	return edges
}

// minimalSolution drops offers in random order, which gives solutions that no solver would.
func minimalSolution(rng *rand.Rand, in *model.Instance) (added []model.Offer, cost float64) {
	added = brute.Offers(in)
	rng.Shuffle(len(added), func(i, j int) { added[i], added[j] = added[j], added[i] })
	for len(added) > 1 && firstCritical(in, edgesOfOffers(added[:len(added)/2])) == model.None {
		added = added[:len(added)/2]
	}
	for i := len(added) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(added), i, i+1)
		if firstCritical(in, edgesOfOffers(rest)) == model.None {
			added = rest
		} else {
			cost += added[i].Cost
		}
	}
	return added, cost
}

// checkImage compares the optima, and takes an optimal and a random solution
// back. The judge returns the cost of a solution, or +Inf if it is none.
func checkImage[S any](t *testing.T, seed uint64, image *Image[S], optimum float64, judge func(S) float64) {
	t.Helper()
	in := image.Instance
	if err := in.Validate(); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	for _, names := range [][]string{in.Left, in.Right} {
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(in.Left) {
			t.Fatalf("seed %d: the names %q repeat", seed, names)
		}
	}
	added, cost := imageOptimum(in)
	if cost != optimum {
		t.Fatalf("seed %d: the image costs %v and the original %v", seed, cost, optimum)
	}
	for round := 0; round < 3 && !math.IsInf(optimum, 1); round++ {
		solution, err := image.Back(edgesOfOffers(added))
		if err != nil || !robustImage(in, edgesOfOffers(added)) || judge(solution) > cost {
			t.Fatalf("seed %d: %v at cost %v went back to %v, %v", seed, added, cost, solution, err)
		}
		added, cost = minimalSolution(rand.New(rand.NewPCG(seed, uint64(round))), in)
	}
}

func judgeEdges(in *model.Instance, k int) func([]model.Edge) float64 {
	return func(added []model.Edge) float64 {
		cost, bought := 0.0, 0
		for _, offer := range brute.Offers(in) {
			if slices.Contains(added, offer.Edge) {
				cost += offer.Cost
				bought++
			}
		}
		if bought != len(added) || !brute.Robust(in, k, model.FailEdge, added) {
			return math.Inf(1)
		}
		return cost
	}
}

func highestDegree(in *model.Instance) int {
	degree := make([]int, 2*len(in.Left)+1)
	for _, e := range in.Edges {
		degree[2*e.Left]++
		degree[2*e.Right+1]++
	}
	return slices.Max(degree)
}

func forbidSome(rng *rand.Rand, in *model.Instance) {
	for _, offer := range brute.Offers(in) {
		if !slices.Contains(in.Offers, offer) && rng.IntN(3) == 0 {
			in.Forbidden = append(in.Forbidden, offer.Edge)
		}
	}
}

func TestPerfectMatching(t *testing.T) {
	for seed := range uint64(1200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := brute.Random(rng, brute.Shape{
			Left: rng.IntN(5), Right: rng.IntN(5), Pricing: brute.Pricing(seed % 3), Matched: seed%4 == 0,
		})
		if len(in.Left) > 1 {
			in.Left[0], in.Left[1] = "_leaf0", "_left-hub"
		}
		if seed%5 == 0 {
			forbidSome(rng, in)
		}
		k := max(brute.Largest(in, in.Edges)-rng.IntN(5)/4, 0)
		image, err := ToPerfectMatching(t.Context(), in, model.Exactly(k))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		atUnitCosts := seed%3 == 0 && in.Forbidden == nil
		if atUnitCosts && (image.Instance.Offers != nil || image.Instance.DefaultCost != nil) {
			t.Fatalf("seed %d: unit costs became prices", seed)
		}
		_, optimum := brute.Augment(in, k, model.FailEdge)
		checkImage(t, seed, image, optimum, judgeEdges(in, k))
	}
}

func TestEmbeddings(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.IntN(4)
		shape := brute.Shape{Left: n, Right: n, Pricing: brute.Pricing(seed % 3), Matched: true}
		in := brute.Random(rng, shape)
		if seed%2 == 0 {
			forbidSome(rng, in)
		}
		_, optimum := brute.Augment(in, n, model.FailEdge)
		check := func(side, edges, degree int) func(*Image[[]model.Edge], error) {
			return func(image *Image[[]model.Edge], err error) {
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				g := image.Instance
				if len(g.Left) != side || len(g.Edges) != edges || highestDegree(g) != degree {
					t.Fatalf("seed %d: the graph %v has the wrong shape", seed, g.Edges)
				}
				checkImage(t, seed, image, optimum, judgeEdges(in, n))
			}
		}
		check(n, n, 1)(ToIndependentEdges(t.Context(), in))
		check(n+2, 2*n+3, n+2)(ToStar(t.Context(), in))
		check(2*n, 4*n-1, min(n+1, 3))(ToPendantPath(t.Context(), in))
	}
}

func TestSetCover(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		items := 1 + rng.IntN(3)
		sets := make([][]int32, 1+rng.IntN(4))
		for item := range int32(items) {
			for _, s := range rng.Perm(len(sets))[:1+rng.IntN(len(sets))] {
				sets[s] = append(sets[s], item)
			}
		}
		judge := func(chosen []int) float64 {
			for item := range int32(items) {
				if !slices.ContainsFunc(chosen, func(s int) bool { return slices.Contains(sets[s], item) }) {
					return math.Inf(1)
				}
			}
			return float64(len(chosen))
		}
		covers := func(chosen []int) bool { return !math.IsInf(judge(chosen), 1) }
		_, optimum := brute.Cheapest(slices.Repeat([]float64{1}, len(sets)), covers)
		plain, err := FromSetCover(items, sets)
		thin, thinErr := FromSetCoverDegree3(items, sets)
		if err != nil || thinErr != nil || highestDegree(thin.Instance) > 3 {
			t.Fatalf("seed %d: the errors are %v and %v, or a degree is above 3", seed, err, thinErr)
		}
		checkImage(t, seed, plain, optimum, judge)
		checkImage(t, seed, thin, optimum, judge)
	}
}

func TestSteinerTree(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.Int32N(5)
		p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("_twin", int(n))}}
		for range rng.IntN(15) {
			arc := model.Arc{Tail: rng.Int32N(n), Head: rng.Int32N(n), Cost: float64(rng.IntN(6))}
			p.Arcs = append(p.Arcs, arc)
		}
		for range rng.IntN(5) {
			p.Pairs = append(p.Pairs, model.Pair{Source: int32(seed) % n, Target: rng.Int32N(n)})
		}
		image, err := FromSteinerTree(p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkImage(t, seed, image, brute.Steiner(p), func(chosen []int) (cost float64) {
			var arcs []model.Arc
			for _, i := range chosen {
				arcs = append(arcs, p.Arcs[i])
				cost += p.Arcs[i].Cost
			}
			for _, pair := range p.Pairs {
				if !brute.Reach(int(n), arcs, pair.Source)[pair.Target] {
					return math.Inf(1)
				}
			}
			return cost
		})
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestRefusals(t *testing.T) {
	two := brute.Names("v", 2)
	diagonal := []model.Edge{{}, {Left: 1, Right: 1}}
	square := &model.Instance{Left: two, Right: two, Edges: diagonal}
	image, _ := ToIndependentEdges(t.Context(), square)
	star, _ := ToStar(t.Context(), square)
	cross := []model.Edge{{Left: 1}, {Right: 1}}
	noArcs := model.Digraph{Names: two}
	twoSources := []model.Pair{{Target: 1}, {Source: 1}}
	unequal := &model.Instance{Left: two, Right: two[:1], Edges: diagonal[:1]}
	safe := &model.Instance{Left: two, Right: two, Edges: diagonal, SafeEdges: diagonal}
	for want, errs := range map[error][]error{
		model.ErrInvalid: {
			errorOf(FromSetCover(0, nil)),
			errorOf(FromSetCover(2, [][]int32{{0}})),
			errorOf(FromSetCoverDegree3(1, [][]int32{{0, 1}})),
			errorOf(FromSteinerTree(nil)),
			errorOf(ToStar(t.Context(), nil)),
			errorOf(ToPerfectMatching(t.Context(), square, model.Exactly(3))),
			errorOf(image.Back(cross[:1])),
			errorOf(image.Back(append(cross, cross[0]))),
			errorOf(image.Back(append(cross, diagonal[0]))),
			errorOf(image.Back(append(cross, model.Edge{Left: 2}))),
			errorOf(star.Back(append(cross, model.Edge{Left: 2, Right: 3}, model.Edge{Left: 2}))),
			errorOf(new(Image[[]int]).Back(nil)),
		},
		model.ErrNotApplicable: {
			errorOf(FromSteinerTree(&model.SteinerProblem{Digraph: noArcs, Pairs: twoSources})),
			errorOf(FromSteinerTree(&model.SteinerProblem{Digraph: noArcs, VertexCosts: []float64{0, 1}})),
			errorOf(ToPerfectMatching(t.Context(), &model.Instance{Left: two, Right: two}, model.Size{})),
			errorOf(ToPendantPath(t.Context(), unequal)),
			errorOf(ToStar(t.Context(), safe)),
		},
	} {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("case %d: got %v, want %v", i, err, want)
			}
		}
	}
}

func ExampleFromSetCover() {
	image, err := FromSetCover(3, [][]int32{{0}, {0, 1}, {1, 2}})
	if err != nil {
		fmt.Println(err)
		return
	}
	// Any solver for the image will do. Here the sink is joined to two of the sets by hand.
	in := image.Instance
	join := func(set string) model.Edge {
		left, right := slices.Index(in.Left, set), slices.Index(in.Right, "end0")
		return model.Edge{Left: int32(left), Right: int32(right)}
	}
	fmt.Println(image.Back([]model.Edge{join("set1.0"), join("set2.0")}))
	// Output: [1 2] <nil>
}
