package rmaopt_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// branchingCase is a Set Cover with so many items for its few sets that the LP bound is weak.
// Offer i buys set i.
type branchingCase struct {
	in *model.Instance
	// setsOf has, for each item, a bit for each set that holds it.
	setsOf []uint32
}

func newBranchingCase(seed uint64) branchingCase {
	const items = 90
	rng := rand.New(rand.NewPCG(seed, 13))
	sets := 10 + rng.IntN(4)
	c := branchingCase{in: weightedCover(rng, sets, items), setsOf: make([]uint32, items)}
	for _, e := range c.in.Edges {
		if item := int(e.Right) - 2*sets; item >= 0 && int(e.Left) < sets {
			c.setsOf[item] |= 1 << e.Left
		}
	}
	if seed%4 == 0 {
		// One unlisted pair is dearer than all sets, so the optimum stays, but the proof must price them.
		c.in.DefaultCost = new(10_000.0)
	}
	return c
}

// optimum finds the cheapest cover by brute force.
func (c branchingCase) optimum() float64 {
	costs := make([]float64, len(c.in.Offers))
	for set, offer := range c.in.Offers {
		costs[set] = offer.Cost
	}
	_, cost := brute.Cheapest(costs, func(chosen []int) bool {
		bought := uint32(0)
		for _, set := range chosen {
			bought |= 1 << set
		}
		return !slices.ContainsFunc(c.setsOf, func(sets uint32) bool { return sets&bought == 0 })
	})
	return cost
}

// discounted returns the case with one set just so much cheaper that the optimum falls by 1, if a
// price of 0 or more does that. The optimum may then lie in any leaf of the tree.
func (c branchingCase) discounted(set int) branchingCase {
	optimum := c.optimum()
	in := *c.in
	in.Offers = slices.Clone(in.Offers)
	cheaper := branchingCase{in: &in, setsOf: c.setsOf}
	in.Offers[set].Cost = 0
	rest := cheaper.optimum()
	in.Offers[set].Cost = max(0, optimum-1-rest)
	return cheaper
}

// subtree returns the position after the subtree of a node, and the levels of branching in it.
func subtree(nodes []model.ProofNode, root int) (end, depth int) {
	if root >= len(nodes) {
		return len(nodes), 0
	}
	if nodes[root].Branch == nil {
		return root + 1, 0
	}
	middle, zeroDepth := subtree(nodes, root+1)
	end, oneDepth := subtree(nodes, middle)
	return end, 1 + max(zeroDepth, oneDepth)
}

func TestBranchingAgreesWithBruteForce(t *testing.T) {
	needHiGHS(t)
	const cases = 24
	branched, deep := 0, 0
	for seed := range uint64(cases) {
		c := newBranchingCase(seed)
		optimum := c.optimum()
		options := rmaopt.Options{Method: rmaopt.Cuts, Certificate: true}
		result := solved(t, c.in, options)
		if result.Status != model.Optimal || result.Cost != optimum {
			t.Fatalf("seed %d: got %+v, and the optimum is %v", seed, result.Outcome, optimum)
		}
		if proved := provedBound(t, c.in, result); proved != optimum {
			t.Fatalf("seed %d: the certificate proves %v, and the optimum is %v", seed, proved, optimum)
		}
		_, depth := subtree(result.Certificate.Proofs[0].Nodes, 0)
		if depth >= 1 {
			branched++
		}
		if depth >= 3 {
			deep++
		}
	}
	t.Logf("of %d certificates, %d branch and %d have three levels or more", cases, branched, deep)
	if branched < cases/2 || deep < cases/4 {
		t.Error("the family branches too little to test the tree")
	}
}

// A mutation changes a proof at one of its nodes. The proof may be malformed afterwards.
type mutation struct {
	name  string
	apply func(rng *rand.Rand, p *model.Proof, at int)
}

var mutations = []mutation{
	{"nothing", func(*rand.Rand, *model.Proof, int) {}},
	{"swapped subtrees", func(_ *rand.Rand, p *model.Proof, at int) {
		if p.Nodes[at].Branch != nil {
			middle, _ := subtree(p.Nodes, at+1)
			end, _ := subtree(p.Nodes, middle)
			copy(p.Nodes[at+1:], slices.Concat(p.Nodes[middle:end], p.Nodes[at+1:middle]))
		}
	}},
	{"a subtree in place of its parent", func(_ *rand.Rand, p *model.Proof, at int) {
		end, _ := subtree(p.Nodes, at)
		middle, _ := subtree(p.Nodes, at+1)
		if p.Nodes[at].Branch != nil {
			p.Nodes = slices.Concat(p.Nodes[:at], p.Nodes[at+1:middle], p.Nodes[end:])
		}
	}},
	{"a subtree cut to a leaf", func(_ *rand.Rand, p *model.Proof, at int) {
		end, _ := subtree(p.Nodes, at)
		p.Nodes[at].Branch = nil
		p.Nodes = slices.Delete(p.Nodes, at+1, end)
	}},
	{"a dropped node", func(_ *rand.Rand, p *model.Proof, at int) {
		p.Nodes = slices.Delete(p.Nodes, at, at+1)
	}},
	{"a dropped end", func(_ *rand.Rand, p *model.Proof, at int) { p.Nodes = p.Nodes[:at] }},
	{"another branch variable", func(rng *rand.Rand, p *model.Proof, at int) {
		if other := anyBranch(rng, p); p.Nodes[at].Branch != nil {
			p.Nodes[at].Branch = other
		}
	}},
	{"a new branch, perhaps on a fixed variable", func(rng *rand.Rand, p *model.Proof, at int) {
		end, _ := subtree(p.Nodes, at)
		branch := []model.ProofNode{{Branch: anyBranch(rng, p)}}
		p.Nodes = slices.Concat(p.Nodes[:at], branch, p.Nodes[at:end], p.Nodes[at:])
	}},
	{"a branch below every leaf", func(rng *rand.Rand, p *model.Proof, _ int) {
		variable := anyBranch(rng, p)
		var nodes []model.ProofNode
		for _, node := range p.Nodes {
			if node.Branch == nil && variable != nil {
				node.Branch = variable
				nodes = append(nodes, node, model.ProofNode{}, model.ProofNode{})
			} else {
				nodes = append(nodes, node)
			}
		}
		p.Nodes = nodes
	}},
	{"every step twice", func(_ *rand.Rand, p *model.Proof, _ int) {
		for i, node := range p.Nodes {
			p.Nodes[i].Steps = slices.Repeat(node.Steps, 2)
		}
	}},
	{"the steps of another node", func(rng *rand.Rand, p *model.Proof, at int) {
		p.Nodes[at].Steps = slices.Concat(p.Nodes[rng.IntN(len(p.Nodes))].Steps, p.Nodes[at].Steps)
	}},
	{"no steps", func(_ *rand.Rand, p *model.Proof, at int) { p.Nodes[at].Steps = nil }},
	{"other multipliers", func(rng *rand.Rand, p *model.Proof, at int) {
		for _, step := range p.Nodes[at].Steps {
			for i, value := range step.Values {
				step.Values[i] = int64(float64(value) * (0.9 + 0.3*rng.Float64()))
			}
		}
	}},
	{"doubled multipliers", func(_ *rand.Rand, p *model.Proof, at int) {
		for i := range p.Nodes[at].Steps {
			p.Nodes[at].Steps[i].Shift--
		}
	}},
}

// anyBranch returns a variable that the proof branches on, or nil if there is none.
func anyBranch(rng *rand.Rand, p *model.Proof) *model.Variable {
	for _, i := range rng.Perm(len(p.Nodes)) {
		if p.Nodes[i].Branch != nil {
			return p.Nodes[i].Branch
		}
	}
	return nil
}

// cloneTree copies a certificate as far as a mutation changes it: the tree of the first proof.
func cloneTree(c *model.Certificate) *model.Certificate {
	clone := *c
	clone.Proofs = slices.Clone(c.Proofs)
	nodes := slices.Clone(c.Proofs[0].Nodes)
	for i := range nodes {
		steps := slices.Clone(nodes[i].Steps)
		for j := range steps {
			steps[j].Values = slices.Clone(steps[j].Values)
		}
		nodes[i].Steps = steps
	}
	clone.Proofs[0].Nodes = nodes
	return &clone
}

// A proof never proves more than its claim, so a wrong rule shows only under a false claim.
// Each mutant therefore has its claim raised, or is checked against lower prices.
func TestMutatedTreesProveNoMoreThanTheOptimum(t *testing.T) {
	needHiGHS(t)
	mutants, accepted, tight := 0, 0, 0
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 17))
		original := newBranchingCase(seed)
		result := solved(t, original.in, rmaopt.Options{Method: rmaopt.Cuts, Certificate: true})
		req := model.Requirement{K: model.Exactly(result.K), Fail: result.Fail}
		// There is a round for each set, and then three with a raised claim.
		sets := len(original.in.Offers)
		for round := range sets + 3 {
			c := original
			raise := int64(max(0, round+1-sets))
			if round < sets {
				c = original.discounted(round)
			}
			optimum := c.optimum()
			for _, m := range mutations {
				certificate := cloneTree(result.Certificate)
				proof := &certificate.Proofs[0]
				proof.Bound += raise
				m.apply(rng, proof, rng.IntN(len(proof.Nodes)))
				mutants++
				claim := verify.Claim{Certificate: certificate}
				verdict, err := verify.Solution(t.Context(), c.in, req, claim)
				if errors.Is(err, verify.ErrRejected) {
					continue
				}
				if err != nil {
					t.Fatalf("seed %d, round %d, %s: %v", seed, round, m.name, err)
				}
				proved := verdict.ProvedLowerBound
				if proved > optimum {
					t.Fatalf("seed %d, round %d, %s: proved %v, above %v",
						seed, round, m.name, proved, optimum)
				}
				accepted++
				if proved == optimum {
					tight++
				}
			}
		}
	}
	t.Logf("of %d mutants, %d were accepted and %d proved the optimum", mutants, accepted, tight)
	if accepted < mutants/2 || tight < mutants/10 {
		t.Error("the mutants are too weak to test anything")
	}
}
