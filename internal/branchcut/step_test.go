package branchcut

import (
	"math"
	"testing"

	"github.com/rmaopt/rmaopt/solver/highs"
)

// excluding rules out the arcs 0 and 1 at its first call, and one more at each call after it.
type excluding struct {
	leaving
	calls int
}

func (o *excluding) Detours(lengths []float64) []float64 {
	o.calls++
	detours := make([]float64, len(lengths))
	for arc := range min(o.calls+1, len(detours)-1) {
		detours[arc] = math.Inf(1)
	}
	return detours
}

// The last arc of vertex 0 goes in the very step that would have priced it into an infeasible LP.
func TestARowThatLosesItsLastArcClosesTheSearch(t *testing.T) {
	backend := highs.New()
	lp, err := backend.NewLP()
	if err != nil {
		t.Skip(err)
	}
	lp.Close()
	problem := Problem{
		Vertices: 5, Oracle: &excluding{leaving: leaving{2}}, Cuts: []Cut{{Set: []int32{0}, RHS: 1}},
	}
	for i, cost := range []int64{100, 1, 2, 3} {
		problem.Arcs.Add(0, int32(i+1), cost)
	}
	problem.Incumbent = []int32{0, problem.Arcs.Add(1, 0, 100)}
	result, err := Solve(t.Context(), problem, Options{Backend: backend})
	if err != nil || result.Cost != 200 || result.Bound != 200 {
		t.Errorf("the cost is %d and the bound %d, %v; want 200 for both", result.Cost, result.Bound, err)
	}
}
