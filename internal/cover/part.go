package cover

import (
	"context"
	"errors"
	"slices"

	"github.com/rmaopt/rmaopt/internal/treewidth"
	"github.com/rmaopt/rmaopt/model"
)

// A step that could be quadratic counts as cheap while it takes no more than
// stepsPerElement for each vertex and arc, times cheapPasses on small networks.
const (
	stepsPerElement = 32
	cheapPasses     = 64
	cheapExtraSteps = 1 << 22

	// Auto tries the dynamic program up to this width, and this many steps for each vertex and arc.
	cheapWidth      = 9
	cheapTableSteps = 4000
)

// part is a network with its incumbent cover and its lower bound: bound ≤ optimum ≤ |cover|.
type part struct {
	*network
	cover  []int32
	bound  int
	method string
	// boundBy names the method that gave only the bound, if there is one.
	boundBy string

	// undominated says that no source or target dominates another. A totally
	// balanced matrix always has such a pair, unless it is trivial.
	undominated bool
}

func (net *network) cheapSteps() int {
	linear := stepsPerElement * net.size()
	return linear + min(cheapPasses*linear, cheapExtraSteps)
}

func newPart(ctx context.Context, net *network, greedyBudget int) *part {
	p := &part{network: net, method: Greedy}
	p.cover, p.bound = net.greedy(ctx, greedyBudget)
	return p
}

func (p *part) solved() bool { return p.bound == len(p.cover) }

// adopt checks a method's answer against the network and against what is
// known, and keeps the better cover and the better bound.
func (p *part) adopt(method string, sources []int32, bound int) error {
	sources = slices.Compact(slices.Sorted(slices.Values(sources)))
	for _, s := range sources {
		if _, found := slices.BinarySearch(p.sources, s); !found {
			return nonsense("it chooses a vertex that is not a source")
		}
	}
	sources, covers := p.minimal(sources)
	if !covers {
		return nonsense("it leaves a target uncovered")
	}
	if best := min(len(sources), len(p.cover)); bound > best {
		return nonsense("its lower bound is %d, and there is a cover of %d", bound, best)
	}
	if len(sources) <= len(p.cover) {
		p.cover = sources
	}
	p.bound = max(p.bound, bound)
	p.method = method
	return nil
}

// adoptStopped is adopt for a method that was cut short. It gets the credit only for what it improves.
func (p *part) adoptStopped(method string, sources []int32, bound int) error {
	before := *p
	if err := p.adopt(method, sources, bound); err != nil {
		return err
	}
	if len(p.cover) == len(before.cover) {
		p.cover = before.cover
		p.method = before.method
	}
	if p.bound > before.bound {
		p.boundBy = method
	}
	return nil
}

func (p *part) solveChordal(ctx context.Context, budget int) error {
	sources, packing, err := p.chordal(ctx, budget)
	if err != nil {
		return err
	}
	return p.adopt(Chordal, sources, len(packing))
}

// solveTreewidth runs the dynamic program with the sources as roots that cost 1.
func (p *part) solveTreewidth(
	ctx context.Context, given *model.TreeDecomposition, limits treewidth.Limits,
) error {
	n := p.successors.Len()
	problem := &treewidth.Problem{
		Successors: p.successors, VertexCosts: make([]int64, n), Roots: p.sources, Terminals: p.targets,
	}
	for _, s := range p.sources {
		problem.VertexCosts[s] = 1
	}
	forest, err := treewidth.Solve(ctx, problem, given, limits)
	if err != nil {
		return err
	}
	return p.adopt(Treewidth, forest.Roots, int(forest.Cost))
}

// solveCheaply tries the exact methods that need no LP and little time here.
func (p *part) solveCheaply(ctx context.Context) error {
	err := model.ErrNotApplicable
	if !p.undominated {
		err = p.solveChordal(ctx, p.cheapSteps())
	}
	if errors.Is(err, model.ErrNotApplicable) {
		steps := int64(cheapTableSteps)*int64(p.size()) + cheapExtraSteps
		err = p.solveTreewidth(ctx, nil, treewidth.Limits{Width: cheapWidth, Steps: steps})
	}
	if errors.Is(err, model.ErrNotApplicable) {
		err = p.solveByEnumeration(ctx)
	}
	if errors.Is(err, model.ErrNotApplicable) {
		return nil
	}
	return err
}

// solveExactly hands the part to the caller's solver, or else to the back end.
func (p *part) solveExactly(ctx context.Context, options *Options) error {
	if options.Exact == nil {
		return p.solveMILP(ctx, options.Backend, options.Gap)
	}
	sources, bound, err := options.Exact(ctx, p.successors, slices.Clone(p.targets), slices.Clone(p.cover))
	if err != nil {
		return err
	}
	return p.adopt(Cuts, sources, bound)
}
