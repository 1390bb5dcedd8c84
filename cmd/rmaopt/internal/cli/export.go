package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/model"
)

// The words of --problem.
const (
	augmentProblem = "augment"
	steinerProblem = "steiner"
	coverProblem   = "cover"
)

// modelRun is a run of export or import.
type modelRun struct {
	files
	requirement model.Requirement
	problem     string
	method      rmaopt.Method
	language    formulate.Format
}

// program is the part of a [formulate.Model] that is the same for all problems.
type program interface {
	Write(context.Context, io.Writer, formulate.Format) error
	ReadSolution(context.Context, io.Reader, string) (*formulate.Solution, error)
}

// decoder writes the verified answer that the values of a program stand for.
type decoder func(ctx context.Context, values []float64) (model.Outcome, error)

func exportCommand() *cobra.Command {
	r := &modelRun{}
	cmd := &cobra.Command{
		Use:   "export FILE",
		Short: "Write the problem as a MILP for another solver",
		Long: `Write a complete mixed-integer program whose optimum is that of the problem.
'rmaopt import' reads another solver's solution of it back.`,
		Example: `  rmaopt export skills.csv -o model.mps
  rmaopt export skills.csv --method summed -o model.mps
  rmaopt export skills.csv --fail left --model-format lpsolve -o model.lp
  rmaopt export b01.stp --problem steiner -o model.lp`,
		Args: arguments(1, 1),
		RunE: action(r.export).run,
	}
	r.addProblemFlags(cmd)
	addChoice(cmd, &r.language, "model-format", "the `LANGUAGE` (default cplex for -o with .lp, else mps)",
		formulate.MPS, formulate.CPLEX, formulate.LPSolve)
	r.addFlags(cmd)
	r.addTableFlags(cmd)
	return cmd
}

// addProblemFlags adds --problem and the flags of all three problems. A flag of one
// problem is refused with another.
func (r *modelRun) addProblemFlags(cmd *cobra.Command) {
	r.problem = augmentProblem
	addChoice(cmd, &r.problem, "problem", "the `PROBLEM` that FILE holds",
		augmentProblem, steinerProblem, coverProblem)
	owner := map[string]string{} // the problem that each flag is for
	add := func(problem string, addFlags ...func(*cobra.Command)) {
		known := len(flagNames(cmd.Flags()))
		for _, addSome := range addFlags {
			addSome(cmd)
		}
		for _, name := range flagNames(cmd.Flags())[known:] {
			owner[name] = problem
		}
	}
	add(augmentProblem, func(cmd *cobra.Command) {
		addRequirement(cmd, &r.requirement)
		r.addBudget(cmd, &r.requirement)
		r.addInstanceFlags(cmd)
	})
	add(augmentProblem, r.addMethodFlag)
	add(steinerProblem, r.addSteinerFlags)
	add(coverProblem, r.addCoverFlags)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		for _, name := range flagNames(cmd.Flags()) {
			if owner[name] != "" && owner[name] != r.problem && cmd.Flags().Changed(name) {
				return usagef("--%s is for --problem %s", name, owner[name])
			}
		}
		return nil
	}
}

func (r *modelRun) addMethodFlag(cmd *cobra.Command) {
	r.method = rmaopt.Flow
	addChoice(cmd, &r.method, "method", "the model that solve uses for this `METHOD`",
		rmaopt.Flow, rmaopt.Summed)
}

// build reads the problem and formulates it.
func (r *modelRun) build(ctx context.Context, j *job) (program, decoder, error) {
	switch r.problem {
	case steinerProblem:
		return formulated(ctx, &r.input, j, format.ReadSteiner, formulate.Steiner, importArcs)
	case coverProblem:
		return formulated(ctx, &r.input, j, format.ReadCover, formulate.SourceCover, importSources)
	}
	augmentation := func(ctx context.Context, in *model.Instance) (*formulate.Model[model.Edge], error) {
		if r.method == rmaopt.Summed {
			return formulate.Summed(ctx, in, r.requirement)
		}
		return formulate.Augmentation(ctx, in, r.requirement)
	}
	return formulated(ctx, &r.input, j, format.ReadInstance, augmentation, r.importEdges)
}

// formulated reads a problem of type P and builds its MILP, whose answers are lists of T.
// The decoder passes such an answer to accept, which verifies and writes it.
func formulated[P, T any](ctx context.Context, in *input, j *job, read reader[P],
	build func(context.Context, P) (*formulate.Model[T], error),
	accept func(context.Context, *job, P, []T) (model.Outcome, error),
) (program, decoder, error) {
	problem, err := readProblem(ctx, in, j, read)
	if err != nil {
		return nil, nil, err
	}
	milp, err := build(ctx, problem)
	if err != nil {
		return nil, nil, err
	}
	return milp, func(ctx context.Context, values []float64) (model.Outcome, error) {
		answer, err := milp.Decode(ctx, values)
		if err != nil {
			return model.Outcome{}, err
		}
		return accept(ctx, j, problem, answer)
	}, nil
}

func (r *modelRun) export(ctx context.Context, args []string) error {
	if r.language == "" {
		switch extension := extensionOf(r.path); extension {
		case ".lp":
			r.language = formulate.CPLEX
		case ".mps", "":
			r.language = formulate.MPS
		default:
			return usagef("%s stands for no language of models; end the name in .mps or .lp, "+
				"or give --model-format", extension)
		}
	}
	if err := r.prepare(append(r.paths(), args[0])); err != nil {
		return err
	}
	milp, _, err := r.build(ctx, &job{path: args[0]})
	if err != nil {
		return err
	}
	return writeTo(r.path, func(w io.Writer) error { return milp.Write(ctx, w, r.language) })
}
