package load

import (
	"context"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// Solution does the work of format.ReadSolution.
func Solution(
	ctx context.Context, source reading.Source, in *model.Instance, options reading.Options,
) (*reading.Solution, error) {
	if in == nil {
		return nil, in.Validate()
	}
	main := reading.New(ctx, "the instance", options, reading.ForInstance)
	main.LeftLabel, main.RightLabel = in.LeftLabel, in.RightLabel
	main.Left.With(in.Left)
	main.Right.With(in.Right)
	if main.Left.Len() != len(in.Left) || main.Right.Len() != len(in.Right) {
		return nil, main.Errorf(0, "a name is empty or comes twice on its side")
	}
	r := main.Second(&source, "--solution", reading.ForSolution)
	solution := &reading.Solution{}
	err := r.Open(source.Reader)
	switch {
	case err != nil:
	case r.Summary.Form == reading.JSON:
		err = jsonfile.ReadSolution(r, in, options.Point, solution)
	case options.Point != 0:
		err = r.Errorf(0, "--point is for the JSON result of a trade-off, and this is none")
	default:
		err = dispatch.ReadPairs(r)
	}
	if err == nil {
		err = r.Resolve(main.Left, main.Right)
	}
	if err != nil {
		return nil, err
	}
	if solution.Cost == nil && r.Offers > 0 && r.Offers == len(r.Pairs) {
		solution.Cost = new(amount.Sum(r.Costs...))
	}
	solution.Added = r.Pairs
	solution.Warnings = r.Summarize().Warnings
	return solution, nil
}
