package residual

import (
	"context"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Let the graph with all offers bought have a largest matching of size exactly k. An edge in no
// largest matching is then of no use, and by Dulmage and Mendelsohn the useful ones are the matched
// edges and those within a strong component of the residual graph. Each connected component of the
// useful edges has to keep its own share of k, so the optimum is the sum of theirs.

// Piece is a part of an instance that must be made robust by itself.
type Piece struct {
	*model.Instance
	K int
	// Lefts and Rights give its vertices their positions in the whole.
	Lefts, Rights []int32
}

// Whole returns an instance as one piece.
func Whole(in *model.Instance, k int) Piece {
	return Piece{
		Instance: in,
		K:        k,
		Lefts:    graph.Sequence(0, len(in.Left)),
		Rights:   graph.Sequence(0, len(in.Right)),
	}
}

// Split returns the pieces that have offers, of an instance whose unlisted pairs cannot be
// bought. The error is model.ErrInfeasible if all offers together do not make it robust.
func Split(ctx context.Context, in *model.Instance, k int, fail model.Failure) ([]Piece, error) {
	full := *in
	full.Edges = slices.Grow(slices.Clone(in.Edges), len(in.Offers))
	full.Offers = nil
	full.DefaultCost = new(math.Inf(1))
	for _, offer := range in.Offers {
		full.Edges = append(full.Edges, offer.Edge)
	}
	n := New(&full, k, fail, nil)
	matching, err := graph.MaximumMatching(ctx, n.Edges, n.Rights)
	switch {
	case err != nil:
		return nil, err
	case matching.Size < k:
		return nil, model.ErrInfeasible
	case matching.Size > k:
		return []Piece{Whole(in, k)}, nil
	}
	forest := n.Forest(matching, branchcut.Arcs{})
	component, _ := forest.Free.StrongComponents()
	for _, pair := range forest.Pairs {
		if component[pair.Source] != component[pair.Target] {
			return nil, model.ErrInfeasible
		}
	}
	s := splitter{Network: n, matching: matching, component: component}
	return s.pieces(in, full.Edges), nil
}

type splitter struct {
	*Network
	matching  graph.Matching
	component []int32
}

func (s *splitter) isUseful(e model.Edge) bool {
	isMatched := s.matching.RightOf[e.Left] == e.Right
	return isMatched || s.component[e.Left] == s.component[s.Right(e.Right)]
}

func (s *splitter) pieces(in *model.Instance, all []model.Edge) []Piece {
	sets := graph.NewPartition(s.Lefts + s.Rights)
	allUseful := true
	for _, e := range all {
		if s.isUseful(e) {
			sets.Join(e.Left, s.Right(e.Right))
		} else {
			allUseful = false
		}
	}
	set, count := sets.Number()
	if count == 1 && allUseful {
		return []Piece{Whole(in, s.K)}
	}
	bySet := make([]*Piece, count)
	for _, offer := range in.Offers {
		if at := set[offer.Left]; bySet[at] == nil && s.isUseful(offer.Edge) {
			bySet[at] = &Piece{Instance: &model.Instance{}}
		}
	}
	local := make([]int32, len(set))
	for v := range int32(len(set)) {
		if p := bySet[set[v]]; p != nil {
			local[v] = s.addVertex(p, in, v)
		}
	}
	place := func(e model.Edge, add func(p *Piece, e model.Edge)) {
		if p := bySet[set[e.Left]]; p != nil && s.isUseful(e) {
			add(p, model.Edge{Left: local[e.Left], Right: local[s.Right(e.Right)]})
		}
	}
	for _, e := range in.Edges {
		place(e, func(p *Piece, e model.Edge) { p.Edges = append(p.Edges, e) })
	}
	for _, offer := range in.Offers {
		place(offer.Edge, func(p *Piece, e model.Edge) {
			p.Offers = append(p.Offers, model.Offer{Edge: e, Cost: offer.Cost})
		})
	}
	for _, e := range in.SafeEdges {
		place(e, func(p *Piece, e model.Edge) { p.SafeEdges = append(p.SafeEdges, e) })
	}
	var pieces []Piece
	for _, p := range bySet {
		if p != nil {
			pieces = append(pieces, *p)
		}
	}
	return pieces
}

// addVertex returns the position of the vertex on its side of the piece.
func (s *splitter) addVertex(p *Piece, in *model.Instance, v int32) int32 {
	if s.IsLeft(v) {
		return s.addLeft(p, in, v)
	}
	return s.addRight(p, in, v-int32(s.Lefts))
}

func (s *splitter) addLeft(p *Piece, in *model.Instance, u int32) int32 {
	at := int32(len(p.Left))
	p.Left = append(p.Left, in.Left[u])
	p.Lefts = append(p.Lefts, u)
	if s.Fail == model.FailLeft && !s.Losable.HasLeft(u) {
		p.SafeLeft = append(p.SafeLeft, at)
	}
	if s.matching.RightOf[u] != model.None {
		p.K++
	}
	return at
}

func (s *splitter) addRight(p *Piece, in *model.Instance, w int32) int32 {
	at := int32(len(p.Right))
	p.Right = append(p.Right, in.Right[w])
	p.Rights = append(p.Rights, w)
	if s.Fail == model.FailRight && !s.Losable.HasRight(w) {
		p.SafeRight = append(p.SafeRight, at)
	}
	return at
}
