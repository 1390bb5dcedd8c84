package graph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// eachDigraph draws digraphs with loops and parallel arcs, the empty one too.
func eachDigraph(visit func(rng *rand.Rand, a Adjacency, arcs []model.Arc)) {
	rng := rand.New(rand.NewPCG(18, 18))
	for range 1000 {
		n := rng.IntN(30)
		arcs := make([]model.Arc, rng.IntN(3*n+1))
		for i := range arcs {
			arcs[i] = model.Arc{Tail: rng.Int32N(int32(n)), Head: rng.Int32N(int32(n))}
		}
		visit(rng, Build(n, func(add func(vertex, item int32)) {
			for _, arc := range arcs {
				add(arc.Tail, arc.Head)
			}
		}), arcs)
	}
}

func TestStrongComponentsAgainstGonum(t *testing.T) {
	eachDigraph(func(_ *rand.Rand, a Adjacency, arcs []model.Arc) {
		component, count := a.StrongComponents()
		g := simple.NewDirectedGraph()
		for v := range a.Len() {
			g.AddNode(simple.Node(v))
		}
		for _, arc := range arcs {
			if component[arc.Tail] < component[arc.Head] {
				t.Fatalf("%v leads to a higher component in %v", arc, component)
			}
			if arc.Tail != arc.Head {
				g.SetEdge(g.NewEdge(simple.Node(arc.Tail), simple.Node(arc.Head)))
			}
		}
		want, members := topo.TarjanSCC(g), Buckets(count, component)
		for _, nodes := range want {
			var vertices []int32
			for _, node := range nodes {
				vertices = append(vertices, int32(node.ID()))
			}
			slices.Sort(vertices)
			if count != len(want) || !slices.Equal(members.Of(component[vertices[0]]), vertices) {
				t.Fatalf("got %v, want %v for %v", component, want, arcs)
			}
		}
	})
}

func TestContract(t *testing.T) {
	eachDigraph(func(rng *rand.Rand, a Adjacency, arcs []model.Arc) {
		const count = 6
		into := make([]int32, a.Len())
		for v := range into {
			into[v] = rng.Int32N(count+1) - 1
		}
		var want [count][]int32
		for _, arc := range arcs {
			if from, to := into[arc.Tail], into[arc.Head]; from >= 0 && to >= 0 && from != to {
				want[from] = append(want[from], to)
			}
		}
		merged := a.Contract(into, count)
		for v, heads := range want {
			slices.Sort(heads)
			got := slices.Sorted(slices.Values(merged.Of(int32(v))))
			if !slices.Equal(got, slices.Compact(heads)) {
				t.Fatalf("got %v for %v into %v", merged, arcs, into)
			}
		}
	})
}

func TestReachAndTranspose(t *testing.T) {
	eachDigraph(func(_ *rand.Rand, a Adjacency, arcs []model.Arc) {
		reversed := a.Transpose(a.Len())
		for v := range int32(a.Len()) {
			want := brute.Reach(a.Len(), arcs, v)
			if !slices.Equal(a.Reach(v), want) || reversed.Reach(0)[v] != want[0] {
				t.Fatalf("wrong from %d in %v", v, arcs)
			}
		}
	})
}

func TestPartition(t *testing.T) {
	eachDigraph(func(_ *rand.Rand, a Adjacency, arcs []model.Arc) {
		p := NewPartition(a.Len())
		var joined []model.Arc
		for _, arc := range arcs {
			together := brute.Reach(a.Len(), joined, arc.Tail)[arc.Head]
			wereApart := p.Join(arc.Tail, arc.Head)
			if wereApart == together {
				t.Fatalf("wrong at %v in %v", arc, arcs)
			}
			joined = append(joined, arc, model.Arc{Tail: arc.Head, Head: arc.Tail})
		}
		set, count := p.Number()
		var firsts []int32
		for v := range int32(a.Len()) {
			first := int32(slices.Index(brute.Reach(a.Len(), joined, v), true))
			if first == v {
				firsts = append(firsts, v)
			}
			if p.Find(v) != first || int(set[v]) != slices.Index(firsts, first) {
				t.Fatalf("wrong at %d in %v", v, arcs)
			}
		}
		if count != len(firsts) {
			t.Fatalf("%d sets, want %d", count, len(firsts))
		}
	})
}

func TestHeapPopsTheLeast(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	var heap Heap[int64]
	var keyOf, held []int64
	for range 5000 {
		if len(held) == 0 || rng.IntN(20) < 11 {
			key := rng.Int64N(100) - 50
			heap.Push(key, int32(len(keyOf)))
			keyOf = append(keyOf, key)
			held = append(held, key)
			continue
		}
		slices.Sort(held)
		key, item := heap.Pop()
		if key != held[0] || keyOf[item] != key || heap.Len() != len(held)-1 {
			t.Fatalf("got item %d at %d, want the key %d", item, key, held[0])
		}
		held = held[1:]
	}
}

func TestMarksSurviveTheWrap(t *testing.T) {
	marks := NewMarks(2)
	marks.Add(0)
	marks.now = 1<<32 - 1
	marks.Reset([]int32{1})
	if marks.Has(0) || marks.Add(1) || !marks.Add(0) {
		t.Errorf("got %+v", marks)
	}
}
