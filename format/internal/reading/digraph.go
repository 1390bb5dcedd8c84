package reading

import (
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Digraph is all that a file may say about a digraph.
type Digraph struct {
	*State
	Problem model.SteinerProblem
	// HasTerminalPairs says that a file has said what to connect, even if that is nothing.
	HasTerminalPairs bool
	Targets          []int32
}

// TakeTerminalPairs replaces the terminal pairs by the pairs that list has read.
func (d *Digraph) TakeTerminalPairs(list *State) error {
	if err := list.Resolve(d.Left, d.Left); err != nil {
		return err
	}
	d.Problem.Pairs = nil
	d.HasTerminalPairs = true
	for _, e := range list.Pairs {
		d.Problem.Pairs = append(d.Problem.Pairs, model.Pair{Source: e.Left, Target: e.Right})
	}
	return nil
}

// BuildArcs turns the listed pairs into the arcs of the problem. An arc without a price is free.
func (d *Digraph) BuildArcs() error {
	if d.Options.Undirected && 2*len(d.Pairs) > model.MaxEdges {
		return d.Errorf(0, "there are more than %d arcs, which is the limit", model.MaxEdges)
	}
	d.Problem.Names = d.Left.Names()
	d.Problem.Arcs = slices.Grow(d.Problem.Arcs, len(d.Pairs))
	for i, e := range d.Pairs {
		arc := model.Arc{Tail: e.Left, Head: e.Right}
		if d.Purpose == ForArcs {
			arc.Cost = max(0, d.Cost(i))
		}
		if d.Cost(i) == Forbidden {
			continue
		}
		d.Problem.Arcs = append(d.Problem.Arcs, arc)
		if d.Options.Undirected {
			d.Problem.Arcs = append(d.Problem.Arcs,
				model.Arc{Tail: arc.Head, Head: arc.Tail, Cost: arc.Cost})
		}
	}
	d.warnSimilar(similarNames(d.Ctx, d.Left))
	d.Summary.Left = len(d.Problem.Names)
	d.Summary.Edges = len(d.Problem.Arcs)
	return d.Ctx.Err()
}
