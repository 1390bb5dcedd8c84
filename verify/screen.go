package verify

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// screen clears the served vertices, and then the edges, whose cuts all have more slack than r losses
// can take. If the tightest cut of another one is short after r losses, it returns those.
//
// With capacities of 1, the whole demand and no safe vertex, one of the two always happens to a
// served vertex. That is Hall's condition with a surplus: |N(X)| ≥ b(X) + r.
func (s *lossSearch) screen(r int) ([]int32, error) {
	// A cut that keeps one vertex from being cleared does so for all on its sink's side.
	inTightCut := make([]bool, s.out.len())
	for _, node := range scattered(s.openNodes()) {
		if err := s.meter.err(); err != nil {
			return nil, err
		}
		if inTightCut[node] {
			continue
		}
		if set := s.probe(node, r); set != nil {
			return set, nil
		}
		if !s.cleared[node] {
			for _, other := range s.exhausted.queue {
				inTightCut[other] = true
			}
		}
	}
	for _, arc := range s.openEdges() {
		if err := s.meter.err(); err != nil {
			return nil, err
		}
		if set := s.probe(arc, r); set != nil {
			return set, nil
		}
	}
	return nil, nil
}

// scattered shuffles the nodes, the same way each time. Those that are done then soon lie everywhere.
func scattered(nodes []int32) []int32 {
	rng := rand.New(rand.NewPCG(1, 1))
	rng.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return nodes
}

// openNodes returns the served nodes that are not cleared.
func (s *lossSearch) openNodes() []int32 {
	return slices.DeleteFunc(s.nodes(s.served()), func(node int32) bool { return s.cleared[node] })
}

// openEdges returns, if edges fail, the losable ones with flow that may be in a harmful set.
func (s *lossSearch) openEdges() []int32 {
	if s.fail != model.FailEdge {
		return nil
	}
	return slices.DeleteFunc(s.losable(), func(arc int32) bool {
		_, head := s.ends(arc)
		return s.flow(arc) == 0 || s.cleared[arc] || s.cleared[head] || s.tried[arc]
	})
}

// probe clears a served node or the arc of an edge, or else tries to break its tightest cut with r losses.
func (s *lossSearch) probe(subject int32, r int) []int32 {
	var slack int
	if subject > s.returnArc {
		tail, head := s.ends(subject)
		slack = s.slack([]int32{tail}, []int32{head}, s.mostTaken(r))
	} else {
		slack = s.slackAt(subject, s.mostTaken(r), func(node int32) bool { return s.cleared[node] })
	}
	if slack == s.mostTaken(r) {
		s.note(&s.cleared[subject])
		return nil
	}
	if set := s.breakCut(slack); len(set) <= r {
		return set
	}
	return nil
}

// suspects returns the losable arcs, not yet tried, whose flow may cross a short cut.
func (s *lossSearch) suspects() (arcs []int32) {
	if s.fail == model.FailEdge {
		return s.openEdges()
	}
	for _, node := range s.openNodes() {
		for _, half := range s.edgeHalves(node) {
			if cause := s.cause[half/2]; s.flow(half/2) > 0 && cause != none && !s.tried[cause] {
				arcs = append(arcs, cause)
			}
		}
	}
	slices.Sort(arcs)
	return slices.Compact(arcs)
}

// cutArcs yields the arcs that lead from the source's side to the sink's
// in the cut of the exhausted frontier.
func (n *network) cutArcs(yield func(arc int32) bool) {
	f := n.exhausted
	for _, node := range f.queue {
		for _, half := range n.out.of(node) {
			crosses := half&1 == f.direction && !n.reached(f, n.head[half])
			if crosses && !yield(half/2) {
				return
			}
		}
	}
}

// breakCut returns the fewest losses that take more than its slack from the cut
// of the exhausted frontier, or nil if all of them together do not.
func (n *network) breakCut(slack int) (set []int32) {
	taken := map[int32]int{}
	for arc := range n.cutArcs {
		if n.cause[arc] != none {
			taken[n.cause[arc]] += int(n.capacity(arc))
		}
	}
	for arc := range taken {
		set = append(set, arc)
	}
	n.meter.work += 32 * len(set)
	slices.SortFunc(set, func(a, b int32) int { return cmp.Or(taken[b]-taken[a], int(a-b)) })
	for i, arc := range set {
		slack -= taken[arc]
		if slack < 0 {
			return set[:i+1]
		}
	}
	return nil
}
