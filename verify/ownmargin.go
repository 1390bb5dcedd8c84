package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// hasOwnMargins says that vertices fail, and that k is the whole count of the other side.
func (n *network) hasOwnMargins(goals []int) bool {
	if n.fail == model.FailEdge {
		return false
	}
	for scenario, k := range goals {
		capacity, demand := n.in.Counts(scenario)
		for _, count := range [2][]int32{capacity, demand}[n.served()] {
			k -= int(count)
		}
		if k != 0 {
			return false
		}
	}
	return true
}

// ownSearch bounds the own margins in one scenario. Its slices are indexed by node.
type ownSearch struct {
	*lossSearch
	found []lossRange
	// spare is how much more each served node is known to be able to get.
	spare []int
}

// narrowOwn takes a scenario, which as a whole survives so many losses, into the own margin of each
// served vertex. The tightest cut of each comes first, since it is cheap and often settles the matter.
func (s *marginSearch) narrowOwn(own []lossRange, survived int) error {
	if own == nil {
		return nil
	}
	s.startShare()
	search := &ownSearch{
		lossSearch: newLossSearch(s.network),
		found:      slices.Repeat([]lossRange{{survived, unlimited}}, s.out.len()),
		spare:      make([]int, s.out.len()),
	}
	nodes := scattered(s.nodes(s.served()))
	for _, step := range []func(node int32, limit int) error{search.byTightestCut, search.byBranching} {
		for _, node := range nodes {
			_, v := s.vertex(node)
			limit := min(own[v].worthTrying(), search.found[node].most)
			if search.found[node].least >= limit || s.meter.err() != nil {
				continue
			}
			if err := step(node, limit); err != nil {
				return err
			}
		}
	}
	for _, node := range nodes {
		_, v := s.vertex(node)
		own[v] = own[v].and(search.found[node])
	}
	return unlessOutOfWork(s.meter.err())
}

// byTightestCut bounds the own margin of a served node by how much more it could get. It need not show
// that more losses than the limit are survived. The cut bounds the other nodes on the sink's side too.
func (s *ownSearch) byTightestCut(node int32, limit int) error {
	missing := s.k - s.largest
	enough := missing + s.mostTaken(limit)
	s.spare[node] = s.slackAt(node, enough, func(other int32) bool { return s.spare[other] >= enough })
	slack := s.spare[node] - missing
	if slack >= 0 {
		s.found[node].least = max(s.found[node].least, s.covered(slack))
	}
	if s.spare[node] == enough {
		return nil
	}
	most := -1
	if slack >= 0 {
		set := s.breakCut(slack)
		if set == nil {
			return nil
		}
		most = len(set) - 1
	}
	for _, other := range s.exhausted.queue {
		s.found[other].most = min(s.found[other].most, most)
	}
	return nil
}

// byBranching searches the cuts that have a served node on the sink's side.
// Those are the finite ones once the node's count has no limit.
func (s *ownSearch) byBranching(node int32, limit int) error {
	forced := s.fork()
	forced.room[2*node] = math.MaxInt32 - s.flow(node)
	forced.total[s.served()] = unlimited
	if err := forced.fillUp(); err != nil {
		return unlessOutOfWork(err)
	}
	// The tightest cut has shown that the flow reaches k.
	better, _, err := forced.bracket(s.found[node].least, limit)
	s.found[node] = lossRange{better.least, min(better.most, s.found[node].most)}
	return err
}
