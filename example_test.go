//go:build cgo

package rmaopt_test

import (
	"context"
	"fmt"
	"log"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/verify"
)

// A planner asks for the cheapest courses after which both machines are staffed, whoever is absent.
func Example() {
	var b model.Builder
	b.AddEdge("Ada", "Lathe")
	b.AddEdge("Ben", "Weld")
	b.AddOffer("Ada", "Weld", 120.5)
	b.AddOffer("Cy", "Lathe", 80)
	b.AddOffer("Cy", "Weld", 200)
	in, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	result, err := rmaopt.Solve(context.Background(), in, rmaopt.Options{
		Requirement: model.Requirement{Fail: model.FailLeft},
		TimeLimit:   time.Minute,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	for _, course := range result.Added {
		fmt.Println(in.Left[course.Left], "learns", in.Right[course.Right], "for", course.Cost)
	}
	// Output:
	// optimal 200.5
	// Ada learns Weld for 120.5
	// Cy learns Lathe for 80
}

// A bidiagonal matrix becomes singular if it loses an entry of its diagonal.
// One more entry keeps its structural rank whichever is lost.
func ExampleSolve_sparseMatrix() {
	band := mat.NewBandDense(4, 4, 0, 1, []float64{2, -1, 2, -1, 2, -1, 2, 0})
	in, err := model.FromMatrix(band, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := rmaopt.Solve(context.Background(), in, rmaopt.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	claim := verify.Claim{Certificate: result.Certificate}
	for _, entry := range result.Added {
		fmt.Printf("fill (%d, %d)\n", entry.Left, entry.Right)
		claim.Added = append(claim.Added, entry.Edge)
	}
	verdict, err := verify.Solution(context.Background(), in, model.Requirement{}, claim)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("proved optimal:", verdict.Optimal)
	// Output:
	// fill (3, 0)
	// proved optimal: true
}

// counting is a back end that hands its work to another, and counts the MILPs.
type counting struct {
	inner solver.Backend
	milps atomic.Int64
}

func (c *counting) Name() string { return "counting " + c.inner.Name() }

func (c *counting) NewLP() (solver.LP, error) { return c.inner.NewLP() }

func (c *counting) SolveMILP(
	ctx context.Context, p *solver.Problem, options solver.MILPOptions,
) (solver.Solution, error) {
	c.milps.Add(1)
	return c.inner.SolveMILP(ctx, p, options)
}

// threeByThree has a diagonal of edges, and a price for each other pair.
func threeByThree() *model.Instance {
	in, err := model.FromMatrix(mat.NewDiagDense(3, []float64{1, 1, 1}), mat.NewDense(3, 3, []float64{
		0, 1, 5,
		4, 0, 2,
		3, 6, 0,
	}))
	if err != nil {
		log.Fatal(err)
	}
	return in
}

// Any solver.Backend can take the place of HiGHS. To test one, call
// solvertest.Run(t, backend) from the package solver/solvertest.
func ExampleSolve_ownBackend() {
	backend := &counting{inner: highs.New()}
	options := rmaopt.Options{Solver: backend, Method: rmaopt.Flow}
	result, err := rmaopt.Solve(context.Background(), threeByThree(), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost, "after", backend.milps.Load(), "MILP")
	// Output: optimal 6 after 1 MILP
}

// Any algorithm for Directed Steiner Forest solves an instance that has a
// matching of size k, with the same approximation ratio. Here it is rmaopt's own.
func ExampleSteiner_reduction() {
	ctx := context.Background()
	forest, err := reduce.ToSteinerForest(ctx, threeByThree(), model.Requirement{})
	if err != nil {
		log.Fatal(err)
	}
	found, err := rmaopt.Steiner(ctx, forest.Problem, rmaopt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	added, err := forest.Back(found.Arcs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(added, found.Cost)
	// Output: [{0 1} {1 2} {2 0}] 6
}
