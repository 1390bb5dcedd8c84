package residual

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/mincut"
	"github.com/rmaopt/rmaopt/model"
)

// An assignment is a whole-number flow: source → left → right → sink. The link from the source to
// a left vertex u carries up to its capacity c(u), the link from a right vertex w to the sink up to
// its demand b(w), and an edge up to
//
//	a(u, w) = min(pair capacity, c(u), b(w)),  or 0 if the scenario takes the pair away.

// Scenario has the capacities of that network in one scenario. Its vertices are numbered as those
// of a [Network].
type Scenario struct {
	// Number is its position in the instance.
	Number int
	// K is the size of the assignment to keep, and Largest that of the largest there is now.
	K, Largest int

	// Count has c(u) for each left vertex, and then b(w) for each right one.
	Count []int32
	// Capacity and Demand describe the counts of the two sides.
	Capacity, Demand Counts

	// PairCapacity is at least 1.
	PairCapacity int32
	lostPairs    map[[2]int32]bool
}

// Counts sums up the counts of one side.
type Counts struct {
	Total   int
	Highest int32
}

// Scenarios returns those of a valid instance and requirement.
func Scenarios(ctx context.Context, in *model.Instance, req model.Requirement) ([]*Scenario, error) {
	n := &Network{Lefts: len(in.Left), Rights: len(in.Right), Edges: graph.Neighbours(len(in.Left), in.Edges)}
	scenarios := make([]*Scenario, in.ScenarioCount())
	for number := range scenarios {
		s := newScenario(in.Counts(number))
		s.Number = number
		s.PairCapacity = max(in.PairCapacity, 1)
		if len(in.Scenarios) > 0 {
			s.lose(n, in.Scenarios[number].LostPairs)
		}
		flow := mincut.NewNetwork(n.Vertices(), n.Links(s))
		sent := flow.Saturate(ctx, n.Source(), n.Sink(), mincut.Unbounded)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.Largest = int(sent / mincut.One)
		k, err := in.Goal(req, number, s.Largest)
		if err != nil {
			return nil, err
		}
		s.K = k
		scenarios[number] = s
	}
	return scenarios, nil
}

// Matching returns the scenario of the network's own problem, in which every count is 1. It
// leaves Largest at 0.
func (n *Network) Matching() *Scenario {
	s := newScenario(graph.Filled(n.Lefts, int32(1)), graph.Filled(n.Rights, int32(1)))
	s.K = n.K
	return s
}

func newScenario(capacity, demand []int32) *Scenario {
	return &Scenario{
		Count:    slices.Concat(capacity, demand),
		Capacity: sumUp(capacity), Demand: sumUp(demand), PairCapacity: 1,
	}
}

func sumUp(counts []int32) (sum Counts) {
	for _, count := range counts {
		sum.Total += int(count)
		sum.Highest = max(sum.Highest, count)
	}
	return sum
}

func (s *Scenario) lose(n *Network, pairs []model.Edge) {
	s.lostPairs = make(map[[2]int32]bool, len(pairs))
	for _, e := range pairs {
		s.lostPairs[[2]int32{e.Left, n.Right(e.Right)}] = true
	}
}

// Carries returns a(tail, head), for a left and a right vertex.
func (s *Scenario) Carries(tail, head int32) int32 {
	if len(s.lostPairs) > 0 && s.lostPairs[[2]int32{tail, head}] {
		return 0
	}
	return min(s.PairCapacity, s.Count[tail], s.Count[head])
}

// HeaviestEdge is at least a(u, w) for all pairs.
func (s *Scenario) HeaviestEdge() int32 {
	return min(s.PairCapacity, s.Capacity.Highest, s.Demand.Highest)
}

// HeaviestLoss is the most that one loss can take from an assignment.
func (s *Scenario) HeaviestLoss(fail model.Failure) int32 {
	switch fail {
	case model.FailLeft:
		return s.Capacity.Highest
	case model.FailRight:
		return s.Demand.Highest
	default:
		return s.HeaviestEdge()
	}
}

// Links returns the flow network of the existing edges in a scenario, without the links that
// carry nothing.
func (n *Network) Links(s *Scenario) []mincut.Link {
	links := make([]mincut.Link, 0, n.Vertices()+len(n.Edges.Items))
	add := func(tail, head, units int32) {
		if units > 0 {
			links = append(links, mincut.Link{Tail: tail, Head: head, Forward: int64(units) * mincut.One})
		}
	}
	for u := range int32(n.Lefts) {
		add(n.Source(), u, s.Count[u])
		for _, w := range n.Edges.Of(u) {
			add(u, n.Right(w), s.Carries(u, n.Right(w)))
		}
	}
	for w := n.Right(0); w < n.Source(); w++ {
		add(w, n.Sink(), s.Count[w])
	}
	return links
}
