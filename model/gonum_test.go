package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/rmaopt/rmaopt/model"
)

func ExampleFromMatrix() {
	pattern := mat.NewDense(2, 3, []float64{
		4.2, 0, 0,
		0, -1, 0,
	})
	prices := mat.NewDense(2, 3, []float64{
		0, 5, math.Inf(1),
		3, 0, 0,
	})
	in, err := model.FromMatrix(pattern, prices)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, offer := range in.Offers {
		fmt.Printf("row %s, column %s costs %v\n", in.Left[offer.Left], in.Right[offer.Right], offer.Cost)
	}
	// Output:
	// row 1, column 2 costs 5
	// row 2, column 1 costs 3
	// row 2, column 3 costs 0
}

func ExampleFromGraph() {
	g := simple.NewUndirectedGraph()
	g.SetEdge(g.NewEdge(simple.Node(1), simple.Node(101)))
	g.SetEdge(g.NewEdge(simple.Node(102), simple.Node(2)))
	in, err := model.FromGraph(g, nil, func(n graph.Node) bool { return n.ID() < 100 })
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(in.Left, in.Right, in.Edges)
	// Output: [1 2] [101 102] [{0 0} {1 1}]
}

type sparseEntry struct {
	i, j  int
	value float64
}

// triplets is a sparse matrix that must not be asked for a cell.
type triplets struct {
	rows, columns int
	entries       []sparseEntry
}

func (m triplets) Dims() (int, int)    { return m.rows, m.columns }
func (m triplets) At(int, int) float64 { panic("a cell of a sparse matrix was visited") }
func (m triplets) T() mat.Matrix       { return mat.Transpose{Matrix: m} }

func (m triplets) DoNonZero(visit func(i, j int, value float64)) {
	for _, e := range m.entries {
		visit(e.i, e.j, e.value)
	}
}

// storedTransposed lists the cells of the dense matrix in random order, zeros too,
// behind a transpose.
func storedTransposed(rng *rand.Rand, dense *mat.Dense) mat.Matrix {
	rows, columns := dense.Dims()
	m := triplets{rows: columns, columns: rows}
	for _, cell := range rng.Perm(rows * columns) {
		i, j := cell/columns, cell%columns
		m.entries = append(m.entries, sparseEntry{j, i, dense.At(i, j)})
	}
	return m.T()
}

func TestFromMatrixAgreesWithTheCells(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		rows := 1 + rng.IntN(5)
		columns := 1 + rng.IntN(5)
		sparse := trial%2 == 0
		pattern := mat.NewDense(rows, columns, nil)
		prices := mat.NewDense(rows, columns, nil)
		var edges []model.Edge
		var offers []model.Offer
		for cell := range rows * columns {
			i := cell / columns
			j := cell % columns
			price := []float64{0, 0.1, 7, math.Inf(1)}[rng.IntN(4)]
			prices.Set(i, j, price)
			e := model.Edge{Left: int32(i), Right: int32(j)}
			switch {
			case rng.IntN(3) == 0:
				pattern.Set(i, j, -2)
				prices.Set(i, j, math.NaN())
				edges = append(edges, e)
			case !math.IsInf(price, 1) && (price > 0 || !sparse):
				offers = append(offers, model.Offer{Edge: e, Cost: price})
			}
		}
		given := [2]mat.Matrix{pattern, prices}
		if sparse {
			given = [2]mat.Matrix{storedTransposed(rng, pattern), storedTransposed(rng, prices)}
		}
		in, err := model.FromMatrix(given[0], given[1])
		if err != nil {
			t.Fatal(err)
		}
		_, buyable := in.UnlistedCost()
		if buyable || !cmp.Equal(edges, in.Edges) || !cmp.Equal(offers, in.Offers) {
			t.Fatalf("trial %d: got %+v, want the edges %v and only the offers %v", trial, in, edges, offers)
		}
	}
}

func TestFromMatrixTakesGonumsSparseTypes(t *testing.T) {
	band := mat.NewBandDense(3, 3, 0, 1, []float64{1, 2, 3, 4, 5, 0})
	in, err := model.FromMatrix(band.TBand(), nil)
	want := []model.Edge{{Left: 0}, {Left: 1}, {Left: 1, Right: 1}, {Left: 2, Right: 1}, {Left: 2, Right: 2}}
	if err != nil || !cmp.Equal(want, in.Edges) || in.DefaultCost != nil {
		t.Errorf("got %+v, %v", in, err)
	}
	in, err = model.FromMatrix(mat.NewDense(2, 2, nil), mat.NewDiagDense(2, []float64{0, 3}))
	if err != nil || !cmp.Equal([]model.Offer{{Edge: model.Edge{Left: 1, Right: 1}, Cost: 3}}, in.Offers) {
		t.Errorf("got %+v, %v", in, err)
	}
}

func weightedArcs(arcs ...sparseEntry) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for _, arc := range arcs {
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(arc.i), simple.Node(arc.j), arc.value))
	}
	return g
}

func isEven(n graph.Node) bool { return n.ID()%2 == 0 }

func TestFromGraphWithOffers(t *testing.T) {
	g := weightedArcs(sparseEntry{10, 1, 9}, sparseEntry{1, 10, 8})
	g.AddNode(simple.Node(-3))
	offers := weightedArcs(sparseEntry{10, 1, 4}, sparseEntry{1, 2, 0}, sparseEntry{2, 1, 0},
		sparseEntry{-3, 10, 2.5}, sparseEntry{2, -3, math.Inf(1)})
	got, err := model.FromGraph(g, offers, isEven)
	want := &model.Instance{
		Left: []string{"2", "10"}, Right: []string{"-3", "1"}, Edges: []model.Edge{{Left: 1, Right: 1}},
		Offers:      []model.Offer{{Edge: model.Edge{Right: 1}}, {Edge: model.Edge{Left: 1}, Cost: 2.5}},
		DefaultCost: new(math.Inf(1)),
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestAdaptersReportFaults(t *testing.T) {
	cell := func(value float64) mat.Matrix { return mat.NewDense(1, 1, []float64{value}) }
	errorOf := func(_ *model.Instance, err error) error { return err }
	for want, err := range map[string]error{
		"pattern is nil":      errorOf(model.FromMatrix(nil, nil)),
		"NaN at index (0, 0)": errorOf(model.FromMatrix(cell(math.NaN()), nil)),
		"prices are 2 by 1":   errorOf(model.FromMatrix(cell(1), mat.NewDense(2, 1, nil))),
		"costs -Inf":          errorOf(model.FromMatrix(cell(0), cell(math.Inf(-1)))),
		"may have up to":      errorOf(model.FromMatrix(triplets{rows: model.MaxVertices + 1}, nil)),
		"index (0, 5)":        errorOf(model.FromMatrix(triplets{1, 1, []sparseEntry{{0, 5, 1}}}, nil)),
		"apart is nil":        errorOf(model.FromGraph(weightedArcs(), nil, nil)),
		"nodes 2 and 4":       errorOf(model.FromGraph(weightedArcs(sparseEntry{2, 4, 1}), nil, isEven)),
		"costs -1": errorOf(model.FromGraph(weightedArcs(),
			weightedArcs(sparseEntry{1, 2, -1}), isEven)),
		"listed twice": errorOf(model.FromGraph(weightedArcs(),
			weightedArcs(sparseEntry{1, 2, 1}, sparseEntry{2, 1, 3}), isEven)),
	} {
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
