package steiner

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
)

// An arc (u, w) is replaceable if another path from u to w costs no more. A solution can buy that
// path in its place, so the optimum stays the same without the arc. Where many arcs have one price,
// most are replaceable, and with them go most of the ties that the LP would wander among.

const (
	// The search from a vertex scans replaceSteps arcs, and replaceStepsPerArc for each of its own.
	replaceSteps       = 200
	replaceStepsPerArc = 30
	// The test is given up if it drops less than one in leastYield of the first trialArcs.
	trialArcs  = 3000
	leastYield = 20
)

// replacement says that the priced arcs of a path, in their order, stand in for an arc.
type replacement struct {
	arc  int32
	path []int32
}

// replacer looks for paths near one tail after another. It goes breadth first and corrects its
// labels, because Dijkstra's order would spend all its steps on a long run of free arcs.
type replacer struct {
	*Forest
	priced  graph.Adjacency
	dropped []bool

	seen     graph.Marks
	distance []int64
	// from is the vertex before each on its path, and via the arc from there, or noLink if it is free.
	from, via []int32
	queue     []int32
	queued    []bool
	work      int
}

// findReplacements returns the arcs to drop. No path has an arc that comes earlier in the list.
// The free arcs must have no cycle, and the priced ones a positive cost. It takes linear time.
func findReplacements(ctx context.Context, f *Forest) (found []replacement, work branchcut.Work) {
	n := f.vertices()
	r := &replacer{
		Forest: f, priced: graph.Buckets(n, f.Arcs.Tail), dropped: make([]bool, f.Arcs.Len()),
		seen: graph.NewMarks(n), distance: make([]int64, n),
		from: make([]int32, n), via: make([]int32, n), queued: make([]bool, n),
	}
	tried := 0
	for _, tail := range spreadOut(n) {
		isFruitless := tried > trialArcs && len(found)*leastYield < tried
		if isFruitless || ctx.Err() != nil {
			break
		}
		arcs := r.priced.Of(tail)
		if len(arcs) == 0 {
			continue
		}
		tried += len(arcs)
		r.search(tail)
		for _, arc := range arcs {
			head := f.Arcs.Head[arc]
			if r.seen.Has(head) && r.via[head] != arc {
				r.dropped[arc] = true
				found = append(found, replacement{arc, r.pathTo(head, tail)})
			}
		}
	}
	return found, branchcut.Work(5 * r.work)
}

// spreadOut lists the numbers below n in an order whose beginning is a fair sample.
func spreadOut(n int) (order []int32) {
	stride := 1 + n/100
	for first := range stride {
		for v := first; v < n; v += stride {
			order = append(order, int32(v))
		}
	}
	return order
}

// search labels the vertices near the tail with paths that cost no more than its dearest arc.
func (r *replacer) search(tail int32) {
	dearest := int64(0)
	for _, arc := range r.priced.Of(tail) {
		dearest = max(dearest, r.Arcs.Cost[arc])
	}
	r.queue = append(r.queue[:0], tail)
	r.seen.Reset(r.queue)
	r.distance[tail] = 0
	r.from[tail] = noLink
	stepsLeft := replaceSteps + replaceStepsPerArc*r.priced.Degree(tail)
	for at := 0; at < len(r.queue); at++ {
		v := r.queue[at]
		r.queued[v] = false
		arcs := r.priced.Of(v)
		if r.distance[v] == dearest {
			arcs = nil
		}
		steps := 1 + len(arcs) + r.Free.Degree(v)
		if steps > stepsLeft {
			continue
		}
		stepsLeft -= steps
		r.work += steps
		for _, w := range r.Free.Of(v) {
			r.label(w, v, noLink, r.distance[v])
		}
		for _, arc := range arcs {
			distance := r.distance[v] + r.Arcs.Cost[arc]
			if distance <= dearest && !r.dropped[arc] {
				r.label(r.Arcs.Head[arc], v, arc, distance)
			}
		}
	}
}

// label offers w a path. At equal cost, any other is preferred to one of the tail's own arcs.
func (r *replacer) label(w, from, via int32, distance int64) {
	isNew := r.seen.Add(w)
	isShorter := isNew || distance < r.distance[w]
	tail := r.queue[0]
	winsTie := distance == r.distance[w] && r.from[w] == tail && r.via[w] != noLink
	if !isShorter && !winsTie {
		return
	}
	r.distance[w] = distance
	r.from[w] = from
	r.via[w] = via
	if isShorter && !r.queued[w] {
		r.queued[w] = true
		r.queue = append(r.queue, w)
	}
}

func (r *replacer) pathTo(head, tail int32) (path []int32) {
	for v := head; v != tail; v = r.from[v] {
		if r.via[v] != noLink {
			path = append(path, r.via[v])
		}
	}
	slices.Reverse(path)
	return path
}

// substitute returns a solution without the replaced arcs, which costs no more.
func substitute(solution []int32, replacements []replacement, arcs int) []int32 {
	bought := make([]bool, arcs)
	for _, arc := range solution {
		bought[arc] = true
	}
	for _, r := range replacements {
		if bought[r.arc] {
			bought[r.arc] = false
			for _, arc := range r.path {
				bought[arc] = true
			}
		}
	}
	return slices.DeleteFunc(graph.Sequence(0, arcs), func(arc int32) bool { return !bought[arc] })
}

// dropReplaceable takes the replaceable arcs out of the contraction, and out of a solution if there
// is one. With unlisted arcs it does nothing, because those would come back in their place. Nor does it
// in a dense forest, where reduced costs drop the same arcs sooner.
func (c *Contraction) dropReplaceable(ctx context.Context, solution []int32) ([]int32, branchcut.Work) {
	if c.Unlisted != nil || c.isDense() {
		return solution, 0
	}
	replacements, work := findReplacements(ctx, &c.Forest)
	if solution != nil {
		solution = substitute(solution, replacements, c.Arcs.Len())
	}
	dropped := make([]bool, c.Arcs.Len())
	for _, r := range replacements {
		dropped[r.arc] = true
	}
	return c.dropArcs(dropped, solution), work
}

// dropArcs numbers the other arcs anew, and returns the solution in the new numbers.
func (c *Contraction) dropArcs(dropped []bool, solution []int32) []int32 {
	var kept branchcut.Arcs
	var origin []int32
	number := make([]int32, len(dropped))
	for arc, isDropped := range dropped {
		if !isDropped {
			number[arc] = kept.Add(c.Arcs.Tail[arc], c.Arcs.Head[arc], c.Arcs.Cost[arc])
			origin = append(origin, c.Origin[arc])
		}
	}
	c.Arcs = kept
	c.Origin = origin
	renumbered := slices.Clone(solution)
	for i, arc := range solution {
		renumbered[i] = number[arc]
	}
	return renumbered
}
