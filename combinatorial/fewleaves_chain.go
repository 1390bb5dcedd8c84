package combinatorial

import (
	"cmp"
	"context"
	"slices"
)

// downSet is a set of critical vertices that holds all that its members reach.
type downSet struct {
	// taken counts its vertices in each chain, and size in all.
	taken []int
	size  int
	// cost puts them all on cycles, by a last step from the down-set numbered previous.
	cost     int64
	previous int
}

func (d *downSet) contains(other *downSet) bool {
	for c, taken := range other.taken {
		if taken > d.taken[c] {
			return false
		}
	}
	return true
}

// chainSearch is the dynamic program over the down-sets of one group:
//
//	cost(∅) = 0,   cost(U) = min { cost(L) + partCost(U ∖ L) : L ⊊ U is a down-set }.
//
// A step puts a part, the difference of two down-sets, into one strong
// component, by paths that may run anywhere. Steps may thus pay twice for an
// offer, but those of an optimal solution's components do not.
type chainSearch struct {
	*reachOrder
	routes *routes
	game   *tokenGame
	// sinks and sources are those of the current part.
	sinks, sources []int32
}

// cheapestChain returns the offers to buy in a group, perhaps with repeats.
func cheapestChain(ctx context.Context, g *offerGroup, order *reachOrder) (bought []int, err error) {
	s := &chainSearch{reachOrder: order}
	s.routes, err = newRoutes(ctx, g)
	if err != nil {
		return nil, err
	}
	if len(order.chains) > 1 {
		s.game, err = solveTokenGame(ctx, order, s.routes)
		if err != nil {
			return nil, err
		}
	}
	sets := s.downSets(g.critical)
	for i := 1; i < len(sets); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		upper := &sets[i]
		upper.cost = noRoute
		for j := range i {
			lower := &sets[j]
			if lower.cost >= upper.cost || !upper.contains(lower) {
				continue
			}
			s.choosePart(lower, upper)
			if cost := lower.cost + s.partCost(); cost < upper.cost {
				upper.cost = cost
				upper.previous = j
			}
		}
	}
	for i := len(sets) - 1; i > 0; i = sets[i].previous {
		s.choosePart(&sets[sets[i].previous], &sets[i])
		s.buyPart()
	}
	return s.routes.bought, nil
}

// downSets lists them by size. Each is what one antichain of critical vertices reaches.
func (s *chainSearch) downSets(critical []bool) []downSet {
	var sets []downSet
	for _, tops := range s.antichains {
		if slices.ContainsFunc(tops, func(v int32) bool { return !critical[v] }) {
			continue
		}
		set := downSet{taken: make([]int, len(s.chains))}
		for c, chain := range s.chains {
			for _, top := range tops {
				for set.taken[c] < len(chain) && s.reaches(top, chain[set.taken[c]]) {
					set.taken[c]++
					set.size++
				}
			}
		}
		sets = append(sets, set)
	}
	slices.SortStableFunc(sets, func(a, b downSet) int { return cmp.Compare(a.size, b.size) })
	return sets
}

// choosePart makes upper ∖ lower the current part. Upper must contain lower.
func (s *chainSearch) choosePart(lower, upper *downSet) {
	s.sinks = s.sinks[:0]
	s.sources = s.sources[:0]
	for c, chain := range s.chains {
		if from, to := lower.taken[c], upper.taken[c]; from < to {
			s.sinks = append(s.sinks, chain[from])
			s.sources = append(s.sources, chain[to-1])
		}
	}
	s.sinks = undominated(s.sinks, s.reaches)
	s.sources = undominated(s.sources, s.isReachedBy)
}

// partCost is that of joining all sinks of the part to all its sources through one vertex.
func (s *chainSearch) partCost() int64 {
	sink, source := s.sinks[0], s.sources[0]
	switch {
	case len(s.sinks)+len(s.sources) > 2:
		return s.game.value[s.game.positionOf(s.sinks, s.sources)]
	case sink != source:
		return s.routes.between(sink, source)
	default:
		cost, _ := s.routes.cheapestCycle(sink)
		return cost
	}
}

// buyPart buys the offers that partCost has priced.
func (s *chainSearch) buyPart() {
	sink, source := s.sinks[0], s.sources[0]
	switch {
	case len(s.sinks)+len(s.sources) > 2:
		s.game.play(s.game.positionOf(s.sinks, s.sources))
	case sink != source:
		s.routes.buy(sink, source)
	default:
		_, via := s.routes.cheapestCycle(sink)
		s.routes.buy(sink, via, sink)
	}
}
