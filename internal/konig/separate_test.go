package konig

import (
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/model"
)

// plan is a set of offers, as a point and as edges.
type plan struct {
	point branchcut.Point
	edges []model.Edge
}

func randomPlan(rng *rand.Rand, n *residual.Network) plan {
	p := plan{point: branchcut.Point{Arcs: n.Offers}}
	share := rng.Float64()
	for arc := range int32(n.Offers.Len()) {
		if rng.Float64() < share {
			p.point.Append(arc, 1, 1)
			p.edges = append(p.edges, n.Edge(n.Offers.Tail[arc], n.Offers.Head[arc]))
		}
	}
	return p
}

func (p plan) meets(row branchcut.Row) bool {
	bought := graph.NewMarks(p.point.Arcs.Len())
	bought.Reset(p.point.Columns)
	activity := 0
	for i, arc := range row.Arcs {
		if bought.Has(arc) {
			activity += row.Coefficient(i)
		}
	}
	return activity >= int(row.RHS)
}

// The instances are too large to solve by brute force, but not to check.
func TestRowsCutOffJustThePlansThatAreNotRobust(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	robustPlans, weakPlans := 0, 0
	for range 600 {
		drawn, req := brute.RandomRoster(rng, 28)
		in, _ := residual.ListAllPairs(drawn)
		scenarios, err := residual.Scenarios(t.Context(), in, req)
		if err != nil {
			t.Fatal(err)
		}
		n := residual.New(in, 0, req.Fail, func(float64) int64 { return 1 })
		o := newOracle(n, Goal{Scenarios: scenarios, Losses: req.Losses.Count()}, branchcut.Options{})
		if o.hasTooFewVertices() {
			continue
		}
		expander := branchcut.NewExpander(n.Vertices(), n.Offers, graph.Sequence(0, n.Offers.Len()))
		var robust []plan
		var rows []branchcut.Row
		for range 6 {
			p := randomPlan(rng, n)
			cuts, _ := o.Separate(t.Context(), p.point)
			if survives := brute.Survives(in, req, p.edges); survives != (len(cuts) == 0) {
				t.Fatalf(
					"%v survives: %v, but has %d cuts, for %+v in %+v",
					p.edges,
					survives,
					len(cuts),
					req,
					in,
				)
			} else if survives {
				robust = append(robust, p)
			} else {
				weakPlans++
			}
			for _, cut := range cuts {
				if p.meets(expander.Row(cut)) {
					t.Fatalf("%v meets its own cut %+v, for %+v in %+v", p.edges, cut, req, in)
				}
			}
			// A fractional point brings out other forms of row.
			for j := range p.point.Values {
				p.point.Values[j] = float64(1+rng.IntN(4)) / 4
			}
			more, _ := o.Separate(t.Context(), p.point)
			for _, cut := range append(cuts, more...) {
				rows = append(rows, expander.Row(cut))
			}
		}
		for _, p := range robust {
			for _, row := range rows {
				if !p.meets(row) {
					t.Fatalf("the robust %v violates %+v, for %+v in %+v", p.edges, row, req, in)
				}
			}
		}
		robustPlans += len(robust)
	}
	if min(robustPlans, weakPlans) < 500 {
		t.Errorf("%d plans were robust and %d were not", robustPlans, weakPlans)
	}
}
