package treewidth

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// A table has an entry for each colouring of a bag, read as a number in base 3.
// The entry is the least cost of the arcs introduced and the vertices forgotten so
// far. With f for a colouring, T for a node's table and C for its child's:
//
//	introduce v    T[f, v unused] = T[f, v waiting] = C[f],  T[f, v fed] = ∞
//	arc a = (u, v) T[f, v fed] = min(C[f, v fed], C[f, v waiting] + c(a))  if u is chosen
//	forget v       T[f] = min(C[f, v unused], C[f, v fed] + c(v))
//	join           T[f] = min C₁[f₁] + C₂[f₂], where each fed vertex of f is fed in
//	               one of f₁ and f₂ and waiting in the other
//
// A terminal may not be forgotten unused, and a root is forgotten waiting in place of fed.
// A vertex has one of these colours.
const (
	unused = iota
	// waiting is chosen, with no chosen arc into it yet.
	waiting
	// fed is chosen, and so is one arc into it. Without cycles, that is a path from a root.
	fed
	colours
)

const (
	impossible = 2 * MaxCost
	wordBits   = 16
	// pollWork is about how many steps pass between two looks at the context.
	pollWork = 1 << 16
)

var powers = [MaxWidth + 2]int{
	1, 3, 9, 27, 81, 243, 729, 2187, 6561, 19683, 59049, 177147, 531441, 1594323, 4782969, 14348907,
}

func power(exponent uint8) int { return powers[exponent] }

func (s step) work() int64 {
	if s.kind == join {
		return 1 << (2 * s.size)
	}
	return int64(power(s.size))
}

// words returns the room for a step's choices: a bit for each entry, or a word at a join.
func (s step) words() int {
	switch s.kind {
	case forget, introduceArc:
		return (power(s.size) + wordBits - 1) / wordBits
	case join:
		return power(s.size)
	default:
		return 0
	}
}

type choices []uint16

func (c choices) set(entry int)      { c[entry/wordBits] |= 1 << (entry % wordBits) }
func (c choices) has(entry int) bool { return c[entry/wordBits]>>(entry%wordBits)&1 == 1 }

type tables struct {
	*Problem
	isTerminal []bool
	// finalColour is what a chosen vertex must be when it is forgotten. Only a root needs no arc.
	finalColour []uint8

	// stack holds the tables that are in use, and keeps the room of the others beyond its length.
	stack   [][]int64
	spare   []int64
	choices choices
	// digits turns a set of positions into the number that has a 1 at each.
	digits []int
}

func newTables(p *Problem, steps []step, words int) *tables {
	n := p.Successors.Len()
	t := &tables{
		Problem:     p,
		isTerminal:  make([]bool, n),
		finalColour: graph.Filled(n, uint8(fed)),
		choices:     make(choices, words),
	}
	for _, v := range p.Terminals {
		t.isTerminal[v] = true
	}
	for _, v := range p.Roots {
		t.finalColour[v] = waiting
	}
	widest := slices.MaxFunc(steps, func(a, b step) int { return int(a.size) - int(b.size) }).size
	t.digits = make([]int, 1<<widest)
	for set := 1; set < len(t.digits); set++ {
		t.digits[set] = t.digits[set&(set-1)] + powers[bits.TrailingZeros(uint(set))]
	}
	return t
}

func costOf(costs []int64, item int32) int64 {
	if costs == nil {
		return 0
	}
	return costs[item]
}

// fill runs the steps, records their choices and returns the optimum.
func (t *tables) fill(ctx context.Context, steps []step) (int64, error) {
	room := t.choices
	for _, s := range steps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		chosen := room[:s.words()]
		room = room[len(chosen):]
		top := len(t.stack) - 1
		switch s.kind {
		case leaf:
			t.stack = slices.Grow(t.stack, 1)[:top+2]
			t.stack[top+1] = append(t.stack[top+1][:0], 0)
		case introduce:
			table := t.replace(top, s)
			introduceVertex(table, t.spare, s)
		case forget:
			table := t.replace(top, s)
			t.forgetVertex(table, s, chosen)
		case introduceArc:
			relaxArc(t.stack[top], s, costOf(t.ArcCosts, s.item), chosen)
		case join:
			table := t.replace(top-1, s)
			t.joinTables(ctx, table, t.stack[top], chosen)
			t.stack = t.stack[:top]
		}
	}
	return t.stack[0][0], ctx.Err()
}

// replace moves a table of the stack to t.spare, and returns room for the step's table in its place.
func (t *tables) replace(at int, s step) []int64 {
	table := t.spare
	if cap(table) < power(s.size) {
		table = make([]int64, power(s.size))
	}
	t.spare = t.stack[at]
	t.stack[at] = table[:power(s.size)]
	return t.stack[at]
}

func introduceVertex(table, child []int64, s step) {
	unit := power(s.at)
	for high := 0; high < len(child); high += unit {
		block := table[colours*high:]
		for low, cost := range child[high : high+unit] {
			block[unused*unit+low] = cost
			block[waiting*unit+low] = cost
			block[fed*unit+low] = impossible
		}
	}
}

// forgetVertex pays for the vertex, and records where it is chosen.
func (t *tables) forgetVertex(table []int64, s step, chosen choices) {
	unit := power(s.at)
	price := costOf(t.VertexCosts, s.item)
	offset := unit * int(t.finalColour[s.item])
	required := t.isTerminal[s.item]
	for high := 0; high < len(table); high += unit {
		block := t.spare[colours*high:]
		for low := range unit {
			cost := block[low]
			if with := min(block[offset+low]+price, impossible); required || with < cost {
				cost = with
				chosen.set(high + low)
			}
			table[high+low] = cost
		}
	}
}

// relaxArc lets the arc feed its head wherever its tail is chosen, and records where it does.
func relaxArc(table []int64, s step, price int64, chosen choices) {
	head, tail := power(s.at), power(s.tailAt)
	small, large := min(head, tail), max(head, tail)
	// The three loops run over the digits above, between and below those of the two ends.
	for above := 0; above < len(table); above += colours * large {
		for between := above; between < above+large; between += colours * small {
			for rest := between; rest < between+small; rest++ {
				for colour := waiting; colour <= fed; colour++ {
					entry := rest + fed*head + colour*tail
					if with := table[entry-head] + price; with < table[entry] {
						table[entry] = with
						chosen.set(entry)
					}
				}
			}
		}
	}
}

// joinTables tries each way to share the fed vertices between the two
// children, and records those that the second child feeds.
func (t *tables) joinTables(ctx context.Context, table, second []int64, chosen choices) {
	first := t.spare
	var waitingSet, fedSet int
	for entry := range table {
		if entry%pollWork == pollWork-1 && ctx.Err() != nil {
			return
		}
		best := min(first[entry]+second[entry-t.digits[fedSet]], impossible)
		bestShare := 0
		for share := fedSet; share > 0; share = (share - 1) & fedSet {
			cost := first[entry-t.digits[share]] + second[entry-t.digits[fedSet^share]]
			if cost < best {
				best = cost
				bestShare = share
			}
		}
		table[entry] = best
		chosen[entry] = uint16(bestShare)
		// Count up in base 3: the lowest digit that is not fed rises, and those below it start again.
		rising := ^fedSet & (fedSet + 1)
		fedSet = fedSet&^(rising-1) | waitingSet&rising
		waitingSet ^= rising
	}
}

// trace follows the choices back from the root, and returns the chosen arc into each vertex.
func (t *tables) trace(steps []step) (arcInto []int32) {
	arcInto = graph.Filled(t.Successors.Len(), model.None)
	entries := []int{0}
	room := t.choices
	for _, s := range slices.Backward(steps) {
		chosen := room[len(room)-s.words():]
		room = room[:len(room)-len(chosen)]
		top := len(entries) - 1
		entry := entries[top]
		unit := power(s.at)
		switch s.kind {
		case leaf:
			entries = entries[:top]
		case introduce:
			entries[top] = entry/(colours*unit)*unit + entry%unit
		case forget:
			entries[top] = entry/unit*(colours*unit) + entry%unit
			if chosen.has(entry) {
				entries[top] += unit * int(t.finalColour[s.item])
			}
		case introduceArc:
			if chosen.has(entry) {
				arcInto[t.Successors.Items[s.item]] = s.item
				entries[top] -= unit
			}
		case join:
			share := int(chosen[entry])
			entries[top] -= t.digits[share]
			entries = append(entries, entry-t.digits[fedPositions(entry)^share])
		}
	}
	return arcInto
}

func fedPositions(entry int) (set int) {
	for bit := 1; entry > 0; bit <<= 1 {
		if entry%colours == fed {
			set |= bit
		}
		entry /= colours
	}
	return set
}
