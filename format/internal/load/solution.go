package load

import (
	"context"
	"io"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/planbook"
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
	err := listSolution(r, source.Reader, in, options.Point, solution)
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

// listSolution lists the edges of a file in any form, and puts its claims in solution.
func listSolution(
	r *reading.State, stream io.Reader, in *model.Instance, point int, solution *reading.Solution,
) error {
	data, err := r.Load(stream)
	if err != nil {
		return err
	}
	plan := planbook.Open(r, data)
	if plan == nil {
		err = r.OpenData(data)
	}
	switch {
	case err != nil:
		return err
	case r.Summary.Form == reading.JSON:
		return jsonfile.ReadSolution(r, in, point, solution)
	case point != 0:
		return r.Errorf(0, "--point is for the JSON result of a trade-off, and this is none")
	case plan != nil:
		return plan.Read(in, solution)
	}
	return dispatch.ReadPairs(r)
}
