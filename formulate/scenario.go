package formulate

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/loss"
	"github.com/rmaopt/rmaopt/model"
)

// maxScenarioSize limits k in the scenario model. Solvers take a binary of
// 1e-5 for 0, and k times that must stay well under one use of a link.
const maxScenarioSize = 10_000

// scenarios is the model for an instance with no matching of size k yet.
//
// A robust graph has a matching of size k and a backup for the loss of each of
// its k edges or vertices. The model holds only the sum of these k+1 scenarios:
// how often each link is used, which is at most k times for whatever may be
// lost. That is exact, because such a sum, even a fractional one, is k+1 times
// an average of matchings of size k, and one of them avoids any given loss.
type scenarios struct {
	program
	k    int
	fail model.Failure

	// links are the pairs that can be bought, in the order of their binaries,
	// and after them the edges that exist.
	links  []model.Edge
	offers int
	// fragile marks the links that one loss can take away.
	fragile []bool
	// lefts and rights list the links at each vertex.
	lefts, rights graph.Adjacency
	// uses is the column that counts the scenarios of each link.
	uses []int32
}

func scenarioModel(ctx context.Context, in *model.Instance, k int, fail model.Failure) (*Model[model.Edge], error) {
	p, err := newProgram("summed scenario model", scenarioSize(in))
	if err != nil {
		return nil, err
	}
	if k > maxScenarioSize {
		return nil, fmt.Errorf("%w: there is no matching of size %d yet, and the model for that is too "+
			"ill-conditioned above a size of %d", model.ErrNotApplicable, k, maxScenarioSize)
	}
	s := &scenarios{program: p, k: k, fail: fail}
	s.addLinks(in)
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
		return nil, fmt.Errorf("%w: even with every offer bought, no matching of size %d survives each loss", model.ErrInfeasible, k)
	}
	return &Model[model.Edge]{program: s.complete(), answer: takenItems(s.links[:s.offers])}, nil
}

func scenarioSize(in *model.Instance) dimensions {
	links := float64(len(in.Edges) + len(in.Offers))
	if _, buyable := in.UnlistedCost(); buyable {
		links = float64(len(in.Left)) * float64(len(in.Right))
	}
	offers, vertices := links-float64(len(in.Edges)), float64(len(in.Left)+len(in.Right))
	return dimensions{columns: offers + links, rows: offers + 2*vertices + 1, coefficients: 2*links + 4*offers}
}

func (s *scenarios) addLinks(in *model.Instance) {
	for _, offer := range allOffers(in) {
		s.binary(offer.Cost, buysEdge(in, offer.Edge))
		s.links = append(s.links, offer.Edge)
	}
	s.offers = len(s.links)
	s.links = append(s.links, in.Edges...)
	lefts, rights := make([]int32, len(s.links)), make([]int32, len(s.links))
	s.fragile = make([]bool, len(s.links))
	losable := loss.Of(in, s.fail)
	for link, e := range s.links {
		lefts[link], rights[link], s.fragile[link] = e.Left, e.Right, losable.Threatens(e)
	}
	s.lefts, s.rights = graph.Buckets(len(in.Left), lefts), graph.Buckets(len(in.Right), rights)
}

func (s *scenarios) addUses() {
	s.uses = make([]int32, len(s.links))
	for link := range s.links {
		most := float64(s.k + 1)
		if s.fragile[link] {
			most--
		}
		s.uses[link] = s.continuous(most)
		if link < s.offers {
			s.term(1, s.uses[link])
			s.term(-most, int32(link))
			s.atMost(0)
		}
	}
}

// addSide lets each vertex be matched once in a scenario, and leaves one that may be lost out of one scenario.
func (s *scenarios) addSide(side graph.Adjacency, fails bool) {
	alwaysMatched := side.Len() == s.k
	for v := range int32(side.Len()) {
		links := side.Of(v)
		s.terms(1, s.uses, links)
		switch {
		case fails && len(links) > 0 && s.fragile[links[0]]:
			s.atMost(float64(s.k))
			s.impossible = s.impossible || alwaysMatched
		case alwaysMatched:
			s.equals(float64(s.k + 1))
			s.addDegreeRow(links)
		default:
			s.atMost(float64(s.k + 1))
		}
	}
}

// addDegreeRow gives a vertex that is always matched two links, or one that
// cannot be lost. The other rows imply that only where the binaries are whole.
func (s *scenarios) addDegreeRow(links []int32) {
	missing := 2.0
	worth := func(link int32) float64 {
		if s.fragile[link] {
			return 1
		}
		return 2
	}
	for _, link := range links {
		if int(link) >= s.offers {
			missing -= worth(link)
		}
	}
	if missing <= 0 {
		return
	}
	for _, link := range links {
		if int(link) < s.offers {
			s.term(min(worth(link), missing), link)
		}
	}
	s.atLeast(missing)
}
