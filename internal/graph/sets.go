package graph

// Marks is a set of vertices that is emptied in constant time: v is in it while stamps[v] = now.
type Marks struct {
	stamps []uint32
	now    uint32
}

// NewMarks returns an empty set for n vertices.
func NewMarks(n int) Marks { return Marks{stamps: make([]uint32, n), now: 1} }

// Clear empties the set.
func (m *Marks) Clear() {
	m.now++
	if m.now == 0 { // The counter has wrapped round.
		clear(m.stamps)
		m.now = 1
	}
}

// Has reports whether v is in the set.
func (m *Marks) Has(v int32) bool { return m.stamps[v] == m.now }

// Add puts v in the set and reports whether it is new.
func (m *Marks) Add(v int32) bool {
	isNew := m.stamps[v] != m.now
	m.stamps[v] = m.now
	return isNew
}

// Reset makes the set hold exactly the given vertices.
func (m *Marks) Reset(vertices []int32) {
	m.Clear()
	for _, v := range vertices {
		m.stamps[v] = m.now
	}
}

// Partition is a union-find structure with path halving. It gives each element its parent,
// with p[v] ≤ v. An operation takes O(log n) amortised time.
type Partition []int32

// NewPartition returns n sets of one element each.
func NewPartition(n int) Partition {
	p := make(Partition, n)
	for v := range p {
		p[v] = int32(v)
	}
	return p
}

// Find returns the smallest element of the set of v.
func (p Partition) Find(v int32) int32 {
	for p[v] != v {
		p[v] = p[p[v]]
		v = p[v]
	}
	return v
}

// Join merges the sets of a and b and reports whether they were apart.
func (p Partition) Join(a, b int32) bool {
	a, b = p.Find(a), p.Find(b)
	p[max(a, b)] = min(a, b)
	return a != b
}

// Number numbers the sets in the order of their smallest elements.
func (p Partition) Number() (set []int32, count int) {
	set = make([]int32, len(p))
	for v := range int32(len(p)) {
		if first := p.Find(v); first != v {
			set[v] = set[first]
		} else {
			set[v] = int32(count)
			count++
		}
	}
	return set, count
}

// Scramble spreads a number over 64 bits, so that sums of the results tell sets apart.
func Scramble(v int32) uint64 {
	mixed := uint64(v+1) * 0x9e3779b97f4a7c15
	return (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
}
