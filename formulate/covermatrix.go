package formulate

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// CoverMatrix is the flattened form of a Source Cover problem. It has a row for
// each target, a column for each source, and a 1 where the source reaches the
// target. It is a sparse [mat.Matrix] and a [mat.NonZeroDoer].
type CoverMatrix struct {
	flat cover.Matrix
}

// NewCoverMatrix flattens a problem. The matrix can be quadratic in the digraph,
// so once it has followed 20 million arcs more than there are, it gives up with
// an error that wraps [model.ErrNotApplicable]. A cycle is an error that names it
// and wraps [model.ErrInvalid].
func NewCoverMatrix(ctx context.Context, p *model.CoverProblem) (*CoverMatrix, error) {
	dag, targets, err := cover.Unpack(p)
	if err != nil {
		return nil, err
	}
	flat, err := cover.Flatten(ctx, dag, targets)
	if err != nil {
		return nil, cover.Named(err, p.Names)
	}
	return &CoverMatrix{*flat}, nil
}

// Targets returns the vertex of each row. They are in the problem's order.
func (m *CoverMatrix) Targets() []int32 { return slices.Clone(m.flat.Targets) }

// Sources returns the vertex of each column. They are in rising order.
func (m *CoverMatrix) Sources() []int32 { return slices.Clone(m.flat.Sources) }

// Dims returns the numbers of rows and columns.
func (m *CoverMatrix) Dims() (rows, columns int) { return len(m.flat.Targets), len(m.flat.Sources) }

// At returns an entry. Like every gonum matrix, it panics outside its dimensions.
func (m *CoverMatrix) At(i, j int) float64 {
	rows, columns := m.Dims()
	switch {
	case i < 0 || i >= rows:
		panic(mat.ErrRowAccess)
	case j < 0 || j >= columns:
		panic(mat.ErrColAccess)
	case m.flat.Has(int32(i), int32(j)):
		return 1
	default:
		return 0
	}
}

// T returns the transpose, without a copy.
func (m *CoverMatrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero calls visit for each 1, row by row.
func (m *CoverMatrix) DoNonZero(visit func(i, j int, value float64)) {
	for i := range m.flat.Targets {
		for _, j := range m.flat.Rows.Of(int32(i)) {
			visit(i, int(j), 1)
		}
	}
}

// Problem returns the covering MILP: the fewest binary columns such that each
// row sums to at least 1. Without its integrality it is the covering LP, whose
// vertices are integral if the matrix is balanced. Unlike [SourceCover], it keeps
// the row of every target and has no other form for a large matrix.
func (m *CoverMatrix) Problem() *solver.Problem { return m.flat.Program() }
