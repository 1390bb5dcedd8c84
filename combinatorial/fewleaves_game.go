package combinatorial

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// tokenGame is the game of Feldman and Ruhl, solved for all positions at once.
//
// A position has forward tokens, each of which must get a path to a root, and
// backward tokens, which must get one from it. A forward token slides along
// arcs and a backward token against them. In a flip, one path from a forward to
// a backward token serves both: the two swap places, and any tokens that the
// path gathers on its way are done. The game ends with one token of each kind
// on one vertex, and the cheapest play costs as much as the cheapest subgraph:
//
//	value(end) = 0,   value(P) = min { cost of the move + value(Q) : a move leads from P to Q }.
//
// A token that can slide onto another of its kind for free is dropped, so each
// kind stands on an antichain.
type tokenGame struct {
	*routes
	sets              [][]int32
	forward, backward tokenKind
	// value is the cost of finishing from each position, by a move to next.
	value []int64
	next  []int32
	flips flipTable
}

// tokenKind says how the set of one kind's tokens changes. Sets are numbers of antichains.
type tokenKind struct {
	// with has a row for each set and a column for each vertex. The row is
	// empty if the set is already as large as any may be.
	with [][]int32
	// without has a row for each set and a column for each of its tokens.
	without [][]int32
}

// moved returns the set after its i-th token has moved to v.
func (k *tokenKind) moved(set int32, i int, v int32) int32 { return k.with[k.without[set][i]][v] }

// of returns the set with tokens on the vertices.
func (k *tokenKind) of(vertices []int32) (set int32) {
	for _, v := range vertices {
		set = k.with[set][v]
	}
	return set
}

func newTokenKind(order *reachOrder, dominates func(v, w int32) bool) tokenKind {
	numbers := make(map[string]int32, len(order.antichains))
	for number, set := range order.antichains {
		numbers[fmt.Sprint(set)] = int32(number)
	}
	var k tokenKind
	for _, set := range order.antichains {
		var with, without []int32
		for v := int32(0); int(v) < order.n && len(set) < len(order.chains); v++ {
			larger := append(slices.Clone(set), v)
			slices.Sort(larger)
			kept := undominated(slices.Compact(larger), dominates)
			with = append(with, numbers[fmt.Sprint(kept)])
		}
		for i := range set {
			without = append(without, numbers[fmt.Sprint(slices.Concat(set[:i], set[i+1:]))])
		}
		k.with = append(k.with, with)
		k.without = append(k.without, without)
	}
	return k
}

func (g *tokenGame) position(forward, backward int32) int32 {
	return forward*int32(len(g.sets)) + backward
}

func (g *tokenGame) split(position int32) (forward, backward int32) {
	return position / int32(len(g.sets)), position % int32(len(g.sets))
}

func (g *tokenGame) positionOf(forward, backward []int32) int32 {
	return g.position(g.forward.of(forward), g.backward.of(backward))
}

// solveTokenGame goes by rising numbers of tokens, which no move raises.
func solveTokenGame(ctx context.Context, order *reachOrder, r *routes) (*tokenGame, error) {
	count := len(order.antichains)
	width := len(order.chains)
	g := &tokenGame{
		routes:   r,
		sets:     order.antichains,
		forward:  newTokenKind(order, order.reaches),
		backward: newTokenKind(order, order.isReachedBy),
		value:    graph.Filled[int64](count*count, noRoute),
		next:     graph.Filled(count*count, model.None),
		flips:    newFlipTable(2 * width),
	}
	for root := range int32(r.n) {
		g.value[g.positionOf([]int32{root}, []int32{root})] = 0
	}
	ofSize := make([]setRange, width+1)
	for number, set := range g.sets {
		smaller := ofSize[max(len(set)-1, 0)]
		ofSize[len(set)] = setRange{first: smaller.end, end: int32(number + 1)}
	}
	for _, forward := range ofSize[1:] {
		for _, backward := range ofSize[1:] {
			if err := g.solveLayer(ctx, forward, backward); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

// setRange holds the sets of one size.
type setRange struct{ first, end int32 }

// solveLayer starts each position at its best known move, and then runs
// Dijkstra's algorithm backwards over the moves that keep all tokens.
func (g *tokenGame) solveLayer(ctx context.Context, forward, backward setRange) error {
	const pollEvery = 256
	var queue graph.Heap[int64]
	for f := forward.first; f < forward.end; f++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for b := backward.first; b < backward.end; b++ {
			at := g.position(f, b)
			best := g.bestMove(f, b, tokenMove{total: g.value[at], to: model.None}, model.None)
			g.value[at] = best.total
			g.next[at] = best.to
			if best.total < noRoute {
				queue.Push(best.total, at)
			}
		}
	}
	for polls := 0; queue.Len() > 0; polls++ {
		if polls%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		value, at := queue.Pop()
		if value == g.value[at] {
			g.improvePredecessors(at, &queue)
		}
	}
	return nil
}

// improvePredecessors needs no test for a position that has lost a token on the
// way back: that one is solved, and its value cannot fall.
func (g *tokenGame) improvePredecessors(at int32, queue *graph.Heap[int64]) {
	f, b := g.split(at)
	value := g.value[at]
	improve := func(before int32, cost int64) {
		if total := value + cost; total < g.value[before] {
			g.value[before] = total
			g.next[before] = at
			queue.Push(total, before)
		}
	}
	for i, v := range g.sets[f] {
		with := g.forward.with[g.forward.without[f][i]]
		for _, step := range g.in[v] {
			improve(g.position(with[step.vertex], b), step.cost)
		}
		for j, w := range g.sets[b] {
			improve(g.position(with[w], g.backward.moved(b, j, v)), g.between(w, v))
		}
	}
	for j, w := range g.sets[b] {
		with := g.backward.with[g.backward.without[b][j]]
		for _, step := range g.out[w] {
			improve(g.position(f, with[step.vertex]), step.cost)
		}
	}
}

// play buys the paths of a cheapest play from the position.
func (g *tokenGame) play(at int32) {
	for ; g.next[at] != model.None; at = g.next[at] {
		f, b := g.split(at)
		move := g.bestMove(f, b, tokenMove{total: g.value[at] + 1}, g.next[at])
		if move.gathered == 0 {
			g.buy(move.from, move.end)
		} else {
			g.buy(g.flipStops(move)...)
		}
	}
}
