package reading

import (
	"github.com/rmaopt/rmaopt/model"
)

// Digraph is all that a file may say about a digraph.
type Digraph struct {
	*State
	Problem          model.SteinerProblem
	HasTerminalPairs bool
	Targets          []int32
}

func (d *Digraph) TakeTerminalPairs(list *State) error {
	if err := list.Resolve(d.Left, d.Left); err != nil {
		return err
	}
	d.Problem.Pairs, d.HasTerminalPairs = nil, true
	for _, e := range list.Pairs {
		d.Problem.Pairs = append(d.Problem.Pairs, model.Pair{Source: e.Left, Target: e.Right})
	}
	return nil
}
