package unitcost

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/model"
)

// protect handles a k that is the size of the largest matching.
func (c *condensation) protect(
	ctx context.Context, fail model.Failure, options cover.Options,
) (Answer, error) {
	if options.Method == cover.Treewidth && options.Decomposition != nil {
		var err error
		options.Decomposition, err = c.carryOver(options.Decomposition)
		if err != nil {
			return Answer{}, err
		}
	}
	targets := c.critical(fail)
	spareLeft := c.matching.Size < len(c.left)
	spareRight := c.matching.Size < len(c.right)
	switch {
	case len(targets) == 0:
		return Answer{Method: ClosedForm}, nil
	case spareLeft && spareRight:
		return joinExposed(c.matching, 1), nil
	case options.Method == EswaranTarjan && (spareLeft || spareRight):
		return Answer{}, fmt.Errorf("%w: eswaran-tarjan needs a perfect matching, "+
			"and one side has spare vertices; use auto", model.ErrNotApplicable)
	case options.Method == EswaranTarjan:
		return c.connectAll(targets)
	case spareLeft || spareRight:
		return c.withNames(c.joinToSpares(ctx, c.cover(targets, spareRight), options))
	default:
		return c.withNames(c.connectCovers(ctx, targets, options))
	}
}

// withNames lets an error call each component by one of its left vertices.
func (c *condensation) withNames(answer Answer, err error) (Answer, error) {
	if err == nil {
		return answer, nil
	}
	names := make([]string, len(c.member))
	for v, u := range c.member {
		names[v] = c.in.Left[u]
	}
	return Answer{}, cover.Named(err, names)
}

// joinToSpares joins each source of one cover to an exposed vertex. One would
// serve them all, but taking turns spreads the new edges.
func (c *condensation) joinToSpares(
	ctx context.Context, problem Cover, options cover.Options,
) (Answer, error) {
	found, err := cover.Solve(ctx, problem.DAG, problem.Targets, options)
	if err != nil {
		return Answer{}, err
	}
	problem.Sources = found.Sources
	problem.Bound = found.Bound
	answer := Answer{Bound: found.Bound, Method: found.Method, Covers: []Cover{problem}}
	spares := slices.Concat(exposed(c.matching.RightOf), exposed(c.matching.LeftOf))
	for i, source := range found.Sources {
		e := c.edge(source, source)
		if problem.ByLeft {
			e.Right = spares[i%len(spares)]
		} else {
			e.Left = spares[i%len(spares)]
		}
		answer.Added = append(answer.Added, e)
	}
	return answer, nil
}

// connectCovers solves both covers of a perfect matching. But for a lone critical edge,
//
//	optimum = max(smallest cover by sources, smallest cover by sinks).
//
// Only the larger one counts, so it goes first, and the other stops at its bound.
func (c *condensation) connectCovers(
	ctx context.Context, targets []int32, options cover.Options,
) (Answer, error) {
	problems := [2]Cover{c.cover(targets, false), c.cover(targets, true)}
	var searches [2]*cover.Search
	for side, problem := range problems {
		search, err := cover.Begin(ctx, problem.DAG, targets, options)
		if err != nil {
			return Answer{}, err
		}
		searches[side] = search
	}
	used := []*cover.Search{searches[0], searches[1]}
	if used[0].Size() < used[1].Size() {
		slices.Reverse(used)
	}
	if err := used[0].Finish(ctx, used[1].Bound()); err != nil {
		return Answer{}, err
	}
	if used[1].Size() <= used[0].Bound() {
		used = used[:1]
	} else if err := used[1].Finish(ctx, used[0].Bound()); err != nil {
		return Answer{}, err
	}
	for side, search := range searches {
		problems[side].Sources = search.Answer().Sources
		problems[side].Bound = search.Bound()
	}
	return c.connect(problems[0], problems[1], cover.Methods(used...)), nil
}

// connectAll is for a condensation whose sources and sinks are all critical,
// so that they are the two covers.
func (c *condensation) connectAll(targets []int32) (Answer, error) {
	problems := [2]Cover{c.cover(targets, false), c.cover(targets, true)}
	for side, role := range []string{"source", "sink"} {
		p := &problems[side]
		p.Sources = cover.Sources(p.DAG)
		p.Bound = len(p.Sources)
		for _, v := range p.Sources {
			if _, isTarget := slices.BinarySearch(targets, v); isTarget {
				continue
			}
			what := fmt.Sprintf("a strong component of %d pairs", c.size[v])
			if c.size[v] == 1 {
				what = "a safe edge"
			}
			return Answer{}, fmt.Errorf(
				"%w: eswaran-tarjan needs each source and sink of the condensation to be a critical edge, "+
					"but the %s that holds %q is %s; use auto",
				model.ErrNotApplicable, role, c.in.Left[c.member[v]], what)
		}
	}
	return c.connect(problems[0], problems[1], EswaranTarjan), nil
}

// connect turns the two covers of a perfect matching into edges.
func (c *condensation) connect(down, up Cover, method string) Answer {
	targets := down.Targets
	if lone := targets[0]; len(targets) == 1 && c.forward.Degree(lone)+c.backward.Degree(lone) == 0 {
		// A cycle needs a second vertex.
		other := (lone + 1) % int32(len(c.size))
		return Answer{
			Added:  []model.Edge{c.edge(lone, other), c.edge(other, lone)},
			Bound:  2,
			Method: method,
			Covers: []Cover{down, up},
		}
	}
	answer := Answer{Bound: down.Bound, Method: method, Covers: []Cover{down}}
	if up.Bound > down.Bound {
		answer.Bound = up.Bound
		answer.Covers[0] = up
	}
	for _, arc := range ConnectCovers(c.forward, targets, down.Sources, up.Sources) {
		answer.Added = append(answer.Added, c.edge(arc.Tail, arc.Head))
	}
	return answer
}
