// Package undirected shrinks an instance of Steiner Tree in an undirected graph. Each test shows
// that an edge is in every cheapest tree or in none, or that a vertex is no fork in any.
//
// Ties would defeat such tests. So each round works with lengths, which are the costs with their
// ties broken at random. A shortest tree is a cheapest one, and the optimum stays the same.
package undirected

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Edge joins two vertices.
type Edge struct {
	Ends [2]int32
	Cost int64

	length int64
	// parts are the two edges that it stands for, or none if it is one of the first.
	parts   []int32
	deleted bool
}

// Graph is an instance with no loops and no parallel edges. Vertices and edges keep their numbers.
type Graph struct {
	Edges      []Edge
	IsTerminal []bool
	// Fixed are the edges that have been contracted, and FixedCost is their sum.
	Fixed     []int32
	FixedCost int64

	// incident may still list deleted edges.
	incident  [][]int32
	terminals int
	// remaining counts the edges that are not deleted.
	remaining int
	rng       *rand.Rand
	// Work counts the edges that the tests have scanned.
	Work int
}

// New returns the instance of a connected graph with positive costs. The edges get the numbers 0, 1, ...
func New(isTerminal []bool, edges []Edge) *Graph {
	g := &Graph{
		IsTerminal: isTerminal,
		incident:   make([][]int32, len(isTerminal)),
		rng:        rand.New(rand.NewPCG(3, 4)),
	}
	for _, terminal := range isTerminal {
		if terminal {
			g.terminals++
		}
	}
	for _, e := range edges {
		g.add(e)
	}
	return g
}

// Remaining lists the edges that are left.
func (g *Graph) Remaining() (edges []int32) {
	for e := range g.Edges {
		if !g.Edges[e].deleted {
			edges = append(edges, int32(e))
		}
	}
	return edges
}

// Originals returns the first edges that a tree and the fixed edges stand for. Some may repeat.
func (g *Graph) Originals(tree []int32) (originals []int32) {
	stack := slices.Concat(tree, g.Fixed)
	for len(stack) > 0 {
		e := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], g.Edges[e].parts...)
		if g.Edges[e].parts == nil {
			originals = append(originals, e)
		}
	}
	return originals
}

// Reduce repeats the tests until a round removes less than one edge in leastShare.
func (g *Graph) Reduce(ctx context.Context) {
	const leastShare = 100
	for ctx.Err() == nil {
		before := g.remaining
		g.breakTies()
		g.testDegrees()
		if g.terminals > 1 {
			g.testDistances(ctx)
			g.testDegrees()
		}
		if g.terminals > 1 {
			g.contractShortLinks()
			g.testDegrees()
		}
		if (before-g.remaining)*leastShare <= before {
			return
		}
	}
}

// breakTies sets length = cost·unit − r, with a random r in [noise, 2·noise). All r together are
// less than a unit, and of two paths with one cost, that with more edges tends to be shorter.
func (g *Graph) breakTies() {
	total := uint64(0)
	for _, e := range g.Remaining() {
		total += uint64(g.Edges[e].Cost)
	}
	edgeBits := bits.Len(uint(g.remaining))
	noiseBits := min(16, 58-bits.Len64(total)-edgeBits)
	for _, e := range g.Remaining() {
		edge := &g.Edges[e]
		edge.length = edge.Cost
		if noiseBits >= 0 {
			noise := int64(1) << noiseBits
			edge.length = edge.Cost<<(noiseBits+1+edgeBits) - noise - g.rng.Int64N(noise)
		}
	}
}

// edgesAt returns the edges at a vertex. The list holds until the next call for that vertex.
func (g *Graph) edgesAt(v int32) []int32 {
	g.Work += len(g.incident[v])
	g.incident[v] = slices.DeleteFunc(g.incident[v], func(e int32) bool { return g.Edges[e].deleted })
	return g.incident[v]
}

func (g *Graph) across(e, v int32) int32 { return g.Edges[e].Ends[0] ^ g.Edges[e].Ends[1] ^ v }

func (g *Graph) add(e Edge) {
	for _, v := range e.Ends {
		g.incident[v] = append(g.incident[v], int32(len(g.Edges)))
	}
	g.Edges = append(g.Edges, e)
	g.remaining++
}

// Delete removes an edge.
func (g *Graph) Delete(e int32) {
	if !g.Edges[e].deleted {
		g.Edges[e].deleted = true
		g.remaining--
	}
}

// makeRoom reports whether an edge of this length would be the shortest between two vertices.
// If so, it deletes the one that is there.
func (g *Graph) makeRoom(v, w int32, length int64) bool {
	if len(g.incident[w]) < len(g.incident[v]) {
		v, w = w, v
	}
	for _, e := range g.edgesAt(v) {
		if g.across(e, v) != w {
			continue
		}
		if g.Edges[e].length <= length {
			return false
		}
		g.Delete(e)
	}
	return true
}

// bypass adds an edge for the path along two edges at a vertex.
func (g *Graph) bypass(v, first, second int32) {
	a, b := g.Edges[first], g.Edges[second]
	path := Edge{
		Ends: [2]int32{g.across(first, v), g.across(second, v)},
		Cost: a.Cost + b.Cost, length: a.length + b.length, parts: []int32{first, second},
	}
	if g.makeRoom(path.Ends[0], path.Ends[1], path.length) {
		g.add(path)
	}
}

// contract fixes an edge, and returns the terminal that its ends become.
func (g *Graph) contract(e int32) (kept int32) {
	g.Fixed = append(g.Fixed, e)
	g.FixedCost += g.Edges[e].Cost
	g.Delete(e)
	kept, merged := g.Edges[e].Ends[0], g.Edges[e].Ends[1]
	if len(g.incident[kept]) < len(g.incident[merged]) {
		kept, merged = merged, kept
	}
	for _, moved := range slices.Clone(g.edgesAt(merged)) {
		far := g.across(moved, merged)
		if g.makeRoom(kept, far, g.Edges[moved].length) {
			g.Edges[moved].Ends = [2]int32{kept, far}
			g.incident[kept] = append(g.incident[kept], moved)
		} else {
			g.Delete(moved)
		}
	}
	g.incident[merged] = nil
	g.terminals++
	for _, v := range [2]int32{kept, merged} {
		if g.IsTerminal[v] {
			g.terminals--
		}
		g.IsTerminal[v] = v == kept
	}
	return kept
}

// testDegrees deletes a vertex that is no terminal and has one edge, and bypasses one that has two.
// It contracts the only edge of a terminal. With one terminal left, no edge is needed.
func (g *Graph) testDegrees() {
	var stack []int32
	for v := range g.incident {
		stack = append(stack, int32(v))
	}
	for len(stack) > 0 && g.terminals > 1 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		edges := g.edgesAt(v)
		switch {
		case g.IsTerminal[v] && len(edges) == 1:
			stack = append(stack, g.contract(edges[0]))
		case !g.IsTerminal[v] && len(edges) <= 2:
			edges = slices.Clone(edges)
			for _, e := range edges {
				g.Delete(e)
				stack = append(stack, g.across(e, v))
			}
			if len(edges) == 2 {
				g.bypass(v, edges[0], edges[1])
			}
		}
	}
	if g.terminals <= 1 {
		for e := range g.Edges {
			g.Delete(int32(e))
		}
	}
}
