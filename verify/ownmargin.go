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

// narrowOwn takes a scenario, which as a whole survives so many losses, into the own margin of each
// served vertex. The tightest cut of each comes first, since it is cheap and often settles the matter.
func (s *marginSearch) narrowOwn(own []lossRange, survived int) error {
	if own == nil {
		return nil
	}
	s.startShare()
	search := newLossSearch(s.network)
	nodes := s.nodes(s.served())
	found := slices.Repeat([]lossRange{{survived, unlimited}}, len(nodes))
	for i := 0; i < len(nodes) && s.meter.err() == nil; i++ {
		_, v := s.vertex(nodes[i])
		found[i] = search.byTightestCut(nodes[i], own[v].worthTrying())
		found[i].least = max(found[i].least, survived)
	}
	for i, node := range nodes {
		_, v := s.vertex(node)
		limit := min(own[v].worthTrying(), found[i].most)
		if found[i].least < limit && s.meter.err() == nil {
			better, err := s.bracketOwn(node, found[i].least, limit)
			if err != nil {
				return err
			}
			found[i] = lossRange{better.least, min(better.most, found[i].most)}
		}
		own[v] = own[v].and(found[i])
	}
	return unlessOutOfWork(s.meter.err())
}

// byTightestCut bounds the own margin of a served node by how much more it could be given.
// It need not show that more losses than the limit are survived.
func (s *lossSearch) byTightestCut(node int32, limit int) lossRange {
	if limit < 0 {
		return lossRange{-1, unlimited}
	}
	missing := s.k - s.largest
	enough := s.mostTaken(limit)
	slack := s.slack(nil, []int32{node}, enough+missing) - missing
	if slack < 0 {
		return lossRange{-1, -1}
	}
	found := lossRange{s.covered(slack), unlimited}
	if slack < enough {
		if set := s.breakCut(slack); set != nil {
			found.most = len(set) - 1
		}
	}
	return found
}

// bracketOwn is bracket for the cuts that have a served node on the sink's side.
// Those are the finite ones once the node's count has no limit.
func (n *network) bracketOwn(node int32, survived, limit int) (lossRange, error) {
	forced := n.fork()
	forced.room[2*node] = math.MaxInt32 - n.flow(node)
	forced.total[n.served()] = unlimited
	if err := forced.fillUp(); err != nil {
		return lossRange{survived, unlimited}, unlessOutOfWork(err)
	}
	if forced.largest < forced.k {
		return lossRange{-1, -1}, nil
	}
	found, _, err := forced.bracket(max(survived, 0), limit)
	return found, err
}
