package cover

import (
	"context"
	"errors"
	"math"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// WeightShift is the number of binary places in the weight of a [Dual].
const WeightShift = 30

// Dual is a weight on a target.
type Dual struct {
	// Above lists the target, and then all that reaches it.
	Above  []int32
	Weight int64
}

// Duals weighs targets that no other target reaches, so that y ≥ 0 and
//
//	Σ { y(t) : s reaches t } ≤ 1   for each source s.
//
// No cover is smaller than Σ y(t). It takes a packing where that is as large as the
// given cover, and else the covering LP if the context, the size and the build allow.
func Duals(
	ctx context.Context, dag graph.Adjacency, targets, cover []int32, backend solver.Backend,
) ([]Dual, error) {
	net, err := normalize(dag, targets)
	if err != nil {
		return nil, err
	}
	chosen := Flags(dag.Len(), cover)
	var duals []Dual
	for _, piece := range net.split() {
		weighed := piece.packing()
		weights := graph.Filled(len(weighed), int64(1<<WeightShift))
		inCover := where(len(piece.origin), func(v int32) bool { return chosen[piece.origin[v]] })
		if len(weighed) < len(inCover) {
			rows, fractions, err := piece.fractionalPacking(ctx, backend)
			declined := errors.Is(err, model.ErrNotApplicable) || errors.Is(err, solver.ErrUnavailable)
			if err != nil && ctx.Err() == nil && !declined {
				return nil, err
			}
			if total(fractions) > total(weights) {
				weighed = rows
				weights = fractions
			}
		}
		up := newSweep(piece.predecessors)
		for i, target := range weighed {
			if weights[i] > 0 {
				above := up.from(target)
				duals = append(duals, Dual{Above: piece.original(above), Weight: weights[i]})
				up.undo(above)
			}
		}
	}
	return duals, nil
}

func total(weights []int64) (sum int64) {
	for _, weight := range weights {
		sum += weight
	}
	return sum
}

// fractionalPacking returns the duals of the covering LP, lowered until they are exactly feasible.
func (net *network) fractionalPacking(
	ctx context.Context, backend solver.Backend,
) (targets []int32, weights []int64, err error) {
	m, err := net.flatten(ctx, MaxFlatteningSteps)
	if err != nil {
		return nil, nil, err
	}
	problem := m.Program()
	for j := range problem.Columns {
		problem.Columns[j].Upper = math.Inf(1)
	}
	solution, err := relax(ctx, backend, problem)
	if err != nil || len(solution.Duals) != len(m.Targets) {
		return nil, nil, err
	}
	weights = make([]int64, len(m.Targets))
	for i, y := range solution.Duals {
		if y > 0 {
			weights[i] = int64(math.Ldexp(min(y, 1), WeightShift))
		}
	}
	for j := range int32(len(m.Sources)) {
		room := int64(1 << WeightShift)
		for _, i := range m.Columns.Of(j) {
			weights[i] = min(weights[i], room)
			room -= weights[i]
		}
	}
	return m.Targets, weights, nil
}
