package reduce

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// Image is an instance with the same optimum as the problem that it was made
// from. S is the type of that problem's solutions.
type Image[S any] struct {
	// Instance has a perfect matching that joins the vertices of equal position.
	// The task is to keep a perfect matching when any one edge fails.
	// It must not be changed while Back is still needed.
	Instance *model.Instance

	back func(added []model.Edge) S
}

// Back turns edges that make the instance robust into a solution of the
// original problem that costs no more. If an edge cannot be bought, or the
// edges are not enough, the error wraps [model.ErrInvalid].
func (image *Image[S]) Back(added []model.Edge) (solution S, err error) {
	if image == nil || image.Instance == nil || image.back == nil {
		return solution, fmt.Errorf("%w: the image does not come from a reduction", model.ErrInvalid)
	}
	in := image.Instance
	_, anyPair := in.UnlistedCost()
	open := make(map[model.Edge]bool, len(added))
	for _, e := range added {
		open[e] = anyPair && min(e.Left, e.Right) >= 0 && int(max(e.Left, e.Right)) < len(in.Left)
	}
	settle := func(e model.Edge, buyable bool) {
		if _, asked := open[e]; asked {
			open[e] = buyable
		}
	}
	for _, e := range slices.Concat(in.Edges, in.Forbidden) {
		settle(e, false)
	}
	for _, offer := range in.Offers {
		settle(offer.Edge, true)
	}
	for _, e := range added {
		if !open[e] {
			return solution, fmt.Errorf("%w: the pair (%d, %d) is repeated or cannot be bought",
				model.ErrInvalid, e.Left, e.Right)
		}
		open[e] = false
	}
	if v := firstCritical(in, added); v != model.None {
		return solution, fmt.Errorf("%w: the edge (%q, %q) is still critical",
			model.ErrInvalid, in.Left[v], in.Right[v])
	}
	return image.back(added), nil
}

// firstCritical returns a matched edge of an image that lies on no cycle, or [model.None].
func firstCritical(in *model.Instance, added []model.Edge) int32 {
	component, count := graph.Neighbours(len(in.Left), slices.Concat(in.Edges, added)).StrongComponents()
	members := graph.Buckets(count, component)
	for v, c := range component {
		if members.Degree(c) == 1 {
			return int32(v)
		}
	}
	return model.None
}

// gadget builds an image as its digraph D. A vertex is a matched edge, and the
// arc from a to b is the edge between the left end of b and the right end of a.
type gadget struct {
	*model.Instance
	// mark starts each name that the gadget makes up, and no other.
	mark string
}

// newGadget returns an empty gadget whose own names differ from the given ones.
func newGadget(taken ...[]string) gadget {
	longest := -1
	for _, names := range taken {
		for _, name := range names {
			longest = max(longest, len(name)-len(strings.TrimLeft(name, "_")))
		}
	}
	return gadget{&model.Instance{}, strings.Repeat("_", longest+1)}
}

func (g gadget) name(role string, number int) string { return g.mark + role + strconv.Itoa(number) }

// matchedEdge adds a vertex whose ends have the given names.
func (g gadget) matchedEdge(left, right string) int32 {
	v := int32(len(g.Left))
	g.Left = append(g.Left, left)
	g.Right = append(g.Right, right)
	g.arc(v, v)
	return v
}

// vertex adds a vertex with a name of the gadget's own.
func (g gadget) vertex(role string, number int) int32 {
	name := g.name(role, number)
	return g.matchedEdge(name, name)
}

// cycle adds a directed cycle of consecutive vertices and returns the first.
func (g gadget) cycle(role string, number, length int) int32 {
	first := int32(len(g.Left))
	stem := role + strconv.Itoa(number) + "."
	for i := range length {
		v := g.vertex(stem, i)
		g.arc(v, first+int32((i+1)%length))
	}
	return first
}

func (g gadget) arc(tail, head int32) {
	g.Edges = append(g.Edges, model.Edge{Left: head, Right: tail})
}

func (g gadget) offer(tail, head int32, cost float64) {
	g.Offers = append(g.Offers, model.Offer{Edge: model.Edge{Left: head, Right: tail}, Cost: cost})
}

// forbidUnlisted stands for the paper's prohibitive price.
func (g gadget) forbidUnlisted() { g.DefaultCost = new(math.Inf(1)) }

func newImage[S any](g gadget, back func(added []model.Edge) S) (*Image[S], error) {
	if len(g.Left) > model.MaxVertices || len(g.Edges)+len(g.Offers) > model.MaxEdges {
		return nil, fmt.Errorf("%w: the image would have more than %d vertices a side or %d edges and offers",
			model.ErrNotApplicable, model.MaxVertices, model.MaxEdges)
	}
	return &Image[S]{g.Instance, back}, nil
}
