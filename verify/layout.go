package verify

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// setting is what all pieces have in common.
type setting struct {
	in     *model.Instance
	fail   model.Failure
	losses model.Losses
	// goals has the k of each scenario.
	goals []int
	// plain says that a matching must survive one loss. Otherwise every cut row is a roster row.
	plain bool
	// weakPoints is W′, the most losses that a plan may leave unprotected.
	weakPoints int

	unit   *unit
	budget *budget

	safe         pairSet
	hasSafeOffer bool
}

// census counts the vertices of a set.
type census struct {
	vertices [2]int32
	// losable counts those that can be lost.
	losable int32
}

func (c *census) add(other census) {
	c.vertices[left] += other.vertices[left]
	c.vertices[right] += other.vertices[right]
	c.losable += other.losable
}

// piece is a piece of the instance with each group contracted to one vertex. The groups of the
// certificate come first, and then each vertex that is in none, as a group of its own.
// A [model.Edge] between groups leads from its Left to its Right.
//
// Contraction keeps what the rows need: how many vertices of each side a group has, how many of
// them are losable, and every edge and offer from one group to another.
type piece struct {
	*setting
	k int
	// groups counts those of the certificate. members has an entry for the others too.
	groups  int32
	members []census
	all     census
	// before counts all the groups before each, and is built when a span needs it.
	before []census
	// merged says that a group has two vertices, and coarse that one has two on the same side.
	merged, coarse bool
	// scenarios has those that a roster row has needed so far.
	scenarios []*pieceScenario

	// Edges and offers that can cross no cut are left out.
	losableEdges, safeEdges bigraph
	offers                  []groupOffer
	// forbidden has an entry for each forbidden pair of vertices.
	forbidden []model.Edge
	// unbuyable holds those and both kinds of edge, and is built on first use.
	unbuyable *pairSet

	// inside marks the groups of one row at a time.
	inside []bool
	// skipped marks the other ends of the pairs that a roster row leaves out, for one group at a time.
	skipped []bool
	// proved is the best bound of the proofs so far.
	proved int64
}

// isOn says whether a group has a vertex on side s.
func (p *piece) isOn(s side, group int32) bool { return p.members[group].vertices[s] > 0 }

// groupOffer is an offer between two groups.
type groupOffer struct {
	model.Edge
	// position is in the instance's offers.
	position int32
}

// layout places the groups of a certificate in their pieces.
type layout struct {
	*setting
	// Group g of the certificate is group indexOf[g] of pieceOf[g].
	pieceOf []*piece
	indexOf []int32
	// vertexOf has a vertex of group g for each side on which it has any.
	vertexOf [][2]int32
	// groupOf is the group of each vertex, as numbered in its piece.
	groupOf [2][]int32
}

// pair returns the ends of a variable, as groups of its piece.
func (l *layout) pair(v model.Variable) model.Edge {
	return left.edge(l.indexOf[v[0]], l.indexOf[v[1]])
}

func (l *layout) pairs(variables []model.Variable) []model.Edge {
	pairs := make([]model.Edge, len(variables))
	for i, v := range variables {
		pairs[i] = l.pair(v)
	}
	return pairs
}

// between returns the groups that a pair of vertices joins.
func (l *layout) between(e model.Edge) model.Edge {
	return left.edge(l.groupOf[left][e.Left], l.groupOf[right][e.Right])
}

// newLayout takes over groupOf, which has the certificate's group of each vertex, or none.
func newLayout(common *setting, parts *partition, groupOf [2][]int32, groups int) (*layout, error) {
	l := &layout{
		setting:  common,
		pieceOf:  make([]*piece, groups),
		indexOf:  make([]int32, groups),
		vertexOf: make([][2]int32, groups),
		groupOf:  groupOf,
	}
	pieces, err := l.placeGroups(parts)
	if err != nil {
		return nil, err
	}
	l.countMembers(pieces, parts)
	l.distributeEdges(pieces, parts)
	// Forbidden pairs matter only where unlisted ones can be bought, and then there is one piece.
	if _, buyable := l.in.UnlistedCost(); buyable && pieces[0] != nil {
		pieces[0].forbidden = l.forbiddenPairs()
	}
	return l, common.budget.ctx.Err()
}

// placeGroups returns the pieces, with nil for those that have no group.
func (l *layout) placeGroups(parts *partition) ([]*piece, error) {
	pieces := make([]*piece, len(parts.k))
	for _, s := range bothSides {
		for v, g := range l.groupOf[s] {
			if g == none {
				continue
			}
			l.vertexOf[g][s] = int32(v)
			part := parts.of[s][v]
			if pieces[part] == nil {
				pieces[part] = &piece{setting: l.setting, k: parts.k[part]}
			}
			p := pieces[part]
			if l.pieceOf[g] == nil {
				l.pieceOf[g] = p
			} else if l.pieceOf[g] != p {
				return nil, rejectf("group %d of the certificate spans two pieces of the instance", g)
			}
		}
	}
	// The groups keep their order, so that a span of them is one in the piece too.
	for g, p := range l.pieceOf {
		l.indexOf[g] = p.groups
		p.groups++
		p.members = append(p.members, census{})
	}
	return pieces, nil
}

// countMembers also replaces each entry of groupOf by the index of the vertex's group in its piece.
func (l *layout) countMembers(pieces []*piece, parts *partition) {
	for _, s := range bothSides {
		safe := safeVertices(l.in, s)
		for v, g := range l.groupOf[s] {
			p := pieces[parts.of[s][v]]
			if p == nil {
				continue
			}
			group := int32(len(p.members))
			if g == none {
				p.members = append(p.members, census{})
			} else {
				group = l.indexOf[g]
			}
			var one census
			one.vertices[s] = 1
			if l.fail != model.FailEdge && s == failingSide(l.fail) && !safe[v] {
				one.losable = 1
			}
			p.merged = p.merged || p.members[group] != census{}
			p.members[group].add(one)
			p.all.add(one)
			p.coarse = p.coarse || p.members[group].vertices[s] > 1
			l.groupOf[s][v] = group
		}
	}
}

// distributeEdges gives each piece the edges and offers that can cross one of its cuts.
func (l *layout) distributeEdges(pieces []*piece, parts *partition) {
	// locate returns no piece for an edge that can cross no cut.
	locate := func(e model.Edge) (*piece, model.Edge) {
		p := pieces[parts.of[left][e.Left]]
		pair := l.between(e)
		if p == nil || pair.Left == pair.Right {
			return nil, pair
		}
		hasNamedEnd := min(pair.Left, pair.Right) < p.groups
		if !hasNamedEnd || !parts.matters(e) {
			return nil, pair
		}
		return p, pair
	}
	if l.fail == model.FailEdge {
		l.safe = newPairSet(len(l.in.Left), l.in.SafeEdges)
	}
	// Counting first spares the copies that growing a list of millions makes.
	offers := make([]int, len(pieces))
	for _, offer := range l.in.Offers {
		offers[parts.of[left][offer.Left]]++
	}
	for part, p := range pieces {
		if p != nil {
			size := [2]int{len(p.members), len(p.members)}
			p.losableEdges = bigraph{size: size, edges: make([][]model.Edge, 1)}
			p.safeEdges = bigraph{size: size, edges: make([][]model.Edge, 1)}
			p.offers = slices.Grow(p.offers, offers[part])
			p.inside = make([]bool, len(p.members))
		}
	}
	for _, e := range l.in.Edges {
		if p, pair := locate(e); p != nil {
			g := &p.losableEdges
			if l.safe.has(e) {
				g = &p.safeEdges
			}
			g.edges[0] = append(g.edges[0], pair)
		}
	}
	for i, offer := range l.in.Offers {
		l.hasSafeOffer = l.hasSafeOffer || l.safe.has(offer.Edge)
		if p, pair := locate(offer.Edge); p != nil {
			p.offers = append(p.offers, groupOffer{pair, int32(i)})
		}
	}
}

// forbiddenPairs returns the groups that each forbidden pair joins. An instance may repeat such a
// pair, and counting it twice would hide an unlisted one.
func (l *layout) forbiddenPairs() []model.Edge {
	set := newPairSet(len(l.in.Left), l.in.Forbidden)
	counted := make([]bool, len(l.in.Forbidden))
	pairs := make([]model.Edge, 0, len(l.in.Forbidden))
	for _, e := range l.in.Forbidden {
		if i := set.find(e); !counted[i] {
			counted[i] = true
			pairs = append(pairs, l.between(e))
		}
	}
	return pairs
}
