package steiner

import (
	"context"
	"slices"
	"sort"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/parallel"
	"github.com/rmaopt/rmaopt/model"
)

// A window is a run of layers (layers.go). Seen through it, a forest has the hubs, the window's
// vertices, one vertex for all that hangs below the window, and one for the rest. No arc joins those
// two. A cut of that small forest is a cut of the whole one with the same arcs, and is stored as a
// few vertices and spans. Windows slide along the graph, each with its middle third in focus.

const (
	// A stride is a third of a window. It has so many levels, and strideVertices for each of them.
	// Narrow windows give sparse rows, and wide ones see more.
	narrowStride   = 1
	wideStride     = 4
	strideVertices = 10
	// longestStride ends a stride early, in vertices.
	longestStride = 2000
	// strideHubArcs lengthens the strides, so that the hubs' arcs are not copied too often.
	strideHubArcs = 100
)

type window struct {
	hubs                 int32
	inside, focus, below graph.Span
	vertices             int32
}

// slide returns the windows of a forest whose vertices are numbered by its layers.
func slide(l *lists, layers []layer, stride int32) (windows []window) {
	if layers == nil {
		return nil
	}
	hubs, vertices := layers[0].first, int32(l.free[along].Len())
	hubArcs := 0
	for hub := range hubs {
		hubArcs += l.degree(along, hub) + l.degree(against, hub)
	}
	least := max(stride*strideVertices, int32(hubArcs/strideHubArcs))
	layers = append(slices.Clip(layers), layer{first: vertices})
	// marks are the layers at which a stride begins, and then the end.
	marks := []int{0}
	for i, here := range layers {
		start := layers[marks[len(marks)-1]]
		size := here.first - start.first
		isLong := here.level >= start.level+stride || here.level < start.level || size >= longestStride
		if isLong && size >= least || i == len(layers)-1 {
			marks = append(marks, i)
		}
	}
	for i := range len(marks) - 1 {
		from, to := marks[max(i-1, 0)], marks[min(i+2, len(marks)-1)]
		w := window{
			hubs: hubs, vertices: vertices,
			inside: graph.Span{layers[from].first, layers[to].first},
			focus:  graph.Span{layers[marks[i]].first, layers[marks[i+1]].first},
			below:  graph.Span{layers[to].first, layers[to].first},
		}
		for _, here := range layers[from:to] {
			w.below[1] = max(w.below[1], here.end)
		}
		windows = append(windows, w)
	}
	return windows
}

// belowVertex is the local vertex for all that hangs below. The next one is for the rest.
func (w *window) belowVertex() int32 { return w.hubs + w.inside[1] - w.inside[0] }

// lists reports whether a vertex has one of its own in the window's forest.
func (w *window) lists(v int32) bool { return v < w.hubs || w.inside[0] <= v && v < w.inside[1] }

// around returns the window that has the later end of a terminal pair in focus, or nil if there are none.
func around(windows []window, pair model.Pair) *window {
	if len(windows) == 0 {
		return nil
	}
	v := max(pair.Source, pair.Target)
	return &windows[sort.Search(len(windows), func(i int) bool { return v < windows[i].focus[1] })]
}

func (w *window) local(v int32) int32 {
	switch {
	case v < w.hubs:
		return v
	case w.inside[0] <= v && v < w.inside[1]:
		return w.hubs + v - w.inside[0]
	case w.below[0] <= v && v < w.below[1]:
		return w.belowVertex()
	default:
		return w.belowVertex() + 1
	}
}

func (w *window) global(local int32) int32 {
	if local < w.hubs {
		return local
	}
	return local - w.hubs + w.inside[0]
}

// lift turns a cut of the window's forest into one of the whole.
func (w *window) lift(cut branchcut.Cut) branchcut.Cut {
	lifted := branchcut.Cut{Set: []int32{}, Entering: cut.Entering, RHS: cut.RHS}
	for _, v := range cut.Set {
		switch v {
		case w.belowVertex():
			lifted.Spans = append(lifted.Spans, w.below)
		case w.belowVertex() + 1:
			before, after := graph.Span{w.hubs, w.inside[0]}, graph.Span{w.below[1], w.vertices}
			lifted.Spans = append(lifted.Spans, before, after)
		default:
			lifted.Set = append(lifted.Set, w.global(v))
		}
	}
	lifted.Spans = slices.DeleteFunc(lifted.Spans, func(span graph.Span) bool { return span[0] == span[1] })
	return lifted
}

// view is a forest that is indexed to be seen through windows.
type view struct {
	*Forest
	*lists
	// pairsAt lists each terminal pair at one end, which is no common root.
	pairsAt graph.Adjacency
}

func newView(f *Forest, l *lists) view {
	pairsEnding := make([]int32, f.vertices())
	for _, pair := range f.Pairs {
		pairsEnding[pair.Source]++
		pairsEnding[pair.Target]++
	}
	return view{f, l, graph.Build(f.vertices(), func(add func(vertex, item int32)) {
		for i, pair := range f.Pairs {
			if pairsEnding[pair.Source] < pairsEnding[pair.Target] {
				add(pair.Source, int32(i))
			} else {
				add(pair.Target, int32(i))
			}
		}
	})}
}

// through returns the window's forest with the terminal pairs in focus, and the original of each arc.
func (v view) through(w *window) (f *Forest, arcOf []int32) {
	f = &Forest{}
	var free []model.Pair
	below := w.belowVertex()
	for local := range below {
		for direction := range v.free {
			// An arc between two listed vertices is taken at its tail.
			isNew := func(far int32) bool { return direction == along || w.local(far) >= below }
			for _, far := range v.free[direction].Of(w.global(local)) {
				if isNew(far) {
					ends := [2]int32{local, w.local(far)}
					free = append(free, model.Pair{Source: ends[direction], Target: ends[1-direction]})
				}
			}
			for _, arc := range v.priced[direction].Of(w.global(local)) {
				if isNew(v.far[direction][arc]) {
					f.Arcs.Add(w.local(v.Arcs.Tail[arc]), w.local(v.Arcs.Head[arc]), v.Arcs.Cost[arc])
					arcOf = append(arcOf, arc)
				}
			}
		}
	}
	f.Free = graph.Build(int(below)+2, func(add func(vertex, item int32)) {
		for _, arc := range free {
			add(arc.Source, arc.Target)
		}
	}).Contract(graph.Sequence(0, int(below)+2), int(below)+2)
	for _, i := range v.pairsAt.Items[v.pairsAt.Start[w.focus[0]]:v.pairsAt.Start[w.focus[1]]] {
		pair := v.Pairs[i]
		f.Pairs = append(f.Pairs, model.Pair{Source: w.local(pair.Source), Target: w.local(pair.Target)})
	}
	return f, arcOf
}

// ascendInWindows runs the ascent in each window in turn, at the slacks that the last one left.
func (a *ascent) ascendInWindows(ctx context.Context, windows []window) {
	atSlack := *a.Forest
	atSlack.Arcs.Cost = a.slack
	v := newView(&atSlack, a.lists)
	for _, w := range windows {
		f, arcOf := v.through(&w)
		l := newLists(f)
		local := ascend(ctx, f, l, asTree(f, l), nil)
		for i, arc := range arcOf {
			a.slack[arc] = local.slack[i]
		}
		for _, cut := range local.cuts {
			a.cuts = append(a.cuts, w.lift(cut))
		}
		a.duals = append(a.duals, local.duals...)
		a.windowWork += local.work
	}
}

// separateInWindows returns the violated cuts that show in a window.
func (o *oracle) separateInWindows(
	ctx context.Context, windows []window, point branchcut.Point,
) ([]branchcut.Cut, branchcut.Work) {
	support := &Forest{Free: o.Free, Pairs: o.indirect}
	var values []float64
	for j, arc := range point.Columns {
		if point.Values[j] > 0 {
			support.Arcs.Add(point.Arcs.Tail[arc], point.Arcs.Head[arc], 0)
			values = append(values, point.Values[j])
		}
	}
	v := newView(support, newLists(support))
	found := make([][]branchcut.Cut, len(windows))
	var work [2]branchcut.Work
	parallel.Each(o.options.Parallel, len(work), func(lane int) {
		for i := lane; i < len(windows) && ctx.Err() == nil; i += len(work) {
			w := &windows[i]
			f, arcOf := v.through(w)
			seen := branchcut.Point{Arcs: f.Arcs}
			for local, arc := range arcOf {
				seen.Append(int32(local), values[arc], 0)
			}
			local := &oracle{Forest: f, indirect: f.Pairs}
			cuts, spent := local.separateByFlow(ctx, seen)
			for _, cut := range cuts {
				found[i] = append(found[i], w.lift(cut))
			}
			work[lane] += spent
		}
	})
	return slices.Concat(found...), work[0] + work[1]
}
