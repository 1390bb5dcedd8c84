package verify

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// setting is what all pieces have in common.
type setting struct {
	in     *model.Instance
	fail   model.Failure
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
	// coarse says that a group has two vertices on one side.
	coarse bool

	// Edges and offers that can cross no cut are left out.
	losableEdges, safeEdges bigraph
	offers                  []groupOffer
	// existing holds both kinds of edge, and is built on first use.
	existing *pairSet

	// inside marks the groups of one row at a time.
	inside []bool
	// proved is the best bound of the proofs so far.
	proved int64
}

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
}

// pair returns the ends of a variable, as groups of its piece.
func (l *layout) pair(v model.Variable) model.Edge {
	return left.edge(l.indexOf[v[0]], l.indexOf[v[1]])
}

func newLayout(common *setting, parts *partition, groupOf [2][]int32, groups int) (*layout, error) {
	l := &layout{setting: common, pieceOf: make([]*piece, groups), indexOf: make([]int32, groups)}
	pieces, err := l.placeGroups(parts, groupOf)
	if err != nil {
		return nil, err
	}
	l.countMembers(pieces, parts, groupOf)
	l.distributeEdges(pieces, parts, groupOf)
	return l, common.budget.ctx.Err()
}

// placeGroups returns the pieces, with nil for those that have no group.
func (l *layout) placeGroups(parts *partition, groupOf [2][]int32) ([]*piece, error) {
	pieces := make([]*piece, len(parts.k))
	for _, s := range bothSides {
		for v, g := range groupOf[s] {
			if g == none {
				continue
			}
			part := parts.of[s][v]
			if pieces[part] == nil {
				pieces[part] = &piece{setting: l.setting, k: parts.k[part]}
			}
			p := pieces[part]
			if l.pieceOf[g] == nil {
				l.pieceOf[g] = p
				l.indexOf[g] = p.groups
				p.groups++
				p.members = append(p.members, census{})
			} else if l.pieceOf[g] != p {
				return nil, rejectf("group %d of the certificate spans two pieces of the instance", g)
			}
		}
	}
	return pieces, nil
}

// countMembers also replaces each entry of groupOf by the index of the vertex's group in its piece.
func (l *layout) countMembers(pieces []*piece, parts *partition, groupOf [2][]int32) {
	for _, s := range bothSides {
		safe := safeVertices(l.in, s)
		for v, g := range groupOf[s] {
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
			p.members[group].add(one)
			p.all.add(one)
			p.coarse = p.coarse || p.members[group].vertices[s] > 1
			groupOf[s][v] = group
		}
	}
}

// distributeEdges gives each piece the edges and offers that can cross one of its cuts.
func (l *layout) distributeEdges(pieces []*piece, parts *partition, groupOf [2][]int32) {
	// locate returns no piece for an edge that can cross no cut.
	locate := func(e model.Edge) (*piece, model.Edge) {
		p := pieces[parts.of[left][e.Left]]
		pair := left.edge(groupOf[left][e.Left], groupOf[right][e.Right])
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
