package steiner

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
)

// In a long, thin graph a cut may hold half of all vertices although few arcs cross it. To find
// and store such cuts in near-linear time, the vertices are numbered along the graph.
//
// A breadth-first search, blind to directions, gives each vertex a level. A layer is a set of
// vertices of one level that are connected through that level and deeper ones. The layers form a
// tree, and each arc lies within a layer or between a layer and its parent. The numbers follow the
// preorder of that tree, so all that hangs below a layer is one span. Hubs would make every level
// shallow, so they stay out of the search and get the first numbers.

const (
	// A graph is thin if it has leastDepth levels, and depth² ≥ thinness·vertices.
	leastDepth = 40
	thinness   = 2
	// A hub has more than hubDegree neighbours, and hubFactor times the average.
	hubDegree = 200
	hubFactor = 10
)

// layer is a node of the tree of layers.
type layer struct {
	// first is its first vertex, and end the one after all that hangs below it.
	first, end int32
	level      int32
}

// layering finds the layers of a graph that lists each arc at both ends.
type layering struct {
	neighbours graph.Adjacency
	// level is that of each vertex, or one of the two marks. Reached is the order of the search.
	level   []int32
	reached []int32
}

const (
	noLevel  = -1
	hubLevel = -2
)

// layOut returns a new number for each vertex and the layers in preorder, or nil if the graph
// is not thin. It takes linear time, but for sorting the children of each layer.
func layOut(neighbours graph.Adjacency) (number []int32, layers []layer) {
	n := neighbours.Len()
	l := &layering{neighbours: neighbours, level: graph.Filled(n, int32(noLevel))}
	number = make([]int32, n)
	hubs := int32(0)
	for v := range int32(n) {
		if neighbours.Degree(v) > max(hubDegree, hubFactor*len(neighbours.Items)/n) {
			l.level[v] = hubLevel
			number[v] = hubs
			hubs++
		}
	}
	depth := 0
	for v := range int32(n) {
		if l.level[v] == noLevel {
			depth = max(depth, l.searchFromAnEnd(v))
		}
	}
	if depth < leastDepth || depth*depth < thinness*n {
		return nil, nil
	}
	return number, l.numberInPreorder(number, hubs)
}

// searchFromAnEnd gives levels to the component of a vertex, from a root that is farthest from it.
func (l *layering) searchFromAnEnd(v int32) (depth int) {
	first := len(l.reached)
	farthest := l.search(v)
	for _, w := range l.reached[first:] {
		l.level[w] = noLevel
	}
	l.reached = l.reached[:first]
	return int(l.level[l.search(farthest)])
}

func (l *layering) search(root int32) (farthest int32) {
	l.level[root] = 0
	l.reached = append(l.reached, root)
	for at := len(l.reached) - 1; at < len(l.reached); at++ {
		farthest = l.reached[at]
		for _, w := range l.neighbours.Of(farthest) {
			if l.level[w] == noLevel {
				l.level[w] = l.level[farthest] + 1
				l.reached = append(l.reached, w)
			}
		}
	}
	return farthest
}

// findLayers joins the levels from the deepest up. It returns the vertices of each layer, children
// before their parents.
func (l *layering) findLayers() (members [][]int32, layerOf []int32) {
	n := len(l.level)
	connected := graph.NewPartition(n)
	layerOf = make([]int32, n)
	layerOfSet := make([]int32, n)
	hasLayer := graph.NewMarks(n)
	for end := len(l.reached); end > 0; {
		level := l.level[l.reached[end-1]]
		start := end
		for start > 0 && l.level[l.reached[start-1]] == level {
			start--
			for _, w := range l.neighbours.Of(l.reached[start]) {
				if l.level[w] >= level {
					connected.Join(l.reached[start], w)
				}
			}
		}
		hasLayer.Clear()
		for _, v := range l.reached[start:end] {
			set := connected.Find(v)
			if hasLayer.Add(set) {
				layerOfSet[set] = int32(len(members))
				members = append(members, nil)
			}
			layerOf[v] = layerOfSet[set]
			members[layerOf[v]] = append(members[layerOf[v]], v)
		}
		end = start
	}
	return members, layerOf
}

// numberInPreorder numbers the vertices from next on. Small subtrees come first, so that a dead
// end is numbered beside the place where it branches off.
func (l *layering) numberInPreorder(number []int32, next int32) (layers []layer) {
	members, layerOf := l.findLayers()
	size := make([]int32, len(members))
	children := make([][]int32, len(members))
	var stack []int32
	for i, vertices := range members {
		size[i] += int32(len(vertices))
		level := l.level[vertices[0]]
		if level == 0 {
			stack = append(stack, int32(i))
			continue
		}
		neighbours := l.neighbours.Of(vertices[0])
		above := slices.IndexFunc(neighbours, func(w int32) bool { return l.level[w] == level-1 })
		parent := layerOf[neighbours[above]]
		size[parent] += size[i]
		children[parent] = append(children[parent], int32(i))
	}
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		layers = append(layers, layer{first: next, end: next + size[i], level: l.level[members[i][0]]})
		for _, v := range members[i] {
			number[v] = next
			next++
		}
		slices.SortStableFunc(children[i], func(a, b int32) int { return cmp.Compare(size[b], size[a]) })
		stack = append(stack, children[i]...)
	}
	return layers
}
