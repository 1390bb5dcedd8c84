package steiner

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// FromProblem returns the forest of a valid problem. Its first arcs are those of
// the problem, in order. If vertices have prices, each v is split: arcs enter at v and leave
// from exit+v, and one further arc v → exit+v carries the price.
func FromProblem(p *model.SteinerProblem, units func(price float64) int64) *Forest {
	exit := int32(len(p.VertexCosts))
	f := &Forest{}
	for _, arc := range p.Arcs {
		f.Arcs.Add(exit+arc.Tail, arc.Head, units(arc.Cost))
	}
	for v, cost := range p.VertexCosts {
		f.Arcs.Add(int32(v), exit+int32(v), units(cost))
	}
	for _, pair := range p.Pairs {
		f.Pairs = append(f.Pairs, model.Pair{Source: pair.Source, Target: exit + pair.Target})
	}
	f.Free = waysBack(len(p.Names)+int(exit), f.Pairs)
	return f
}

// waysBack returns a free arc from the target of each terminal pair to its source, if they form a
// tree, and else no arcs. In a tree no path is helped by a way back to its root, and with one a
// terminal pair that is joined lies in a strong component, where it costs no more work.
func waysBack(vertices int, pairs []model.Pair) graph.Adjacency {
	return graph.Build(vertices, func(add func(vertex, item int32)) {
		if sharesEnd(pairs, along) || sharesEnd(pairs, against) {
			for _, pair := range pairs {
				add(pair.Target, pair.Source)
			}
		}
	})
}

// sharesEnd reports whether all terminal pairs have one source (along) or one target (against).
func sharesEnd(pairs []model.Pair, direction int) bool {
	for _, pair := range pairs {
		if end(pair, direction) != end(pairs[0], direction) {
			return false
		}
	}
	return true
}

// Unreachable returns a terminal pair of a valid problem that no path joins, or nil.
func Unreachable(ctx context.Context, p *model.SteinerProblem) (*model.Pair, error) {
	unpriced := &model.SteinerProblem{Digraph: p.Digraph, Pairs: p.Pairs}
	f := FromProblem(unpriced, func(float64) int64 { return 0 })
	all := f.with(&f.Arcs, graph.Sequence(0, f.Arcs.Len()))
	component, count := all.StrongComponents()
	r := newLinkGraph(all.Contract(component, count), &f.Arcs, nil)
	for _, pair := range p.Pairs {
		source, target := component[pair.Source], component[pair.Target]
		if source == target || ctx.Err() != nil {
			continue
		}
		if _, found := r.shortestPath(source, target, unlimited); !found {
			return &pair, nil
		}
	}
	return nil, ctx.Err()
}
