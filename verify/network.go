package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// network holds an assignment for one scenario at a time, as a flow
//
//	source → supplying vertex → served vertex → sink.
//
// The side that fails is the one that supplies, so every loss is that of one arc. A return arc from
// the sink to the source carries what the flow has beyond k. So the loss of an arc is survived
// exactly if its flow can be sent from its tail to its head by other ways.
//
// The nodes are the left vertices, the right ones, the source and the sink. Arc v joins node v to
// the source or the sink. Then come the return arc, and an arc for each edge. Arc a has the halves
// 2a, which leads forward, and 2a+1, which leads back.
type network struct {
	in        *model.Instance
	fail      model.Failure
	supplying side
	edges     []model.Edge

	source, sink, returnArc int32
	// head is where each half leads. out lists the halves that leave a node, its own arc first.
	head []int32
	out  adjacency
	// cause is the arc whose loss empties each arc, or none.
	cause []int32

	scenario, k int
	// total is the sum of the counts of each side.
	total [2]int
	// largest is the size of the flow when it was last filled.
	largest int
	// whole says that the flow fills every served vertex, and has to.
	whole bool
	// room is what more each half can carry.
	room    []int32
	journal []arcState

	*pathSearch
	meter *meter
}

// newNetwork has the instance's edges and then the extra ones. It needs a scenario before use.
func newNetwork(m *meter, in *model.Instance, fail model.Failure, extra []model.Edge) *network {
	vertices := int32(len(in.Left) + len(in.Right))
	n := &network{
		in: in, fail: fail, edges: slices.Concat(in.Edges, extra), meter: m,
		source: vertices, sink: vertices + 1, returnArc: vertices,
	}
	if fail == model.FailRight {
		n.supplying = right
	}
	arcs := n.edgeArc(len(n.edges))
	n.head = make([]int32, 2*arcs)
	n.room = make([]int32, 2*arcs)
	halves := make([]model.Edge, 0, 2*arcs)
	link := func(arc, tail, head int32) {
		n.head[2*arc], n.head[2*arc+1] = head, tail
		halves = append(halves, left.edge(tail, 2*arc), left.edge(head, 2*arc+1))
	}
	link(n.returnArc, n.sink, n.source)
	for v := range vertices {
		if s, _ := n.vertex(v); s == n.supplying {
			link(v, n.source, v)
		} else {
			link(v, v, n.sink)
		}
	}
	for i, e := range n.edges {
		link(n.edgeArc(i), n.endNode(n.supplying, e), n.endNode(n.served(), e))
	}
	n.out = newAdjacency(int(vertices)+2, left, halves)
	n.pathSearch = newPathSearch(n.out.len())
	n.findCauses()
	return n
}

func (n *network) findCauses() {
	n.cause = filled(int(n.arcs()), none)
	if n.fail == model.FailEdge {
		safe := newPairSet(len(n.in.Left), n.in.SafeEdges)
		for i, e := range n.edges {
			if !safe.has(e) {
				n.cause[n.edgeArc(i)] = n.edgeArc(i)
			}
		}
		return
	}
	for v, safe := range safeVertices(n.in, n.supplying) {
		if node := n.node(n.supplying, int32(v)); !safe {
			n.cause[node] = node
		}
	}
	for i, e := range n.edges {
		n.cause[n.edgeArc(i)] = n.cause[n.endNode(n.supplying, e)]
	}
}

// enter gives the arcs the capacities of a scenario, and no flow.
func (n *network) enter(scenario, k int) {
	n.scenario, n.k = scenario, k
	n.journal = n.journal[:0]
	clear(n.room)
	capacity, demand := n.in.Counts(scenario)
	for s, counts := range [2][]int32{capacity, demand} {
		n.total[s] = 0
		for v, count := range counts {
			n.room[2*n.node(side(s), int32(v))] = count
			n.total[s] += int(count)
		}
	}
	lost := lostPairSet(n.in, scenario)
	for i, e := range n.edges {
		if !lost.has(e) {
			n.room[2*n.edgeArc(i)] = min(max(n.in.PairCapacity, 1), capacity[e.Left], demand[e.Right])
		}
	}
	n.meter.work += len(n.room)
}

func lostPairSet(in *model.Instance, scenario int) pairSet {
	if len(in.Scenarios) == 0 {
		return pairSet{}
	}
	return newPairSet(len(in.Left), in.Scenarios[scenario].LostPairs)
}

// staff enters a scenario and finds a largest assignment. Safe vertices are used first,
// which leaves fewer losses to try.
func (n *network) staff(scenario, k int) error {
	n.enter(scenario, k)
	if n.fail != model.FailEdge && len(n.in.SafeLeft)+len(n.in.SafeRight) > 0 {
		if err := n.fillWithout(n.losable(), math.MaxInt); err != nil {
			return err
		}
	}
	return n.fillUp()
}

// fork returns a copy with capacities and a flow of its own.
func (n *network) fork() *network {
	other := *n
	other.room = slices.Clone(n.room)
	other.journal = nil
	n.meter.work += len(n.room)
	return &other
}

func (n *network) served() side { return n.supplying.other() }

func (n *network) arcs() int32 { return int32(len(n.head) / 2) }

func (n *network) edgeArc(i int) int32 { return n.returnArc + 1 + int32(i) }

func (n *network) edge(arc int32) model.Edge { return n.edges[arc-n.returnArc-1] }

func (n *network) node(s side, v int32) int32 { return v + int32(s)*int32(len(n.in.Left)) }

func (n *network) endNode(s side, e model.Edge) int32 { return n.node(s, s.end(e)) }

func (n *network) vertex(node int32) (side, int32) {
	if lefts := int32(len(n.in.Left)); node >= lefts {
		return right, node - lefts
	}
	return left, node
}

// nodes returns the nodes of a side whose count is not 0.
func (n *network) nodes(s side) (nodes []int32) {
	for v := range int32(sizes(n.in)[s]) {
		if node := n.node(s, v); n.capacity(node) > 0 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// edgeHalves returns the halves of the edges that leave the node of a vertex.
func (n *network) edgeHalves(node int32) []int32 { return n.out.of(node)[1:] }

func (n *network) ends(arc int32) (tail, head int32) { return n.head[2*arc+1], n.head[2*arc] }

func (n *network) flow(arc int32) int32 { return n.room[2*arc+1] }

func (n *network) capacity(arc int32) int32 { return n.room[2*arc] + n.room[2*arc+1] }

// losable returns the arcs that can be lost and have a capacity.
func (n *network) losable() (arcs []int32) {
	for arc := range n.arcs() {
		if n.cause[arc] == arc && n.capacity(arc) > 0 {
			arcs = append(arcs, arc)
		}
	}
	n.meter.work += len(n.cause)
	return arcs
}

func (n *network) loss(arc int32) model.Loss {
	if arc > n.returnArc {
		return model.Loss(n.edge(arc))
	}
	s, v := n.vertex(arc)
	return model.Loss(s.edge(v, none))
}

// losses names the arcs, in the order of their vertices.
func (n *network) losses(arcs []int32) (losses []model.Loss) {
	for _, arc := range arcs {
		losses = append(losses, n.loss(arc))
	}
	slices.SortFunc(losses, compareLosses)
	return losses
}
