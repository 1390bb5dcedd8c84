package formulate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// trial is a model with the optimum that brute force found, +Inf if there is none.
type trial[T any] struct {
	name    string
	model   *Model[T]
	err     error
	optimum float64
	// price returns the cost of an answer from the definition, or +Inf if it is not valid.
	price func([]T) float64
}

// built reports whether there is a model, and accepts its absence only for an infeasible instance.
func (c trial[T]) built(t *testing.T) bool {
	t.Helper()
	if c.err != nil && (!errors.Is(c.err, model.ErrInfeasible) || !math.IsInf(c.optimum, 1)) {
		t.Fatalf("%s: %v, but the optimum is %v", c.name, c.err, c.optimum)
	}
	return c.err == nil
}

func (c trial[T]) checkOptimal(t *testing.T, values []float64) {
	t.Helper()
	answer, err := c.model.Decode(t.Context(), values)
	if err != nil {
		t.Fatalf("%s: %v", c.name, err)
	}
	objective := 0.0
	for j, column := range c.model.Problem().Columns {
		objective += column.Cost * math.Round(values[j])
	}
	cost := c.price(answer)
	if !within(objective, c.optimum, c.optimum, 1e-9) || !within(cost, c.optimum, c.optimum, 1e-9) {
		t.Fatalf("%s: the objective is %v and %v costs %v, but the optimum is %v",
			c.name, objective, answer, cost, c.optimum)
	}
}

func (c trial[T]) checkOnHiGHS(t *testing.T) {
	t.Helper()
	if !c.built(t) {
		return
	}
	solution, err := highs.New().SolveMILP(t.Context(), c.model.Problem(), solver.MILPOptions{})
	switch {
	case errors.Is(err, solver.ErrUnavailable):
		t.Skip(err)
	case err != nil || (solution.Status == solver.Infeasible) != math.IsInf(c.optimum, 1):
		t.Fatalf("%s: status %v, %v, but the optimum is %v", c.name, solution.Status, err, c.optimum)
	case solution.Status != solver.Infeasible:
		c.checkOptimal(t, solution.Values)
	}
}

func augmentationTrial(t *testing.T, in *model.Instance, k int, fail model.Failure) trial[model.Edge] {
	c := trial[model.Edge]{name: fmt.Sprintf("k=%d, fail %v, %+v", k, fail, in)}
	c.model, c.err = Augmentation(t.Context(), in, model.Requirement{K: model.Exactly(k), Fail: fail})
	_, c.optimum = brute.Augment(in, k, fail)
	c.price = func(added []model.Edge) (cost float64) {
		bought := 0
		for _, offer := range brute.Offers(in) {
			if slices.Contains(added, offer.Edge) {
				cost, bought = cost+offer.Cost, bought+1
			}
		}
		if bought != len(added) || !brute.Robust(in, k, fail, added) {
			return math.Inf(1)
		}
		return cost
	}
	return c
}

func randomAugmentation(t *testing.T, rng *rand.Rand, shape brute.Shape,
	fail model.Failure) trial[model.Edge] {
	shape.Left = 1 + rng.IntN(4)
	shape.Right = 1 + rng.IntN(4)
	// Without a spare vertex, most instances would be infeasible.
	smaller := min(shape.Left, shape.Right)
	larger := max(shape.Left, shape.Right)
	spare := rng.IntN(4) > 0
	if spare && fail == model.FailLeft {
		shape.Left = larger + 1
		shape.Right = smaller
	} else if spare && fail == model.FailRight {
		shape.Left = smaller
		shape.Right = larger + 1
	}
	k := min(shape.Left, shape.Right)
	if rng.IntN(3) == 0 {
		k = rng.IntN(k + 1)
	}
	return augmentationTrial(t, brute.Random(rng, shape), k, fail)
}

// eachVariant runs a subtest for each pricing and failure, with and without a planted matching.
func eachVariant(t *testing.T, run func(t *testing.T, shape brute.Shape, fail model.Failure)) {
	for pricing, name := range []string{"unit", "listed", "default"} {
		for fail := model.FailEdge; fail <= model.FailRight; fail++ {
			for _, matched := range []bool{false, true} {
				t.Run(fmt.Sprintf("%s/%v/matched=%v", name, fail, matched), func(t *testing.T) {
					run(t, brute.Shape{Pricing: brute.Pricing(pricing), Matched: matched}, fail)
				})
			}
		}
	}
}

func TestAugmentationAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	eachVariant(t, func(t *testing.T, shape brute.Shape, fail model.Failure) {
		for i := range 40 {
			shape.Safe = i%2 == 1
			randomAugmentation(t, rng, shape, fail).checkOnHiGHS(t)
		}
	})
}

func randomSteiner(t *testing.T, rng *rand.Rand, vertexCosts bool) trial[model.Arc] {
	n := 1 + rng.Int32N(5)
	price := func() float64 { return []float64{0, 0.1, 0.2, 1, 3, 12345.678}[rng.IntN(6)] }
	p := &model.SteinerProblem{Digraph: model.Digraph{Names: brute.Names("v", int(n))}}
	for range rng.IntN(13) {
		p.Arcs = append(p.Arcs, model.Arc{Tail: rng.Int32N(n), Head: rng.Int32N(n), Cost: price()})
	}
	for range rng.IntN(4) {
		p.Pairs = append(p.Pairs, model.Pair{Source: rng.Int32N(n), Target: rng.Int32N(n)})
	}
	for vertexCosts && len(p.VertexCosts) < int(n) {
		p.VertexCosts = append(p.VertexCosts, price())
	}
	c := trial[model.Arc]{name: fmt.Sprintf("%+v", p), optimum: brute.Steiner(p)}
	c.model, c.err = Steiner(t.Context(), p)
	c.price = func(arcs []model.Arc) (cost float64) {
		used := make([]bool, n)
		for _, arc := range arcs {
			cost += arc.Cost
			used[arc.Tail] = true
			used[arc.Head] = true
		}
		for _, pair := range p.Pairs {
			if !brute.Reach(int(n), arcs, pair.Source)[pair.Target] {
				return math.Inf(1)
			}
			used[pair.Source] = true
			used[pair.Target] = true
		}
		for v, price := range p.VertexCosts {
			if used[v] {
				cost += price
			}
		}
		return cost
	}
	return c
}

func TestSteinerAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 400 {
		randomSteiner(t, rng, i%2 == 1).checkOnHiGHS(t)
	}
}

// TestUniformModelTakesAnyCover decodes solutions that a solver is unlikely to
// return: each source that can be chosen is, so that no cover is minimal.
func TestUniformModelTakesAnyCover(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 2000 {
		n := 2 + rng.IntN(7)
		in := brute.Random(rng, brute.Shape{
			Left:    n,
			Right:   n + rng.IntN(3)/2,
			Matched: true,
			Safe:    rng.IntN(2) == 0,
		})
		m, err := Augmentation(t.Context(), in, model.Requirement{})
		if err != nil {
			t.Fatal(err)
		}
		values := make([]float64, len(m.Problem().Columns))
		for j, column := range m.Problem().Columns {
			values[j] = column.Upper
		}
		for _, j := range rng.Perm(len(values)) {
			if before := values[j]; rng.IntN(3) > 0 {
				values[j] = 0
				if m.checkValues(values) != nil {
					values[j] = before
				}
			}
		}
		for m.checkValues(values) == nil {
			values[0]--
		}
		values[0]++
		added, err := m.Decode(t.Context(), values)
		isOld := func(e model.Edge) bool { return slices.Contains(in.Edges, e) }
		if err != nil || len(added) != int(values[0]) || slices.ContainsFunc(added, isOld) ||
			!brute.Robust(in, n, model.FailEdge, added) {
			t.Fatalf("%+v: the values %v give %v, %v", in, values, added, err)
		}
	}
}

func coverTrial(t *testing.T, p *model.CoverProblem, optimum int) trial[int32] {
	c := trial[int32]{name: fmt.Sprintf("%.500s", fmt.Sprint(p)), optimum: float64(optimum)}
	c.model, c.err = SourceCover(t.Context(), p)
	c.price = func(sources []int32) float64 {
		reached := brute.Reach(len(p.Names), p.Arcs, sources...)
		for v := range int32(len(p.Names)) {
			isSink := !slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool { return arc.Tail == v })
			isSource := !slices.ContainsFunc(p.Arcs, func(arc model.Arc) bool { return arc.Head == v })
			if !reached[v] && (p.Targets == nil && isSink || slices.Contains(p.Targets, v)) ||
				!isSource && slices.Contains(sources, v) {
				return math.Inf(1)
			}
		}
		return float64(len(sources))
	}
	return c
}

func randomCover(t *testing.T, rng *rand.Rand) trial[int32] {
	n := 1 + rng.Int32N(12)
	p := &model.CoverProblem{Digraph: model.Digraph{Names: brute.Names("v", int(n))}}
	for range rng.Int32N(2 * n) {
		a, b := rng.Int32N(n), rng.Int32N(n)
		if a != b {
			p.Arcs = append(p.Arcs, model.Arc{Tail: max(a, b), Head: min(a, b)})
		}
	}
	for range rng.Int32N(2) * rng.Int32N(n) {
		p.Targets = append(p.Targets, rng.Int32N(n))
	}
	return coverTrial(t, p, brute.Cover(p))
}

// hourglass leads from many sources through a deep ladder to many sinks, so
// that one source covers them. A last vertex stands alone and needs another.
func hourglass(t *testing.T) trial[int32] {
	const wide, deep = 1500, 30
	p := &model.CoverProblem{}
	var above []int32
	for _, width := range slices.Concat([]int{wide}, slices.Repeat([]int{2}, deep), []int{wide}) {
		var layer []int32
		for range width {
			v := int32(len(p.Names))
			p.Names = append(p.Names, fmt.Sprint(v))
			layer = append(layer, v)
			for _, tail := range above {
				p.Arcs = append(p.Arcs, model.Arc{Tail: tail, Head: v})
			}
		}
		above = layer
	}
	p.Names = append(p.Names, "alone")
	return coverTrial(t, p, 2)
}

func TestSourceCoverAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 200 {
		randomCover(t, rng).checkOnHiGHS(t)
	}
}

func TestSourceCoverStaysLinear(t *testing.T) {
	c := hourglass(t)
	if len(c.model.indices) > 7000 {
		t.Errorf("the model has %d coefficients", len(c.model.indices))
	}
	c.checkOnHiGHS(t)
}
