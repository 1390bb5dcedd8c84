package brute

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Survives tries every set of losses in every scenario, on the instance's edges
// and the added ones. The requirement must be valid.
func Survives(in *model.Instance, req model.Requirement, added []model.Edge) bool {
	edges := slices.Concat(in.Edges, added)
	losable := Losable(in, req.Fail, edges)
	// More losses never help, so the largest sets are enough.
	size := min(req.Losses.Count(), len(losable))
	for scenario := range in.ScenarioCount() {
		k := Goal(in, req, scenario)
		for lost := range Subsets(losable, size) {
			if Staffed(in, scenario, edges, lost) < k {
				return false
			}
		}
	}
	return true
}

// Goal returns k for a scenario. The requirement must be valid.
func Goal(in *model.Instance, req model.Requirement, scenario int) int {
	largest := 0
	if req.K == model.Largest() {
		largest = Staffed(in, scenario, in.Edges, nil)
	}
	k, err := in.Goal(req, scenario, largest)
	if err != nil {
		panic(err)
	}
	return k
}

// Losable lists what one loss can take from a graph with these edges.
func Losable(in *model.Instance, fail model.Failure, edges []model.Edge) (losable []model.Loss) {
	for _, e := range edges {
		loss := model.Loss(e)
		switch fail {
		case model.FailLeft:
			loss.Right = model.None
		case model.FailRight:
			loss.Left = model.None
		}
		if !isSafe(in, fail, e) && !slices.Contains(losable, loss) {
			losable = append(losable, loss)
		}
	}
	return losable
}

// Subsets yields each subset of the given size, in a slice that it uses again.
func Subsets[T any](items []T, size int) func(yield func([]T) bool) {
	return func(yield func([]T) bool) {
		var extend func(chosen, rest []T) bool
		extend = func(chosen, rest []T) bool {
			if len(chosen) == size {
				return yield(chosen)
			}
			for i, item := range rest {
				more := extend(append(chosen, item), rest[i+1:])
				if !more {
					return false
				}
			}
			return true
		}
		extend(make([]T, 0, size), items)
	}
}

// Staffed returns the size of the largest assignment that the edges hold in a
// scenario after the losses. By the max-flow min-cut theorem that is
//
//	min over sets X of right vertices of  b(not X) + Σ_u min(c(u), p · edges from u to X),
//
// so it takes time 2^(right vertices), whatever the counts are.
func Staffed(in *model.Instance, scenario int, edges []model.Edge, lost []model.Loss) int {
	capacity, demand := in.Counts(scenario)
	var usable []model.Edge
	for _, e := range edges {
		taken := slices.ContainsFunc(lost, func(loss model.Loss) bool { return takes(loss, e) })
		barred := len(in.Scenarios) > 0 && slices.Contains(in.Scenarios[scenario].LostPairs, e)
		if !taken && !barred {
			usable = append(usable, e)
		}
	}
	least := model.MaxTotalCount
	offered := make([]int, len(in.Left))
	for set := range 1 << len(in.Right) {
		clear(offered)
		for _, e := range usable {
			if set>>e.Right&1 == 1 {
				offered[e.Left] += int(max(in.PairCapacity, 1))
			}
		}
		cut := 0
		for u, c := range capacity {
			cut += min(int(c), offered[u])
		}
		for w, b := range demand {
			if set>>w&1 == 0 {
				cut += int(b)
			}
		}
		least = min(least, cut)
	}
	return least
}

func takes(loss model.Loss, e model.Edge) bool {
	takesLeft := loss.Left == e.Left || loss.Left == model.None
	takesRight := loss.Right == e.Right || loss.Right == model.None
	return takesLeft && takesRight
}
