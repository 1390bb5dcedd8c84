package reading

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/model"
)

// What a pair may have in place of a price. All are negative, as no price is.
const (
	// Exists marks an edge that need not be bought.
	Exists = -1.0 - iota
	// Forbidden marks a pair that cannot be bought.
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
	// Safe lists positions in Pairs.
	Safe                []int
	SafeLeft, SafeRight []int32

	// Priced says that the file has a price. Offers counts the pairs that are listed with
	// one, and Bans those that are listed as forbidden.
	Priced       bool
	Offers, Bans int

	// The pairs from position PriceListStart on are those of PriceList.
	PriceList      *State
	PriceListStart int

	// filling takes new entries, while other goroutines may number the names in numbering.
	filling, numbering *batch
	// Pipelined lets other goroutines use Left and Right until the next Flush.
	Pipelined bool
}

// Reserve makes room for more pairs.
func (l *listing) Reserve(pairs int) {
	l.Pairs = slices.Grow(l.Pairs, pairs)
	l.Places = slices.Grow(l.Places, pairs)
}

// Cost returns the price of the i-th pair, or what stands in its place.
func (l *listing) Cost(i int) float64 {
	if l.Costs == nil {
		return Exists
	}
	return l.Costs[i]
}

// needCosts fills Costs for the pairs so far, which all exist.
func (l *listing) needCosts() {
	if l.Costs == nil {
		l.Costs = make([]float64, len(l.Pairs), max(1, cap(l.Pairs)))
		for i := range l.Costs {
			l.Costs[i] = Exists
		}
	}
}

// AddPair lists a pair whose vertices are numbered.
func (l *listing) AddPair(e model.Edge, item Entry) {
	if item.Cost == Dropped {
		return
	}
	if item.Cost != Exists {
		l.needCosts()
	}
	if item.Cost >= 0 {
		l.Priced = true
		l.Offers++
	} else if item.Cost == Forbidden {
		l.Bans++
	}
	if l.Costs != nil {
		l.Costs = append(l.Costs, item.Cost)
	}
	if item.Safe {
		l.Safe = append(l.Safe, len(l.Pairs))
	}
	l.Pairs = append(l.Pairs, e)
	l.Places = append(l.Places, item.Place)
}

// CheckSize fails if the file is beyond the model's limits, or the context has ended.
func (r *State) CheckSize() error {
	switch {
	case max(r.Left.Len(), r.Right.Len()) > model.MaxVertices:
		return r.Errorf(0, "there are more than %d vertices on a side, which is the limit",
			model.MaxVertices)
	case len(r.Pairs) > model.MaxEdges:
		return r.Errorf(0, "there are more than %d edges and offers, which is the limit",
			model.MaxEdges)
	}
	return r.Ctx.Err()
}

// MostScenarios returns the limit on the scenarios, which falls as the vertices grow many.
func (l *listing) MostScenarios() int {
	return min(model.MaxScenarios, model.MaxEdges/max(l.Left.Len()+l.Right.Len(), 1))
}

// placeOf returns the file and the line of a listed pair.
func (r *State) placeOf(i int) (file string, line int) {
	source := r
	if r.PriceList != nil && i >= r.PriceListStart {
		source = r.PriceList
	}
	line = int(r.Places[i])
	if source.Summary.Form == JSON {
		line = input.LineAt(source.Text, line)
	}
	return source.File, line
}

// ErrorAtPair blames the line of the i-th pair.
func (r *State) ErrorAtPair(i int, format string, args ...any) error {
	file, line := r.placeOf(i)
	return input.Errorf(file, line, 0, format, args...)
}

// MaxUnmentioned limits the vertices that a header may claim beyond those that
// the entries can mention, so that memory follows the data.
const MaxUnmentioned = 2_000_000

// CheckMentioned holds a header's number of vertices to [MaxUnmentioned].
func (r *State) CheckMentioned(line, claimed, mentioned int) error {
	if claimed-mentioned > MaxUnmentioned {
		return r.Errorf(line,
			"the file claims %d vertices but mentions at most %d; "+
				"the limit is %d that are never mentioned",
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

// SideNames are the words for side 0 and side 1.
var SideNames = [2]string{"left", "right"}

// Side returns the names of side 0, the left, or side 1, the right.
func (l *listing) Side(side int) *intern.Table { return [2]*intern.Table{l.Left, l.Right}[side] }
