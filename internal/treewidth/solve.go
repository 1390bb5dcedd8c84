package treewidth

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// The most that the dynamic program takes on.
const (
	MaxWidth = 14
	// MaxBytes limits the tables and the recorded choices together.
	MaxBytes = 1 << 30
	// MaxSteps limits the table entries that are computed or compared.
	MaxSteps = 20_000_000_000
	// MaxCost limits the sum of all costs.
	MaxCost = 1 << 60
)

// Limits say when to refuse a problem.
type Limits struct {
	Width int
	Steps int64
}

// Widest returns the loosest limits.
func Widest() Limits { return Limits{MaxWidth, MaxSteps} }

// Problem asks for the cheapest vertices and arcs of an acyclic digraph such
// that each terminal is chosen, and each chosen vertex is a root or the head of
// a chosen arc from a chosen vertex. Some root must reach each terminal.
type Problem struct {
	Successors graph.Adjacency
	// ArcCosts go with Successors.Items. Either list of costs is nil if all are 0.
	ArcCosts, VertexCosts []int64
	Roots, Terminals      []int32
}

// Forest is an optimal answer to a [Problem]. Each of its leaves is a terminal.
type Forest struct {
	Cost int64
	// Roots are those that are used, and Arcs are positions in Successors.Items.
	Roots, Arcs []int32
}

// Solve runs the dynamic program over d, which must be valid, or over a
// min-fill decomposition if d is nil. A node of the nice decomposition with b
// vertices takes 3^b steps, and 4^b if it is a join. A problem beyond the limits
// is refused before any table is filled, with [model.ErrNotApplicable].
func Solve(ctx context.Context, p *Problem, d *model.TreeDecomposition, limits Limits) (Forest, error) {
	n := p.Successors.Len()
	if n == 0 {
		return Forest{}, nil
	}
	var err error
	if d == nil {
		d, err = MinFill(ctx, p.Successors, limits.Width)
		if err != nil {
			return Forest{}, err
		}
	}
	tree, err := hang(d, n)
	if err != nil {
		return Forest{}, err
	}
	for _, node := range tree.order {
		if width := tree.bags.Degree(node) - 1; width > limits.Width {
			return Forest{}, fmt.Errorf(
				"%w: the tree decomposition has a bag of width %d, and the limit is %d",
				model.ErrNotApplicable, width, limits.Width)
		}
	}
	tail := tails(p.Successors)
	steps := makeNice(tree, p.Successors, tail)
	words, err := checkBudget(steps, limits)
	if err != nil {
		return Forest{}, err
	}
	t := newTables(p, steps, words)
	cost, err := t.fill(ctx, steps)
	if err != nil {
		return Forest{}, err
	}
	return forestOf(p, cost, t.trace(steps), tail), nil
}

// checkBudget refuses steps that pass the limits, and returns the words that their choices take.
func checkBudget(steps []step, limits Limits) (int, error) {
	var work, words, depth, deepest int64
	widest := uint8(0)
	for _, s := range steps {
		work += s.work()
		words += int64(s.words())
		widest = max(widest, s.size)
		switch s.kind {
		case leaf:
			depth++
			deepest = max(deepest, depth)
		case join:
			depth--
		}
	}
	bytes := 2*words + 8*(deepest+1)*int64(power(widest))
	if work > limits.Steps || bytes > MaxBytes {
		return 0, fmt.Errorf(
			"%w: at width %d the tables take %d steps and %d MB, and the limits are %d steps and %d MB",
			model.ErrNotApplicable, int(widest)-1, work, bytes>>20, limits.Steps, MaxBytes>>20)
	}
	return int(words), nil
}

// forestOf keeps what lies on the way to a terminal. The rest, if any, costs nothing.
func forestOf(p *Problem, cost int64, arcInto, tail []int32) Forest {
	forest := Forest{Cost: cost}
	seen := make([]bool, len(arcInto))
	for _, v := range p.Terminals {
		for !seen[v] {
			seen[v] = true
			if arc := arcInto[v]; arc == model.None {
				forest.Roots = append(forest.Roots, v)
			} else {
				forest.Arcs = append(forest.Arcs, arc)
				v = tail[arc]
			}
		}
	}
	slices.Sort(forest.Roots)
	slices.Sort(forest.Arcs)
	return forest
}
