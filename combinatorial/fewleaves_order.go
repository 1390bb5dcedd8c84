package combinatorial

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// mostGroupVertices limits the table of distances.
	mostGroupVertices = 2000
	// mostSteps limits the time for the distances, and the time and memory of the token game.
	mostSteps = 1.1e9
)

// reachOrder is the order in which the vertices of a group reach each other by existing arcs.
type reachOrder struct {
	n int
	// below holds a row of bits for each vertex: those that it reaches, itself too.
	below []uint64
	// chains cover the critical vertices with as few as can be. In each, a vertex
	// reaches the earlier ones.
	chains [][]int32
	// antichains are the sets in which no vertex reaches another, up to as many
	// vertices as there are chains. They are sorted by size, and each is sorted.
	antichains [][]int32
}

// newReachOrder refuses a group that is too large.
func newReachOrder(ctx context.Context, g *offerGroup) (*reachOrder, error) {
	o := &reachOrder{n: len(g.critical)}
	if o.n > mostGroupVertices || float64(o.n)*float64(len(g.arcs)) > mostSteps {
		return nil, tooManyForFewLeaves(o.n, len(g.arcs), "arcs and offers")
	}
	o.below = make([]uint64, o.n*o.words())
	for v := range int32(o.n) {
		o.row(v)[v/64] = 1 << (v % 64)
	}
	// The existing arcs come by rising tail, so the row of each head is complete.
	for _, arc := range g.arcs {
		if arc.offer == notOffered {
			from := o.row(arc.Tail)
			for i, word := range o.row(arc.Head) {
				from[i] |= word
			}
		}
		if arc.Cost > math.MaxInt64/(16*int64(o.n)) {
			return nil, fmt.Errorf("%w: sums of the cost %d could overflow; use coarser prices",
				model.ErrNotApplicable, arc.Cost)
		}
	}
	if err := o.coverByChains(ctx, g.critical); err != nil {
		return nil, err
	}
	affordable := o.listAntichains()
	if !affordable {
		return nil, tooManyForFewLeaves(o.n, len(o.chains), "separate paths")
	}
	return o, nil
}

func tooManyForFewLeaves(vertices, count int, things string) error {
	return fmt.Errorf("%w: %d vertices with %d %s are too many for few-leaves, "+
		"which takes 1000 to 2000 vertices on one path, about 91 on two and 31 on three; "+
		"use the default method", model.ErrNotApplicable, vertices, count, things)
}

func (o *reachOrder) words() int { return (o.n + 63) / 64 }

func (o *reachOrder) row(v int32) []uint64 { return o.below[int(v)*o.words():][:o.words()] }

func (o *reachOrder) reaches(v, w int32) bool {
	return o.below[int(v)*o.words()+int(w/64)]>>(w%64)&1 != 0
}

func (o *reachOrder) isReachedBy(v, w int32) bool { return o.reaches(w, v) }

// coverByChains follows Dilworth's theorem: it matches vertices with their successors in a chain.
func (o *reachOrder) coverByChains(ctx context.Context, critical []bool) error {
	ancestors := graph.Build(o.n, func(add func(vertex, item int32)) {
		for v := range int32(o.n) {
			for w := v + 1; critical[v] && int(w) < o.n; w++ {
				if critical[w] && o.reaches(w, v) {
					add(v, w)
				}
			}
		}
	})
	links, err := graph.MaximumMatching(ctx, ancestors, o.n)
	if err != nil {
		return err
	}
	for first := range int32(o.n) {
		if critical[first] && links.LeftOf[first] == model.None {
			var chain []int32
			for v := first; v != model.None; v = links.RightOf[v] {
				chain = append(chain, v)
			}
			o.chains = append(o.chains, chain)
		}
	}
	return nil
}

// listAntichains gives up as soon as the token game on them would take too long.
// Width 1 needs no game.
func (o *reachOrder) listAntichains() (affordable bool) {
	width, n := float64(len(o.chains)), float64(o.n)
	o.antichains = [][]int32{nil}
	subsets := 0.0
	for i := 0; i < len(o.antichains) && len(o.antichains[i]) < len(o.chains); i++ {
		set := o.antichains[i]
		for v := int32(o.n) - 1; v >= 0 && (len(set) == 0 || v > set[len(set)-1]); v-- {
			if !slices.ContainsFunc(set, func(w int32) bool { return o.reaches(v, w) }) {
				o.antichains = append(o.antichains, append(slices.Clip(set), v))
				subsets += math.Ldexp(2, len(set))
			}
		}
		// In each pair of antichains a token may slide to any vertex, and a flip may gather any subset.
		count := float64(len(o.antichains))
		if width > 1 && width*n*count*count+width*width*subsets*subsets > mostSteps {
			return false
		}
	}
	return true
}

// undominated removes from the vertices each that dominates another.
func undominated(vertices []int32, dominates func(v, w int32) bool) []int32 {
	for i := len(vertices) - 1; i >= 0; i-- {
		v := vertices[i]
		if slices.ContainsFunc(vertices, func(w int32) bool { return w != v && dominates(v, w) }) {
			vertices = slices.Delete(vertices, i, i+1)
		}
	}
	return vertices
}
