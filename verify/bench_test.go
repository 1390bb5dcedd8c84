package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

// shuffled renumbers and reorders the edges, and returns the diagonal as well.
func shuffled(
	n int, neighbours func(rng *rand.Rand, u int) []int,
) (in *model.Instance, diagonal []model.Edge) {
	rng := rand.New(rand.NewPCG(1, 2))
	in = square(n)
	lefts, rights := rng.Perm(n), rng.Perm(n)
	for u := range n {
		diagonal = append(diagonal, left.edge(int32(lefts[u]), int32(rights[u])))
		list := append(neighbours(rng, u), u)
		slices.Sort(list)
		for _, w := range slices.Compact(list) {
			in.Edges = append(in.Edges, left.edge(int32(lefts[u]), int32(rights[w])))
		}
	}
	rng.Shuffle(len(in.Edges), func(i, j int) { in.Edges[i], in.Edges[j] = in.Edges[j], in.Edges[i] })
	return in, diagonal
}

func ladder(n int) (*model.Instance, []model.Edge) {
	return shuffled(n, func(_ *rand.Rand, u int) []int { return []int{min(u+1, n-1), min(u+2, n-1)} })
}

func scatter(n int) (*model.Instance, []model.Edge) {
	return shuffled(n, func(rng *rand.Rand, _ int) (list []int) {
		for range 16 {
			if rng.IntN(8) == 0 {
				list = append(list, rng.IntN(n))
			}
		}
		return list
	})
}

func BenchmarkMillion(b *testing.B) {
	families := map[string]func(int) (*model.Instance, []model.Edge){"ladder": ladder, "scatter": scatter}
	for name, family := range families {
		in, diagonal := family(1_000_000)
		for mode, hint := range map[string][]model.Edge{"hint": diagonal, "cold": nil} {
			b.Run(name+"/"+mode, func(b *testing.B) {
				for b.Loop() {
					must(Solution(b.Context(), in, model.Requirement{}, Claim{Hint: hint}))
				}
			})
		}
	}
}

// packing gives each of the first rows the weight 1.
func packing(rows int) model.Multipliers {
	step := model.Multipliers{Values: slices.Repeat([]int64{1}, rows)}
	for i := range int32(rows) {
		step.Rows = append(step.Rows, i)
	}
	return step
}

func benchmarkCertificate(b *testing.B, in *model.Instance, c *model.Certificate) {
	m := must(largestMatching(b.Context(), newBigraph(in, nil), in.Edges[:c.K]))
	for b.Loop() {
		bound := must(provedBound(newBudget(b.Context()), in, exactly(c.K, c.Fail), []int{c.K}, m, c))
		b.ReportMetric(nearest(bound.amount()), "bound")
	}
}

func BenchmarkUnitCertificate(b *testing.B) {
	const n, sources = 1_000_000, 100_000
	rng := rand.New(rand.NewPCG(1, 2))
	in, c := diagonal(n, `[{"bound":100000}]`)
	c.Groups = c.Groups[n : n+sources]
	for u := range int32(n) {
		in.Edges = append(in.Edges,
			left.edge(u, sources+rng.Int32N(n-sources)), left.edge(u, sources+rng.Int32N(n-sources)))
	}
	for g := range int32(sources) {
		c.Proofs[0].Rows = append(c.Proofs[0].Rows, model.ProofRow{Entering: []int32{g}})
	}
	c.Proofs[0].Nodes = []model.ProofNode{{Steps: []model.Multipliers{packing(sources)}}}
	benchmarkCertificate(b, in, c)
}

// BenchmarkDenseCertificate has a million offers and 2,000 small rows.
func BenchmarkDenseCertificate(b *testing.B) {
	const n = 1000
	rng := rand.New(rand.NewPCG(1, 2))
	in, c := diagonal(n, `[{"bound":5000}]`)
	p := &c.Proofs[0]
	for u := range int32(n) {
		for w := range int32(n) {
			if u != w {
				in.Offers = append(in.Offers, offer(u, w, float64(4+rng.IntN(1_000_000))))
			}
		}
		p.Rows = append(p.Rows, model.ProofRow{Leaving: []int32{u}},
			model.ProofRow{Entering: []int32{n + u, n + (u+1)%n, (u + 1) % n}})
	}
	step := packing(2 * n)
	p.Nodes = []model.ProofNode{{Steps: slices.Repeat([]model.Multipliers{step}, 10)}}
	b.Run("root", func(b *testing.B) { benchmarkCertificate(b, in, c) })

	// A complete tree of 8,191 nodes over about 3,000 surviving variables.
	p.Nodes = nil
	for depths := []int32{0}; len(depths) > 0; {
		depth := depths[len(depths)-1]
		node := model.ProofNode{Steps: []model.Multipliers{step}}
		depths = depths[:len(depths)-1]
		if depth < 12 {
			node.Branch = &model.Variable{depth, n + depth + 2}
			depths = append(depths, depth+1, depth+1)
			in.Offers[depth*n+1].Cost = 4
		}
		p.Nodes = append(p.Nodes, node)
	}
	b.Run("tree", func(b *testing.B) { benchmarkCertificate(b, in, c) })
}

// BenchmarkSteinerTree has a pair from each inner vertex of a random tree to a child.
func BenchmarkSteinerTree(b *testing.B) {
	const n = 200_000
	rng := rand.New(rand.NewPCG(1, 2))
	p := &model.SteinerProblem{Digraph: model.Digraph{Names: make([]string, n)}}
	for v := int32(1); v < n; v++ {
		parent := rng.Int32N(v)
		p.Arcs = append(p.Arcs, model.Arc{Tail: parent, Head: v})
		p.Pairs = append(p.Pairs, model.Pair{Source: parent, Target: v})
	}
	for b.Loop() {
		must(Steiner(p, p.Arcs))
	}
}
