package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// obstacleEffort limits the edges that one round of the search for a small obstacle looks at.
const obstacleEffort = 1 << 20

// hallSearch finds the vertices of one side that compete for too few
// neighbours: those that an alternating path reaches from an exposed vertex.
type hallSearch struct {
	matching *matching
	side     side
	needy    []bool
	// always counts the vertices that are needy without any loss.
	always int
	queue  []int32
}

func newHallSearch(m *matching, s side) *hallSearch {
	h := &hallSearch{matching: m, side: s, needy: m.spare(s)}
	for _, needy := range h.needy {
		if needy {
			h.always++
		}
	}
	return h
}

// spread marks the vertices that a critical loss makes needy too, and leaves
// them in the queue. It gives up after looking at limit edges.
func (h *hallSearch) spread(loss model.Loss, limit int) (finished bool) {
	s := h.side
	mate := h.matching.mate[s.other()]
	// The search starts at the vertex that has lost its mate. If it was needy
	// before, so is all that it leads to.
	h.queue = h.queue[:0]
	if first := mate[s.other().end(model.Edge(loss))]; !h.needy[first] {
		h.queue = append(h.queue, first)
		h.needy[first] = true
	}
	for i := 0; i < len(h.queue); i++ {
		neighbours := h.matching.graph.from(s).of(h.queue[i])
		limit -= len(neighbours)
		if limit < 0 {
			return false
		}
		for _, x := range neighbours {
			if v := mate[x]; !h.needy[v] {
				h.needy[v] = true
				h.queue = append(h.queue, v)
			}
		}
	}
	return true
}

// retract undoes the latest spread.
func (h *hallSearch) retract() {
	for _, v := range h.queue {
		h.needy[v] = false
	}
}

func (h *hallSearch) obstacle(loss *model.Loss, missing int) *model.Obstacle {
	o := &model.Obstacle{Loss: loss, NeedyLeft: h.side == left, Missing: missing}
	lost := none
	if loss != nil {
		o.Losses = []model.Loss{*loss}
		h.spread(*loss, math.MaxInt)
		lost = h.side.other().end(model.Edge(*loss))
	}
	for v, x := range h.matching.mate[h.side] {
		if h.needy[v] {
			o.Needy = append(o.Needy, int32(v))
			if x != none && x != lost {
				o.Able = append(o.Able, x)
			}
		}
	}
	slices.Sort(o.Able)
	o.Needed, o.Supplied = len(o.Needy), len(o.Able)
	return o
}

// findObstacle returns a small obstacle for one of the critical losses, or for
// the matching as it is if there are none.
func findObstacle(m *matching, k int, critical []model.Loss) *model.Obstacle {
	var searches []*hallSearch
	for _, s := range needySides(m.graph.size, k, critical) {
		searches = append(searches, newHallSearch(m, s))
	}
	if len(critical) == 0 {
		smallest := slices.MinFunc(searches, func(a, b *hallSearch) int { return a.always - b.always })
		return smallest.obstacle(nil, k-m.size)
	}
	// Many short searches come before a few long ones.
	for limit := 1; ; limit *= 16 {
		var best *hallSearch
		var bestLoss model.Loss
		fewest := math.MaxInt
		affordable := 1 + max(obstacleEffort, len(critical))/limit
		for _, loss := range critical[:min(len(critical), affordable)] {
			for _, h := range searches {
				finished := h.spread(loss, limit)
				if needy := h.always + len(h.queue); finished && needy < fewest {
					best, bestLoss = h, loss
					fewest = needy
				}
				h.retract()
			}
		}
		if best != nil {
			return best.obstacle(&bestLoss, 1)
		}
	}
}

// needySides returns the sides whose shortage a planner would want to hear
// of, the better first: the one that loses a partner, or the one that must be
// matched in full.
func needySides(size [2]int, k int, critical []model.Loss) []side {
	for _, s := range bothSides {
		if len(critical) > 0 && s.end(model.Edge(critical[0])) == none {
			return []side{s}
		}
	}
	for _, s := range bothSides {
		if size[s] == k && size[s.other()] > k {
			return []side{s}
		}
	}
	return []side{right, left}
}
