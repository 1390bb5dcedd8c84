package branchcut

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// leaving asks for an arc out of each vertex, so the cheapest of each are the optimum.
type leaving struct{ vertices int }

func (o leaving) Separate(_ context.Context, point Point) (cuts []Cut, _ Work) {
	sums := make([]float64, o.vertices)
	for j, arc := range point.Columns {
		sums[point.Arcs.Tail[arc]] += point.Values[j]
	}
	for v, sum := range sums {
		if sum < 0.99 {
			cuts = append(cuts, Cut{Set: []int32{int32(v)}, RHS: 1})
		}
	}
	return cuts, 0
}

func (leaving) Improve(context.Context, Point, []int32, Work) ([]int32, Work) { return nil, 0 }

func (o leaving) FreeArcs() graph.Adjacency {
	return graph.Build(o.vertices, func(func(vertex, item int32)) {})
}

func TestRegionsTurnTheDearestSolutionIntoTheCheapest(t *testing.T) {
	DivideAlways(t)
	const vertices = 60
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 1))
		problem := Problem{Vertices: vertices, Oracle: leaving{vertices}}
		var optimum int64
		for v := range int32(vertices) {
			cheap := 1 + rng.Int64N(50)
			optimum += cheap
			problem.Core = append(problem.Core, problem.Arcs.Add(v, (v+1)%vertices, cheap))
			dear := problem.Arcs.Add(v, (v+vertices-1)%vertices, cheap+1+rng.Int64N(50))
			problem.Incumbent = append(problem.Incumbent, dear)
		}
		s := newSearch(problem, Options{Backend: highs.New()})
		if err := s.openLP(); err != nil {
			t.Skip(err)
		}
		s.loadPoint(make([]float64, len(s.lp.columns)))
		run := primalRun{arcs: s.Arcs, incumbent: s.Incumbent, yield: func(report) bool { return true }}
		run.improveRegions(t.Context(), s.newRegions())
		s.lp.close()

		tails := s.Arcs.Subset(run.incumbent).Tail
		slices.Sort(tails)
		if cost := s.Arcs.Total(run.incumbent); cost != optimum || len(slices.Compact(tails)) != vertices {
			t.Errorf("seed %d: %v costs %d, and the optimum is %d", seed, run.incumbent, cost, optimum)
		}
	}
}
