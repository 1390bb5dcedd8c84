package graph

// Heap is a binary min-heap of int32 items. An item may be in it more than once.
// The zero value is empty. Push and Pop take O(log n); Min and Pop need an entry.
type Heap[K int64 | float64] struct {
	entries []heapEntry[K]
}

type heapEntry[K int64 | float64] struct {
	key  K
	item int32
}

// Len returns the number of entries.
func (h *Heap[K]) Len() int { return len(h.entries) }

// Clear removes all entries.
func (h *Heap[K]) Clear() { h.entries = h.entries[:0] }

// Min returns the entry with the smallest key.
func (h *Heap[K]) Min() (key K, item int32) { return h.entries[0].key, h.entries[0].item }

// Push adds an entry.
func (h *Heap[K]) Push(key K, item int32) {
	h.entries = append(h.entries, heapEntry[K]{})
	at := len(h.entries) - 1
	for at > 0 && h.entries[(at-1)/2].key > key {
		h.entries[at] = h.entries[(at-1)/2]
		at = (at - 1) / 2
	}
	h.entries[at] = heapEntry[K]{key, item}
}

// Pop removes and returns the entry with the smallest key.
func (h *Heap[K]) Pop() (key K, item int32) {
	key, item = h.Min()
	size := len(h.entries) - 1
	last := h.entries[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && h.entries[child+1].key < h.entries[child].key {
			child++
		}
		if h.entries[child].key >= last.key {
			break
		}
		h.entries[at] = h.entries[child]
		at = child
	}
	h.entries[at] = last
	h.entries = h.entries[:size]
	return key, item
}
