package formulate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// flows is a Steiner problem while its multi-commodity flow model is written.
//
// The binary x[a] buys an arc that has a price, and z[v] pays for such a vertex. Each
// terminal pair (s, t) is a commodity, and sends one unit on columns f of its own:
//
//	minimise  Σ cost(a)·x[a] + Σ cost(v)·z[v]
//
//	f(out of v) − f(into v) = 1 at s, −1 at t, else 0   for each vertex v
//	f[a] ≤ x[a]                                         for each arc with a price
//	f(into v) ≤ z[v]                                    for each v ≠ s, t with a price
//	0 ≤ f[a] ≤ 1
//
// The commodity has no column for an arc into s or out of t, which no path needs.
type flows struct {
	program
	steiner *model.SteinerProblem

	// terminalPairs are the commodities: no two are the same, and each has two ends.
	terminalPairs []model.Pair
	// arcs are those that may lie on a commodity's path, and vertices are their ends.
	arcs, vertices []int32
	// leaving and entering list these arcs at each vertex.
	leaving, entering graph.Adjacency
	// arcColumn and vertexColumn give the binary that pays for each, or model.None.
	arcColumn, vertexColumn []int32
}

const flowTitle = "multi-commodity flow model"

// newFlows refuses a model that would be too large. It returns the arcs that
// need a binary, which are those of use that have a price.
func newFlows(p *model.SteinerProblem, hasPrice func(arc int32) bool) (f *flows, priced []int32, err error) {
	f = &flows{
		steiner:       p,
		terminalPairs: commodities(p.Pairs),
		arcColumn:     graph.Filled(len(p.Arcs), model.None),
		vertexColumn:  graph.Filled(len(p.Names), model.None),
	}
	f.findUsefulArcs()
	priced = slices.DeleteFunc(slices.Clone(f.arcs), func(a int32) bool { return !hasPrice(a) })
	terminalPairs := float64(len(f.terminalPairs))
	vertices := float64(len(f.vertices))
	arcs := float64(len(f.arcs))
	size := flowSize(terminalPairs, vertices, arcs, float64(len(priced)))
	if p.VertexCosts != nil {
		size.columns += float64(len(p.VertexCosts))
		size.rows += terminalPairs * vertices
		size.coefficients += terminalPairs * (arcs + vertices)
	}
	f.program, err = newProgram(flowTitle, size)
	return f, priced, err
}

// flowSize bounds the size of the model without vertex prices. Priced counts the arcs
// that have a binary.
func flowSize(terminalPairs, vertices, arcs, priced float64) dimensions {
	return dimensions{
		columns:      priced + terminalPairs*arcs,
		rows:         terminalPairs * (vertices + priced),
		coefficients: terminalPairs * 2 * (arcs + priced),
	}
}

// commodities sorts the terminal pairs, and drops repeats and those that need no arc.
func commodities(pairs []model.Pair) []model.Pair {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair model.Pair) bool {
		return pair.Source == pair.Target
	})
	slices.SortFunc(pairs, func(a, b model.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	return slices.Compact(pairs)
}

// findUsefulArcs leaves out loops, the arcs that no source reaches, and those that reach no target.
func (f *flows) findUsefulArcs() {
	arcs := f.steiner.Arcs
	n := len(f.steiner.Names)
	successors := graph.FromArcs(n, arcs)
	var sources, targets []int32
	for _, pair := range f.terminalPairs {
		sources = append(sources, pair.Source)
		targets = append(targets, pair.Target)
	}
	fromSource := successors.Reach(sources...)
	toTarget := successors.Transpose(n).Reach(targets...)
	tails := graph.Filled(len(arcs), model.None)
	heads := graph.Filled(len(arcs), model.None)
	for a, arc := range arcs {
		if arc.Tail != arc.Head && fromSource[arc.Tail] && toTarget[arc.Head] {
			f.arcs = append(f.arcs, int32(a))
			tails[a] = arc.Tail
			heads[a] = arc.Head
		}
	}
	f.leaving = graph.Buckets(n, tails)
	f.entering = graph.Buckets(n, heads)
	for v := range int32(n) {
		if f.leaving.Degree(v)+f.entering.Degree(v) > 0 {
			f.vertices = append(f.vertices, v)
		}
	}
}

// addFlows sends one unit for each terminal pair. It returns one that has no path, if
// there is one.
func (f *flows) addFlows(ctx context.Context) (unreachable *model.Pair, err error) {
	flow := make([]int32, len(f.steiner.Arcs))
	search := f.newSearch()
	for _, pair := range f.terminalPairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !search.connects(pair, func(int32) bool { return true }) {
			return &pair, nil
		}
		f.addArcFlows(pair, flow)
		f.addBalances(pair, flow)
	}
	return nil, nil
}

// addArcFlows fills flow with the commodity's column for each arc, and writes f[a] ≤ x[a].
func (f *flows) addArcFlows(pair model.Pair, flow []int32) {
	for _, a := range f.arcs {
		if arc := f.steiner.Arcs[a]; arc.Head == pair.Source || arc.Tail == pair.Target {
			flow[a] = model.None
			continue
		}
		flow[a] = f.continuous(1)
		if f.arcColumn[a] != model.None {
			f.term(1, flow[a])
			f.term(-1, f.arcColumn[a])
			f.atMost(0)
		}
	}
}

// addBalances writes the commodity's rows at the vertices: the conservation of its flow,
// and f(into v) ≤ z[v].
func (f *flows) addBalances(pair model.Pair, flow []int32) {
	for _, v := range f.vertices {
		f.terms(1, flow, f.leaving.Of(v))
		f.terms(-1, flow, f.entering.Of(v))
		switch v {
		case pair.Source:
			f.equals(1)
		case pair.Target:
			f.equals(-1)
		default:
			f.equals(0)
			if f.vertexColumn[v] != model.None {
				f.terms(1, flow, f.entering.Of(v))
				f.term(-1, f.vertexColumn[v])
				f.atMost(0)
			}
		}
	}
}

// pathSearch is a breadth-first search that is run once for each terminal pair.
type pathSearch struct {
	*flows
	seen graph.Marks
	// via is the arc by which the last search reached each vertex.
	via   []int32
	queue []int32
}

func (f *flows) newSearch() *pathSearch {
	return &pathSearch{
		flows: f,
		seen:  graph.NewMarks(len(f.steiner.Names)),
		via:   make([]int32, len(f.steiner.Names)),
	}
}

// connects reports whether usable arcs lead from the source to the target.
func (s *pathSearch) connects(pair model.Pair, usable func(arc int32) bool) bool {
	s.queue = append(s.queue[:0], pair.Source)
	s.seen.Reset(s.queue)
	for i := 0; i < len(s.queue) && !s.seen.Has(pair.Target); i++ {
		for _, a := range s.leaving.Of(s.queue[i]) {
			head := s.steiner.Arcs[a].Head
			if usable(a) && !s.seen.Has(head) {
				s.seen.Add(head)
				s.via[head] = a
				s.queue = append(s.queue, head)
			}
		}
	}
	return s.seen.Has(pair.Target)
}

func (f *flows) describePair(pair model.Pair) string {
	return fmt.Sprintf("from %q to %q", f.steiner.Names[pair.Source], f.steiner.Names[pair.Target])
}
