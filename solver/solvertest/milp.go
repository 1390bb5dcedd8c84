package solvertest

import (
	"testing"

	"github.com/rmaopt/rmaopt/solver"
)

// compare runs seeded problems against enumeration.
func compare(t *testing.T, backend solver.Backend, seeds int, gap float64,
	draw func(seed int) *solver.Problem) {
	t.Helper()
	for seed := range seeds {
		problem := draw(seed)
		if err := solveMILP(t.Context(), backend, problem, gap, enumerate(problem)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func testEnumeration(t *testing.T, backend solver.Backend) {
	compare(t, backend, 200, 0, func(seed int) *solver.Problem {
		rng := seeded(seed)
		if seed%2 == 0 {
			// Whole, fractional and evenly spaced costs each invite a rule on how much
			// better the next point must be.
			unit := []float64{1, 0.1, 6}[seed%3]
			whole := costsFrom(rng, float64(rng.IntN(4)), 1+rng.IntN(9))
			return covering(rng, 11, 22, 2+rng.IntN(2), func() float64 { return unit * whole() })
		}
		problem := general(rng, 9, 1+rng.IntN(6))
		// A shifted row may leave no whole point.
		problem.Rows[0].Lower += float64(seed % 3)
		problem.Rows[0].Upper += float64(seed % 3)
		return problem
	})
}

// testLargeObjective has many points within a relative gap of 1e-4, or of 1e-9, of the optimum.
func testLargeObjective(t *testing.T, backend solver.Backend) {
	compare(t, backend, 48, 0, func(seed int) *solver.Problem {
		rng := seeded(seed)
		if seed%3 > 0 {
			return covering(rng, 12, 30, 3, costsFrom(rng, []float64{1e6, 1e9}[seed%2], 20))
		}
		problem := covering(rng, 12, 30, 3, costsFrom(rng, 10, 20))
		problem.Columns = append(problem.Columns, solver.Column{Cost: 9e9, Upper: 1, Integer: true})
		problem.Rows = append(problem.Rows, atLeast(1, ones(12)))
		return problem
	})
}

// testMixedColumns lets each row be met by a continuous column of its own, at
// a fine. With the others whole, those are whole at an optimum too.
func testMixedColumns(t *testing.T, backend solver.Backend) {
	compare(t, backend, 48, 0, func(seed int) *solver.Problem {
		rng := seeded(seed)
		problem := covering(rng, 5, 8, 2, costsFrom(rng, 2, 3))
		for i, row := range problem.Rows {
			problem.Rows[i].Vector = ones(append(row.Indices, int32(len(problem.Columns)))...)
			problem.Columns = append(problem.Columns, solver.Column{
				Cost:  float64(2+rng.IntN(12)) / 4,
				Upper: 1,
			})
		}
		return problem
	})
}

func testGap(t *testing.T, backend solver.Backend) {
	for _, gap := range []float64{0.02, 0.3} {
		compare(t, backend, 20, gap, func(seed int) *solver.Problem {
			rng := seeded(seed)
			return covering(rng, 12, 30, 3, costsFrom(rng, 50, 50))
		})
	}
}
