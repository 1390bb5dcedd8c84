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

// Again prepares to read an open main file for another purpose, with warnings of its own.
func (r *State) Again(p Purpose) *State {
	s := New(r.Ctx, r.File, r.Options, p)
	s.Table = r.Table
	s.Text = r.Text
	s.Summary = r.Summary
	s.warnings.lines = slices.Clone(r.warnings.lines)
	return s
}

// HasOffers reports whether some arcs have a price and others have none.
func (d *Digraph) HasOffers() bool { return d.Offers > 0 && d.HasUnpriced() }

// HasUnpriced reports whether some arc has no price.
func (d *Digraph) HasUnpriced() bool { return len(d.Pairs) > d.Offers+d.Bans }

// TakeOffers moves the arcs that have a price out of the problem.
func (d *Digraph) TakeOffers() (offers []model.Arc) {
	d.Problem.Arcs = d.Problem.Arcs[:0]
	for i, cost := range d.Costs {
		if cost == Exists {
			d.Problem.Arcs = d.appendArc(d.Problem.Arcs, i, 0)
		} else if cost >= 0 {
			offers = d.appendArc(offers, i, cost)
		}
	}
	d.Summary.Edges = len(d.Problem.Arcs)
	d.Summary.Offers = len(offers)
	return offers
}

// appendArc appends the i-th pair, both ways if the options say so.
func (d *Digraph) appendArc(arcs []model.Arc, i int, cost float64) []model.Arc {
	e := d.Pairs[i]
	arcs = append(arcs, model.Arc{Tail: e.Left, Head: e.Right, Cost: cost})
	if d.Options.Undirected {
		arcs = append(arcs, model.Arc{Tail: e.Right, Head: e.Left, Cost: cost})
	}
	return arcs
}

// BuildArcs turns the listed pairs into the arcs of the problem. An arc without a price is free.
func (d *Digraph) BuildArcs() error {
	if d.Options.Undirected && 2*len(d.Pairs) > model.MaxEdges {
		return d.Errorf(0, "there are more than %d arcs, which is the limit", model.MaxEdges)
	}
	d.Problem.Names = d.Left.Names()
	d.Problem.Arcs = slices.Grow(d.Problem.Arcs, len(d.Pairs))
	for i := range d.Pairs {
		cost := 0.0
		if d.Purpose == ForArcs {
			cost = max(0, d.Cost(i))
		}
		if d.Cost(i) != Forbidden {
			d.Problem.Arcs = d.appendArc(d.Problem.Arcs, i, cost)
		}
	}
	d.warnSimilar(similarNames(d.Ctx, d.Left))
	d.Summary.Left = len(d.Problem.Names)
	d.Summary.Edges = len(d.Problem.Arcs)
	return d.Ctx.Err()
}
