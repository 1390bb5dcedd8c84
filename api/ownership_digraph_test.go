package api_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/combinatorial"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
	"github.com/rmaopt/rmaopt/verify"
)

// acyclic draws a digraph whose arcs are out of order, and may be parallel.
func (a audit) acyclic(n int32) model.Digraph {
	g := model.Digraph{Names: brute.Names("v", int(n))}
	for range n + a.rng.Int32N(n) {
		head := 1 + a.rng.Int32N(n-1)
		g.Arcs = append(g.Arcs, model.Arc{Tail: a.rng.Int32N(head), Head: head, Cost: float64(a.rng.IntN(5))})
	}
	return g
}

func (a audit) digraph(g model.Digraph) {
	targets := []int32{6, 3, 5, 3}
	pairs := []model.Pair{{Target: 6}, {Target: 3}, {Target: 5}, {Target: 3}}
	lists, _ := combinatorial.NewGraph(len(g.Names), g.Arcs)
	d, _ := combinatorial.MinFill(a.Context(), lists, len(g.Names))
	for _, bag := range d.Bags {
		shuffle(a.rng, bag)
	}
	a.connect(&g)
	a.cover(&model.CoverProblem{Digraph: g, Targets: targets}, d)
	a.steiner(&model.SteinerProblem{Digraph: g, Pairs: pairs}, d)
	a.steiner(&model.SteinerProblem{Digraph: g, Pairs: pairs, VertexCosts: []float64{3, 1, 2, 0, 5, 4, 1}}, d)
	a.numbered(g, targets, d)
	sets := [][]int32{{2, 0}, {1, 2, 1}, {a.rng.Int32N(3)}}
	type image = *reduce.Image[[]int]
	keeps(a, "FromSetCover", func(l *loan) (image, error) {
		return reduce.FromSetCover(3, lend(l, sets))
	}, useImage[[]int](a))
	keeps(a, "FromSetCoverDegree3", func(l *loan) (image, error) {
		return reduce.FromSetCoverDegree3(3, lend(l, sets))
	}, useImage[[]int](a))
}

func (a audit) connect(g *model.Digraph) {
	a.call("Connect", func(l *loan) (any, error) { return rmaopt.Connect(a.Context(), lend(l, g)) })
	result, _ := rmaopt.Connect(a.Context(), g)
	a.call("Connected and WriteConnection", func(l *loan) (any, error) {
		return nil, errors.Join(verify.Connected(lend(l, g), lend(l, result.Arcs)),
			format.Output{Form: format.JSON}.WriteConnection(io.Discard, lend(l, g), lend(l, result)))
	})
	a.call("ReadDecomposition", func(l *loan) (any, error) {
		const file = "s td 2 7 7\nb 1 7 1 2 3 4 5 6\nb 2 2 1\n1 2\n"
		return format.ReadDecomposition(a.Context(), strings.NewReader(file), "in.td", lend(l, g))
	})
}

func (a audit) cover(p *model.CoverProblem, d *model.TreeDecomposition) {
	ctx := a.Context()
	for _, method := range rmaopt.Methods() {
		a.call("Cover", func(l *loan) (any, error) {
			return rmaopt.Cover(ctx, lend(l, p), lend(l, rmaopt.Options{Method: method, Decomposition: d}))
		})
	}
	result, _ := rmaopt.Cover(ctx, p, rmaopt.Options{Method: rmaopt.Greedy})
	shuffle(a.rng, result.Sources)
	a.call("verify.Cover and WriteCover", func(l *loan) (any, error) {
		return nil, errors.Join(verify.Cover(lend(l, p), lend(l, result.Sources)),
			format.Output{Form: format.Text}.WriteCover(io.Discard, lend(l, p), lend(l, result)))
	})
	keeps(a, "SourceCover", func(l *loan) (*formulate.Model[int32], error) {
		return formulate.SourceCover(ctx, lend(l, p))
	}, useModel[int32](a))
	keeps(a, "NewCoverMatrix", func(l *loan) (*formulate.CoverMatrix, error) {
		return formulate.NewCoverMatrix(ctx, lend(l, p))
	}, func(m *formulate.CoverMatrix) string {
		a.call("CoverMatrix", func(*loan) (any, error) {
			return []any{m.Targets(), m.Sources(), m.Problem()}, nil
		})
		return fmt.Sprint(m.Targets(), m.Sources(), m.Problem())
	})
}

func (a audit) steiner(p *model.SteinerProblem, d *model.TreeDecomposition) {
	ctx := a.Context()
	for _, method := range rmaopt.Methods() {
		a.call("Steiner", func(l *loan) (any, error) {
			return rmaopt.Steiner(ctx, lend(l, p), lend(l, rmaopt.Options{Method: method, Decomposition: d}))
		})
	}
	a.call("verify.Steiner", func(l *loan) (any, error) {
		return verify.Steiner(lend(l, p), lend(l, p.Arcs))
	})
	result, _ := rmaopt.Steiner(ctx, p, rmaopt.Options{Method: rmaopt.Heuristic})
	for _, form := range []format.Form{format.Text, format.JSON, format.STP} {
		a.call("Output.WriteSteiner", func(l *loan) (any, error) {
			return nil, format.Output{Form: form}.WriteSteiner(io.Discard, lend(l, p), lend(l, result))
		})
		var file bytes.Buffer
		a.call("WriteSteiner", func(l *loan) (any, error) {
			file.Reset()
			return nil, format.WriteSteiner(&file, form, lend(l, p))
		})
		a.call("ReadSteiner", func(*loan) (any, error) {
			text := strings.NewReader(file.String())
			read, summary, err := format.ReadSteiner(ctx, text, "in."+string(form), format.Options{})
			return both(read, summary), err
		})
	}
	keeps(a, "formulate.Steiner", func(l *loan) (*formulate.Model[model.Arc], error) {
		return formulate.Steiner(ctx, lend(l, p))
	}, useModel[model.Arc](a))
	keeps(a, "FromSteinerTree", func(l *loan) (*reduce.Image[[]int], error) {
		return reduce.FromSteinerTree(lend(l, p))
	}, useImage[[]int](a))
}

// numbered calls package combinatorial.
func (a audit) numbered(g model.Digraph, targets []int32, d *model.TreeDecomposition) {
	ctx := a.Context()
	n := len(g.Names)
	lists, _ := combinatorial.NewGraph(n, g.Arcs)
	tree := combinatorial.TreeProblem{Vertices: n, Terminals: targets, VertexCosts: make([]int64, n)}
	for _, arc := range g.Arcs {
		priced := combinatorial.PricedArc{Tail: arc.Tail, Head: arc.Head, Cost: int64(arc.Cost)}
		tree.Arcs = append(tree.Arcs, priced)
	}
	path, _ := combinatorial.NewGraph(3, []model.Arc{{Tail: 1, Head: 2}, {Tail: 0, Head: 1}})
	back := []combinatorial.PricedArc{{Tail: 2, Cost: 5}, {Tail: 2, Head: 1, Cost: 2}, {Tail: 1, Cost: 1}}

	a.call("NewGraph", func(l *loan) (any, error) { return combinatorial.NewGraph(n, lend(l, g.Arcs)) })
	a.call("Condense", func(l *loan) (any, error) {
		condensation, component, err := combinatorial.Condense(lend(l, lists))
		return both(condensation, component), err
	})
	a.call("EswaranTarjan", func(l *loan) (any, error) { return combinatorial.EswaranTarjan(lend(l, lists)) })
	a.call("MinFill", func(l *loan) (any, error) { return combinatorial.MinFill(ctx, lend(l, lists), n) })
	a.call("MaximumMatching", func(l *loan) (any, error) {
		return combinatorial.MaximumMatching(ctx, lend(l, lists), n)
	})
	a.call("GreedyCover", func(l *loan) (any, error) {
		return combinatorial.GreedyCover(ctx, lend(l, lists), lend(l, targets))
	})
	a.call("ChordalCover", func(l *loan) (any, error) {
		return combinatorial.ChordalCover(ctx, lend(l, lists), lend(l, targets))
	})
	a.call("TreewidthCover", func(l *loan) (any, error) {
		return combinatorial.TreewidthCover(ctx, lend(l, lists), lend(l, targets), lend(l, d))
	})
	a.call("TreewidthSteinerTree", func(l *loan) (any, error) {
		arcs, _, err := combinatorial.TreewidthSteinerTree(ctx, lend(l, tree), lend(l, d))
		return arcs, err
	})
	a.call("FewLeaves", func(l *loan) (any, error) {
		return combinatorial.FewLeaves(ctx, lend(l, path), lend(l, back))
	})
}
