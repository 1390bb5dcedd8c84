package verify

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// pieceScenario is a scenario in terms of the groups of a piece, each of which is one vertex.
type pieceScenario struct {
	k int64
	// count is the capacity or demand of each group, and total their sum on each side.
	count []int32
	total [2]int64
	// mostCarried is the most that any pair can carry.
	mostCarried int64
	// lostPairs lists the scenario's by their end on each side.
	lostPairs [2]pairList
}

// carries returns a(e) = min(p, c, b) for the pair of two groups, unless that is lost.
func (s *pieceScenario) carries(group, other int32) int64 {
	return min(s.mostCarried, int64(min(s.count[group], s.count[other])))
}

// scenarioOf returns a scenario of a piece, and works it out on first use.
func (l *layout) scenarioOf(p *piece, number int) (*pieceScenario, error) {
	if p.scenarios == nil {
		p.scenarios = make([]*pieceScenario, len(l.goals))
		p.skipped = make([]bool, len(p.members))
	}
	if s := p.scenarios[number]; s != nil {
		return s, nil
	}
	if l.plain {
		p.scenarios[number] = p.plainScenario()
	} else {
		p.scenarios[number] = l.wholeScenario(number)
	}
	return p.scenarios[number], l.budget.spend(len(p.members))
}

// plainScenario is the one scenario of a plain case.
func (p *piece) plainScenario() *pieceScenario {
	return &pieceScenario{
		k:           int64(p.k),
		count:       filled(len(p.members), 1),
		total:       [2]int64{int64(p.all.vertices[left]), int64(p.all.vertices[right])},
		mostCarried: 1,
	}
}

// wholeScenario is for any other case, in which the whole instance is one piece.
func (l *layout) wholeScenario(number int) *pieceScenario {
	in := l.in
	scenario := &pieceScenario{
		k:           int64(l.goals[number]),
		count:       make([]int32, len(in.Left)+len(in.Right)),
		mostCarried: int64(max(in.PairCapacity, 1)),
	}
	var lost []model.Edge
	if len(in.Scenarios) > 0 {
		for _, e := range in.Scenarios[number].LostPairs {
			lost = append(lost, l.between(e))
		}
	}
	capacity, demand := in.Counts(number)
	for s, counts := range [2][]int32{capacity, demand} {
		most := int32(0)
		for v, count := range counts {
			scenario.count[l.groupOf[s][v]] = count
			scenario.total[s] += int64(count)
			most = max(most, count)
		}
		scenario.mostCarried = min(scenario.mostCarried, int64(most))
		scenario.lostPairs[s] = newPairList(side(s), lost)
	}
	return scenario
}

// pairList is an [adjacency] for few pairs among many vertices. It takes no room for a vertex without any.
type pairList struct {
	// Pair i joins ends[i] to others[i], and the ends ascend.
	ends, others []int32
}

// newPairList lists the pairs by their ends on one side, and reorders them.
func newPairList(from side, pairs []model.Edge) pairList {
	slices.SortFunc(pairs, func(a, b model.Edge) int { return cmp.Compare(from.end(a), from.end(b)) })
	list := pairList{ends: make([]int32, len(pairs)), others: make([]int32, len(pairs))}
	for i, pair := range pairs {
		list.ends[i] = from.end(pair)
		list.others[i] = from.other().end(pair)
	}
	return list
}

func (list *pairList) of(v int32) []int32 {
	if len(list.ends) == 0 {
		return nil
	}
	first, _ := slices.BinarySearch(list.ends, v)
	count, _ := slices.BinarySearch(list.ends[first:], v+1)
	return list.others[first : first+count]
}
