// Package residual turns an instance that has a matching of size k into a
// Directed Steiner Forest, and splits an instance into independent pieces.
//
// The digraph is the residual graph of the matching as a flow. Every edge and
// offer leads from left to right, and a matched edge only leads back. A source
// leads to the exposed left vertices, and the matched ones lead to it; a sink
// mirrors that on the right. A loss is survived exactly when the unit of flow
// that it carried has another way. For a matched edge from u to w, that is a path
//
//	u → w       if the edge is losable
//	source → u  if u is losable
//	w → sink    if w is losable
//
// and these are the terminal pairs of the forest.
package residual

import (
	"slices"
	"sync"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
)

// Network is an instance with whole-number costs, on the vertices of the
// digraph: the left ones, then the right ones, then the source and the sink.
type Network struct {
	Lefts, Rights int
	K             int
	Fail          model.Failure
	Losable       *loss.Set

	// Edges lists the right neighbours of each left vertex, counted from 0.
	Edges graph.Adjacency
	// Offers has the offers of the instance in their order, and then any unlisted
	// pairs that were added.
	Offers   branchcut.Arcs
	Unlisted *branchcut.Unlisted

	// HasSafeOffers says that some offer of the whole instance cannot fail. The
	// caller sets it, because a certificate's rows take their form from the whole
	// and not from a piece.
	HasSafeOffers bool

	index func() *pairIndex
	// listed has the arcs that [Network.ArcsFor] has added.
	listed map[model.Edge]int32
}

// New returns the network of a valid instance. Units converts a price.
func New(in *model.Instance, k int, fail model.Failure, units func(price float64) int64) *Network {
	n := &Network{
		Lefts:   len(in.Left),
		Rights:  len(in.Right),
		K:       k,
		Fail:    fail,
		Losable: loss.Of(in, fail),
		Edges:   graph.Neighbours(len(in.Left), in.Edges),
	}
	n.Offers = branchcut.Arcs{
		Tail: make([]int32, 0, len(in.Offers)),
		Head: make([]int32, 0, len(in.Offers)),
		Cost: make([]int64, 0, len(in.Offers)),
	}
	for _, offer := range in.Offers {
		n.Offers.Add(offer.Left, n.Right(offer.Right), units(offer.Cost))
	}
	n.index = sync.OnceValue(func() *pairIndex { return newPairIndex(in) })
	if price, buyable := in.UnlistedCost(); buyable {
		listed := n.index()
		n.Unlisted = &branchcut.Unlisted{
			Cost:   units(price),
			Tails:  graph.Sequence(0, n.Lefts),
			Heads:  graph.Sequence(n.Lefts, n.Lefts+n.Rights),
			Exists: func(tail, head int32) bool { return listed.Find(n.Edge(tail, head)) == Unlisted },
		}
	}
	return n
}

// Vertices returns the number of vertices of the digraph.
func (n *Network) Vertices() int { return n.Lefts + n.Rights + 2 }

// Right returns the vertex of the digraph for a right vertex.
func (n *Network) Right(w int32) int32 { return int32(n.Lefts) + w }

// Source returns the hub of the left side.
func (n *Network) Source() int32 { return int32(n.Lefts + n.Rights) }

// Sink returns the hub of the right side.
func (n *Network) Sink() int32 { return n.Source() + 1 }

// IsLeft says whether a vertex of the digraph is a left vertex.
func (n *Network) IsLeft(v int32) bool { return int(v) < n.Lefts }

// IsHub says whether a vertex of the digraph is the source or the sink.
func (n *Network) IsHub(v int32) bool { return v >= n.Source() }

// Edge returns the edge that an arc from left to right stands for.
func (n *Network) Edge(tail, head int32) model.Edge {
	return model.Edge{Left: tail, Right: head - int32(n.Lefts)}
}

// CanBeLost says whether a vertex of the digraph is losable. The hubs are not.
func (n *Network) CanBeLost(v int32) bool {
	if n.IsLeft(v) {
		return n.Losable.HasLeft(v)
	}
	return !n.IsHub(v) && n.Losable.HasRight(v-int32(n.Lefts))
}

// detour returns the terminal pair that protects a matched edge, if it needs protection.
func (n *Network) detour(e model.Edge) (pair model.Pair, needed bool) {
	u, w := e.Left, n.Right(e.Right)
	switch n.Fail {
	case model.FailLeft:
		return model.Pair{Source: n.Source(), Target: u}, n.CanBeLost(u)
	case model.FailRight:
		return model.Pair{Source: w, Target: n.Sink()}, n.CanBeLost(w)
	default:
		return model.Pair{Source: u, Target: w}, n.Losable.HasEdge(e)
	}
}

// Forest returns the problem of protecting a matching of size K with the given
// arcs. Edges of the matching that do not exist count as bought, and must not
// be among the arcs.
func (n *Network) Forest(matching graph.Matching, arcs branchcut.Arcs) *steiner.Forest {
	f := &steiner.Forest{Arcs: arcs}
	losableEdge := make([]bool, n.Lefts)
	for _, e := range matching.Edges() {
		pair, needed := n.detour(e)
		if needed {
			f.Pairs = append(f.Pairs, pair)
		}
		losableEdge[e.Left] = needed && n.Fail == model.FailEdge
	}
	f.Free = graph.Build(n.Vertices(), func(add func(vertex, item int32)) {
		for u := range int32(n.Lefts) {
			mate := matching.RightOf[u]
			for _, w := range n.Edges.Of(u) {
				if w != mate {
					add(u, n.Right(w))
				}
			}
			if mate == model.None {
				add(n.Source(), u)
				continue
			}
			add(n.Right(mate), u)
			if n.K < n.Lefts || n.Fail == model.FailLeft {
				add(u, n.Source())
			}
			// No path needs this arc, but it merges the ends of an edge that is not itself losable.
			if !losableEdge[u] {
				add(u, n.Right(mate))
			}
		}
		for w, mate := range matching.LeftOf {
			if mate == model.None {
				add(n.Right(int32(w)), n.Sink())
			} else if n.K < n.Rights || n.Fail == model.FailRight {
				add(n.Sink(), n.Right(int32(w)))
			}
		}
	})
	return f
}

// ArcsFor returns the arcs of those edges that can be bought. It adds the unlisted ones to the offers.
func (n *Network) ArcsFor(edges []model.Edge) []int32 {
	arcs := make([]int32, 0, len(edges))
	for _, e := range edges {
		arc := n.index().Find(e)
		switch arc {
		case Existing, Forbidden:
		case Unlisted:
			arcs = append(arcs, n.list(e))
		default:
			arcs = append(arcs, arc)
		}
	}
	return slices.Clip(arcs)
}

func (n *Network) list(e model.Edge) int32 {
	arc, isListed := n.listed[e]
	if !isListed {
		if n.listed == nil {
			n.listed = map[model.Edge]int32{}
		}
		arc = n.Offers.Add(e.Left, n.Right(e.Right), n.Unlisted.Cost)
		n.listed[e] = arc
	}
	return arc
}
