package verify

import (
	"cmp"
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
//
// Some largest assignment leaves a served vertex short exactly if that has a path with room to one
// that is short now. Further losses never undo this.
type ownSearch struct {
	*lossSearch
	found []lossRange
	spare []spareRange
}

// spareRange bounds how much more a served node can get while no other gets less.
type spareRange struct {
	least, most int
	// needsLosable says that safe vertices alone cannot fill the node.
	needsLosable bool
}

// narrowOwn takes a scenario, which as a whole survives so many losses, into the own margin of each
// served vertex. The flow must be a largest one, and is used up if it is short.
func (s *marginSearch) narrowOwn(own []lossRange, survived int) (*ownSearch, error) {
	if own == nil {
		return nil, nil
	}
	s.meter.allow(unlimited)
	if s.largest < s.k {
		short := s.hallSet(s.served()).Needy
		for _, v := range short {
			own[v] = lossRange{-1, -1}
		}
		s.setAside(short)
	}
	nodes := scattered(s.nodes(s.served()))
	search, err := newOwnSearch(s.network, max(survived, 0))
	if err != nil {
		return nil, err
	}
	s.startShare()
	search.run(nodes, func(node int32) int {
		_, v := s.vertex(node)
		return own[v].worthTrying()
	})
	for _, node := range nodes {
		_, v := s.vertex(node)
		own[v] = own[v].and(search.found[node])
	}
	return search, unlessOutOfWork(s.meter.err())
}

// setAside takes out the served vertices that can be short, with the capacity that they use.
// They will use it after any losses too, and all that is left is served in full.
func (n *network) setAside(short []int32) {
	for _, v := range short {
		node := n.node(n.served(), v)
		for _, half := range n.edgeHalves(node) {
			supplier := n.head[half]
			n.room[2*supplier+1] -= n.flow(half / 2)
			n.room[half], n.room[half^1] = 0, 0
		}
		n.k -= int(n.capacity(node))
		n.room[2*node], n.room[2*node+1] = 0, 0
	}
	n.largest = n.k
	n.total[n.served()] = n.k
	n.whole = true
}

// newOwnSearch starts from what the whole survives, and from who is served by safe vertices alone.
func newOwnSearch(n *network, survived int) (*ownSearch, error) {
	s := &ownSearch{
		lossSearch: newLossSearch(n),
		found:      slices.Repeat([]lossRange{{survived, unlimited}}, n.out.len()),
		spare:      make([]spareRange, n.out.len()),
	}
	if n.isHallCase() {
		return s, nil
	}
	losable := n.losable()
	bare, err := n.without(losable)
	if err != nil {
		return nil, err
	}
	for _, node := range n.nodes(n.served()) {
		s.found[node].least = unlimited
	}
	for _, v := range bare.hallSet(n.served()).Needy {
		s.found[n.node(n.served(), v)] = lossRange{survived, len(losable) - 1}
	}
	return s, nil
}

// run narrows the range of each node until it is settled, or more losses are not worth trying,
// or the work runs out. What a node can spare comes first, since it is cheap and often settles the matter.
func (s *ownSearch) run(nodes []int32, worthTrying func(node int32) int) {
	limit := func(node int32) int { return min(worthTrying(node), s.found[node].most) }
	isSettled := func(node int32) bool { return s.found[node].least >= limit(node) }
	for _, node := range nodes {
		s.byEdges(node)
	}
	// A node that can spare much ends the searches of those that ask for less.
	open := slices.Clone(nodes)
	slices.SortStableFunc(open, func(a, b int32) int { return cmp.Compare(s.spare[b].most, s.spare[a].most) })
	for _, node := range open {
		if !isSettled(node) && s.meter.err() == nil {
			s.bySpare(node, limit(node))
		}
	}
	// One loss more at a time, so that all nodes share the work.
	for r := 1; len(open) > 0; r++ {
		open = slices.DeleteFunc(open, isSettled)
		s.meter.work += len(open)
		for _, node := range open {
			if s.found[node].least >= r {
				continue
			}
			isShort, err := s.canBeShort(node, r)
			switch {
			case err != nil:
				return
			case isShort:
				s.found[node].most = r - 1
			default:
				s.found[node].least = r
			}
		}
	}
}

// byEdges bounds a node from above by the loss of its own suppliers, the largest first.
func (s *ownSearch) byEdges(node int32) {
	surplus := -int(s.capacity(node))
	var losable []int
	for _, half := range s.edgeHalves(node) {
		amount := int(s.capacity(half / 2))
		surplus += amount
		if s.cause[half/2] != none {
			losable = append(losable, amount)
		}
	}
	s.spare[node].most = surplus
	slices.Sort(losable)
	for survived := range losable {
		surplus -= losable[len(losable)-1-survived]
		if surplus < 0 {
			s.found[node].most = min(s.found[node].most, survived)
			s.spare[node].needsLosable = true
			return
		}
	}
}

// bySpare bounds a node by how much more it can get. It need not show that more losses than the limit
// are survived. If it finds the tightest cut, that bounds the other nodes on the sink's side too.
//
// No loss lowers the spare amount by more than the vertex carries. The loss of one that helps to
// supply it lowers it by at least 1.
func (s *ownSearch) bySpare(node int32, limit int) {
	enough := min(s.mostTaken(limit), s.spare[node].most)
	spare := s.slackAt(node, enough, func(other int32) bool { return s.spare[other].least >= enough })
	s.spare[node].least = spare
	s.found[node].least = max(s.found[node].least, s.covered(spare))
	if spare == enough {
		return
	}
	for _, other := range s.exhausted.queue {
		s.spare[other].most = min(s.spare[other].most, spare)
		if s.spare[other].needsLosable {
			s.found[other].most = min(s.found[other].most, spare)
		}
	}
}
