package cover

import (
	"container/heap"
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// doublyLexical orders the rows and the columns so that both rise when they
// are read as binary numbers with the highest digit last.
//
// It works from the highest row down. The columns are kept in ordered classes
// that the rows so far do not tell apart. The next row is the one with the most
// ones in the first class, then in the second, and so on; it splits each class
// and its ones go first. For L ones, at most d in a row, this takes
// O(L d log² L) time at worst, and the factor d only if rows are much alike.
func (m *Matrix) doublyLexical(ctx context.Context) (rows, columns []int32, err error) {
	width := int32(len(m.Sources))
	r := &refinement{
		matrix:   m,
		order:    graph.Sequence(0, int(width)),
		position: graph.Sequence(0, int(width)),
		classOf:  make([]int32, width),
		classes:  []class{{end: width, label: width / 2}},
		waiting: rowHeap{
			keys:  graph.Adjacency{Start: m.Rows.Start, Items: graph.Filled(len(m.Rows.Items), width/2)},
			rows:  graph.Sequence(0, len(m.Targets)),
			place: graph.Sequence(0, len(m.Targets)),
		},
	}
	heap.Init(&r.waiting)
	for r.waiting.Len() > 0 && ctx.Err() == nil {
		row := r.waiting.rows[0]
		heap.Pop(&r.waiting)
		rows = append(rows, row)
		r.splitBy(ctx, row)
	}
	slices.Reverse(rows)
	slices.Reverse(r.order)
	return rows, r.order, ctx.Err()
}

// class is the columns order[start:end]. Its label is a position in that range,
// so labels are ordered as classes are. A label starts in the middle, which
// means that a column gets a new one at most log n times.
type class struct {
	start, end, label int32
	// moved counts the ones of the current row, which are at the start.
	moved int32
}

type refinement struct {
	matrix                   *Matrix
	order, position, classOf []int32
	classes                  []class
	waiting                  rowHeap
}

// splitBy splits each class of columns into the row's ones and its zeros.
func (r *refinement) splitBy(ctx context.Context, row int32) {
	var touched []int32
	for _, column := range r.matrix.Rows.Of(row) {
		c := &r.classes[r.classOf[column]]
		if c.moved == 0 {
			touched = append(touched, r.classOf[column])
		}
		from := r.position[column]
		to := c.start + c.moved
		r.order[from], r.order[to] = r.order[to], r.order[from]
		r.position[r.order[from]] = from
		r.position[column] = to
		c.moved++
	}
	for _, id := range touched {
		old := r.classes[id]
		cut := old.start + old.moved
		kept := class{start: old.start, end: cut}
		fresh := class{start: cut, end: old.end}
		if old.label >= cut {
			kept, fresh = fresh, kept
		}
		kept.label = old.label
		fresh.label = (fresh.start + fresh.end) / 2
		r.classes[id] = kept
		if fresh.start == fresh.end {
			continue
		}
		for _, column := range r.order[fresh.start:fresh.end] {
			if ctx.Err() != nil {
				return
			}
			r.classOf[column] = int32(len(r.classes))
			for _, other := range r.matrix.Columns.Of(column) {
				r.waiting.relabel(other, old.label, fresh.label)
			}
		}
		r.classes = append(r.classes, fresh)
	}
}

// rowHeap has the highest row on top. A row's key is the sorted labels of its ones.
type rowHeap struct {
	keys graph.Adjacency
	// place is the position in rows, or negative once a row has left.
	rows, place []int32
}

// relabel changes one label of the row to a new one, with no other label in between.
func (h *rowHeap) relabel(row, from, to int32) {
	if h.place[row] < 0 {
		return
	}
	key := h.keys.Of(row)
	at, _ := slices.BinarySearch(key, from)
	if to > from {
		at, _ = slices.BinarySearch(key, from+1)
		at--
	}
	key[at] = to
	heap.Fix(h, int(h.place[row]))
}

func (h *rowHeap) Len() int { return len(h.rows) }

func (h *rowHeap) Less(i, j int) bool {
	a, b := h.keys.Of(h.rows[i]), h.keys.Of(h.rows[j])
	for k := range min(len(a), len(b)) {
		if a[k] != b[k] {
			return a[k] < b[k]
		}
	}
	return len(a) > len(b)
}

func (h *rowHeap) Swap(i, j int) {
	h.rows[i], h.rows[j] = h.rows[j], h.rows[i]
	h.place[h.rows[i]] = int32(i)
	h.place[h.rows[j]] = int32(j)
}

func (h *rowHeap) Push(row any) {
	h.place[row.(int32)] = int32(len(h.rows))
	h.rows = append(h.rows, row.(int32))
}

func (h *rowHeap) Pop() any {
	row := h.rows[len(h.rows)-1]
	h.rows = h.rows[:len(h.rows)-1]
	h.place[row] = -1
	return row
}
