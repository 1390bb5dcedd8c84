package generate

import (
	"context"
	"math/rand/v2"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
)

// instanceOf keeps the instance that a reduction made, and drops the way back.
func instanceOf[S any](image *reduce.Image[S], err error) (*model.Instance, error) {
	if err != nil {
		return nil, err
	}
	return image.Instance, nil
}

// intervals is the gadget for a Set Cover of n points on a line. One interval starts at
// each point.
func intervals(rng *rand.Rand, n int) (*model.Instance, error) {
	const longest = 5
	points := make([]int32, n)
	sets := make([][]int32, n)
	for start := range points {
		points[start] = int32(start)
		end := min(n, start+1+rng.IntN(longest))
		sets[start] = points[start:end] // later rounds fill in the rest of these points
	}
	return instanceOf(reduce.FromSetCover(n, sets))
}

// randomSets puts each of n items in two to four sets, or fewer if a draw repeats.
func randomSets(rng *rand.Rand, n int) [][]int32 {
	sets := make([][]int32, 1+n/2)
	var holders []int
	for item := range int32(n) {
		count := 2 + rng.IntN(3)
		holders = distinct(appendRandom(rng, holders[:0], count, len(sets)))
		for _, s := range holders {
			sets[s] = append(sets[s], item)
		}
	}
	return sets
}

func setCover(rng *rand.Rand, n int) (*model.Instance, error) {
	return instanceOf(reduce.FromSetCover(n, randomSets(rng, n)))
}

func setCoverDegree3(rng *rand.Rand, n int) (*model.Instance, error) {
	return instanceOf(reduce.FromSetCoverDegree3(n, randomSets(rng, n)))
}

// steinerTree has the root 0. One arc into each other vertex comes from an earlier one,
// so a solution exists.
func steinerTree(rng *rand.Rand, n int) (*model.Instance, error) {
	const (
		arcsIn        = 4 // arcs into each vertex but the root
		terminalEvery = 4
	)
	p := &model.SteinerProblem{Digraph: model.Digraph{Names: names("v", n)}}
	var tails []int
	for v := 1; v < n; v++ {
		tails = append(tails[:0], rng.IntN(v))
		tails = appendRandom(rng, tails, arcsIn-1, n)
		for _, tail := range tails {
			p.Arcs = append(p.Arcs, model.Arc{
				Tail: int32(tail),
				Head: int32(v),
				Cost: float64(1 + rng.IntN(100)),
			})
		}
		if (n-1-v)%terminalEvery == 0 {
			p.Pairs = append(p.Pairs, model.Pair{Target: int32(v)})
		}
	}
	return instanceOf(reduce.FromSteinerTree(p))
}

func independentEdges(rng *rand.Rand, n int) (*model.Instance, error) {
	return instanceOf(reduce.ToIndependentEdges(context.Background(), sparse(rng, n)))
}

func star(rng *rand.Rand, n int) (*model.Instance, error) {
	return instanceOf(reduce.ToStar(context.Background(), sparse(rng, n)))
}

func pendantPath(rng *rand.Rand, n int) (*model.Instance, error) {
	return instanceOf(reduce.ToPendantPath(context.Background(), sparse(rng, n)))
}
