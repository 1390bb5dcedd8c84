// Package generate makes seeded families of instances, for benchmarks, soak
// tests and cross-checks. The same family, size and seed always give the same instance.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// Family is a kind of instance. The smallest sizes may have no solution.
type Family struct {
	// Name is a lower-case word, and Description one line that says what N, the size, counts.
	Name, Description string
	// MaxSize keeps every instance within the limits of package model.
	MaxSize int

	build func(rng *rand.Rand, n int) (*model.Instance, error)
}

// Families lists all families.
func Families() []Family {
	// The largest sizes, by what runs out first.
	const (
		nearby   = model.MaxEdges / (1 + neighbours)
		offered  = model.MaxEdges / (4 + offersEach)
		ranked   = model.MaxEdges / (ranksBelow + ranksAbove + 1)
		complete = 14_142 // the square root of model.MaxEdges
		vertices = model.MaxVertices
	)
	plain := []Family{
		{"staff", "cross-training of N workers, who each hold a job and can learn a dozen similar ones",
			nearby, sure(staff)},
		{"spare", "staff with every twentieth job gone, so that workers are spare",
			nearby, sure(spare)},
		{"short", "staff in which every twentieth worker must first be trained for their own job",
			nearby, sure(short)},
		{"flat", "staff in which every offer costs the same",
			nearby, sure(flat)},
		{"courses", "staff in which the price depends on the job alone",
			nearby, sure(courses)},
		{"twins", "courses for teams of five workers, who have the same skills and the same offers",
			nearby / teamSize, sure(twins)},
		{"sites", "staff at sites of 200 workers, with a few dear offers from each site to the next",
			nearby / 2, sure(sites)},
		{"ranks", "a career ladder of N workers, who can do some jobs below their own and learn those nearby",
			ranked, sure(careers(1))},
		{"careers", "ranks with five ladders that branch off one another",
			ranked, sure(careers(5))},
		{"dense", "N a side, with a random price for every missing edge",
			complete, sure(dense)},
		{"sparse", "N a side, with about ten random offers a vertex",
			offered, sure(sparse)},
		{"triangular", "sparse with a triangular pattern, so that every matched edge is critical",
			offered, sure(triangular)},
		{"path", "a path of N pairs, with every missing edge on offer and long jumps dearer",
			complete, sure(arms(1))},
		{"tree", "path with two arms that meet: a tree with few leaves",
			complete, sure(arms(2))},
		{"ladder", "unit costs: a shuffled triangular band of N a side; the optimum is 1",
			vertices, sure(ladder)},
		{"scatter", "unit costs: a shuffled perfect matching of N a side and 2N random edges",
			vertices, sure(scatter)},
		{"intervals", "unit costs: cover N points by intervals; totally balanced and of small treewidth",
			vertices / 7, intervals},
		{"hub", "unit costs: N safe sources into one hub into N critical pairs; the optimum is N",
			vertices / 4, sure(hub)},
		{"random", "up to N a side, of mixed shape, density and pricing; meant for N up to about 6",
			complete, sure(random)},
		{"set-cover", "unit costs: the paper's gadget for a random Set Cover of N items",
			vertices / 8, setCover},
		{"set-cover-degree-3", "set-cover with at most three edges at a vertex",
			vertices / 12, setCoverDegree3},
		{"steiner-tree", "the gadget for a random Directed Steiner Tree on N vertices",
			vertices / 3, steinerTree},
		{"independent-edges", "sparse, embedded in a bare perfect matching",
			offered, independentEdges},
		{"star", "sparse, embedded in a star with pendant leaves",
			vertices / 2, star},
		{"pendant-path", "sparse, embedded in a path with pendant leaves",
			vertices / 2, pendantPath},
	}
	return append(plain, rosterFamilies()...)
}

// sure adapts a generator that cannot fail.
func sure(build func(*rand.Rand, int) *model.Instance) func(*rand.Rand, int) (*model.Instance, error) {
	return func(rng *rand.Rand, n int) (*model.Instance, error) { return build(rng, n), nil }
}

// New returns an instance of the named family. An unknown name, or a size
// outside 1 to the family's MaxSize, is an error that wraps [model.ErrInvalid].
func New(name string, size int, seed uint64) (*model.Instance, error) {
	var known []string
	for _, family := range Families() {
		known = append(known, family.Name)
		if family.Name != name {
			continue
		}
		if size < 1 || size > family.MaxSize {
			return nil, fmt.Errorf("%w: the size is %d; choose from 1 to %d for %s",
				model.ErrInvalid, size, family.MaxSize, name)
		}
		return family.build(rand.New(rand.NewPCG(seed, 0)), size)
	}
	return nil, fmt.Errorf("%w: there is no family %q; choose from %s",
		model.ErrInvalid, name, strings.Join(known, ", "))
}

// names returns prefix0, prefix1 and so on, which share one allocation.
func names(prefix string, n int) []string {
	var text strings.Builder
	text.Grow(n * (len(prefix) + len(strconv.Itoa(n))))
	list := make([]string, n)
	digits := make([]byte, 0, 20)
	for i := range list {
		start := text.Len()
		text.WriteString(prefix)
		text.Write(strconv.AppendInt(digits, int64(i), 10))
		list[i] = text.String()[start:]
	}
	return list
}

// roster is an instance under construction, with workers on the left and tasks on the right.
type roster struct{ *model.Instance }

// newRoster has n a side, and room for so many edges and offers at each worker.
func newRoster(n, edges, offers int) roster {
	return roster{&model.Instance{
		Left:       names("w", n),
		Right:      names("t", n),
		LeftLabel:  "worker",
		RightLabel: "task",
		Edges:      make([]model.Edge, 0, n*edges),
		Offers:     make([]model.Offer, 0, n*offers),
	}}
}

func (r roster) edge(worker, task int) {
	r.Edges = append(r.Edges, model.Edge{Left: int32(worker), Right: int32(task)})
}

func (r roster) offer(worker, task, cost int) {
	r.Offers = append(r.Offers, model.Offer{
		Edge: model.Edge{Left: int32(worker), Right: int32(task)},
		Cost: float64(cost),
	})
}
