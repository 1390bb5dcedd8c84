package cli

import (
	"context"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// digraphRun is a run of steiner, cover or connect on problems of type P.
type digraphRun[P any] struct {
	files
	search search

	read    reader[P]
	digraph func(P) *model.Digraph
	solve   func(context.Context, P, rmaopt.Options) (*model.DigraphResult, error)
	write   func(format.Output, io.Writer, P, *model.DigraphResult) error
}

func steinerCommand() *cobra.Command {
	r := &digraphRun[*model.SteinerProblem]{
		read:    format.ReadSteiner,
		solve:   rmaopt.Steiner,
		write:   format.Output.WriteSteiner,
		digraph: func(p *model.SteinerProblem) *model.Digraph { return &p.Digraph },
	}
	cmd := &cobra.Command{
		Use:   "steiner FILE...",
		Short: "Solve Directed Steiner Tree or Forest",
		Long: `Find the cheapest arcs that hold a path for each pair of a source and a target.

FILE is SteinLib .stp, PACE .gr or JSON, or a table of arcs (tail,head,cost) with
--pairs. The exit code is 1 if a pair has no path.`,
		Example: `  rmaopt steiner b01.stp
  rmaopt steiner arcs.csv --pairs pairs.csv --time-limit 1m
  rmaopt steiner dag.stp --method treewidth --decomposition dag.td`,
	}
	r.addSteinerFlags(cmd)
	r.search.addFlags(cmd, rmaopt.Auto, rmaopt.Cuts, rmaopt.Flow, rmaopt.Heuristic, rmaopt.Treewidth)
	return r.complete(cmd)
}

func coverCommand() *cobra.Command {
	r := &digraphRun[*model.CoverProblem]{
		read:    format.ReadCover,
		solve:   rmaopt.Cover,
		write:   format.Output.WriteCover,
		digraph: func(p *model.CoverProblem) *model.Digraph { return &p.Digraph },
	}
	cmd := &cobra.Command{
		Use:   "cover FILE...",
		Short: "Solve Source Cover in an acyclic digraph",
		Long: `Find the fewest sources of an acyclic digraph that together reach every target.

FILE is a table of arcs (tail,head), a square matrix, .stp, .gr or JSON.`,
		Example: `  rmaopt cover dag.csv
  rmaopt cover dag.csv --targets targets.csv --method chordal`,
	}
	r.addCoverFlags(cmd)
	r.search.addFlags(cmd, rmaopt.Auto, rmaopt.Heuristic, rmaopt.Greedy, rmaopt.Chordal,
		rmaopt.BalancedLP, rmaopt.Treewidth, rmaopt.CoverMILP)
	return r.complete(cmd)
}

// complete adds what the three commands share.
func (r *digraphRun[P]) complete(cmd *cobra.Command) *cobra.Command {
	cmd.Args = arguments(1, math.MaxInt)
	cmd.RunE = action(func(ctx context.Context, paths []string) error {
		return r.search.each(ctx, &r.files, paths, otherFiles{}, r.answer)
	}).run
	r.addResultFlags(cmd)
	r.addTableFlags(cmd)
	return cmd
}

func (r *digraphRun[P]) answer(ctx context.Context, j *job) error {
	problem, err := readProblem(ctx, &r.input, j, r.read)
	if err != nil {
		return err
	}
	options := r.search.options
	options.Decomposition, err = readDecomposition(ctx, r.search.decomposition, r.digraph(problem), 0)
	if err != nil {
		return err
	}
	result, err := watched(ctx, &r.files, j, problem, options, r.solve)
	if err != nil {
		return err
	}
	if err := r.write(j.Output, &j.result, problem, result); err != nil {
		return err
	}
	return r.conclude(j, result.Outcome)
}
