package verify

import (
	"cmp"
	"slices"
	"sort"

	"github.com/rmaopt/rmaopt/model"
)

// A span is a run of groups in a cut row. The row is the one that lists them all, but working it
// out takes a step for each block of groups, and one for each pair that leaves a span.

// span is the groups of a piece from span[0] up to, but not including, span[1].
type span [2]int32

// spanBlock is the number of consecutive groups whose pairs are kept together.
const spanBlock = 64

// spans checks that a row's spans are not empty, ascend without overlap, and lie in the piece.
func (f *form) spans(row *model.ProofRow) error {
	if len(row.Spans) == 0 {
		return nil
	}
	l := f.layout
	_, buyable := l.in.UnlistedCost()
	if !l.plain || buyable || hasRosterField(row) || len(row.Leaving)+len(row.Entering) == 0 {
		return rejectf("only a plain cut row can have spans, and only if unlisted pairs cannot be bought")
	}
	least := int32(0)
	for _, s := range row.Spans {
		if s[0] < least || s[1] <= s[0] {
			return rejectf("the span %v is empty, or does not come after the one before it", s)
		}
		first, last := s[0], s[1]-1
		if err := f.groups([]int32{first, last}); err != nil {
			return err
		}
		if l.indexOf[last]-l.indexOf[first] != last-first {
			return rejectf("the span %v has groups of another piece", s)
		}
		least = s[1]
	}
	return nil
}

// readSpans gives a row its spans, and returns what they hold.
func (l *layout) readSpans(p *piece, r *row, written [][2]int32) (held census, err error) {
	if len(written) > 0 && p.before == nil {
		p.before = make([]census, p.groups+1)
		for g, members := range p.members[:p.groups] {
			p.before[g+1] = p.before[g]
			p.before[g+1].add(members)
		}
	}
	for _, w := range written {
		s := span{l.indexOf[w[0]], l.indexOf[w[1]-1] + 1}
		r.spans = append(r.spans, s)
		from, to := p.before[s[0]], p.before[s[1]]
		held.vertices[left] += to.vertices[left] - from.vertices[left]
		held.vertices[right] += to.vertices[right] - from.vertices[right]
		held.losable += to.losable - from.losable
	}
	if slices.ContainsFunc(r.groups, r.inSpans) {
		return held, rejectf("a group is both listed and in a span")
	}
	return held, nil
}

func (r *row) inSpans(group int32) bool {
	at := sort.Search(len(r.spans), func(i int) bool { return group < r.spans[i][1] })
	return at < len(r.spans) && r.spans[at][0] <= group
}

// holds says whether a group is in the set of a row whose listed groups are marked.
func (p *piece) holds(r *row, group int32) bool {
	return p.inside[group] || len(r.spans) > 0 && r.inSpans(group)
}

// spanIndex has some pairs by the block of their near end, in the order of their far ends.
type spanIndex struct {
	near, far []int32
	blocks    adjacency
}

func newSpanIndex(near, far []int32, groups int) *spanIndex {
	keys := make([]int32, len(near))
	for i, group := range near {
		keys[i] = group / spanBlock
	}
	x := &spanIndex{near: near, far: far, blocks: positionsByKey(keys, int32(groups/spanBlock+1))}
	for block := range int32(x.blocks.len()) {
		slices.SortFunc(x.blocks.of(block), func(a, b int32) int { return cmp.Compare(far[a], far[b]) })
	}
	return x
}

// crossing visits the pairs with their near end in a span of a row, and their far end outside its
// set. The listed groups are marked. It returns the work.
func (x *spanIndex) crossing(p *piece, r *row, visit func(pair int32)) (work int) {
	for _, s := range r.spans {
		for block := s[0] / spanBlock; block <= (s[1]-1)/spanBlock; block++ {
			pairs := x.blocks.of(block)
			// Those with their far end in this span are the middle ones.
			from, to := 0, len(pairs)
			for from < to && x.far[pairs[from]] < s[0] {
				from++
			}
			for from < to && x.far[pairs[to-1]] >= s[1] {
				to--
			}
			work += 1 + len(pairs) - (to - from)
			for _, outer := range [2][]int32{pairs[:from], pairs[to:]} {
				for _, pair := range outer {
					if s[0] <= x.near[pair] && x.near[pair] < s[1] && !p.holds(r, x.far[pair]) {
						visit(pair)
					}
				}
			}
		}
	}
	return work
}

// spanIndexOf returns the index of some edges of a piece, for the rows of one side.
func (p *piece) spanIndexOf(g *bigraph, s side) *spanIndex {
	if g.bySpan[s] == nil {
		var near, far []int32
		for _, e := range g.edges[0] {
			near = append(near, s.end(e))
			far = append(far, s.other().end(e))
		}
		g.bySpan[s] = newSpanIndex(near, far, len(p.members))
	}
	return g.bySpan[s]
}
