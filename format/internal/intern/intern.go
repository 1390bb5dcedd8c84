// Package intern numbers names in the order in which they first appear.
package intern

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
)

// None is the number of the empty name, and of a name that is not found.
const None int32 = -1

// A slot holds a short name itself, so that most look-ups touch one cache line.
type slot struct {
	key uint64
	// entry is the name's number plus one, or 0 in a free slot.
	entry int32
	size  uint32
}

const inlineBytes = 8

// Table is a hash table with open addressing. Its random seeds affect only its speed.
type Table struct {
	slots []slot
	shift uint
	seed  maphash.Seed
	odd   uint64

	// Name v is arena[ends[v]:ends[v+1]].
	arena strings.Builder
	ends  []uint32

	// touched keeps the compiler from dropping the loads that warm the cache.
	touched int32
}

// New returns an empty table.
func New() *Table {
	const firstBits = 6
	return &Table{
		slots: make([]slot, 1<<firstBits), shift: 64 - firstBits,
		seed: maphash.MakeSeed(), odd: rand.Uint64() | 1, ends: []uint32{0},
	}
}

// With adds a list of any length, and returns the table.
func (t *Table) With(names []string) *Table {
	t.AddAll(names, make([]int32, 0, len(names)))
	return t
}

// Len returns the number of names.
func (t *Table) Len() int { return len(t.ends) - 1 }

// Name returns the name with a number.
func (t *Table) Name(v int32) string { return t.arena.String()[t.ends[v]:t.ends[v+1]] }

// Names returns all names. They share one allocation, and none with the strings that were added.
func (t *Table) Names() []string {
	names := make([]string, t.Len())
	for v := range names {
		names[v] = t.Name(int32(v))
	}
	return names
}

// Find returns the number of a name, or [None].
func (t *Table) Find(name string) int32 { return t.probe(name, t.key(name)).entry - 1 }

// Add returns the number of a name, which is new if the name is.
func (t *Table) Add(name string) int32 { return t.add(name, t.key(name)) }

// AddAll is [Table.Add] for many names, whose numbers it appends. It is several
// times faster on a large table, because the cache misses overlap.
func (t *Table) AddAll(names []string, numbers []int32) []int32 {
	const cachedSlots = 1 << 13
	var keys [128]uint64
	for group := range slices.Chunk(names, len(keys)) {
		for i, name := range group {
			keys[i] = t.key(name)
		}
		if len(t.slots) > cachedSlots {
			var sum int32
			for _, key := range keys[:len(group)] {
				sum += t.slots[t.home(key)].entry
			}
			t.touched = sum
		}
		for i, name := range group {
			// Many names are short, known and first in their line.
			s := t.slots[t.home(keys[i])]
			if s.key == keys[i] && int(s.size) == len(name) && len(name) <= inlineBytes {
				numbers = append(numbers, s.entry-1)
			} else {
				numbers = append(numbers, t.add(name, keys[i]))
			}
		}
	}
	return numbers
}

// key is equal for two short names of one length only if they are equal.
func (t *Table) key(name string) uint64 {
	n := len(name)
	switch {
	case n > inlineBytes:
		return maphash.String(t.seed, name)
	case n >= 4:
		return fourBytes(name)<<32 | fourBytes(name[n-4:])
	case n > 0:
		return uint64(name[0])<<16 | uint64(name[n/2])<<8 | uint64(name[n-1])
	}
	return 0
}

func fourBytes(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// home takes the top bits of the hash, so that growing walks both tables in order.
// It is the start of a cache line, so that few probes run on into the next.
func (t *Table) home(key uint64) int {
	const golden, slotsPerLine = 0x9e3779b97f4a7c15, 4
	high, low := bits.Mul64(key, t.odd)
	return int((high^low)*golden>>(t.shift&63)) &^ (slotsPerLine - 1)
}

// probe returns the slot of a name, or the free slot where it belongs.
func (t *Table) probe(name string, key uint64) *slot {
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		s := &t.slots[i]
		if s.entry == 0 {
			return s
		}
		// The key of a long name is only its hash.
		if s.key == key && int(s.size) == len(name) &&
			(len(name) <= inlineBytes || t.Name(s.entry-1) == name) {
			return s
		}
	}
}

func (t *Table) add(name string, key uint64) int32 {
	s := t.probe(name, key)
	if s.entry != 0 || name == "" {
		return s.entry - 1
	}
	v := int32(t.Len())
	*s = slot{key: key, entry: v + 1, size: uint32(len(name))}
	t.arena.Grow(len(name))
	t.arena.WriteString(name)
	t.ends = append(t.ends, uint32(t.arena.Len()))
	if 8*t.Len() > 5*len(t.slots) { // over 5/8 full
		t.grow()
	}
	return v
}

func (t *Table) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	t.shift--
	t.ends = append(make([]uint32, 0, 5*len(t.slots)/8+2), t.ends...)
	adviseHugePages(t.slots)
	// Writing first spares each fresh page the second fault that a write after a read takes.
	clear(t.slots)
	for _, s := range old {
		if s.entry != 0 {
			i := t.home(s.key)
			for t.slots[i].entry != 0 {
				i = (i + 1) & (len(t.slots) - 1)
			}
			t.slots[i] = s
		}
	}
}
