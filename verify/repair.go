package verify

import (
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// unreachable is the length of a chain that does not exist.
const unreachable = math.MaxInt32

// escape holds the shortest chains that end at an unassigned vertex of one
// side. A gap at x on the other side is filled by filler[x], in length[x] steps.
type escape struct {
	filler, length []int32
}

func newEscape(plan *matching, s side) escape {
	gaps := plan.graph.size[s.other()]
	e := escape{make([]int32, gaps), filled(gaps, unreachable)}
	queue := plan.exposed(s)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		length := int32(1)
		if own := plan.mate[s][v]; own != none {
			length += e.length[own]
		}
		for _, x := range plan.graph.from(s).of(v) {
			if e.length[x] == unreachable {
				e.filler[x], e.length[x] = v, length
				if next := plan.mate[s.other()][x]; next != none {
					queue = append(queue, next)
				}
			}
		}
	}
	return e
}

// repairer finds shortest repairs of one assignment.
type repairer struct {
	plan    *matching
	escapes [2]escape
	// vacancy is the unassigned right vertex that is quickest to fill, or none.
	vacancy int32

	// cause is the gap that was filled when each gap opened, and visit the search that last saw it.
	cause, visit []int32
	searches     int32
	queue        []int32
	work         int
}

func newRepairer(plan *matching) *repairer {
	rights := plan.graph.size[right]
	r := &repairer{plan: plan, vacancy: none, cause: make([]int32, rights), visit: make([]int32, rights)}
	r.escapes = [2]escape{newEscape(plan, left), newEscape(plan, right)}
	for _, w := range plan.exposed(right) {
		if length := r.escapes[left].length; r.vacancy == none || length[w] < length[r.vacancy] {
			r.vacancy = w
		}
	}
	return r
}

// repair returns nil if the shortest repair has more than limit steps, or the work is used up.
func (r *repairer) repair(loss model.Loss, limit int) []model.Edge {
	// The shortest escape so far starts at this gap, and moves vertices of the filling side.
	filling, gap := left, none
	shortest := int32(limit + 1)
	consider := func(s side, x int32) {
		if x != none && r.escapes[s].length[x] < shortest {
			filling, gap = s, x
			shortest = r.escapes[s].length[x]
		}
	}
	for _, s := range bothSides {
		if v := s.end(model.Edge(loss)); v != none {
			consider(s, r.plan.mate[s][v])
		}
	}
	// If the vacancy's chain runs into the loss, a part of it has won already.
	consider(left, r.vacancy)
	if loss.Left != none && loss.Right != none {
		if r.work > maxRepairWork {
			return nil
		}
		if steps := r.rotation(model.Edge(loss), min(int(shortest), limit)); steps != nil {
			return steps
		}
	}
	var steps []model.Edge
	for gap != none {
		v := r.escapes[filling].filler[gap]
		steps = append(steps, filling.edge(v, gap))
		gap = r.plan.mate[filling][v]
	}
	return steps
}

// rotation returns the shortest chain that starts at the lost edge's right
// vertex and ends by moving its left vertex, if there is one of at most limit steps.
func (r *repairer) rotation(lost model.Edge, limit int) []model.Edge {
	lists := r.plan.graph.from(right)
	r.searches++
	r.queue = append(r.queue[:0], lost.Right)
	r.visit[lost.Right] = r.searches
	next := 0
	for length := 1; next < len(r.queue) && length <= limit; length++ {
		for end := len(r.queue); next < end; next++ {
			gap := r.queue[next]
			r.work += len(lists.of(gap))
			for _, u := range lists.of(gap) {
				if u == lost.Left && gap != lost.Right {
					return r.trace(u, gap, length)
				}
				if opened := r.plan.mate[left][u]; opened != none && r.visit[opened] != r.searches {
					r.visit[opened] = r.searches
					r.cause[opened] = gap
					r.queue = append(r.queue, opened)
				}
			}
		}
	}
	return nil
}

// trace returns the chain whose last step puts u into the gap.
func (r *repairer) trace(u, gap int32, length int) []model.Edge {
	steps := make([]model.Edge, length)
	for i := length - 1; i >= 0; i-- {
		steps[i] = left.edge(u, gap)
		u = r.plan.mate[right][gap]
		gap = r.cause[gap]
	}
	return steps
}
