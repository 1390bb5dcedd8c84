package verify

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// The limits of an explanation.
const (
	// maxRepairSteps limits the steps of all repairs together.
	maxRepairSteps = 1 << 18
	// maxRepairWork limits the edges that the searches look at.
	maxRepairWork = 1 << 26
)

var errNoRepair = rejectf("the added edges do not make the graph robust, so some loss has no repair")

// Explain gives an assignment, and a shortest repair of it for each loss that
// was critical before the edges were added. The assignment uses no added edge
// if there was a matching of size k before. If there was none, the losses are
// those that would have shrunk the largest matching, and those that take an
// added edge out of the assignment.
//
// A repair starts where the loss leaves a gap, at the right vertex if there
// is a choice, and each further step fills the gap that the one before opened.
// Repairs beyond 262,144 steps in all, or beyond a fixed amount of searching,
// are counted in Omitted. If the added edges do not make the instance robust,
// the error wraps [ErrRejected].
//
// A case that is not plain gets Rosters instead, whose repairs are short but not
// always shortest. With several losses they also cover larger sets that did harm:
// the one at the tightest cut of each served vertex, and of each edge in use.
//
// With a budget the added edges need only reach k, and the weak points that they leave get no repair.
func Explain(in *model.Instance, req model.Requirement, added []model.Edge) (*model.Explanation, error) {
	return explain(in, req, added, maxRepairSteps)
}

func explain(
	in *model.Instance, req model.Requirement, added []model.Edge, stepsLeft int,
) (*model.Explanation, error) {
	if err := validate(in, req); err != nil {
		return nil, err
	}
	if _, err := priceOf(in, added); err != nil {
		return nil, err
	}
	ctx := context.Background()
	if !in.IsPlain(req) {
		return explainRoster(ctx, in, req, added, stepsLeft)
	}
	before, k, err := matchWith(ctx, in, req, nil, nil)
	if err != nil {
		return nil, err
	}
	after, err := largestMatching(ctx, newBigraph(in, added), before.edges())
	if err != nil {
		return nil, err
	}
	if !diagnose(in, after, k, req.Fail).Robust {
		return nil, errNoRepair
	}
	e := &model.Explanation{Assignment: chooseAssignment(in, before, after, k, added)}
	if before.size > k {
		return e, nil
	}
	plan := emptyMatching(after.graph)
	plan.adopt(e.Assignment)
	r := newRepairer(plan)
	for _, loss := range weakPoints(in, req.Fail, before, plan, added) {
		if steps := r.repair(loss, stepsLeft); steps != nil {
			e.Repairs = append(e.Repairs, model.Repair{Loss: loss, Steps: steps})
			stepsLeft -= len(steps)
		} else {
			e.Omitted++
		}
	}
	return e, nil
}

// chooseAssignment returns k matched edges, leaving out added ones where there is a choice.
func chooseAssignment(in *model.Instance, before, after *matching, k int, added []model.Edge) []model.Edge {
	if before.size >= k {
		return before.edges()[:k]
	}
	isAdded := newPairSet(len(in.Left), added)
	surplus := after.size - k
	// At most before.size edges of a matching existed, so the added ones cover the surplus.
	return slices.DeleteFunc(after.edges(), func(e model.Edge) bool {
		drop := surplus > 0 && isAdded.has(e)
		if drop {
			surplus--
		}
		return drop
	})
}

// weakPoints returns the losses to explain, in the order of their vertices.
func weakPoints(
	in *model.Instance, fail model.Failure, before, plan *matching, added []model.Edge,
) (losses []model.Loss) {
	s := left
	if fail != model.FailEdge {
		s = failingSide(fail)
	}
	critical := make([]bool, sizes(in)[s])
	for _, loss := range criticalLosses(in, before, fail) {
		critical[s.end(model.Edge(loss))] = true
	}
	isAdded := newPairSet(len(in.Left), added)
	safeEdges := newPairSet(len(in.Left), in.SafeEdges)
	safe := safeVertices(in, s)
	for v, x := range plan.mate[s] {
		if x == none {
			continue
		}
		e := s.edge(int32(v), x)
		if fail == model.FailEdge {
			wasCritical := critical[v] && before.mate[s][v] == x
			if wasCritical || isAdded.has(e) && !safeEdges.has(e) {
				losses = append(losses, model.Loss(e))
			}
		} else if critical[v] || isAdded.has(e) && !safe[v] {
			losses = append(losses, model.Loss(s.edge(int32(v), none)))
		}
	}
	return losses
}
