package verify

import (
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// variable is 1 if any edge is bought from a left vertex of one group to a right vertex of another.
// It costs the cheapest such edge, and no edge belongs to two variables, so
//
//	c·x ≤ the cost of the bought edges, in units.
type variable struct {
	// cost is in units.
	cost int64
	// safe says that it has an offer that cannot fail.
	safe bool
	// named says that the proof mentions it, and void that it has nothing to buy.
	named, void bool
	// loss says that it stands for a loss, and not for an edge.
	loss bool
}

// variables are the ones that are held explicitly.
// Variable j leads from group ends[left][j] to ends[right][j].
type variables struct {
	ends [2][]int32
	list []variable
}

func newVariables(capacity int) *variables {
	return &variables{
		ends: [2][]int32{make([]int32, 0, capacity), make([]int32, 0, capacity)},
		list: make([]variable, 0, capacity),
	}
}

func (vs *variables) add(pair model.Edge, v variable) {
	vs.ends[left] = append(vs.ends[left], pair.Left)
	vs.ends[right] = append(vs.ends[right], pair.Right)
	vs.list = append(vs.list, v)
}

func (vs *variables) pair(j int) model.Edge { return left.edge(vs.ends[left][j], vs.ends[right][j]) }

// tally sums up what there is from one group to another.
type tally struct {
	cheapest    float64
	offers      int
	safe, named bool
	seen        bool
}

// variables returns those that have an offer or are named.
func (p *piece) variables(named []model.Edge) *variables {
	// Under its tail, offer i is listed as i, and named variable i as −1 − i.
	entries := make([]model.Edge, 0, len(named)+len(p.offers))
	for i, pair := range named {
		entries = append(entries, left.edge(pair.Left, int32(-1-i)))
	}
	for i, offer := range p.offers {
		entries = append(entries, left.edge(offer.Left, int32(i)))
	}
	byTail := newAdjacency(len(p.members), left, entries)

	vs := newVariables(len(entries))
	// These are for one tail at a time.
	tallies := make([]tally, len(p.members))
	var heads []int32
	open := func(head int32) *tally {
		if !tallies[head].seen {
			tallies[head] = tally{cheapest: math.Inf(1), seen: true}
			heads = append(heads, head)
		}
		return &tallies[head]
	}
	for tail := range int32(len(p.members)) {
		for _, i := range byTail.of(tail) {
			if i < 0 {
				t := open(named[-1-i].Right)
				t.named = true
				continue
			}
			offer := p.in.Offers[p.offers[i].position]
			t := open(p.offers[i].Right)
			t.cheapest = min(t.cheapest, offer.Cost)
			t.offers++
			t.safe = t.safe || p.safe.has(offer.Edge)
		}
		for _, head := range heads {
			pair := left.edge(tail, head)
			t := &tallies[head]
			price, buyable := p.in.UnlistedCost()
			if buyable && price < t.cheapest && p.hasUnlisted(pair, t.offers) {
				t.cheapest = price
			}
			v := variable{safe: t.safe, named: t.named, void: math.IsInf(t.cheapest, 1)}
			if v.named && p.isLoss(pair) {
				v = variable{named: true, loss: true}
			} else if !v.void {
				v.cost = p.unit.count(t.cheapest)
			}
			vs.add(pair, v)
			t.seen = false
		}
		heads = heads[:0]
	}
	return vs
}

// hasUnlisted says whether two groups with that many offers between them have
// a pair that is not an edge, an offer or forbidden. One of them must be a group of the certificate.
func (p *piece) hasUnlisted(pair model.Edge, offers int) bool {
	lefts := p.members[pair.Left].vertices[left]
	rights := p.members[pair.Right].vertices[right]
	others := int64(lefts)*int64(rights) - int64(offers)
	if others > 0 && p.unbuyable == nil {
		losable, safe := p.losableEdges.edges[0], p.safeEdges.edges[0]
		p.unbuyable = new(newPairSet(len(p.members), losable, safe, p.forbidden))
	}
	return others > 0 && others > int64(p.unbuyable.count(pair))
}
