package cover

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// ordered returns the matrix with its rows and columns in doubly lexical order.
func (m *Matrix) ordered(ctx context.Context) (*Matrix, error) {
	rows, columns, err := m.doublyLexical(ctx)
	if err != nil {
		return nil, err
	}
	newRow := positions(len(rows), rows)
	ordered := &Matrix{Targets: lookUp(m.Targets, rows), Sources: lookUp(m.Sources, columns)}
	ordered.Rows = graph.Build(len(rows), func(add func(vertex, item int32)) {
		for j, column := range columns {
			for _, row := range m.Columns.Of(column) {
				add(newRow[row], int32(j))
			}
		}
	})
	ordered.Columns = ordered.Rows.Transpose(len(columns))
	return ordered, nil
}

// Has reports whether the entry is 1.
func (m *Matrix) Has(row, column int32) bool {
	_, found := slices.BinarySearch(m.Rows.Of(row), column)
	return found
}

// checkBalance looks for a Γ in a doubly lexical matrix: a 1 with a 1 to its
// right and a 1 below it, and a 0 in the fourth corner. There is none exactly
// if the matrix is totally balanced, and it is enough to try the nearest ones
// (Lubiw, 1987).
func (m *Matrix) checkBalance() *model.UnbalancedError {
	passed := make([]int32, len(m.Sources))
	for row := range int32(len(m.Targets)) {
		ones := m.Rows.Of(row)
		for at, column := range ones {
			passed[column]++
			below := m.Columns.Of(column)[passed[column]:]
			if at+1 < len(ones) && len(below) > 0 && !m.Has(below[0], ones[at+1]) {
				return m.closeCycle([]int32{row, below[0]}, []int32{column, ones[at+1]})
			}
		}
	}
	return nil
}

// closeCycle extends both arms of a Γ until they meet. The later of the last
// two rows is the higher, so it has a 1 in the last column where they differ,
// and the same holds for columns.
func (m *Matrix) closeCycle(rows, columns []int32) *model.UnbalancedError {
	for last := 1; !m.Has(rows[last], columns[last]); last++ {
		column := lastDifference(m.Rows.Of(rows[last-1]), m.Rows.Of(rows[last]))
		row := lastDifference(m.Columns.Of(columns[last-1]), m.Columns.Of(columns[last]))
		rows = append(rows, row)
		columns = append(columns, column)
	}
	// Row i meets the columns i-1 and i+1, so the cycle goes out along one arm and back along the other.
	witness := &model.UnbalancedError{}
	for i := range rows {
		if i%2 == 0 {
			witness.Sources = append(witness.Sources, m.Sources[columns[i]])
		} else {
			witness.Targets = append(witness.Targets, m.Targets[rows[i]])
		}
	}
	for i := range slices.Backward(rows) {
		if i%2 == 0 {
			witness.Targets = append(witness.Targets, m.Targets[rows[i]])
		} else {
			witness.Sources = append(witness.Sources, m.Sources[columns[i]])
		}
	}
	return witness
}

// lastDifference returns the last one of the higher line that the lower lacks.
func lastDifference(lower, higher []int32) int32 {
	for len(lower) > 0 && lower[len(lower)-1] == higher[len(higher)-1] {
		lower = lower[:len(lower)-1]
		higher = higher[:len(higher)-1]
	}
	return higher[len(higher)-1]
}

// chordal is the greedy algorithm of Hoffman, Kolen and Sakarovitch. In doubly
// lexical order, each uncovered target takes its last source. Without a Γ no
// two of these targets share a source, so they are a packing as large as the cover,
// and |packing| ≤ optimum ≤ |cover| proves it optimal.
func (net *network) chordal(ctx context.Context, budget int) (sources, packing []int32, err error) {
	m, err := net.flatten(ctx, budget)
	if err != nil {
		return nil, nil, err
	}
	m, err = m.ordered(ctx)
	if err != nil {
		return nil, nil, err
	}
	if witness := m.checkBalance(); witness != nil {
		return nil, nil, &model.UnbalancedError{
			Sources: net.original(witness.Sources),
			Targets: net.original(witness.Targets),
		}
	}
	covered := make([]bool, len(m.Targets))
	for row, target := range m.Targets {
		if covered[row] {
			continue
		}
		ones := m.Rows.Of(int32(row))
		last := ones[len(ones)-1]
		sources = append(sources, m.Sources[last])
		packing = append(packing, target)
		for _, other := range m.Columns.Of(last) {
			covered[other] = true
		}
	}
	return sources, packing, nil
}

// SolveChordal returns a smallest cover and as many targets of which no source
// reaches two, both sorted. It fails with an [*model.UnbalancedError] unless the
// matrix of the targets that no other target reaches is totally balanced.
func SolveChordal(
	ctx context.Context, dag graph.Adjacency, targets []int32,
) (sources, packing []int32, err error) {
	net, err := normalize(dag, targets)
	if err != nil {
		return nil, nil, err
	}
	sources, packing, err = net.chordal(ctx, MaxFlatteningSteps)
	if err != nil {
		return nil, nil, err
	}
	sources = net.original(sources)
	packing = net.original(packing)
	slices.Sort(sources)
	slices.Sort(packing)
	return sources, packing, nil
}
