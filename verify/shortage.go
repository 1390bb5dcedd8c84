package verify

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// shortage returns the obstacle that a harmful set leaves, or that is there without any loss.
func (n *network) shortage(set []int32) (*model.Obstacle, error) {
	after, err := n.without(set)
	if err != nil {
		return nil, err
	}
	var smallest *model.Obstacle
	for _, s := range n.needySides() {
		if o := after.hallSet(s); smallest == nil || len(o.Needy) < len(smallest.Needy) {
			smallest = o
		}
	}
	smallest.NoSpare = min(after.total[left], after.total[right]) < n.k
	smallest.Losses = n.losses(set)
	if len(set) > 0 {
		smallest.Loss = new(smallest.Losses[0])
	}
	return smallest, nil
}

// without returns a copy of the network that lacks some losable arcs, with a largest flow.
func (n *network) without(set []int32) (*network, error) {
	after := n.fork()
	for _, arc := range set {
		after.withdraw(arc)
	}
	return after, after.fillUp()
}

// withdraw closes a losable arc, and takes out of the assignment all that went through it.
func (n *network) withdraw(lost int32) {
	closeEdge := func(arc int32) {
		amount := n.flow(arc)
		tail, head := n.ends(arc)
		for _, own := range [2]int32{tail, head} {
			n.set(own, n.room[2*own]+amount, n.flow(own)-amount)
		}
		n.set(arc, 0, 0)
	}
	if n.fail == model.FailEdge {
		closeEdge(lost)
		return
	}
	for _, half := range n.edgeHalves(lost) {
		closeEdge(half / 2)
	}
	n.total[n.supplying] -= int(n.capacity(lost))
	n.set(lost, 0, 0)
}

// needySides returns the sides whose shortage a planner would want to hear of, the better first:
// the one that loses partners, or the one that must be served in full.
func (n *network) needySides() []side {
	switch {
	case n.fail != model.FailEdge:
		return []side{n.served()}
	case n.total[left] < n.k || n.total[left] > n.k && n.total[right] == n.k:
		return []side{right}
	case n.total[left] == n.k && n.total[right] > n.k:
		return []side{left}
	default:
		return []side{right, left}
	}
}

// hallSet returns the vertices of a side that some largest assignment leaves short, and who can
// serve them. The flow must be a largest one.
func (n *network) hallSet(s side) *model.Obstacle {
	direction := backward
	if s == n.supplying {
		direction = forward
	}
	reached := make([]bool, n.source)
	queue := slices.DeleteFunc(n.nodes(s), func(node int32) bool { return n.room[2*node] == 0 })
	for _, node := range queue {
		reached[node] = true
	}
	for i := 0; i < len(queue); i++ {
		for _, half := range n.edgeHalves(queue[i]) {
			if next := n.head[half]; n.room[half^direction] > 0 && !reached[next] {
				reached[next] = true
				queue = append(queue, next)
			}
		}
	}
	o := &model.Obstacle{Scenario: n.scenario, NeedyLeft: s == left, Missing: n.k - n.largest}
	for _, node := range n.nodes(s) {
		if reached[node] {
			_, v := n.vertex(node)
			o.Needy = append(o.Needy, v)
			o.Needed += int(n.capacity(node))
		}
	}
	for v, offered := range n.offeredTo(s, o.Needy) {
		if offered > 0 {
			o.Able = append(o.Able, int32(v))
			o.Supplied += min(offered, int(n.capacity(n.node(s.other(), int32(v)))))
		}
	}
	return o
}

// offeredTo returns, for each vertex of the other side, what its edges to some vertices of side s can carry.
func (n *network) offeredTo(s side, vertices []int32) []int {
	offered := make([]int, sizes(n.in)[s.other()])
	for _, v := range vertices {
		for _, half := range n.edgeHalves(n.node(s, v)) {
			_, x := n.vertex(n.head[half])
			offered[x] += int(n.capacity(half / 2))
		}
	}
	return offered
}

// smallestShortage returns the obstacle with the fewest needy vertices
// among those of the first few critical arcs.
func (n *network) smallestShortage(critical []int32) (smallest *model.Obstacle, err error) {
	affordable := 1 + obstacleEffort/len(n.room)
	for i := range min(len(critical), affordable) {
		o, err := n.shortage(critical[i : i+1])
		if err != nil {
			return nil, err
		}
		if smallest == nil || len(o.Needy) < len(smallest.Needy) {
			smallest = o
		}
		if len(smallest.Needy) == 1 {
			break
		}
	}
	return smallest, nil
}
