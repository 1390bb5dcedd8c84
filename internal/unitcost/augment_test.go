package unitcost

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

var methods = []string{
	cover.Auto, cover.Greedy, cover.Chordal, cover.Treewidth, cover.BalancedLP, cover.MILP, EswaranTarjan,
}

func augment(
	ctx context.Context, in *model.Instance, k int, fail model.Failure, options cover.Options,
) (Answer, error) {
	neighbours := graph.Neighbours(len(in.Left), in.Edges)
	matching, err := graph.MaximumMatching(context.Background(), neighbours, len(in.Right))
	if err != nil {
		return Answer{}, err
	}
	options.Backend = highs.New()
	return Augment(ctx, in, neighbours, matching, k, fail, options)
}

// checkAnswer checks all but optimality.
func checkAnswer(t *testing.T, in *model.Instance, k int, fail model.Failure, answer Answer) {
	t.Helper()
	whole := *in
	whole.Edges = slices.Concat(in.Edges, answer.Added)
	whole.Offers = nil
	whole.SafeEdges = nil
	if whole.Validate() != nil || !brute.Robust(in, k, fail, answer.Added) {
		t.Fatalf("k=%d, %v: %+v repeats an edge or is not robust for %+v", k, fail, answer, in)
	}
	sum := 0
	for _, c := range answer.Covers {
		sum += c.Bound
	}
	if answer.Bound > len(answer.Added) || answer.Method != ClosedForm && sum != answer.Bound {
		t.Fatalf("the bounds of %+v do not fit", answer)
	}
}

// checkCover tests what [Cover] says of each robust set, on one that was found without it.
func checkCover(t *testing.T, c Cover, robust []model.Offer, fail model.Failure) {
	t.Helper()
	upward := c.DAG.Transpose(c.DAG.Len())
	for _, target := range c.Targets {
		above := upward.Reach(target)
		if !slices.ContainsFunc(robust, func(o model.Offer) bool {
			counted, other := c.Right[o.Right], c.Left[o.Left]
			if c.ByLeft {
				counted, other = other, counted
			}
			return counted != model.None && above[counted] &&
				(other == model.None || !above[other] || other == target && fail == model.FailEdge)
		}) {
			t.Fatalf("no edge of %v serves target %d of %+v", robust, target, c)
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	solved := map[string]int{}
	for round := range 2500 {
		shape := brute.Shape{
			Left: 1 + rng.IntN(4), Right: 1 + rng.IntN(4), Matched: rng.IntN(3) > 0, Safe: rng.IntN(2) == 0,
		}
		if round%3 == 0 {
			shape.Right = shape.Left
		}
		in := brute.Random(rng, shape)
		if offers := brute.Offers(in); shape.Safe && len(offers) > 0 && round%2 == 0 {
			in.Offers = offers[:1]
			in.DefaultCost = new(1.0)
			in.SafeEdges = append(in.SafeEdges, offers[0].Edge)
		}
		fail := model.Failure(rng.IntN(5) % 3)
		largest := brute.Largest(in, in.Edges)
		k := []int{largest, largest, rng.IntN(min(shape.Left, shape.Right) + 1)}[rng.IntN(3)]
		robust, want := brute.Augment(in, k, fail)
		for _, method := range methods {
			answer, err := augment(t.Context(), in, k, fail, cover.Options{Method: method})
			switch {
			case errors.Is(err, ErrNoClosedForm) && k > largest,
				errors.Is(err, model.ErrInfeasible) && math.IsInf(want, 1),
				errors.Is(err, model.ErrNotApplicable) && method == EswaranTarjan,
				errors.Is(err, solver.ErrUnavailable) && method != cover.Auto:
				continue
			case err != nil,
				answer.Bound > int(want),
				method != cover.Greedy && answer.Bound != len(answer.Added):
				t.Fatalf("%s, k=%d, %v: %+v, %v; want %v for %+v", method, k, fail, answer, err, want, in)
			}
			checkAnswer(t, in, k, fail, answer)
			for _, c := range answer.Covers {
				checkCover(t, c, robust, fail)
			}
			solved[answer.Method]++
		}
	}
	common := []string{ClosedForm, cover.Reductions, cover.Chordal, cover.Treewidth, EswaranTarjan}
	for _, method := range common {
		if solved[method] < 100 {
			t.Errorf("only %d answers came from %s", solved[method], method)
		}
	}
}

// layered returns a perfect matching whose digraph has 2-cycles at both ends
// and critical edges between them, so that both covers have a choice.
func layered(rng *rand.Rand) *model.Instance {
	ends, middle := 2+rng.IntN(4), 2+rng.IntN(7)
	n := 4*ends + middle
	in := &model.Instance{Left: brute.Names("u", n), Right: brute.Names("w", n)}
	add := func(tail, head int) {
		if e := (model.Edge{Left: int32(tail), Right: int32(head)}); !slices.Contains(in.Edges, e) {
			in.Edges = append(in.Edges, e)
		}
	}
	for v := range n {
		add(v, v)
		if v < 4*ends {
			add(v, v^1)
			continue
		}
		for range rng.IntN(4) {
			add(rng.IntN(2*ends), v)
			add(v, 2*ends+rng.IntN(2*ends))
		}
		if rng.IntN(4) == 0 {
			add(v, v+rng.IntN(n-v))
		}
	}
	return in
}

// bruteCover solves the cover that gives an answer its bound.
func bruteCover(c Cover) int {
	p := &model.CoverProblem{Targets: c.Targets}
	p.Names = make([]string, c.DAG.Len())
	for v := range int32(c.DAG.Len()) {
		for _, w := range c.DAG.Of(v) {
			p.Arcs = append(p.Arcs, model.Arc{Tail: v, Head: w})
		}
	}
	return brute.Cover(p)
}

func TestCoversWithAChoice(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	rng := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		in := layered(rng)
		k := len(in.Left)
		for _, method := range methods[:len(methods)-1] {
			for _, ctx := range []context.Context{t.Context(), ended} {
				answer, err := augment(ctx, in, k, model.FailEdge, cover.Options{Method: method})
				needsBalance := method == cover.Chordal || method == cover.BalancedLP
				if errors.Is(err, solver.ErrUnavailable) && method != cover.Auto ||
					errors.Is(err, model.ErrNotApplicable) && needsBalance {
					continue
				}
				if err != nil || ctx != ended && method != cover.Greedy && answer.Bound != len(answer.Added) {
					t.Fatalf("%s: %+v, %v", method, answer, err)
				}
				checkAnswer(t, in, k, model.FailEdge, answer)
				if c := answer.Covers[0]; c.Bound > bruteCover(c) {
					t.Fatalf("%s: the bound of %+v is false", method, c)
				}
			}
		}
	}
}

func TestDecompositionOfTheBipartiteGraph(t *testing.T) {
	// The path u0 w0 u1 w1, and the spare u2.
	in := &model.Instance{Left: brute.Names("u", 3), Right: brute.Names("w", 2), Edges: []model.Edge{
		{Left: 0, Right: 0}, {Left: 1, Right: 0}, {Left: 1, Right: 1},
	}}
	d := &model.TreeDecomposition{
		Bags:  [][]int32{{0, 3}, {3, 1}, {1, 4}, {2}},
		Links: [][2]int32{{0, 1}, {1, 2}, {2, 3}},
	}
	options := cover.Options{Method: cover.Treewidth, Decomposition: d}
	answer, err := augment(t.Context(), in, 2, model.FailEdge, options)
	if err != nil || len(answer.Added) != 1 {
		t.Errorf("got %+v, %v", answer, err)
	}
	d.Bags[1] = []int32{1}
	if _, err := augment(t.Context(), in, 2, model.FailEdge, options); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("an edge is in no bag, and the error is %v", err)
	}
}
