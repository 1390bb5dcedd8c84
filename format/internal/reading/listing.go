package reading

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/model"
)

// What a pair may have in place of a price.
const (
	Exists = -1.0 - iota
	Forbidden
	// Dropped marks a repeat, or a row that only names its two vertices.
	Dropped
)

// Entry is a pair, or a vertex if the other name is empty.
type Entry struct {
	Cost float64
	// Place is a line, or an offset in JSON.
	Place int32
	Safe  bool
}

// listing holds the pairs of a file in their order, repeats included.
type listing struct {
	// Left and Right are one table in a digraph.
	Left, Right *intern.Table

	Pairs  []model.Edge
	Places []int32
	// Costs is nil as long as every pair exists.
	Costs []float64
	// Safe lists positions in pairs.
	Safe                []int
	SafeLeft, SafeRight []int32

	// Priced says that some pair has a price or is forbidden, and offers counts the prices.
	Priced bool
	Offers int

	// The pairs from position PriceListStart on are those of PriceList.
	PriceList      *State
	PriceListStart int

	filling, numbering *batch
	// Pipelined lets other goroutines use left and right until the next flush.
	Pipelined bool
}

func (l *listing) Reserve(pairs int) {
	l.Pairs, l.Places = slices.Grow(l.Pairs, pairs), slices.Grow(l.Places, pairs)
}

func (l *listing) Cost(i int) float64 {
	if l.Costs == nil {
		return Exists
	}
	return l.Costs[i]
}

func (l *listing) needCosts() {
	if l.Costs == nil {
		l.Costs = make([]float64, len(l.Pairs), max(1, cap(l.Pairs)))
		for i := range l.Costs {
			l.Costs[i] = Exists
		}
	}
}

func (l *listing) AddPair(e model.Edge, item Entry) {
	if item.Cost == Dropped {
		return
	}
	if item.Cost != Exists {
		l.needCosts()
		if l.Priced = true; item.Cost >= 0 {
			l.Offers++
		}
	}
	if l.Costs != nil {
		l.Costs = append(l.Costs, item.Cost)
	}
	if item.Safe {
		l.Safe = append(l.Safe, len(l.Pairs))
	}
	l.Pairs, l.Places = append(l.Pairs, e), append(l.Places, item.Place)
}

func (r *State) CheckSize() error {
	switch {
	case max(r.Left.Len(), r.Right.Len()) > model.MaxVertices:
		return r.Errorf(0, "there are more than %d vertices on a side, which is the limit", model.MaxVertices)
	case len(r.Pairs) > model.MaxEdges:
		return r.Errorf(0, "there are more than %d edges and offers, which is the limit", model.MaxEdges)
	}
	return r.Ctx.Err()
}

// placeOf returns the file and the line of a listed pair.
func (r *State) placeOf(i int) (file string, line int) {
	source := r
	if r.PriceList != nil && i >= r.PriceListStart {
		source = r.PriceList
	}
	if line = int(r.Places[i]); source.Summary.Form == JSON {
		line = input.LineAt(source.Text, line)
	}
	return source.File, line
}

func (r *State) ErrorAtPair(i int, format string, args ...any) error {
	file, line := r.placeOf(i)
	return input.Errorf(file, line, 0, format, args...)
}

// MaxUnmentioned limits the vertices that a header may claim beyond those that
// the entries can mention, so that memory follows the data.
const MaxUnmentioned = 2_000_000

func (r *State) CheckMentioned(line, claimed, mentioned int) error {
	if claimed-mentioned > MaxUnmentioned {
		return r.Errorf(line, "the file claims %d vertices but mentions at most %d; the limit is %d that are never mentioned",
			claimed, mentioned, MaxUnmentioned)
	}
	return nil
}

// NumberedNames returns "1", "2" and so on.
func NumberedNames(count int) []string {
	var all strings.Builder
	all.Grow(count * len(strconv.Itoa(count)))
	names := make([]string, count)
	var digits [20]byte
	for v := range names {
		start := all.Len()
		all.Write(strconv.AppendInt(digits[:0], int64(v+1), 10))
		names[v] = all.String()[start:]
	}
	return names
}

var SideNames = [2]string{"left", "right"}

func (l *listing) Side(side int) *intern.Table { return [2]*intern.Table{l.Left, l.Right}[side] }
