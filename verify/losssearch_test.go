package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// survivesUnpruned loses each part of the flow in turn, and finds each next flow by Dinic's algorithm.
func survivesUnpruned(n *network, r int) bool {
	if n.largest < n.k || r == 0 {
		return n.largest >= n.k
	}
	return !slices.ContainsFunc(n.losable(), func(arc int32) bool {
		return n.flow(arc) > 0 && !survivesUnpruned(must(n.without([]int32{arc})), r-1)
	})
}

// midSizedRoster has no edges, and just enough capacity for its losses, or a little more.
func midSizedRoster(rng *rand.Rand) (*model.Instance, model.Requirement) {
	r := 2 + rng.IntN(2)
	req := model.Requirement{Fail: model.Failure(rng.IntN(3)), Losses: model.UpTo(r)}
	mostDemand, mostCapacity := 1+rng.Int32N(4), 1+rng.Int32N(4)
	var demand, capacity []int32
	short := rng.Int32N(3)
	if req.Fail != model.FailEdge {
		short += int32(r) * mostCapacity
	}
	for range 3 + rng.IntN(24/r-2) {
		demand = append(demand, 1+rng.Int32N(mostDemand))
		short += demand[len(demand)-1]
	}
	for short > 0 || len(capacity) < 8 {
		capacity = append(capacity, 1+rng.Int32N(mostCapacity))
		short -= capacity[len(capacity)-1]
	}
	if req.Fail == model.FailRight {
		capacity, demand = demand, capacity
	}
	in := &model.Instance{
		Left: brute.Names("w", len(capacity)), Right: brute.Names("t", len(demand)),
		Capacity: capacity, Demand: demand, PairCapacity: 1 + rng.Int32N(3),
	}
	if rng.IntN(4) == 0 {
		req.K = model.Exactly(must(in.Goal(req, 0, 0)) - 1 - rng.IntN(2))
	}
	if rng.IntN(3) == 0 {
		in.SafeLeft, in.SafeRight = []int32{0, 2}, []int32{0, 2}
	}
	return in, req
}

// easeObstacle adds an edge at a needy vertex, if it finds a pair that is none yet.
func easeObstacle(rng *rand.Rand, in *model.Instance, o *model.Obstacle) bool {
	s := right
	if o.NeedyLeft {
		s = left
	}
	for range 50 {
		e := s.edge(o.Needy[rng.IntN(len(o.Needy))], rng.Int32N(int32(sizes(in)[s.other()])))
		if !slices.Contains(in.Edges, e) {
			in.Edges = append(in.Edges, e)
			if in.SafeLeft != nil && rng.IntN(6) == 0 {
				in.SafeEdges = append(in.SafeEdges, e)
			}
			return true
		}
	}
	return false
}

// Each graph grows until it is robust. So it passes through those in which a single
// set of losses does harm, where a wrong pruning rule would show.
func TestPrunedSearchEqualsUnpruned(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 12))
	robust := 0
	for range 150 {
		in, req := midSizedRoster(rng)
		c := staffingCase{T: t, in: in, req: req}
		for {
			d := must(Check(in, req))
			survived := req.Losses.Count()
			n := newNetwork(newMeter(t.Context()), in, req.Fail, nil)
			c.require(n.staff(0, d.K) == nil, "a flow", d)
			if !d.Robust {
				survived = len(d.Obstacle.Losses) - 1
				c.require(d.Obstacle.Missing > 0, "a harmful set", d.Obstacle)
			}
			c.require(survived < 0 || survivesUnpruned(n, survived), "what is survived", d.Obstacle)
			if d.Robust {
				robust++
			}
			if d.Robust || !easeObstacle(rng, in, d.Obstacle) {
				break
			}
		}
	}
	if robust < 75 {
		t.Errorf("only %d graphs became robust", robust)
	}
}

// With all pairs listed, nothing is left to be added lazily.
func TestLazyPairsEqualListedOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 12))
	feasible := 0
	const count = 300
	for range count {
		in, req := midSizedRoster(rng)
		complete, chance := *in, rng.Float64()
		for _, offer := range brute.Offers(in) {
			if rng.Float64() < chance*chance {
				in.Forbidden = append(in.Forbidden, offer.Edge)
			} else {
				complete.Edges = append(complete.Edges, offer.Edge)
			}
		}
		got, want := must(Feasible(in, req)), must(Check(&complete, req)).Obstacle
		if (got == nil) != (want == nil) || got != nil && len(got.Losses) != len(want.Losses) {
			t.Fatalf("%+v with %+v: the obstacle is %+v, want one like %+v", in, req, got, want)
		}
		if got == nil {
			feasible++
		}
	}
	if feasible < count/5 || feasible > count*4/5 {
		t.Errorf("%d of %d cases are feasible", feasible, count)
	}
}
