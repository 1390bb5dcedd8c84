package residual

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Each pair of a left and a right vertex is exactly one of four things: an edge, an offer,
// forbidden, or unlisted. The index tells which by binary search, so the unlisted pairs take no space.

// What [pairIndex.Find] returns for a pair that is no offer.
const (
	Existing  int32 = -1
	Unlisted  int32 = -2
	Forbidden int32 = -3
)

// pairIndex looks up the pairs of an instance.
type pairIndex struct {
	in *model.Instance
	// byLeft numbers the offers from 0, then the edges, then the forbidden pairs. Each list is
	// sorted by right vertex.
	byLeft graph.Adjacency
}

// newPairIndex returns the index of a valid instance.
func newPairIndex(in *model.Instance) *pairIndex {
	x := &pairIndex{in: in}
	x.byLeft = graph.Build(len(in.Left), func(add func(vertex, item int32)) {
		for i := range int32(len(in.Offers) + len(in.Edges) + len(in.Forbidden)) {
			add(x.pair(i).Left, i)
		}
	})
	for u := range int32(len(in.Left)) {
		slices.SortFunc(x.byLeft.Of(u), func(a, b int32) int {
			return cmp.Compare(x.pair(a).Right, x.pair(b).Right)
		})
	}
	return x
}

func (x *pairIndex) pair(i int32) model.Edge {
	switch edge := int(i) - len(x.in.Offers); {
	case edge < 0:
		return x.in.Offers[i].Edge
	case edge < len(x.in.Edges):
		return x.in.Edges[edge]
	default:
		return x.in.Forbidden[edge-len(x.in.Edges)]
	}
}

// Find returns the position of a pair among the offers, or else which kind it is.
func (x *pairIndex) Find(e model.Edge) int32 {
	listed := x.byLeft.Of(e.Left)
	at, found := slices.BinarySearchFunc(listed, e.Right, func(i, right int32) int {
		return cmp.Compare(x.pair(i).Right, right)
	})
	switch {
	case !found:
		return Unlisted
	case int(listed[at]) >= len(x.in.Offers)+len(x.in.Edges):
		return Forbidden
	case int(listed[at]) >= len(x.in.Offers):
		return Existing
	default:
		return listed[at]
	}
}

// mostListedPairs limits an instance whose unlisted pairs must all become arcs.
const mostListedPairs = 25_000_000

// ListAllPairs returns an equal instance in which no unlisted pair can be bought.
func ListAllPairs(in *model.Instance) (*model.Instance, error) {
	price, buyable := in.UnlistedCost()
	if !buyable {
		return in, nil
	}
	if pairs := len(in.Left) * len(in.Right); pairs > mostListedPairs {
		return nil, fmt.Errorf("%w: it would list %d pairs, and the limit is %d",
			model.ErrNotApplicable, pairs, mostListedPairs)
	}
	index := newPairIndex(in)
	listed := *in
	listed.Offers = slices.Clone(in.Offers)
	listed.DefaultCost = new(math.Inf(1))
	for u := range int32(len(in.Left)) {
		for w := range int32(len(in.Right)) {
			if e := (model.Edge{Left: u, Right: w}); index.Find(e) == Unlisted {
				listed.Offers = append(listed.Offers, model.Offer{Edge: e, Cost: price})
			}
		}
	}
	return &listed, nil
}
