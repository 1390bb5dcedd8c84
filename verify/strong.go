package verify

// strongComponents numbers the strong components so that no arc leads to a
// higher number. It is Tarjan's algorithm in Pearce's form.
//
// On large graphs the time goes into cache misses. So each vertex becomes one
// record, of its low link, the record's end and the records of its heads.
func strongComponents(a *adjacency) (component []int32, count int) {
	const header = 2
	n := int32(a.len())
	record := func(v int32) int32 { return a.start[v] + header*v }
	// An open vertex has a low link from 1 to n. A closed one has n+1 plus its component.
	data := make([]int32, record(n))
	for v := range n {
		at := record(v)
		data[at+1] = record(v + 1)
		for i, head := range a.of(v) {
			data[at+header+int32(i)] = record(head)
		}
	}
	type frame struct{ record, next, index int32 }
	path := make([]frame, 0, n)
	var waiting []int32
	index := int32(0)
	open := func(at int32) {
		index++
		data[at] = index
		path = append(path, frame{at, at + header, index})
	}
	component = make([]int32, n)
	for root := range n {
		if data[record(root)] == 0 {
			open(record(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			least := data[top.record]
			end := data[top.record+1]
			// Pass over the heads that have been visited. data[top.next] is the record of a head.
			for ; top.next < end && data[data[top.next]] != 0; top.next++ {
				least = min(least, data[data[top.next]])
			}
			data[top.record] = least
			if top.next < end {
				open(data[top.next])
				continue
			}
			path = path[:len(path)-1]
			if least < top.index {
				waiting = append(waiting, top.record)
				continue
			}
			// The vertex is the first of its component, and the rest are waiting.
			closed := n + 1 + int32(count)
			count++
			data[top.record] = closed
			for len(waiting) > 0 && data[waiting[len(waiting)-1]] >= least {
				data[waiting[len(waiting)-1]] = closed
				waiting = waiting[:len(waiting)-1]
			}
		}
		component[root] = data[record(root)] - n - 1
	}
	return component, count
}
