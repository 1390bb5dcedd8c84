package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func isAssignment(in *model.Instance, assignment, edges []model.Edge, k int) bool {
	return len(assignment) == k && brute.Largest(in, assignment) == k &&
		!slices.ContainsFunc(assignment, func(e model.Edge) bool { return !slices.Contains(edges, e) })
}

// repairable says whether some matching of size k has at most that many edges outside the kept ones.
func repairable(in *model.Instance, kept, edges []model.Edge, k, steps int) bool {
	if steps == 0 {
		return brute.Largest(in, kept) >= k
	}
	for i, e := range edges {
		if repairable(in, append(slices.Clip(kept), e), edges[i+1:], k, steps-1) {
			return true
		}
	}
	return false
}

func TestRepairsReplayAndAreShortest(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	longChains := 0
	for range 6 {
		eachCase(rng, 6, func(in *model.Instance, k int, fail model.Failure) {
			added, _ := someOffers(rng, in, rng.Float64()*0.6)
			e, err := Explain(in, exactly(k, fail), added)
			if !brute.Robust(in, k, fail, added) {
				requireRejected(t, err, "robust")
				return
			}
			edges := slices.Concat(in.Edges, added)
			if err != nil || e.Omitted != 0 || !isAssignment(in, e.Assignment, edges, k) {
				t.Fatalf("got %+v, %v for %+v with %v", e, err, in, added)
			}
			var losses []model.Loss
			for _, repair := range e.Repairs {
				losses = append(losses, repair.Loss)
				kept, rest := without(e.Assignment, repair.Loss), without(edges, repair.Loss)
				now := kept
				for _, step := range repair.Steps {
					now = append(withoutEnds(now, step), step)
				}
				if !isAssignment(in, now, rest, k) || repairable(in, kept, rest, k, len(repair.Steps)-1) ||
					!slices.Contains(possibleLosses(in, edges, fail), repair.Loss) {
					t.Fatalf("%+v is no shortest repair of %v for %+v with %v",
						repair, e.Assignment, in, added)
				}
				if len(repair.Steps) > 2 {
					longChains++
				}
			}
			before := must(Check(in, exactly(k, fail)))
			if before.Largest >= k &&
				(!slices.Equal(losses, before.Critical) || !isAssignment(in, e.Assignment, in.Edges, k)) {
				t.Fatalf("explained %v from %v, want %v for %+v", losses, e.Assignment, before.Critical, in)
			}
		})
	}
	if longChains < 100 {
		t.Errorf("only %d chains had more than two steps", longChains)
	}
}

func TestExplanationIsInOrderAndBounded(t *testing.T) {
	in := square(3, 0, 0, 1, 1, 2, 2, 1, 0, 2, 1)
	e := must(explain(in, model.Requirement{}, pairs(0, 2), 7))
	if len(e.Repairs) != 2 || e.Omitted != 1 || !slices.Equal(e.Repairs[0].Steps, pairs(1, 0, 2, 1, 0, 2)) {
		t.Errorf("got %+v", e)
	}
}

func TestShortRosterExplainsTheAddedEdges(t *testing.T) {
	e := must(Explain(square(2), model.Requirement{}, pairs(0, 0, 0, 1, 1, 0, 1, 1)))
	if len(e.Repairs) != 2 {
		t.Errorf("got %+v, want a repair for both edges of the assignment", e)
	}
}
