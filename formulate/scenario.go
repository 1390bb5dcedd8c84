package formulate

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/model"
)

// maxScenarioSize limits k in the scenario model. Solvers take a binary of
// 1e-5 for 0, and k times that must stay well under one use of a pair.
const maxScenarioSize = 10_000

// scenarios is the model for an instance with no matching of size k yet.
//
// A robust graph has a matching of size k and a backup for the loss of each of
// its k edges or vertices. The model holds only the sum of these k+1 scenarios:
// how often each pair is used, which is at most k times for whatever may be
// lost. That is exact, because such a sum, even a fractional one, is k+1 times
// an average of matchings of size k, and one of them avoids any given loss.
//
// The binary x[e] buys an offer, and u[e] counts the scenarios that use a pair. Let
// m[e] be k if one loss can take the pair away, and k+1 if not:
//
//	minimise  Σ cost(e)·x[e]
//
//	0 ≤ u[e] ≤ m[e]    for each pair
//	u[e] ≤ m[e]·x[e]   for each offer
//	u(at v) ≤ k        for each losable vertex
//	u(at v) = k+1      for each other vertex of a side that has only k
//	u(at v) ≤ k+1      for each remaining vertex
//	Σ u[e] = k(k+1)    if both sides have more than k vertices
//
// [scenarios.addDegreeRow] adds rows that only tighten the relaxation.
type scenarios struct {
	program
	k    int
	fail model.Failure

	// pairs are the offers, in the order of their binaries, and after them the edges
	// that exist.
	pairs  []model.Edge
	offers int
	// losable marks the pairs that one loss can take away.
	losable []bool
	// lefts and rights list the pairs at each vertex.
	lefts, rights graph.Adjacency
	// uses is the column that counts the scenarios of each pair.
	uses []int32
}

func scenarioModel(ctx context.Context, in *model.Instance, k int,
	fail model.Failure) (*Model[model.Edge], error) {
	p, err := newProgram("summed scenario model", scenarioSize(in))
	if err != nil {
		return nil, err
	}
	if k > maxScenarioSize {
		return nil, fmt.Errorf("%w: there is no matching of size %d yet, and the model for that is too "+
			"ill-conditioned above a size of %d", model.ErrNotApplicable, k, maxScenarioSize)
	}
	s := &scenarios{program: p, k: k, fail: fail}
	s.addPairs(in)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.addUses()
	s.addSide(s.lefts, fail == model.FailLeft)
	s.addSide(s.rights, fail == model.FailRight)
	if k < min(len(in.Left), len(in.Right)) {
		for _, column := range s.uses {
			s.term(1, column)
		}
		s.equals(float64(k * (k + 1)))
	}
	if s.impossible {
		return nil, fmt.Errorf("%w: even with every offer bought, "+
			"no matching of size %d survives each loss", model.ErrInfeasible, k)
	}
	return &Model[model.Edge]{program: s.complete(), answer: takenItems(s.pairs[:s.offers])}, nil
}

func scenarioSize(in *model.Instance) dimensions {
	pairs := float64(len(in.Edges) + len(in.Offers))
	if _, buyable := in.UnlistedCost(); buyable {
		pairs = float64(len(in.Left)) * float64(len(in.Right))
	}
	offers := pairs - float64(len(in.Edges))
	vertices := float64(len(in.Left) + len(in.Right))
	return dimensions{
		columns:      offers + pairs,
		rows:         offers + 2*vertices + 1,
		coefficients: 2*pairs + 4*offers,
	}
}

// addPairs lists the pairs, and gives each offer its binary.
func (s *scenarios) addPairs(in *model.Instance) {
	for _, offer := range allOffers(in) {
		s.binary(offer.Cost, buysEdge(in, offer.Edge))
		s.pairs = append(s.pairs, offer.Edge)
	}
	s.offers = len(s.pairs)
	s.pairs = append(s.pairs, in.Edges...)
	lefts := make([]int32, len(s.pairs))
	rights := make([]int32, len(s.pairs))
	s.losable = make([]bool, len(s.pairs))
	losses := loss.Of(in, s.fail)
	for pair, e := range s.pairs {
		lefts[pair] = e.Left
		rights[pair] = e.Right
		s.losable[pair] = losses.Threatens(e)
	}
	s.lefts = graph.Buckets(len(in.Left), lefts)
	s.rights = graph.Buckets(len(in.Right), rights)
}

// addUses adds the columns u[e], and the rows u[e] ≤ m[e]·x[e].
func (s *scenarios) addUses() {
	s.uses = make([]int32, len(s.pairs))
	for pair := range s.pairs {
		most := float64(s.k + 1)
		if s.losable[pair] {
			most--
		}
		s.uses[pair] = s.continuous(most)
		if pair < s.offers {
			s.term(1, s.uses[pair])
			s.term(-most, int32(pair))
			s.atMost(0)
		}
	}
}

// addSide lets each vertex be matched once in a scenario, and leaves one that may be
// lost out of one scenario.
func (s *scenarios) addSide(side graph.Adjacency, fails bool) {
	alwaysMatched := side.Len() == s.k
	for v := range int32(side.Len()) {
		pairs := side.Of(v)
		s.terms(1, s.uses, pairs)
		switch {
		// If this side fails, a vertex is losable exactly if its pairs are.
		case fails && len(pairs) > 0 && s.losable[pairs[0]]:
			s.atMost(float64(s.k))
			s.impossible = s.impossible || alwaysMatched
		case alwaysMatched:
			s.equals(float64(s.k + 1))
			s.addDegreeRow(pairs)
		default:
			s.atMost(float64(s.k + 1))
		}
	}
}

// addDegreeRow gives a vertex that is always matched two pairs, or one that
// cannot be lost. The other rows imply that only where the binaries are whole.
//
// Let w[e] be 1 for a losable pair and 2 for any other, and let r be 2 less the sum of
// w over the edges that exist at the vertex. If r > 0, the row is
//
//	Σ min(w[e], r)·x[e] over the offers at the vertex ≥ r
func (s *scenarios) addDegreeRow(pairs []int32) {
	missing := 2.0
	worth := func(pair int32) float64 {
		if s.losable[pair] {
			return 1
		}
		return 2
	}
	for _, pair := range pairs {
		if int(pair) >= s.offers {
			missing -= worth(pair)
		}
	}
	if missing <= 0 {
		return
	}
	for _, pair := range pairs {
		if int(pair) < s.offers {
			s.term(min(worth(pair), missing), pair)
		}
	}
	s.atLeast(missing)
}
