// Package cover solves Source Cover: it finds the fewest sources of an acyclic
// digraph that together reach every target.
package cover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/internal/treewidth"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// The methods that can be asked for.
const (
	Auto       = "auto"
	Greedy     = "greedy"
	Chordal    = "chordal"
	Treewidth  = "treewidth"
	BalancedLP = "balanced-lp"
	MILP       = "cover-milp"
)

// The further names in the method of an answer.
const (
	// Reductions means that forced sources and dominance left nothing to choose.
	Reductions = "reductions"
	// Enumeration is branch and bound over at most 64 sources.
	Enumeration = "enumeration"
	// Cuts stands for [Options.Exact].
	Cuts = "cuts"
)

// Options choose the method. The zero value is Auto without a back end.
type Options struct {
	Method string

	// Backend serves BalancedLP and MILP, and Auto if Exact is nil.
	Backend solver.Backend

	// Gap is the share of the cover's size that may stay unproved.
	Gap float64

	// Decomposition is nil, or a tree decomposition of the digraph for Treewidth.
	Decomposition *model.TreeDecomposition

	// Exact solves a connected piece that Auto has no cheap method for, given a
	// cover to start from. The targets are the sinks, and each arc leads to a
	// higher number. It returns a cover and a lower bound, or the context's
	// error, and must not change the digraph.
	Exact func(
		ctx context.Context, dag graph.Adjacency, targets, start []int32,
	) (sources []int32, bound int, err error)
}

// Validate reports an unknown method or a gap out of range.
func (o *Options) Validate() error {
	if !slices.Contains([]string{"", Auto, Greedy, Chordal, Treewidth, BalancedLP, MILP}, o.Method) {
		return fmt.Errorf("%w: %q is no method for a cover; "+
			"choose auto, greedy, chordal, treewidth, balanced-lp or cover-milp", model.ErrInvalid, o.Method)
	}
	if o.Gap < 0 || math.IsNaN(o.Gap) {
		return fmt.Errorf("%w: the gap is %v; use a number of at least 0", model.ErrInvalid, o.Gap)
	}
	return nil
}

// Answer is a cover from which no source can be dropped.
type Answer struct {
	// Sources are in rising order.
	Sources []int32
	// Bound is a size that no cover is below.
	Bound int
	// Method joins the names of the methods that were used with "+".
	Method string
}

// Solve covers the targets; an empty list needs no source. A cycle is a
// [*model.CycleError]. When the context ends, it returns the incumbent with
// a true bound, and no error.
func Solve(ctx context.Context, dag graph.Adjacency, targets []int32, options Options) (Answer, error) {
	s, err := Begin(ctx, dag, targets, options)
	if err != nil {
		return Answer{}, err
	}
	if err := s.Finish(ctx, 0); err != nil {
		return Answer{}, err
	}
	return s.Answer(), nil
}

// Search is [Solve] in two stages, for a caller who may not need the second.
type Search struct {
	options Options
	forced  []int32
	parts   []*part
	// size and bound are the totals over the forced sources and the parts.
	size, bound int
}

// Begin finds a first cover and a first bound, without a back end.
func Begin(ctx context.Context, dag graph.Adjacency, targets []int32, options Options) (*Search, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	net, err := normalize(dag, targets)
	if err != nil {
		return nil, err
	}
	if options.Method == Treewidth && options.Decomposition != nil {
		if err := treewidth.Validate(dag, options.Decomposition); err != nil {
			return nil, err
		}
		options.Decomposition = treewidth.Rename(options.Decomposition, positions(dag.Len(), net.origin))
	}
	options.Method = cmp.Or(options.Method, Auto)
	s := &Search{options: options}
	switch options.Method {
	case Auto:
		s.reduce(ctx, net)
	case Greedy:
		s.add(newPart(ctx, net, math.MaxInt))
	default:
		s.add(newPart(ctx, net, net.cheapSteps()))
	}
	return s, nil
}

// reduce takes the forced sources and makes a part of each piece that is left.
func (s *Search) reduce(ctx context.Context, net *network) {
	for _, piece := range s.shrink(ctx, net) {
		rest, complete := piece.dropDominated(ctx)
		for _, core := range s.shrink(ctx, rest) {
			p := newPart(ctx, core, core.cheapSteps())
			p.undominated = complete
			s.add(p)
		}
	}
	// The small parts come first, so that a hard one cannot use up their time.
	slices.SortStableFunc(s.parts, func(a, b *part) int { return cmp.Compare(a.size(), b.size()) })
}

func (s *Search) shrink(ctx context.Context, net *network) []*network {
	forced, rest := net.shrink(ctx)
	s.forced = append(s.forced, forced...)
	s.size += len(forced)
	s.bound += len(forced)
	if ctx.Err() != nil {
		return []*network{rest}
	}
	return rest.split()
}

func (s *Search) add(p *part) {
	s.parts = append(s.parts, p)
	s.size += len(p.cover)
	s.bound += p.bound
}

// Size returns the size of the incumbent: the smallest cover so far.
func (s *Search) Size() int { return s.size }

// Bound returns the best lower bound so far.
func (s *Search) Bound() int { return s.bound }

// Finish runs the method. Auto stops as soon as the cover is within the gap of
// its bound or of enough; any other method runs in any case.
func (s *Search) Finish(ctx context.Context, enough int) error {
	if s.options.Method != Auto {
		return s.improve(ctx, s.parts[0], s.runMethod)
	}
	stages := []func(context.Context, *part) error{
		func(ctx context.Context, p *part) error { return p.solveCheaply(ctx) },
		func(ctx context.Context, p *part) error { return p.solveExactly(ctx, &s.options) },
	}
	for _, stage := range stages {
		for _, p := range s.parts {
			if p.solved() || withinGap(s.size, max(s.bound, enough), s.options.Gap) {
				continue
			}
			if err := s.improve(ctx, p, stage); err != nil {
				return err
			}
		}
	}
	return nil
}

func withinGap(size, bound int, gap float64) bool {
	return size <= bound || float64(size-bound) <= gap*float64(size)
}

// improve runs a method on a part and keeps the totals. The end of the context is no error.
func (s *Search) improve(ctx context.Context, p *part, method func(context.Context, *part) error) error {
	oldSize, oldBound := len(p.cover), p.bound
	err := ctx.Err()
	if err == nil {
		err = method(ctx, p)
	}
	s.size += len(p.cover) - oldSize
	s.bound += p.bound - oldBound
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return nil
	}
	return err
}

func (s *Search) runMethod(ctx context.Context, p *part) error {
	if len(p.targets) == 0 {
		p.method = s.options.Method
		return nil
	}
	switch s.options.Method {
	case Chordal:
		return p.solveChordal(ctx, MaxFlatteningSteps)
	case Treewidth:
		return p.solveTreewidth(ctx, s.options.Decomposition, treewidth.Widest())
	case BalancedLP:
		return p.solveLP(ctx, s.options.Backend)
	case MILP:
		return p.solveMILP(ctx, s.options.Backend, s.options.Gap)
	default:
		return nil
	}
}

// Answer returns the incumbent.
func (s *Search) Answer() Answer {
	sources := slices.Clone(s.forced)
	for _, p := range s.parts {
		sources = append(sources, p.original(p.cover)...)
	}
	slices.Sort(sources)
	return Answer{Sources: sources, Bound: s.bound, Method: Methods(s)}
}

func (s *Search) used(method string) bool {
	return slices.ContainsFunc(
		s.parts,
		func(p *part) bool { return p.method == method || p.boundBy == method },
	)
}

// Methods joins the names of the methods that the searches used.
func Methods(searches ...*Search) string {
	var used []string
	for _, name := range []string{Greedy, Chordal, Treewidth, Enumeration, BalancedLP, MILP, Cuts} {
		if slices.ContainsFunc(searches, func(s *Search) bool { return s.used(name) }) {
			used = append(used, name)
		}
	}
	return cmp.Or(strings.Join(used, "+"), Reductions)
}
