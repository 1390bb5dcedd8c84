package crosscheck

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
)

// Entrant is a method on a back end, which is empty if it needs none.
type Entrant struct {
	Method, Backend string
	Solve           func(context.Context, *model.Instance, model.Requirement) (*model.Result, error)

	// rounds says that it adds prices in floating point. The others are held to the exact sum.
	rounds bool
}

func (e Entrant) String() string {
	if e.Backend == "" {
		return e.Method
	}
	return e.Method + " on " + e.Backend
}

// equal compares two sums of so many prices, as exactly as the entrant adds.
func (e Entrant) equal(a, b float64, terms int) bool {
	return a == b || e.rounds && SameSum(a, b, terms)
}

// Entrants lists every method on every back end that it can use, and then brute force.
func Entrants() []Entrant {
	needBackend := []rmaopt.Method{
		rmaopt.Auto, rmaopt.Cuts, rmaopt.Flow, rmaopt.Summed, rmaopt.BalancedLP, rmaopt.CoverMILP,
	}
	var entrants []Entrant
	for _, method := range rmaopt.Methods() {
		if slices.Contains(needBackend, method) {
			entrants = append(entrants, ours(method, "highs", highs.New()))
			entrants = append(entrants, ours(method, "lpsolve", lpsolve.New()))
		} else {
			entrants = append(entrants, ours(method, "", nil))
		}
	}
	return append(entrants, Entrant{Method: "brute-force", Solve: byBruteForce, rounds: true})
}

// Available returns the error of a back end that is missing. A solve may not, as an
// easy instance needs no LP.
func Available(backend solver.Backend) error {
	lp, err := backend.NewLP()
	if err == nil {
		lp.Close()
	}
	return err
}

// ours returns the entrant for one of rmaopt's methods. The back end may be nil.
func ours(method rmaopt.Method, name string, backend solver.Backend) Entrant {
	solve := func(ctx context.Context, in *model.Instance, req model.Requirement) (*model.Result, error) {
		if backend != nil {
			if err := Available(backend); err != nil {
				return nil, err
			}
		}
		return rmaopt.Solve(ctx, in, rmaopt.Options{
			Requirement: req,
			Method:      method,
			Solver:      backend,
			Certificate: method == rmaopt.Auto,
		})
	}
	return Entrant{Method: string(method), Backend: name, Solve: solve}
}
