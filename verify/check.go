package verify

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Check says whether the instance is robust as it stands. If it is not, the
// diagnosis lists the critical losses in the order of their vertices, and has
// an obstacle with as few losses as any: none if there is a shortage already.
func Check(in *model.Instance, req model.Requirement) (*model.Diagnosis, error) {
	if err := validate(in, req); err != nil {
		return nil, err
	}
	d, _, _, err := judge(context.Background(), in, req, Claim{})
	return d, err
}

// Feasible returns nil if buying everything on offer makes the instance
// robust, and otherwise what stands in the way even then. It lists unlisted
// pairs only where counts, scenarios or forbidden pairs make it need them.
//
// It ignores [model.Instance.MaxNew] and the amount of a budget. With a budget
// it asks only for an assignment of size k before any loss.
func Feasible(in *model.Instance, req model.Requirement) (*model.Obstacle, error) {
	if err := validate(in, req); err != nil {
		return nil, err
	}
	req = mandatory(req)
	ctx := context.Background()
	_, buyable := in.UnlistedCost()
	if !in.IsPlain(req) || buyable && len(in.Forbidden) > 0 {
		return rosterObstacle(ctx, in, req)
	}
	everything := offeredEdges(in)
	if buyable {
		if sizes(in) != [2]int{1, 1} {
			k, _, err := resolve(ctx, in, req, nil)
			if err != nil {
				return nil, err
			}
			return completeObstacle(in, k, req.Fail), nil
		}
		if len(in.Edges) == 0 {
			everything = []model.Edge{{Left: 0, Right: 0}}
		}
	}
	m, k, err := matchWith(ctx, in, req, everything, nil)
	if err != nil {
		return nil, err
	}
	return diagnose(in, m, k, req.Fail).Obstacle, nil
}

// completeObstacle is for a complete graph other than a single edge, which
// nothing but the lack of a spare vertex keeps from being robust.
func completeObstacle(in *model.Instance, k int, fail model.Failure) *model.Obstacle {
	v := irreplaceable(in, k, fail)
	if v == none {
		return nil
	}
	s := failingSide(fail)
	loss := model.Loss(s.edge(v, none))
	return &model.Obstacle{
		Loss: &loss, Losses: []model.Loss{loss}, NoSpare: true, NeedyLeft: s == left, Missing: 1,
	}
}

func validate(in *model.Instance, req model.Requirement) error {
	if err := in.Validate(); err != nil {
		return err
	}
	return in.ValidateRequirement(req)
}

// resolve returns k, and the best start for a matching that is known by then.
func resolve(
	ctx context.Context, in *model.Instance, req model.Requirement, hint []model.Edge,
) (int, []model.Edge, error) {
	if req.K != model.Largest() {
		k, err := req.K.Resolve(in, 0)
		return k, hint, err
	}
	m, err := largestMatching(ctx, newBigraph(in, nil), hint)
	if err != nil {
		return 0, nil, err
	}
	return m.size, m.edges(), nil
}

// matchWith returns k and a largest matching of the graph with the added edges.
func matchWith(
	ctx context.Context, in *model.Instance, req model.Requirement, added, hint []model.Edge,
) (m *matching, k int, err error) {
	// k may depend on the largest matching without the added edges.
	if len(added) > 0 {
		k, hint, err = resolve(ctx, in, req, hint)
		if err != nil {
			return nil, 0, err
		}
	}
	m, err = largestMatching(ctx, newBigraph(in, added), hint)
	if err == nil && len(added) == 0 {
		k, err = req.K.Resolve(in, m.size)
	}
	return m, k, err
}

// diagnose judges a graph by its largest matching m. One loss shrinks that by at most 1, so
//
//	robust ⇔ |m| > k, or |m| = k and no loss is critical.
func diagnose(in *model.Instance, m *matching, k int, fail model.Failure) *model.Diagnosis {
	d := &model.Diagnosis{K: k, Fail: fail, Largest: m.size}
	if m.size == k {
		d.Critical = criticalLosses(in, m, fail)
	}
	d.Robust = m.size >= k && len(d.Critical) == 0
	if !d.Robust {
		d.Obstacle = findObstacle(m, k, d.Critical)
		d.Obstacle.NoSpare = irreplaceable(in, k, fail) != none
	}
	return d
}

// criticalLosses returns what can be lost and is in every largest matching.
func criticalLosses(in *model.Instance, m *matching, fail model.Failure) []model.Loss {
	if fail == model.FailEdge {
		return criticalEdges(in, m)
	}
	return criticalVertices(in, m, failingSide(fail))
}

func criticalVertices(in *model.Instance, m *matching, s side) []model.Loss {
	var losses []model.Loss
	safe := safeVertices(in, s)
	for v, spare := range m.spare(s) {
		if !spare && !safe[v] {
			losses = append(losses, model.Loss(s.edge(int32(v), none)))
		}
	}
	return losses
}

// criticalEdges returns the losable matched edges that have no spare end and are on no alternating cycle.
func criticalEdges(in *model.Instance, m *matching) []model.Loss {
	var losses []model.Loss
	spareLeft, spareRight := m.spare(left), m.spare(right)
	component, count := m.cycles()
	members := make([]int32, count)
	for _, c := range component {
		members[c]++
	}
	safe := newPairSet(len(in.Left), in.SafeEdges)
	for u, w := range m.mate[left] {
		e := left.edge(int32(u), w)
		if !spareLeft[u] && members[component[u]] == 1 && !spareRight[w] && !safe.has(e) {
			losses = append(losses, model.Loss(e))
		}
	}
	return losses
}

// failingSide is for the two kinds of failure that lose a vertex.
func failingSide(fail model.Failure) side {
	if fail == model.FailLeft {
		return left
	}
	return right
}

func safeVertices(in *model.Instance, s side) []bool {
	safe := make([]bool, sizes(in)[s])
	for _, v := range [2][]int32{in.SafeLeft, in.SafeRight}[s] {
		safe[v] = true
	}
	return safe
}

// irreplaceable returns a vertex that can be lost from a side of only k, or none.
func irreplaceable(in *model.Instance, k int, fail model.Failure) int32 {
	if fail == model.FailEdge || sizes(in)[failingSide(fail)] != k {
		return none
	}
	return int32(slices.Index(safeVertices(in, failingSide(fail)), false))
}
