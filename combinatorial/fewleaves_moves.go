package combinatorial

import (
	"math/bits"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// tokenMove leads to the position to, from where the game ends at the given total.
type tokenMove struct {
	total int64
	to    int32
	// A slide pays for the path between the vertices from and end. A flip pays
	// for one between the tokens from and end, through the gathered ones.
	from, end int32
	gathered  uint
}

// flipTable is the working space of Held and Karp's method for the cheapest
// path through each subset of a position's tokens.
type flipTable struct {
	// tokens lists the forward tokens and then the backward ones.
	tokens []int32
	// cost has a row for each subset and a column for the token at which the path ends.
	cost []int64
	// ends holds, for each subset, the columns that are filled.
	ends []uint
	// allowed is what a path to each token may cost.
	allowed []int64
}

func newFlipTable(tokens int) flipTable {
	return flipTable{
		cost:    make([]int64, tokens<<tokens),
		ends:    make([]uint, 1<<tokens),
		allowed: make([]int64, tokens),
	}
}

// bestMove returns the cheapest move from the sets f and b, or best if none is
// cheaper. Unless it is model.None, only is the one position to move to.
func (g *tokenGame) bestMove(f, b int32, best tokenMove, only int32) tokenMove {
	slide := func(to, from, end int32, cost int64) {
		if total := cost + g.value[to]; total < best.total && (only == model.None || to == only) {
			best = tokenMove{total: total, to: to, from: from, end: end}
		}
	}
	for i, v := range g.sets[f] {
		with := g.forward.with[g.forward.without[f][i]]
		for _, step := range g.out[v] {
			slide(g.position(with[step.vertex], b), v, step.vertex, step.cost)
		}
	}
	for j, w := range g.sets[b] {
		with := g.backward.with[g.backward.without[b][j]]
		for _, step := range g.in[w] {
			slide(g.position(f, with[step.vertex]), step.vertex, w, step.cost)
		}
	}
	g.flips.tokens = append(g.flips.tokens[:0], g.sets[f]...)
	g.flips.tokens = append(g.flips.tokens, g.sets[b]...)
	// No position is cheaper than one with a token less.
	floor := g.floor(f, b)
	for first := 0; first < len(g.sets[f]) && best.total > floor; first++ {
		g.fillFlips(first, best.total)
		best = g.bestFlip(f, b, first, best, only)
	}
	return best
}

// floor returns the highest value of a position with one token less.
func (g *tokenGame) floor(f, b int32) (value int64) {
	for _, fewer := range g.forward.without[f] {
		if fewer != 0 {
			value = max(value, g.value[g.position(fewer, b)])
		}
	}
	for _, fewer := range g.backward.without[b] {
		if fewer != 0 {
			value = max(value, g.value[g.position(f, fewer)])
		}
	}
	return value
}

// fillFlips finds the paths that start at the token numbered first:
//
//	cost[X ∪ {t}, t] = min { cost[X, u] + between(u, t) : u ∈ X }.
//
// The rest of the game must close such a path into a cycle, so it skips those
// whose cycle costs limit or more.
func (g *tokenGame) fillFlips(first int, limit int64) {
	tokens, cost := g.flips.tokens, g.flips.cost
	count := uint(len(tokens))
	ends := g.flips.ends[:1<<count]
	clear(ends)
	allowed := g.flips.allowed
	for token, v := range tokens {
		allowed[token] = limit - g.between(v, tokens[first])
	}
	start := uint(1) << first
	ends[start] = start
	cost[start*count+uint(first)] = 0
	for subset := start; subset < 1<<count; subset++ {
		for rest := ends[subset]; rest != 0; rest &= rest - 1 {
			last := uint(bits.TrailingZeros(rest))
			spent := cost[subset*count+last]
			onward := g.cost[int(tokens[last])*g.n:]
			for open := ^subset & (1<<count - 1); open != 0; open &= open - 1 {
				token := uint(bits.TrailingZeros(open))
				larger := subset | 1<<token
				total := spent + onward[tokens[token]]
				if total >= allowed[token] {
					continue
				}
				if ends[larger]>>token&1 == 0 || total < cost[larger*count+token] {
					ends[larger] |= 1 << token
					cost[larger*count+token] = total
				}
			}
		}
	}
}

// bestFlip looks at the filled paths that end at a backward token.
func (g *tokenGame) bestFlip(f, b int32, first int, best tokenMove, only int32) tokenMove {
	tokens := g.flips.tokens
	forwards := uint(len(g.sets[f]))
	count := uint(len(tokens))
	for subset := uint(1) << forwards; subset < 1<<count; subset++ {
		rest := g.flips.ends[subset] >> forwards << forwards
		if rest == 0 {
			continue
		}
		with := g.forward.with[g.forward.lacking(f, subset&(1<<forwards-1))]
		backward := g.backward.with[g.backward.lacking(b, subset>>forwards)][tokens[first]]
		for ; rest != 0; rest &= rest - 1 {
			last := uint(bits.TrailingZeros(rest))
			to := g.position(with[tokens[last]], backward)
			total := g.flips.cost[subset*count+last] + g.value[to]
			if total < best.total && (only == model.None || to == only) {
				best = tokenMove{total: total, to: to, from: int32(first), end: int32(last), gathered: subset}
			}
		}
	}
	return best
}

// lacking returns the set without the tokens whose bits are set.
func (k *tokenKind) lacking(set int32, tokens uint) int32 {
	for tokens != 0 {
		highest := bits.Len(tokens) - 1
		set = k.without[set][highest]
		tokens &^= 1 << highest
	}
	return set
}

// flipStops returns the vertices, in order, of a flip that bestMove has just returned.
func (g *tokenGame) flipStops(flip tokenMove) []int32 {
	g.fillFlips(int(flip.from), noRoute)
	tokens, cost := g.flips.tokens, g.flips.cost
	count := uint(len(tokens))
	last := uint(flip.end)
	subset := flip.gathered
	stops := []int32{tokens[last]}
	for last != uint(flip.from) {
		spent := cost[subset*count+last]
		to := tokens[last]
		subset &^= 1 << last
		for rest := g.flips.ends[subset]; rest != 0; rest &= rest - 1 {
			last = uint(bits.TrailingZeros(rest))
			if cost[subset*count+last]+g.between(tokens[last], to) == spent {
				break
			}
		}
		stops = append(stops, tokens[last])
	}
	slices.Reverse(stops)
	return stops
}
