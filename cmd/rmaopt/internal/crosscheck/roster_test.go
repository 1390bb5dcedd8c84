package crosscheck

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver/highs"
)

func randomRoster(seed uint64) (*model.Instance, Options) {
	in, req := brute.RandomRoster(rand.New(rand.NewPCG(seed, 21)), 12)
	return in, Options{Requirement: req, TimeLimit: time.Minute}
}

func TestOurMethodsAgreeOnRosters(t *testing.T) {
	for seed := range uint64(100) {
		in, options := randomRoster(seed)
		c, err := Compare(t.Context(), in, Entrants(), options)
		if err != nil || len(c.Disagreements) > 0 || c.Answers() < 2 {
			t.Fatalf("seed %d: %v, %+v", seed, err, c)
		}
		byBruteForce := c.Runs[len(c.Runs)-1]
		cost := math.Inf(1)
		if byBruteForce.Cost != nil {
			cost = *byBruteForce.Cost
		}
		_, optimum := brute.Solve(in, options.Requirement)
		if cost != optimum && !SameSum(cost, optimum, 12) {
			t.Fatalf("seed %d: the comparison is of a problem that costs %v, not %v", seed, cost, optimum)
		}
	}
}

// rosterContest gives the rival one roster, unless an edge list cannot hold that.
func rosterContest(t *testing.T, seed uint64, rival Rival) *Tally {
	t.Helper()
	if err := Available(highs.New()); err != nil {
		t.Skip(err)
	}
	in, options := randomRoster(seed)
	if _, err := allListed(in); err != nil {
		return &Tally{}
	}
	c := &Contest{Options: options, Rival: rival}
	tally, err := c.Run(t.Context(), 1, func(int) (*model.Instance, error) { return in, nil })
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return tally
}

// The rival knows only what its task and its file say.
func TestARivalGetsTheWholeRoster(t *testing.T) {
	optimal := 0
	for seed := range uint64(200) {
		tally := rosterContest(t, seed, tampering(func(*model.Instance, *model.Result) {}))
		if tally.Failure != nil {
			t.Fatalf("seed %d: %+v", seed, tally.Failure)
		}
		optimal += tally.Optimal
	}
	if optimal < 100 {
		t.Errorf("only %d answers were optimal", optimal)
	}
}

func TestAFailureOnARosterShrinksToARoster(t *testing.T) {
	shrunk := 0
	for seed := range uint64(60) {
		failure := rosterContest(t, seed, tampering(buyAll(model.Optimal, math.Inf(1)))).Failure
		if failure == nil || len(failure.Original.Scenarios) < 2 {
			continue
		}
		shrunk++
		small := failure.Shrunk
		if failure.Kind != NotOptimal || len(small.Scenarios) != 1 || small.Validate() != nil {
			t.Errorf("seed %d: %s shrinks to %+v", seed, failure.Kind, small)
		}
	}
	if shrunk < 3 {
		t.Errorf("only %d failures had scenarios to drop", shrunk)
	}
}

func TestEveryMoveKeepsARosterValid(t *testing.T) {
	for seed := range uint64(300) {
		in, _ := randomRoster(seed)
		for number, m := range moves() {
			for item := range m.count(in) {
				smaller := m.apply(in, item, item+1)
				if smaller != nil && (smaller.Validate() != nil || FormOf(smaller) != FormOf(in)) {
					t.Fatalf("seed %d: move %d makes %+v out of %+v", seed, number, smaller, in)
				}
			}
		}
	}
}

// A dropped worker is one without capacity, so the rest must be staffed alike.
func TestDroppingAVertexKeepsTheRest(t *testing.T) {
	for seed := range uint64(300) {
		in, _ := randomRoster(seed)
		smaller := dropVertices(in, []int32{0}, []int32{0})
		if smaller == nil {
			continue
		}
		withOffers := func(in *model.Instance) []model.Edge {
			return slices.Concat(in.Edges, EdgesOf(in.Offers))
		}
		lost := []model.Loss{{Left: 0, Right: model.None}, {Left: model.None, Right: 0}}
		for s := range in.ScenarioCount() {
			want := brute.Staffed(in, s, withOffers(in), lost)
			if got := brute.Staffed(smaller, s, withOffers(smaller), nil); got != want {
				t.Fatalf("seed %d, scenario %d: %d places are filled, not %d", seed, s, got, want)
			}
		}
	}
}
