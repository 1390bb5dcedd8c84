package graph

// StrongComponents numbers the strong components so that no arc leads to a
// higher number. It is Pearce's form of Tarjan's algorithm, with one array and
// no recursion, and takes linear time.
func (a Adjacency) StrongComponents() (component []int32, count int) {
	type frame struct {
		vertex, next int32
		isRoot       bool
	}
	n := int32(a.Len())
	// A rank is 0 before the visit, then the lowest preorder number in reach,
	// and at last n minus the component, which is above every live number.
	rank := make([]int32, n)
	var path []frame
	var waiting []int32
	live := int32(0)
	for root := range n {
		if rank[root] != 0 {
			continue
		}
		live++
		rank[root] = live
		path = append(path, frame{root, a.Start[root], true})
		for len(path) > 0 {
			top := &path[len(path)-1]
			v := top.vertex
			if top.next < a.Start[v+1] {
				w := a.Items[top.next]
				if rank[w] == 0 {
					live++
					rank[w] = live
					path = append(path, frame{w, a.Start[w], true})
					continue
				}
				if rank[w] < rank[v] {
					rank[v] = rank[w]
					top.isRoot = false
				}
				top.next++
				continue
			}
			path = path[:len(path)-1]
			if !top.isRoot {
				waiting = append(waiting, v)
				continue
			}
			for len(waiting) > 0 && rank[waiting[len(waiting)-1]] >= rank[v] {
				rank[waiting[len(waiting)-1]] = n - int32(count)
				waiting = waiting[:len(waiting)-1]
				live--
			}
			rank[v] = n - int32(count)
			live--
			count++
		}
	}
	for v := range rank {
		rank[v] = n - rank[v]
	}
	return rank, count
}

// Contract returns the graph on count vertices in which v has become into[v],
// without loops and parallel arcs. Vertices with a negative entry are dropped.
// It takes linear time.
func (a Adjacency) Contract(into []int32, count int) Adjacency {
	merged := Build(count, func(add func(vertex, item int32)) {
		for v, from := range into {
			if from < 0 {
				continue
			}
			for _, w := range a.Of(int32(v)) {
				if to := into[w]; to >= 0 && to != from {
					add(from, to)
				}
			}
		}
	})
	lastTail := Filled(count, int32(-1))
	kept := merged.Items[:0]
	for v := range int32(count) {
		heads := merged.Of(v)
		merged.Start[v] = int32(len(kept))
		for _, w := range heads {
			if lastTail[w] != v {
				lastTail[w] = v
				kept = append(kept, w)
			}
		}
	}
	merged.Start[count] = int32(len(kept))
	return Adjacency{Start: merged.Start, Items: kept}
}
