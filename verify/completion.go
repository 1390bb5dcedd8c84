package verify

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// completion stands for the graph of all that exists or can be bought. It lists
// unlisted pairs only where they are needed. More edges never hurt, so if the listed part is
// robust, so is the whole. An obstacle holds for the whole if no other pair would ease it.
type completion struct {
	*network
	// extra are the offers, and the unlisted pairs that are in use.
	extra []model.Edge
	// closed are the listed and the forbidden pairs, and lost those of the present scenario.
	closed, lost pairSet
	inUse        map[model.Edge]bool
	// rng spreads the pairs evenly, so that few are enough.
	rng *rand.Rand
}

func newCompletion(ctx context.Context, in *model.Instance, fail model.Failure) *completion {
	c := &completion{extra: offeredEdges(in), inUse: map[model.Edge]bool{}, rng: rand.New(rand.NewPCG(1, 1))}
	c.network = newNetwork(newMeter(ctx), in, fail, c.extra)
	if _, buyable := in.UnlistedCost(); buyable {
		c.closed = newPairSet(len(in.Left), c.edges, in.Forbidden)
	}
	return c
}

// begin enters a scenario, and finds a largest assignment of the listed part.
func (c *completion) begin(scenario, k int) error {
	c.lost = lostPairSet(c.in, scenario)
	return c.staff(scenario, k)
}

// rebuild takes the pairs that have been added into the network.
func (c *completion) rebuild() error {
	scenario, k := c.scenario, c.k
	c.network = newNetwork(c.meter, c.in, c.fail, c.extra)
	return c.staff(scenario, k)
}

// rosterObstacle is Feasible for any case.
func rosterObstacle(ctx context.Context, in *model.Instance, req model.Requirement) (*model.Obstacle, error) {
	c := newCompletion(ctx, in, req.Fail)
	goals, err := scenarioGoals(c.meter, in, req)
	if err != nil {
		return nil, err
	}
	var best *model.Obstacle
	for scenario, k := range goals {
		if err := c.begin(scenario, k); err != nil {
			return nil, err
		}
		for r := lossesToBeat(best, req.Losses.Count()); r >= 0; r = len(best.Losses) - 1 {
			obstacle, err := c.obstacle(r)
			if err != nil {
				return nil, err
			}
			if obstacle == nil {
				break
			}
			best = obstacle
		}
		if lossesToBeat(best, 0) < 0 {
			break
		}
	}
	return best, nil
}

// obstacle returns one with up to r losses that no pair can ease, or nil.
func (c *completion) obstacle(r int) (*model.Obstacle, error) {
	_, buyable := c.in.UnlistedCost()
	for round := uint(0); ; round++ {
		var set []int32
		if c.largest >= c.k {
			found, err := c.harmfulSet(r)
			if found == nil || err != nil {
				return nil, err
			}
			set = found
		}
		o, err := c.shortage(set)
		if err != nil || !buyable {
			return o, err
		}
		if eased := c.ease(o, r); !eased {
			return o, nil
		}
		// Obstacles come one at a time. Pairs for all, now and then, keep their number small.
		if bits.OnesCount(round) <= 1 && len(set) > 0 {
			c.spread(r)
		}
		if err := c.rebuild(); err != nil {
			return nil, err
		}
	}
}

// ease adds pairs from the needy vertices to others that could give more, and says whether there are any.
func (c *completion) ease(o *model.Obstacle, r int) bool {
	s := right
	if o.NeedyLeft {
		s = left
	}
	offered := c.offeredTo(s, o.Needy)
	gone := map[int32]bool{}
	for _, loss := range o.Losses {
		x := s.other().end(model.Edge(loss))
		if v := s.end(model.Edge(loss)); v == none {
			gone[x] = true
		} else if _, needy := slices.BinarySearch(o.Needy, v); needy {
			offered[x] -= c.carries(model.Edge(loss))
		}
	}
	var helpers []int32
	for x, amount := range offered {
		if amount < int(c.capacity(c.node(s.other(), int32(x)))) && !gone[int32(x)] {
			helpers = append(helpers, int32(x))
		}
	}
	before := len(c.extra)
	c.join(s, o.Needy, helpers, r+2, 2*o.Missing/len(o.Needy))
	return len(c.extra) > before
}

// spread gives each vertex that a loss can leave short some more pairs.
func (c *completion) spread(r int) {
	var present [2][]int32
	for _, s := range bothSides {
		for _, node := range c.nodes(s) {
			_, v := c.vertex(node)
			present[s] = append(present[s], v)
		}
	}
	for _, s := range c.needySides() {
		c.join(s, present[s], present[s.other()], r+1, 0)
	}
}

// join gives each of some vertices of side s new pairs to partners: at least so many, which can
// carry at least the amount, or else all that there are.
func (c *completion) join(s side, vertices, partners []int32, pairs, amount int) {
	c.rng.Shuffle(len(partners), func(i, j int) { partners[i], partners[j] = partners[j], partners[i] })
	next := 0
	for _, v := range vertices {
		added, carried := 0, 0
		for tries := 0; tries < len(partners) && (added < pairs || carried < amount); tries++ {
			e := s.edge(v, partners[next%len(partners)])
			next++
			if !c.closed.has(e) && !c.lost.has(e) && !c.inUse[e] {
				c.inUse[e] = true
				c.extra = append(c.extra, e)
				added++
				carried += c.carries(e)
			}
		}
	}
}

// carries returns what a pair can carry, unless the scenario takes it away.
func (c *completion) carries(e model.Edge) int {
	capacity, demand := c.capacity(c.endNode(left, e)), c.capacity(c.endNode(right, e))
	return int(min(max(c.in.PairCapacity, 1), capacity, demand))
}
