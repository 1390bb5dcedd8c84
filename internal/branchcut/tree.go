package branchcut

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// The open leaves of the tree are the current node, the waiting ones and the abandoned ones. A leaf
// is closed only if its bound is at least the cost of the incumbent, so the least bound of an open
// leaf holds for the whole problem. The search plunges into the child that buys the branching arc,
// and after a leaf goes on with the waiting node whose parent had the lowest objective.

// node is a set of solutions, given by the fixings on its path from the root.
type node struct {
	parent  *node
	fixings []fixing
	bound   int64

	// objectives are the values of the LPs at this node, oldest first.
	objectives []float64
	// moved is how far the branching arc had to move from its value at the parent.
	moved float64
	// purchases counts the branchings on the path that are not on a waiver.
	purchases int

	// The rest is kept only for a proof. Steps fixed arcs here, and strongest gave the bound.
	steps     []*multipliers
	strongest *multipliers
	children  []*node
}

// tree holds the nodes that are still to be searched.
type tree struct {
	root, current *node
	// waiting has nil for a node that has left. The two heaps hold positions in it.
	waiting     []*node
	byObjective graph.Heap[float64]
	byBound     graph.Heap[int64]
	// abandoned are the leaves that the LP could not close.
	abandoned   []*node
	pseudocosts pseudocosts
}

// lowerBound is the least bound of any leaf.
func (s *search) lowerBound() int64 {
	bound := s.upperBound
	for s.byBound.Len() > 0 {
		least, at := s.byBound.Min()
		if s.waiting[at] != nil {
			bound = min(bound, least)
			break
		}
		s.byBound.Pop()
	}
	for _, n := range s.abandoned {
		bound = min(bound, n.bound)
	}
	if s.current != nil {
		bound = min(bound, s.current.bound)
	}
	return bound
}

// recordObjective notes the value of an LP at the current node.
func (s *search) recordObjective(value float64) {
	n := s.current
	if len(n.objectives) == 0 && n.parent != nil {
		s.pseudocosts.record(n.fixings[0], (value-n.parent.objective())/n.moved)
	}
	s.flatRounds++
	if len(n.objectives) == 0 || value > s.lastRise+s.margin()/10 {
		s.lastRise = value
		s.flatRounds = 0
	}
	n.objectives = append(n.objectives, value)
}

// objective is the value of the last LP at the node.
func (n *node) objective() float64 { return n.objectives[len(n.objectives)-1] }

// abandon leaves a node open for good: its duals lack the digits to close it, or it may not branch.
func (s *search) abandon() {
	s.abandoned = append(s.abandoned, s.current)
	s.nextNode()
}

// canPrune says that the current node holds nothing cheaper than the incumbent.
func (s *search) canPrune() bool { return s.current.bound >= s.upperBound }

// branch splits the current node on an arc, and goes on with the half that buys it.
func (s *search) branch(ctx context.Context) error {
	arc, err := s.chooseArc(ctx)
	if arc == absent || ctx.Err() != nil {
		return err
	}
	s.split(arc)
	return nil
}

func (s *search) split(arc int32) {
	n := s.current
	purchases := n.purchases
	if !s.isWaiver[arc] {
		purchases++
	}
	child := func(to setting, moved float64) *node {
		return &node{
			parent:    n,
			fixings:   []fixing{{arc, to}},
			bound:     n.bound,
			moved:     moved,
			purchases: purchases,
		}
	}
	down := child(excluded, s.values[arc])
	up := child(included, 1-s.values[arc])
	if s.Prove {
		n.children = []*node{down, up}
	}
	s.enqueue(down)
	if s.waiverLimit == nil || s.isWaiver[arc] {
		s.current = up
		s.setting[arc] = included
		return
	}
	// Another choice of waivers may settle at once what this one takes a whole tree for.
	s.enqueue(up)
	s.nextNode()
}

// enqueue lets a node wait.
func (s *search) enqueue(n *node) {
	order := n.parent.objective()
	if s.waiverLimit != nil {
		// The fewest branchings on purchases come first, and then the newest, whose LP is closest.
		const newestFirst = 1e-9
		order = float64(n.purchases) - newestFirst*float64(len(s.waiting))
	}
	s.byObjective.Push(order, int32(len(s.waiting)))
	s.byBound.Push(n.bound, int32(len(s.waiting)))
	s.waiting = append(s.waiting, n)
}

// nextNode leaves the current node for the waiting one with the lowest value.
func (s *search) nextNode() {
	s.undoFixings(s.current)
	s.current = nil
	for s.current == nil && s.byObjective.Len() > 0 {
		_, at := s.byObjective.Pop()
		if s.waiting[at].bound < s.upperBound {
			s.current = s.waiting[at]
		}
		s.waiting[at] = nil
	}
	s.applyFixings(s.current)
}

// applyFixings makes the fixings on the path to a node. Those of the root are never undone, and
// are not recorded.
func (s *search) applyFixings(n *node) {
	for ; n != nil; n = n.parent {
		for _, f := range n.fixings {
			s.setting[f.arc] = f.to
		}
	}
}

func (s *search) undoFixings(n *node) {
	for ; n != nil; n = n.parent {
		for _, f := range n.fixings {
			s.setting[f.arc] = free
		}
	}
}
